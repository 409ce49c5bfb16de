"""Fortran FORMATs as columns of a card, and the numbers in them."""

import math
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from fortranformat import FortranRecordReader

_INTEGER = re.compile(r"[+-]?[0-9]+")
REAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([ED][+-]?[0-9]+|[+-][0-9]+)?", re.IGNORECASE)
_KINDS = {"I": "I", "A": "A"} | dict.fromkeys(("F", "E", "D", "G", "ES", "EN"), "F")
_MOST_FIELDS = 2_000
_MOST_DECIMALS = 30  # of a field or a scale factor: far more than any card has, and far short of an overflow
_EXACT = 1e-15  # a relative error that is only a float's own rounding


@dataclass(frozen=True)
class Slot:
    """The columns of one field, from 0. `kind` is I (whole number), F (any real) or A (text).

    A field that `is_tabbed` is placed by a T, and so stays where it is when an earlier one ends at a comma.
    """

    start: int
    width: int
    kind: str
    decimals: int = 0
    scale: int = 0
    blanks_are_zeros: bool = True
    is_tabbed: bool = False

    @property
    def end(self) -> int:
        return self.start + self.width

    def __str__(self) -> str:
        return f"columns {self.start + 1}-{self.end}" if self.width > 1 else f"column {self.end}"

    def read(self, text: str) -> float | None:
        """What Fortran makes of these characters, or None if they are no number."""
        # fortranformat turns leading blanks to zeros too, and so reads '  -5' as 00E-5. It also takes 'NaN'.
        digits = text.lstrip(" ").replace(" ", "0" if self.blanks_are_zeros else "")
        if not (_INTEGER if self.kind == "I" else REAL).fullmatch(digits):
            return None
        edit = f"I{len(digits)}" if self.kind == "I" else f"{self.scale}P,F{len(digits)}.{self.decimals}"
        return float(_reader(edit).read(digits)[0])

    def punched(self, value: float) -> str | None:
        """The characters that read back nearest to the value, or None if it does not fit."""
        best = None
        least = math.inf
        for text in self._spellings(value):
            read = self.read(text) if len(text) <= self.width else None
            if read is not None and (miss := abs(read - value)) < least:
                best = text.rjust(self.width)
                least = miss
                if miss <= _EXACT * abs(value):
                    break
        return best

    def _spellings(self, value: float) -> list[str]:
        """The ways to punch a value, plainest first, whether or not they fit."""
        if self.kind == "I":
            return [f"{value:.0f}"]
        scaled = value * 10.0**self.scale + 0.0  # the sum has no negative zero
        with_point = [_pointed(f"{scaled:.{digits}f}") for digits in range(self.width)]
        without_zero = [re.sub(r"^(-?)0\.", r"\1.", text) for text in with_point]
        implied_point = f"{scaled * 10.0**self.decimals:.0f}"
        with_exponent = [re.sub(r"E\+?(-?)0*(?=.)", r"E\1", f"{value:#.{digits}E}") for digits in range(self.width)]
        return [*with_point, *without_zero, implied_point, *with_exponent]


def _pointed(text: str) -> str:
    return text if "." in text else f"{text}.0"


@cache
def _reader(edits: str) -> Any:
    return FortranRecordReader(f"({edits})")


@dataclass(frozen=True)
class Format:
    """The fields of each card in the `first` pass of a FORMAT, and in each pass `again` when more are wanted."""

    text: str
    first: tuple[tuple[Slot, ...], ...]
    again: tuple[tuple[Slot, ...], ...]

    def slots(self, card: int) -> tuple[Slot, ...]:
        """The fields of the card with this index among those that one READ takes."""
        return self.first[card] if card < len(self.first) else self.again[(card - len(self.first)) % len(self.again)]

    def cards_for(self, count: int) -> int:
        """How many cards a READ of so many values takes."""
        cards = 0
        while count > 0:
            count -= len(self.slots(cards))
            cards += 1
        return cards


def parsed_format(text: str, blanks_are_zeros: bool) -> Format:
    """Raises a ValueError that says what is wrong with the FORMAT."""
    repeats = re.findall(r"([0-9]+) *\(", text)
    if re.search(r"[0-9]{4}", text.replace(" ", "")) or math.prod(map(int, repeats)) > _MOST_FIELDS:
        raise ValueError("has more fields than cards can hold")
    if not re.fullmatch(r" *\(.*\) *", text):
        raise ValueError("is not in brackets")
    try:
        reader = FortranRecordReader(text.strip().upper())
    except Exception as error:  # its parser raises IndexError and the like, besides its own
        raise ValueError("is not a Fortran FORMAT") from error
    # The library has no public view of the edit descriptors, and we need each field's columns.
    modes = {"scale": 0, "blanks_are_zeros": blanks_are_zeros}
    first = _cards(reader._eds, modes)
    again = _cards(reader._rev_eds, modes)
    if not any(first) or not any(again):
        raise ValueError("has no field to read")
    return Format(text, first, again)


def _cards(edits: list[Any], modes: dict[str, Any]) -> tuple[tuple[Slot, ...], ...]:
    cards: list[list[Slot]] = [[]]
    column = 0
    is_tabbed = False
    for edit in (each for each in edits for _ in range(getattr(each, "repeat", None) or 1)):
        if edit.name in _KINDS and edit.width:
            decimals = getattr(edit, "decimal_places", None) or 0
            cards[-1].append(Slot(column, edit.width, _KINDS[edit.name], decimals, is_tabbed=is_tabbed, **modes))
            is_tabbed = False
            column += edit.width
        elif edit.name in ("X", "TR", "TL", "T"):
            moved = {"T": edit.num_chars - 1, "TL": column - edit.num_chars}.get(edit.name, column + edit.num_chars)
            column = max(moved, 0)
            is_tabbed = is_tabbed or edit.name == "T"
        elif edit.name == "Slash":
            cards.append([])
            column = 0
        elif edit.name == "P":
            modes["scale"] = edit.scale
        elif edit.name in ("BN", "BZ"):
            modes["blanks_are_zeros"] = edit.name == "BZ"
        else:
            raise ValueError("may have only I, F, E, D, G and A fields with their widths, and X, T, P, BN, BZ and /")
        if abs(modes["scale"]) > _MOST_DECIMALS or (cards[-1] and cards[-1][-1].decimals > _MOST_DECIMALS):
            raise ValueError(f"has a scale or a number of decimals above {_MOST_DECIMALS}")
    return tuple(map(tuple, cards))
