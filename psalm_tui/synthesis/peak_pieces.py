"""A measure that is made of peaks, as the greatest of a few smooth pieces: one for each sector of the travel."""

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.measures import Curves

SECTORS = 8
_OUT_OF_LINE = 0.01
"""Radians by which a strip is taken to turn, to set aside three points that could not stop it from turning."""


def pieces_of(curves: Curves, steps: int, columns: int) -> Array:
    """(designs, pieces), whose greatest is the measure without its sign.

    Each curve has so many `columns`: the ends of so many even `steps`, and then any corners of a table of loads.
    """
    parts = [part.reshape(len(part), -1, columns) for part in curves.parts]
    summits = [_summits(part, steps) for part in parts]
    if curves.turning:
        (above, at_above), (below, at_below) = summits
        rates = _between(curves.turning[0], at_above[:, 0]), _between(curves.turning[1], at_below[:, 0])
        top = (above[:, 0], rates[0])
        bottom = (below[:, 0], rates[1])
        return np.hstack([_widths(*top, *bottom), _widths(*bottom, *top)])
    if len(parts) == 1:
        return np.asarray(summits[0][0].reshape(len(parts[0]), -1))
    # Every pair of summits would be too many for several curves: pair the sectors, and pair the curves.
    sides = [[heights.max(axis=axis) for heights, _ in summits] for axis in ((1, 2) if parts[0].shape[1] > 1 else (1,))]
    return np.hstack([(first[:, :, None] + second[:, None]).reshape(len(first), -1) for first, second in sides])


def _summits(values: Array, steps: int) -> tuple[Array, Array]:
    """The greatest value of each curve in each sector, and its place in steps: both (designs, curves, sectors)."""
    edges = np.arange(SECTORS + 1) * steps // SECTORS
    window = np.minimum(edges[:-1, None] + np.arange(np.diff(edges).max() + 1), edges[1:, None])
    # A lone position may have no value, as at a change point.
    best = edges[:-1] + np.nan_to_num(values[..., window], nan=-np.inf).argmax(axis=-1)
    heights = np.take_along_axis(values, best, axis=-1)
    if corners := values.shape[-1] - steps - 1:  # a parabola would overshoot them
        groups = np.array_split(values[..., -corners:], min(corners, SECTORS), axis=-1)
        return np.dstack([heights, *(np.fmax.reduce(group, axis=-1) for group in groups)]), best
    middle = np.clip(best, 1, steps - 1)
    before, here, after = (np.take_along_axis(values, middle + shift, axis=-1) for shift in (-1, 0, 1))
    bend, slope = 2 * here - before - after, (after - before) / 2
    places = np.where(bend > 0, np.clip(middle + slope / bend, edges[:-1], edges[1:]), best)
    offsets = np.clip(places - middle, -1, 1)
    return np.fmax(heights, here + offsets * (slope - bend * offsets / 2)), middle + offsets


def _between(values: Array, places: Array) -> Array:
    """Each row's values at these fractional columns."""
    left = np.minimum(np.nan_to_num(places).astype(int), values.shape[1] - 2)
    here, after = (np.take_along_axis(values, left + shift, axis=1) for shift in (0, 1))
    return np.asarray(here + (places - left) * (after - here))


def _widths(heights: Array, rates: Array, others: Array, other_rates: Array) -> Array:
    """The width of the strip that touches two summits on one side of a path, and one between them on the other.

    Unlike the heights, it does not depend on the direction from which they are measured, which has kinks of its own.
    """
    first, last = np.triu_indices(SECTORS, 1)
    run = (rates[:, last] - rates[:, first])[..., None]
    offset = -other_rates[:, None] - rates[:, first, None]
    share = np.clip(np.nan_to_num(offset / run), 0.0, 1.0)
    chord = heights[:, first, None] + share * (heights[:, last] - heights[:, first])[..., None]
    widths = chord + others[:, None] - _OUT_OF_LINE * np.abs(offset - share * run)
    return np.asarray(widths.reshape(len(heights), -1))
