"""The narrowest strip that holds a path."""

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.measures import peaks

_DIRECTIONS = 36
_EXACT_DIRECTIONS = 360
_FIRST_DIRECTION = 0.4
"""In radians. Where the half turn of directions begins, the strip's sides change places; few strips lie that way."""
_NARROWING = 1e9
"""A width grows in proportion to an error in the direction, not to its square."""


def strip_axis(paths: Array, is_exact: bool) -> Array:
    """For paths of x + iy at even steps, (designs, positions): a unit vector along each one's strip, (designs, 1).

    If it `is_exact`, the bulge of a path between its samples counts too.
    """
    paths = np.nan_to_num(paths - paths[:, :1])
    places = np.stack([paths.real, paths.imag], axis=1)

    def narrowness(rows: Array, shares: Array) -> Array:
        angles = _FIRST_DIRECTION + np.pi * shares
        across = np.stack([-np.sin(angles), np.cos(angles)], axis=-1) @ places[rows]
        if not is_exact:
            return np.asarray(-np.ptp(across, axis=2))
        each = across.reshape(-1, paths.shape[1])
        return np.asarray(-(peaks.estimated(each).value + peaks.estimated(-each).value).reshape(across.shape[:2]))

    shares = np.linspace(0.0, 1.0, (_EXACT_DIRECTIONS if is_exact and len(paths) == 1 else _DIRECTIONS) + 1)
    best = peaks.refined(narrowness, narrowness(np.arange(len(paths)), shares[None]), narrowing=_NARROWING)
    return np.asarray(np.exp(1j * (_FIRST_DIRECTION + np.pi * best.at[:, None])))
