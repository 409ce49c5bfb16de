"""Axes with round numbers."""

import math
from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.report.text import figure

_ANGLE_STEPS = (15.0, 30.0, 45.0, 60.0, 90.0, 180.0, 360.0)
_COARSEST_DECIMAL_ANGLE = 10
"""Beyond this many degrees, ticks go by parts of a turn."""
_ROUNDING = 1e-9
"""The share of a step by which rounding may move a value off its tick."""
_OVERSHOOT = 1e-6
"""Values may pass the last tick by this share of a step without widening the axis."""
_FLAT = 1e-11
"""Values whose spread is less than this share of their size are a constant with noise on it."""
_LEAST_SPREAD = 1e-300
"""A step within a smaller spread would underflow."""


@dataclass(frozen=True)
class Axis:
    """From `low` to `high`, with a tick at each multiple of `step`. A `logarithmic` one counts decades."""

    low: float
    high: float
    step: float
    logarithmic: bool = False

    @property
    def ticks(self) -> list[tuple[float, str]]:
        """Each tick's value and its text."""
        first, last = math.ceil(self.low / self.step - _ROUNDING), math.floor(self.high / self.step + _ROUNDING)
        digits = max(3, 2 + math.ceil(math.log10(max(abs(self.low), abs(self.high)) / self.step)))
        values = [k * self.step for k in range(first, last + 1)]
        return [(v, f"{10**v:g}" if self.logarithmic else figure(v, digits)) for v in values]


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, ... times a power of ten that is at least this large."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - _ROUNDING))


def axis_for(values: Array, intervals: int, label: str = "", widen: bool = True, logarithmic: bool = False) -> Axis:
    """An axis over the values with at most about so many intervals; if `widen`, it ends on ticks."""
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 1.0)
    if high - low <= _FLAT * max(abs(low), abs(high)) or high - low < _LEAST_SPREAD:
        low -= abs(low) / 10 or 1
        high += abs(high) / 10 or 1
        widen = True
    least = (high - low) / max(intervals, 1)
    step = round_step(max(least, 1) if logarithmic else least)
    if "deg" in label and _COARSEST_DECIMAL_ANGLE < least <= _ANGLE_STEPS[-1]:
        step = next(each for each in _ANGLE_STEPS if each >= least * (1 - _ROUNDING))
    if widen:
        low, high = step * math.floor(low / step + _OVERSHOOT), step * math.ceil(high / step - _OVERSHOOT)
    return Axis(low, high, step, logarithmic)
