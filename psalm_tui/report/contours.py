"""Lines of constant value over a grid."""

import math

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.report.axes import Axis, round_step
from psalm_tui.report.model import Series

MOST_LINES = 9
"""So that each can be drawn with its own digit."""
_FLAT = 1e-7
"""Values whose spread is less than this share of their size are a constant with noise on it."""
_USUAL = (5, 90)
"""The percentiles between which values are taken to be clear of any spike."""


def contours(x: Array, y: Array, values: Array) -> list[Series]:
    """Lines at round levels, each named by its level. `values[row, column]` is at y[row] and x[column], or NaN."""
    lines = [(text, contour(x, y, values, level)) for level, text in _levels(values[np.isfinite(values)])]
    return [Series(text, points.real, points.imag) for text, points in lines if points.size]


def is_constant(values: Array) -> bool:
    """Whether these finite values differ by rounding at most."""
    return not values.size or bool(np.ptp(values) <= _FLAT * np.abs(values).max())


def _levels(values: Array) -> list[tuple[float, str]]:
    """A force that soars where the linkage nearly locks would otherwise take all of the lines."""
    if is_constant(values):
        return []
    low, high = float(values.min()), float(values.max())
    usual = np.percentile(values, _USUAL)
    if not is_constant(usual):
        spare = float(np.ptp(usual)) / 2
        low, high = max(low, usual[0] - spare), min(high, usual[1] + spare)
    step = round_step((high - low) / (MOST_LINES + 1))
    first = step * (math.floor(low / step) + 1)
    return Axis(first, high, step).ticks[:MOST_LINES] if first < high else []


def contour(x: Array, y: Array, values: Array, level: float) -> Array:
    """Segments, as x + iy with NaN after each. Each cell is cut into two triangles, over which values are linear."""
    places = _triangles(x + 1j * y[:, None])
    heights = _triangles(values) - level
    is_above = heights > 0
    is_cut = np.isfinite(heights).all(axis=1) & is_above.any(axis=1) & ~is_above.all(axis=1)
    places, heights, is_above = places[is_cut], heights[is_cut], is_above[is_cut]
    # The level crosses just two sides of each triangle that it cuts.
    triangle, start = np.nonzero(is_above != np.roll(is_above, -1, axis=1))
    end = (start + 1) % 3
    share = heights[triangle, start] / (heights[triangle, start] - heights[triangle, end])
    crossings = places[triangle, start] + share * (places[triangle, end] - places[triangle, start])
    return np.pad(crossings.reshape(-1, 2), ((0, 0), (0, 1)), constant_values=complex(np.nan, np.nan)).ravel()


def _triangles(grid: Array) -> Array:
    """The grid's entries at the corners of its triangles: (triangles, 3)."""
    halves = [np.stack([grid[:-1, :-1], corner, grid[1:, 1:]], axis=-1) for corner in (grid[:-1, 1:], grid[1:, :-1])]
    return np.concatenate(halves).reshape(-1, 3)
