"""Numbers and users' words as text that is safe and easy to read."""

import math
import unicodedata

import numpy as np

from psalm_tui.linkage.plane import Array

NO_VALUE = "-"
# Numbers outside these are written with an exponent.
_SMALLEST_PLAIN = 1e-4
_LARGEST_PLAIN = 1e9
_COLUMN_DIGITS = 6
_NOISE = 1e-11
"""Decimals that change no value by this share of the largest are not shown."""


def safe(text: str) -> str:
    """Users' text without the control characters that would drive a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text.expandtabs())


def width_of(text: str) -> int:
    """The columns that text takes in a terminal."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(unicodedata.combining(c) > 0 for c in text)


def figure(value: float, digits: int = 5) -> str:
    """A number for a sentence: at most so many significant digits, and no exponent unless it is extreme."""
    if not math.isfinite(value):
        return NO_VALUE
    if 10**digits <= abs(value) < _LARGEST_PLAIN:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def degrees(value: float) -> str:
    """An angle for a sentence, to a hundredth of a degree."""
    return figure(round(value, 2), 8)


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun: "1 loop", "3 loops". Give `plural` where adding an s does not make it."""
    if number == 1:
        return f"1 {noun}"
    return f"{number} {plural or noun + 's'}"


def number_format(values: Array, noise: float = 0.0) -> str:
    """One format for a whole column, so that its points line up: six digits in its largest number."""
    finite = np.abs(values[np.isfinite(values)])
    largest = float(finite.max(initial=0.0))
    if largest <= noise or np.issubdtype(values.dtype, np.integer):
        return ".0f"
    if not _SMALLEST_PLAIN <= largest < _LARGEST_PLAIN:
        return ".4e"
    decimals = max(0, _COLUMN_DIGITS - 1 - math.floor(math.log10(largest)))
    needed = (d for d in range(decimals) if np.all(np.abs(finite - np.round(finite, d)) <= _NOISE * largest))
    return f".{next(needed, decimals)}f"


def formatted(values: Array, spec: str, noise: float = 0.0) -> list[str]:
    """Numbers in the format `spec`. Those within `noise` of zero are zero, and NaN is a dash."""
    cleaned = np.where(np.abs(values) <= noise, 0.0, values)
    return [format(value, "z" + spec) if math.isfinite(value) else NO_VALUE for value in cleaned.tolist()]
