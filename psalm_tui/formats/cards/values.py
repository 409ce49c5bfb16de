"""The values on one card, read as Fortran read them, with a warning wherever that would surprise."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from psalm_tui.deck import limits
from psalm_tui.deck.faults import shown
from psalm_tui.formats.cards.commas import check_commas, ended_by_commas
from psalm_tui.formats.cards.fortran import REAL, Slot
from psalm_tui.formats.cards.images import Card, Log


@dataclass(frozen=True)
class Value:
    """What a field holds: None if it is blank, and NaN if it cannot be read."""

    content: float | str | None
    card: Card
    slot: Slot

    @property
    def number(self) -> float:
        return self.content if isinstance(self.content, float) else 0.0

    def fault(self, log: Log, cause: str, remedy: str) -> None:
        if not math.isnan(self.number):
            log.fault(self.card, cause, remedy, self.slot.start, self.slot.width)

    def warn(self, log: Log, cause: str, remedy: str) -> None:
        log.warn(self.card, cause, remedy, self.slot.start, self.slot.width)


def values_on(card: Card, slots: Sequence[Slot], log: Log, remarks: list[str], keyword_end: int = 0) -> list[Value]:
    """The card's fields. Its keyword is left out, and text outside the fields goes into `remarks`."""
    data = " " * keyword_end + card.data[keyword_end:]
    spread = _one_to_a_tab(card, data, slots, keyword_end)
    if spread is not None:
        cause = f"the tabs are taken to part the fields, as {', '.join(spread.split())}"
        log.warn(card, cause, "At the tab stops they would read otherwise: check them")
        data = spread
    without_commas, moved = ended_by_commas(data, slots)
    has_commas = without_commas != data
    if has_commas and not check_commas(card, data, slots, moved, log):
        return [Value(math.nan, card, slot) for slot in slots]
    data = without_commas
    slots = moved
    values = [_value(data[slot.start : slot.end], card, slot, log) for slot in slots]
    if not any(math.isnan(value.number) for value in values):
        for cause, remedy, start, width in _misreadings(data, values, has_commas):
            log.warn(card, cause, remedy, start, width)
    outside = list(data)
    for slot in slots:
        outside[slot.start : slot.end] = " " * slot.width
    if stray := re.search(r"\S.*\S|\S", "".join(outside)):
        remarks.append(" ".join(stray[0].split()))
        if any(REAL.fullmatch(word) for word in stray[0].replace(",", " ").split()):
            cause = f"{shown(remarks[-1])} is outside every field, so it is kept only as a comment"
            log.warn(card, cause, "If it is data, move it or correct the layout's format", stray.start(), len(stray[0]))
    return values


def _value(text: str, card: Card, slot: Slot, log: Log) -> Value:
    if not text.strip() or slot.kind == "A":
        return Value(text.strip() or None, card, slot)
    number = slot.read(text)
    if number is not None and abs(number) <= limits.MAGNITUDE:
        return Value(number, card, slot)
    if number is None:
        wanted = "a whole number" if slot.kind == "I" else "a number"
        cause = f"{shown(text.strip())} in {slot} is not {wanted}"
        remedy = "Punch one number in each field, ending in its last column, or correct the layout's format"
    else:
        cause = f"{shown(text.lstrip())} in {slot} reads as more than {limits.MAGNITUDE:g}, the limit"
        remedy = f"Blanks count as zeros: end it in column {slot.end}" if text[-1] == " " else "Use a smaller number"
    log.fault(card, cause, remedy, slot.start, slot.width)
    return Value(math.nan, card, slot)


def _misreadings(data: str, values: list[Value], has_commas: bool) -> Iterator[tuple[str, str, int, int]]:
    """The cause, remedy, first column and width of each number that Fortran reads otherwise than a person would."""
    numbers = [value for value in values if isinstance(value.content, float)]
    has_points = any("." in data[value.slot.start : value.slot.end] for value in numbers)
    split: set[Slot] = set()
    for word in re.finditer(r"\S+", data):
        parts = [each for each in numbers if each.slot.start < word.end() and word.start() < each.slot.end]
        # Numbers that touch are in order if the later one fills its field.
        if len(parts) == 2 and word.end() < parts[1].slot.end and re.fullmatch(r"[+-]?[0-9]*\.?[0-9]*", word[0]):
            read = " and ".join(f"{part.number:.10g}" for part in parts)
            cause = f"{word[0]} lies across two fields, so Fortran reads {read}, not {word[0]}"
            remedy = f"Fortran's reading is used. For one number, keep within {parts[0].slot}"
            yield cause, remedy, word.start(), len(word[0])
            split.update(part.slot for part in parts)
    for value in numbers:
        slot = value.slot
        text = data[slot.start : slot.end].lstrip()
        if slot in split:
            continue
        if len(text.split()) > 1 and not re.fullmatch(r"[+-] +\S+ *|\S+ *[ED][ +-]*[0-9]+", text.upper()):
            why = "it is all one field"
            other = " and ".join(text.split())
        elif (plain := replace(slot, blanks_are_zeros=False).read(text)) != value.number:
            why = "blanks count as zeros"
            other = f"{plain:.10g}"
        elif (has_points or has_commas) and "." not in text and slot.decimals and value.number:
            why = f"it has no point, and {slot.decimals} decimals are implied"
            other = text.strip()
        elif re.search(r"[0-9.][+-]", text):
            why = "the sign starts an exponent"
            other = re.sub(r"(?<=[0-9.])(?=[+-])", " and ", text.strip())
        else:
            continue
        cause = f"Fortran reads {shown(text)} in {slot} as {value.number:.10g}, not {other}, because {why}"
        remedy = f"Fortran's reading is used. If it is wrong, punch the number again to end in column {slot.end}"
        if slot.kind == "F":
            remedy += ", with its point"
        yield cause, remedy, slot.start, slot.width


def _one_to_a_tab(card: Card, data: str, slots: Sequence[Slot], keyword_end: int) -> str | None:
    """The card with one value to a field, if its tabs were typed between values and do not stand for blanks."""
    pieces = [piece.strip() for piece in card.typed.rstrip().split("\t")]
    if len(pieces) < 2 or any(slot.kind == "A" for slot in slots):
        return None
    fields = [data[slot.start : slot.end] for slot in slots]
    is_aligned = all(not text.strip() or (text[-1] != " " and len(text.split()) == 1) for text in fields)
    words = [text.strip() for text in fields if text.strip()]
    if keyword_end or not pieces[0]:
        del pieces[0]
    if (is_aligned and words == list(filter(None, pieces))) or len(pieces) > len(slots):
        return None
    spread = [" "] * len(data)
    for piece, slot in zip(pieces, slots, strict=False):
        if piece and (len(piece) > slot.width or not REAL.fullmatch(piece)):
            return None
        spread[slot.start : slot.end] = piece.rjust(slot.width)
    return "".join(spread)
