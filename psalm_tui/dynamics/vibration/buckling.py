"""How near a beam's peak compression comes to Euler's load."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from psalm_tui.dynamics.vibration.model import STATIONS, BeamModel
from psalm_tui.linkage.plane import Array


@dataclass(frozen=True)
class BucklingMargin:
    """The `factor` is the lesser buckling load over the peak compression, at the `speed` where that is greatest.

    It is infinite if the beam is never compressed. `is_sideways` if it would buckle out of the plane of motion.
    """

    factor: float
    speed: float
    is_sideways: bool


def buckling_factors(model: BeamModel, speeds: ArrayLike, scales: ArrayLike) -> Array:
    """For each case of an input speed and a factor on the depth: the lesser buckling load over the peak compression."""
    speeds, scales = np.broadcast_arrays(np.atleast_1d(speeds), np.atleast_1d(scales))
    beam = model.beam.scaled(scales)
    weights = model.weights(speeds, scales) * beam.line_mass
    compression = np.zeros(len(speeds))
    for powers in np.vander(STATIONS, 3, increasing=True):
        tension = (powers @ model.tension) @ weights
        compression = np.maximum(compression, -tension.min(axis=0))
    with np.errstate(divide="ignore"):
        return np.asarray(np.minimum(beam.buckling_load, beam.sideways_buckling_load) / np.abs(compression))


def least_margin(model: BeamModel, speeds: Array, scale: float = 1.0) -> BucklingMargin:
    """Over the whole range of these speeds. Tension is linear in the speed squared, so the worst is at an end."""
    ends = np.array([speeds.min(), speeds.max()])
    factors = buckling_factors(model, ends, scale)
    beam = model.beam.scaled(scale)
    is_sideways = bool(beam.sideways_buckling_load < beam.buckling_load)
    return BucklingMargin(float(factors.min()), float(ends[factors.argmin()]), is_sideways)
