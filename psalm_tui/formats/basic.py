"""A file of answers to the prompts of Freudenstein and Beigi's BASIC program, read as a FOURLINK deck."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from psalm_tui.deck import Deck, DeckError, Fault, limits
from psalm_tui.deck.cells import number, spelled
from psalm_tui.deck.faults import shown
from psalm_tui.deck.files import decode
from psalm_tui.formats.loaded import Loaded

KIND = "BASIC answers"

# The menu's options, each with the dimensions that the program then asks for, in its order.
_OPTIONS = {
    1: ("PLANE", "b c d a"),
    2: ("SPHERICAL", "b c d a"),
    3: ("SKEW", "b c d a f xi"),
    4: ("SLIDER", "b c e"),
    5: ("SKEW-SLIDER", "b c a f xi"),
}
_EXIT = 6
_LAST_PROMPTS = ("first input", "last input", "increment", "solution")
_FEWEST_ANSWERS = 7
_MOST_BYTES = 100_000
# A file of answers may have a few slips, which are reported; with fewer numbers than this it is something else.
_FEWEST_NUMBERS = 3
_NUMERIC_SHARE = 0.7
_ROUNDING = 1e-9  # of the number of steps
_COMMENT = re.compile(r"[#!'].*|\bREM\b.*", re.IGNORECASE)


class _Answer(NamedTuple):
    text: str
    line: int


def read_answers(data: bytes, source: str, folder: Path) -> list[Loaded] | None:
    """A deck for each run that the file answers, or None for any other kind of file. Raises a DeckError."""
    if (answers := _answers(data, source)) is None:
        return None
    notes = []
    # The menu took one key with no Enter, so a recording of keys runs the option into the first length.
    if number(answers[0].text) not in _OPTIONS:
        text, line = answers[0]
        answers[:1] = [_Answer(text[0], line), _Answer(text[1:], line)]
        cause = f"{shown(text)} is read as option {text[0]} and a crank of {text[1:]}, as the program read it"
        notes.append(Fault(source, line, cause, "Put the option on a line of its own", is_warning=True))
    decks = [_deck(run, source, folder) for run in list(_runs(answers, source))]
    return [Loaded(deck, KIND, tuple(notes if deck is decks[0] else ())) for deck in decks]


def _answers(data: bytes, source: str) -> list[_Answer] | None:
    """The answers in order, if the file is nearly all numbers and starts with an option of the menu."""
    try:
        lines = decode(data, source).split("\n") if len(data) <= _MOST_BYTES else []
    except DeckError:
        return None
    stripped = (_COMMENT.sub("", line).strip().strip(",;") for line in lines)
    rows = {k: row for k, row in enumerate(stripped, start=1) if row}
    if not re.match(r'"?[1-5]', next(iter(rows.values()), "")):
        return None
    cells = {k: _cells(row, commas_part=len(rows) < _FEWEST_ANSWERS) for k, row in rows.items()}
    answers = [_Answer(text, k) for k, row in cells.items() for text in row]
    numeric = sum(number(text.replace(",", ".")) is not None for text, _ in answers)
    if numeric < max(_FEWEST_NUMBERS, _NUMERIC_SHARE * len(answers)):
        return None
    widths = [len(row) for row in cells.values()]
    is_table = len(widths) > 1 and len(set(widths)) == 1
    if is_table and 1 < widths[0] < _FEWEST_ANSWERS:
        return None
    if number(answers[0].text) in _OPTIONS:
        return answers
    return answers if len(answers) == len(_prompts(int(answers[0].text[0]))) else None


def _cells(row: str, commas_part: bool) -> list[str]:
    """A comma between digits parts two answers only where nothing else does: elsewhere it may be a decimal comma."""
    cells = [cell for part in re.split(r"[\s;]+", row) if (cell := part.strip(',"'))]
    if len(cells) == 1 and (commas_part or row.count(",") > 2):
        return [cell for part in cells[0].split(",") if (cell := part.strip('"'))]
    return cells


def _prompts(option: int) -> list[str]:
    return [*_OPTIONS[option][1].split(), *_LAST_PROMPTS]


def _runs(answers: list[_Answer], source: str) -> Iterator[dict[str, _Answer]]:
    """Each run's answers by the name of their prompt."""
    start = 0
    expected = ""
    while start < len(answers):
        option = _value(answers[start], "option", source)
        rest = answers[start + 1 :]
        if option == _EXIT and not rest:
            return
        if option not in _OPTIONS or (start and not rest):
            cause = f"{shown(answers[start].text)} is one answer too many"
            raise DeckError(Fault(source, answers[start].line, cause, expected))
        prompts = _prompts(int(option))
        expected = f"After option {option:g} ({_OPTIONS[int(option)][0]}), give: {', '.join(prompts)}"
        if len(rest) < len(prompts):
            cause = f"option {option:g} needs {len(prompts)} answers after it, and has {len(rest)}"
            raise DeckError(Fault(source, answers[-1].line, cause, f"{expected}. Write 0 for an empty answer"))
        yield dict(zip(("option", *prompts), answers[start:], strict=False))
        start += len(prompts) + 1


def _value(answer: _Answer, prompt: str, source: str) -> float:
    value = number(answer.text)
    if value is not None and abs(value) <= limits.MAGNITUDE:
        return value
    remedy = "Give a number, such as 12.5"
    if "," in answer.text:
        remedy += ", with a decimal point and no commas"
    raise DeckError(Fault(source, answer.line, f"{shown(answer.text)} cannot be the answer for {prompt}", remedy))


def _deck(run: dict[str, _Answer], source: str, folder: Path) -> Deck:
    from psalm_tui.kinematics.fourlink import FourLink

    values = {prompt: _value(answer, prompt, source) for prompt, answer in run.items()}
    kind, names = _OPTIONS[int(values["option"])]
    dimensions = {name: values[name] for name in sorted(names.split())}
    first, last, increment, solution = (values[prompt] for prompt in _LAST_PROMPTS)
    faults = list(FourLink(kind, **dimensions).faults())
    steps = (last - first) / increment if increment else -1.0
    if steps < 0:
        cause = f"an increment of {increment:g} never leads from {first:g} to {last:g}"
        faults.append(("increment", cause, "Correct the increment or the two bounds"))
    elif steps >= limits.VALUES:
        faults.append(("increment", f"this makes more than {limits.VALUES:,} positions, the limit", "Use fewer"))
    if solution not in (1, 2):
        faults.append(("solution", f"the solution cannot be {solution:g}", "Give 1 for A+B, or 2 for A-B"))
    if faults:
        raise DeckError(*(Fault(source, run[prompt].line, cause, remedy) for prompt, cause, remedy in faults))
    # The program's loop stops short of a last input that its steps do not reach.
    last = first + increment * math.floor(steps + _ROUNDING * max(steps, 1))
    lines = [
        "PSALM 1",
        "TITLE     Answers to Freudenstein and Beigi's BASIC program",
        f"POSITIONS {spelled(first)} TO {spelled(last)} BY {spelled(increment)}",
        f"DATFILES  {solution:g}",
        " ".join([f"FOURLINK  {kind}", *(f"{name}={spelled(value)}" for name, value in dimensions.items())]),
    ]
    return Deck("\n".join(lines) + "\n", source, folder)
