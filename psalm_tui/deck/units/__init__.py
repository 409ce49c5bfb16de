"""Units: the three systems that a deck may use, and the ways in which people spell a unit."""

from psalm_tui.deck.units.systems import STANDARD_GRAVITY, UNITS, Units

__all__ = ["STANDARD_GRAVITY", "UNITS", "Units"]
