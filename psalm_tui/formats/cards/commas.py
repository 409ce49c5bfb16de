"""Commas on a card. As in Fortran's formatted input, one ends a numeric field, and the next field starts after it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from psalm_tui.deck.faults import shown
from psalm_tui.formats.cards.fortran import Slot
from psalm_tui.formats.cards.images import Card, Log

# 40,5 or 1,500.0: one number with a decimal or a thousands comma.
_ONE_NUMBER = re.compile(r"[+-]?([0-9]+,[0-9]+([ED][+-]?[0-9]+)?|[0-9]{1,3}(,[0-9]{3})+\.[0-9]*)", re.IGNORECASE)


def ended_by_commas(data: str, slots: Sequence[Slot]) -> tuple[str, list[Slot]]:
    """The card with a blank for each comma that ends a field, and the columns that the fields then have."""
    text = list(data)
    moved = []
    saved = 0  # the columns by which the fields so far fell short
    follows_comma = False
    for slot in slots:
        if slot.is_tabbed:
            saved = 0
        start = max(slot.start - saved, 0)
        field = data[start : start + slot.width]
        width = slot.width
        has_comma = slot.kind != "A" and "," in field
        if has_comma:
            width = field.index(",")
            text[start + width] = " "
            saved += slot.width - width - 1
        elif follows_comma and field.strip() and not data[start + width :].strip():
            width = len(field.rstrip())  # the last number needs no comma: the blanks after it are not zeros
        moved.append(replace(slot, start=start, width=max(width, 1)))
        follows_comma = has_comma
    return "".join(text), moved


def check_commas(card: Card, data: str, slots: Sequence[Slot], moved: Sequence[Slot], log: Log) -> bool:
    """Log each comma that may not do what was meant, and say whether the card can be read.

    `slots` are the FORMAT's fields, and `moved` the same as the commas leave them.
    """
    words = list(re.finditer(r"\S+", data))
    listing = [word for word in words if "," in word[0]]
    if all(_is_one_number(word, slots) for word in listing):
        word = listing[0]
        cause = f"the comma in {shown(word[0])} ends a field, so this is not one number"
        remedy = "For one number, punch a decimal point and no comma; for two, put a comma after each"
        if len(words) > 1 or any(word.end() == slot.end for slot in slots):  # it is laid out in columns
            log.fault(card, cause, remedy, word.start(), len(word[0]))
            return False
        log.warn(card, cause, remedy, word.start(), len(word[0]))
    if _has_skipped_digits(card, data, listing, moved, log):
        return False
    _warn_of_full_fields(card, data, moved, log)
    return True


def _has_skipped_digits(card: Card, data: str, listing: list[re.Match[str]], moved: Sequence[Slot], log: Log) -> bool:
    """Log the first digits of the `listing`, the words with commas, that fall between two fields."""
    for before, slot in pairwise([Slot(0, 0, "A"), *moved]):
        for word in listing:
            start = max(word.start(), before.end)
            skipped = data[start : min(word.end(), slot.start)]
            if re.search("[0-9]", skipped):
                cause = f"the layout's format skips the columns of {shown(skipped.strip(','))}, even between commas"
                log.fault(card, cause, f"Move it to start in column {slot.start + 1}", start, len(skipped))
                return True
    return False


def _warn_of_full_fields(card: Card, data: str, moved: Sequence[Slot], log: Log) -> None:
    for before, slot in pairwise(moved):
        is_touching = before.end == slot.start and re.fullmatch(r"[^\s,]\S", data[slot.start - 1 : slot.start + 1])
        if is_touching and before.kind != "A" and slot.kind != "A":
            rest = data[slot.start : slot.end]
            outcome = "the comma after it ends a blank one" if rest == "," else f"{shown(rest.strip())} is the next"
            cause = f"{shown(data[before.start : before.end].strip())} fills its field, so {outcome}"
            remedy = f"Fortran's reading is used. A number and its comma must fit in {before.width} columns"
            log.warn(card, cause, remedy, before.start, before.width + slot.width)


def _is_one_number(word: re.Match[str], slots: Sequence[Slot]) -> bool:
    is_in_a_field = any(slot.kind == "F" and slot.start <= word.start() and word.end() <= slot.end for slot in slots)
    return is_in_a_field and bool(_ONE_NUMBER.fullmatch(word[0]))
