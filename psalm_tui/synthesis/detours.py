"""What the tracing point does between the targets, where the objective does not look."""

from typing import NamedTuple

import numpy as np

from psalm_tui.kinematics import Mechanism
from psalm_tui.linkage.plane import Array, dot, squared

_SAMPLES = 25
_DETOUR = 2.5
"""A step is a detour if it is so many times as long as the greatest gap between two targets."""


class Detour(NamedTuple):
    """The greatest `distance` from the straight lines that join the targets, and the `step` on which it goes farthest.

    It `is_detour` if the point travels much further on that step than any two neighbouring targets are apart.
    """

    distance: float
    step: int
    is_detour: bool


def longest_detour(mechanism: Mechanism, point: str, inputs: Array, targets: Array, timing: str) -> Detour:
    """`targets` are x + iy. Only free timing can choose a detour."""
    between = np.linspace(inputs[:-1], inputs[1:], _SAMPLES)
    path = mechanism.paths([point], between.ravel())[0, 0].reshape(between.shape)
    if len(targets) < 2 or not np.isfinite(targets).all() or not np.isfinite(path).all():
        return Detour(np.nan, 0, False)
    chords, reaches = np.diff(targets), path - targets[:-1]
    along = np.clip(dot(chords, reaches) / np.maximum(squared(chords), 1e-300), 0, 1)
    lengths = np.abs(np.diff(path, axis=0)).sum(axis=0)
    allowed = _DETOUR * np.abs(chords).max() + 2 * np.abs(reaches[0]).max()
    is_detour = timing == "FREE" and bool(lengths.max() > allowed)
    return Detour(float(np.abs(reaches - along * chords).max()), int(lengths.argmax()), is_detour)
