"""Cutting a deck's lines into blocks, each opened by a keyword."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from psalm_tui.deck.cells import Cell, split
from psalm_tui.deck.faults import closest
from psalm_tui.deck.keywords import SPELLINGS, Keyword, Kind, Shape
from psalm_tui.deck.reading.line_kinds import reads_as_block, reads_as_row

# Guessing at keywords is slow, and a file with more doubtful lines than this is no deck.
_MOST_GUESSES = 5_000
OPENERS = {name.split()[0] for name in SPELLINGS if " " in name}
"""The first words of keywords that have two."""
_ADDED = {name for name, keyword in SPELLINGS.items() if keyword.is_added}


@dataclass(frozen=True)
class Row:
    """The cells of one line as typed, without the keyword. Lines count from 1."""

    cells: tuple[str, ...]
    line: int
    comment: str = ""

    def located(self) -> list[Cell]:
        """The cells, each with its line and its index in the row."""
        return [Cell(text, self.line, column) for column, text in enumerate(self.cells)]


@dataclass
class Block:
    """`first` is the rest of the keyword's line and `rows` are the lines after it.

    A block whose `spelling` is no keyword's has the likeliest `keyword`, or None.
    `ambiguous` lines start with a keyword but would do as rows; each is one unless it also reads as that block.
    """

    keyword: Keyword | None
    spelling: str
    first: Row
    rows: list[Row] = field(default_factory=list)
    ambiguous: list[Row] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.keyword.name if self.keyword else ""

    @property
    def is_misspelt(self) -> bool:
        return self.spelling.upper() not in SPELLINGS

    @property
    def filled_rows(self) -> list[Row]:
        """Every line that has cells, the keyword's own included."""
        return [self.first, *self.rows] if self.first.cells else self.rows

    @property
    def last_line(self) -> int:
        return (self.rows[-1] if self.rows else self.first).line


def blocks_of(lines: Sequence[str]) -> list[Block]:
    split_lines = [(k + 1, _indent(line), *split(line)) for k, line in enumerate(lines)]
    content = [each for each in split_lines if each[2]]
    margin = min((indent for _, indent, _, _ in content), default=0)
    present = {name for _, indent, cells, _ in content if indent == margin and (name := spelling_of(cells))}
    uses = Counter(cell.upper() for _, _, cells, _ in content if cells[0].upper() != "TITLE" for cell in cells)
    openers = (cells[0].upper() for _, indent, cells, _ in content if indent == margin and spelling_of(cells))
    uses.subtract(word for word in openers if word not in _ADDED)
    blocks: list[Block] = []
    guesses = 0
    for line, indent, cells, comment in content:
        spelling = spelling_of(cells) if indent == margin else ""
        keyword = SPELLINGS.get(spelling)
        is_named = partial(_is_used_elsewhere, uses, cells[1:] if keyword and not keyword.is_added else cells)
        if keyword and keyword.is_added and blocks and _is_older_name(cells, keyword, blocks[-1], is_named):
            blocks[-1].rows.append(Row(tuple(cells), line, comment))
            continue
        is_doubtful = not keyword and indent == margin and cells[0][0].isalpha()
        guesses += is_doubtful
        if keyword and blocks and " " not in spelling and reads_as_row(blocks[-1].keyword, cells, is_named):
            if not reads_as_block(keyword, cells[1:]):
                blocks[-1].ambiguous.append(Row(tuple(cells), line))
                spelling = ""
            elif is_named(spelling) and cells[1].upper() != spelling:
                blocks[-1].ambiguous.append(Row(tuple(cells), line))
        if not keyword and (
            not blocks
            or (is_doubtful and guesses < _MOST_GUESSES and not _is_row(cells, blocks[-1], present, is_named))
        ):
            spelling, keyword = _likely_keyword(cells)
        if not spelling:
            blocks[-1].rows.append(Row(tuple(cells), line, comment))
            continue
        count = len(spelling.split())
        rest = cells[count:]
        if keyword and keyword.shape is Shape.TEXT and rest:
            text = lines[line - 1].strip()[len(cells[0]) :]
            rest = [text[: len(text) - len(comment)].strip()]
        blocks.append(Block(keyword, " ".join(cells[:count]), Row(tuple(rest), line, comment)))
    return blocks


def _indent(line: str) -> int:
    line = line.lstrip("\f").expandtabs()
    return len(line) - len(line.lstrip())


def _is_used_elsewhere(uses: Counter[str], own: list[str], name: str) -> bool:
    return uses[name.upper()] > sum(cell.upper() == name.upper() for cell in own)


def spelling_of(cells: Sequence[str]) -> str:
    """The keyword that these cells start with, if any."""
    return next((name for count in (2, 1) if (name := " ".join(cells[:count]).upper()) in SPELLINGS), "")


def _likely_keyword(cells: list[str], cutoff: float = 0.7) -> tuple[str, Keyword | None]:
    pairs = [name for name in SPELLINGS if " " in name]
    if len(cells) > 1 and closest(cells[0], OPENERS, 0.8):
        spelling = f"{cells[0]} {cells[1]}" if " " not in cells[1] else cells[0]
        return spelling, SPELLINGS.get(closest(spelling, pairs, 0.8) or "")
    likely = closest(cells[0].split("=")[0], SPELLINGS.keys() - pairs, cutoff)
    return cells[0].replace(" ", "_"), SPELLINGS.get(likely or "")


def _is_row(cells: list[str], block: Block, present: set[str], is_named: Callable[[str], bool]) -> bool:
    """Whether an unindented line that starts with no keyword is a row of the open block, or a slip."""
    first, keyword = cells[0].upper(), block.keyword
    if not re.fullmatch(r"[A-Z]{2,}([:=].*)?", first) or first in ("TO", "BY", "FROM"):
        return True
    spelling, likely = _likely_keyword(cells, 0.8)
    if keyword is None:
        return likely is None
    if any(first in each.words for form in (*keyword.forms, keyword.head) for each in form):
        return True
    is_sound_slip = likely is not None and reads_as_block(likely, cells[len(spelling.split()) :], must_be_whole=True)
    if _awaits_name(block) and (is_named(first) or (keyword.shape is Shape.TEXT and not is_sound_slip)):
        return True
    if reads_as_row(keyword, cells, is_named) and (is_named(first) or not is_sound_slip):
        return True
    if likely and likely.is_added and not is_sound_slip:
        likely = None
    if likely and (likely.name not in present or likely.may_repeat) and not _names_a_link(cells, block):
        return False
    if first in OPENERS:
        return False
    if keyword.shape in (Shape.RECORD, Shape.TEXT):
        return bool(keyword.forms[0]) and not block.filled_rows
    return any(form[0].is_name or form[0].kind is Kind.TEXT for form in keyword.forms)


def _is_older_name(cells: list[str], keyword: Keyword, block: Block, is_named: Callable[[str], bool]) -> bool:
    """Whether a line that starts with an added keyword is a row of the open block, as it was before that came."""
    if block.keyword is None:
        return False
    is_used = is_named(cells[0])
    is_block = reads_as_block(keyword, cells[1:], must_be_whole=True) and (len(cells) > 1 or keyword.is_step)
    if _awaits_name(block) and (is_used or (block.keyword.shape is Shape.TEXT and not is_block)):
        return len(cells) == 1 or not is_block
    if block.name in ("LOOPS", "LINKS"):
        return not is_block and len(cells) > 2
    return reads_as_row(block.keyword, cells, is_named) and (is_used or not is_block) and not _has_row(block, cells[0])


def _has_row(block: Block, name: str) -> bool:
    """Whether the block has already defined this name."""
    is_defining = block.keyword is not None and block.keyword.forms[0][0].kind is Kind.NAME
    return is_defining and any(row.cells[0].upper() == name.upper() for row in block.filled_rows)


def _awaits_name(block: Block) -> bool:
    """Whether the block has yet to be told its point, link or text."""
    assert block.keyword is not None
    is_one_row = block.keyword.shape in (Shape.RECORD, Shape.TEXT)
    fields = block.keyword.forms[0] if is_one_row else block.keyword.head
    count = sum(len(row.cells) for row in (block.first, *block.rows[: len(fields)]))
    return any(each.is_name or each.kind is Kind.TEXT for each in fields[count:])


def _names_a_link(cells: list[str], block: Block) -> bool:
    """SLIDER is close to SLIDES, but in a table of links it is far more likely a link."""
    return cells[0].upper() in ("SLIDER", "SLIDE", "LINK", "DRIVER") and block.name != "LOOPS"
