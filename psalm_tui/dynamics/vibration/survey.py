"""A range of speeds searched for bands of instability and for the worst deflection and stress.

A band that damping cannot suppress raises the multiplier over a share of the speed of about the damping ratio
or more, and a resonance is twice that wide. So speeds are tried closer together than that, and every rise is
then looked at more closely. By hand, not with SciPy's searches, because a batch of speeds costs little more than one.
"""

from dataclasses import dataclass

import numpy as np

from psalm_tui.control import Control
from psalm_tui.dynamics.vibration.model import BeamModel
from psalm_tui.dynamics.vibration.periodic import TINY
from psalm_tui.dynamics.vibration.resonance import critical_speeds
from psalm_tui.dynamics.vibration.response import Peaks, peaks_at, surely_stable
from psalm_tui.linkage.plane import Array

LEAST_DAMPING = 1e-3
"""With less, speeds are tried no closer together, and a band narrower than this share of its speed may be missed."""

# The steps between the speeds first tried, as shares of the speed. Where there could be a band or a resonance they
# are a share of the damping ratio, up to a limit; elsewhere they are coarse.
_STEP_BY_DAMPING = 0.6
_GREATEST_FINE_STEP = 0.012
_COARSE_STEP = 0.05
_SLOWEST = 1e-3
"""Those steps start at this share of the greatest speed, if the list starts lower."""
_STATIC_SPEEDS = 20
"""How many are tried for a motion that does not repeat, and so has no resonance."""

# A harmonic with less than this share of the load, per unit of damping ratio, adds under a hundredth to the
# deflection. Fine steps start at a share of the slowest critical speed of any stronger one.
_WEAK_HARMONIC = 0.02
_BELOW_RESONANCE = 0.8

# A step that is looked at more closely is cut into eight, several times, until it is the finest share of its speed.
_ZOOM = np.linspace(0, 1, 9)[1:-1]
_ZOOMS = 4
_FINEST_STEP = 2e-5

# Which local maxima are looked at: of the multiplier's rise, and of each peak as a share of its highest.
_LEAST_RISE = 0.1
_MOST_RISES = 24
_LEAST_SUMMIT = 0.7
_MOST_SUMMITS = 3
_ROUNDED_MULTIPLIER = 1e-9
"""A smaller multiplier is mostly rounding, so its rises mean nothing."""

_TASK = "Searching between the speeds"


@dataclass(frozen=True)
class SpeedSurvey:
    """Every speed that was tried, in rising order, with its peaks; and the unstable bands among them."""

    speeds: Array
    peaks: Peaks
    bands: list[tuple[float, float]]

    def at(self, speeds: Array) -> Peaks:
        return Peaks(*np.array(self.peaks)[:, np.searchsorted(self.speeds, speeds)])

    def worst(self, values: Array) -> tuple[float, float]:
        """The greatest of one of the peaks, and its speed; NaN if no speed is stable."""
        if np.isnan(values).all():
            return np.nan, np.nan
        return float(np.nanmax(values)), float(self.speeds[np.nanargmax(values)])


def survey_of(model: BeamModel, listed: Array, control: Control, scale: float = 1.0) -> SpeedSurvey:
    """From the least listed speed to the greatest. After a stop, the speeds that were not reached are NaN."""
    speeds = np.unique(listed)
    peaks = peaks_at(model, speeds, scale, control, "Sweeping the speeds")

    def add(more: Array) -> None:
        nonlocal speeds, peaks
        more = np.setdiff1d(more, speeds)
        table = np.hstack([peaks, peaks_at(model, more, scale, control, _TASK)])
        speeds = np.concatenate([speeds, more])
        order = np.argsort(speeds)
        speeds = speeds[order]
        peaks = Peaks(*table[:, order])

    add(_between(model, speeds, scale))
    decay = model.damping * model.beam.scaled(scale).frequencies(1)[0] * np.radians(model.period)
    for _ in range(_ZOOMS):
        add(_closer(speeds, peaks, decay))
    return SpeedSurvey(speeds, peaks, _bands(speeds, peaks.multiplier))


def _between(model: BeamModel, listed: Array, scale: float) -> Array:
    """Speeds that fill the gaps in the list: closely wherever there could be a band or a resonance."""
    low, high = listed[0], listed[-1]
    slowest = max(low, _SLOWEST * high)
    if not model.period or slowest >= high:
        return np.linspace(low, high, _STATIC_SPEEDS)[1:-1]
    damping = max(model.damping, LEAST_DAMPING)
    step = min(_STEP_BY_DAMPING * damping, _GREATEST_FINE_STEP)
    speeds = np.geomspace(slowest, high, int(np.log(high / slowest) / step) + 2)[:-1]
    resonant = min((each.speed for each in critical_speeds(model, _WEAK_HARMONIC * damping, scale)), default=np.inf)
    is_needed = (speeds > _BELOW_RESONANCE * resonant) | ~surely_stable(model, speeds, np.full(len(speeds), scale))
    is_needed[:: int(_COARSE_STEP / step)] = True
    after = np.searchsorted(listed, speeds, "right")
    is_in_gap = listed[after] - listed[after - 1] > step * speeds
    return np.asarray(speeds[is_needed & is_in_gap])


def _closer(speeds: Array, peaks: Peaks, decay: float) -> Array:
    """Further speeds about each band's edge and each summit. Damping alone gives a multiplier exp(-decay / speed)."""
    multipliers = peaks.multiplier
    is_stable = multipliers <= 1
    is_known = np.isfinite(multipliers)
    edges = np.flatnonzero((is_stable[1:] != is_stable[:-1]) & is_known[1:] & is_known[:-1])
    # The multiplier's rise from where damping alone would put it, as a share of the way to 1.
    rise = 1 + np.log(np.maximum(multipliers, TINY)) * speeds / (decay or np.inf)
    rises = _summits(np.where(is_stable & (multipliers > _ROUNDED_MULTIPLIER), rise, np.nan), _LEAST_RISE, _MOST_RISES)
    summits = rises[rise[rises] < 1]
    for values in (peaks.deflection, peaks.stress):
        least = _LEAST_SUMMIT * np.nanmax(values, initial=0.0)
        summits = np.append(summits, _summits(values, least, _MOST_SUMMITS))
    steps = np.diff(speeds)
    chosen = np.unique(np.concatenate([edges, summits, summits - 1]))
    chosen = chosen[steps[chosen] > _FINEST_STEP * speeds[chosen + 1]]
    return np.asarray((speeds[chosen, None] + steps[chosen, None] * _ZOOM).ravel())


def _summits(values: Array, least: float, most: int) -> Array:
    """The indices of the `most` highest local maxima that lie between two known values, and above `least`."""
    inner = values[1:-1]
    found = np.flatnonzero((inner > values[:-2]) & (inner >= values[2:]) & (inner > least)) + 1
    return found[np.argsort(-values[found])[:most]]


def _bands(speeds: Array, multipliers: Array) -> list[tuple[float, float]]:
    """Each run of unstable speeds, reaching halfway to the stable ones on either side."""
    middles = np.concatenate([speeds[:1], (speeds[1:] + speeds[:-1]) / 2, speeds[-1:]])
    is_unstable = np.pad(multipliers > 1, 1)
    edges = middles[np.flatnonzero(np.diff(is_unstable))]
    return [(float(low), float(high)) for low, high in edges.reshape(-1, 2)]
