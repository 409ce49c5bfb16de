"""One named number that describes a linkage, and its change from one deck to another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from psalm_tui.deck.units import Units
from psalm_tui.report import degrees, figure

ABSENT = "it has no such figure"
_ROUNDING = 1e-7
"""A change below this share of the value is not shown: a limit position is found no more exactly."""


@dataclass(frozen=True)
class Figure:
    """`quantity` is "length", "force", "torque", "deg", or "" for a ratio.

    If `value` is None, `note` says why. Otherwise it says what is unusual in what the value covers, if anything is.
    """

    name: str
    quantity: str
    units: Units
    value: float | None = None
    note: str = ""

    @property
    def unit(self) -> str:
        return self.units.label(self.quantity)

    @property
    def text(self) -> str:
        """The value, rounded as in the reports and without its unit; or a dash."""
        return value_text(self.value, self.unit)

    def converted(self, units: Units) -> "Figure":
        if self.value is None:
            return replace(self, units=units)
        factor = self.units.in_si(self.quantity) / units.in_si(self.quantity)
        return replace(self, units=units, value=self.value * factor)


@dataclass(frozen=True)
class Change:
    """A figure or a dimension in the decks `a` and `b`, in one `unit`. `change` is b less a.

    A value is None where there is none, and then that deck's note says why.
    """

    name: str
    unit: str
    a: float | None
    b: float | None
    change: float | None
    a_note: str = ""
    b_note: str = ""

    @classmethod
    def between(cls, a: Figure, b: Figure) -> "Change":
        """Of two figures in the same unit."""
        change = None if a.value is None or b.value is None else b.value - a.value
        return cls(a.name, a.unit, a.value, b.value, change, a.note, b.note)

    @property
    def text(self) -> str:
        """The change with its sign and without its unit; or a dash."""
        if self.change is not None and abs(self.change) <= _ROUNDING * abs(self.a or 0.0):
            return "0"
        text = value_text(self.change, self.unit)
        return f"+{text}" if text != "0" and (self.change or 0.0) > 0 else text


def value_text(value: float | None, unit: str) -> str:
    if value is None:
        return figure(math.nan)
    # An angular error may well be far below a hundredth of a degree.
    return degrees(value) if unit == "deg" and abs(value) >= 1 else figure(value, 2 if unit == "deg" else 5)


def changes(a: Sequence[Figure], b: Sequence[Figure], units: Units) -> list[Change]:
    """Every figure of either deck, in these units. A length is never set against an angle of the same name."""
    first, second = ({(each.name, each.quantity): each.converted(units) for each in side} for side in (a, b))
    found = []
    for key in first | second:
        absent = Figure(*key, units, note=ABSENT)
        found.append(Change.between(first.get(key, absent), second.get(key, absent)))
    return found
