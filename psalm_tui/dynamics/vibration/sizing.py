"""The lightest section that keeps within given limits, and is stable, over a range of speeds.

A deeper section is not always a safer one, because it moves the resonances. So depths are tried from the
least upwards, not bisected. A speed at which one depth fails is then tried on all the others at once.
"""

from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.control import Control
from psalm_tui.dynamics.beam import BUCKLING_FACTOR
from psalm_tui.dynamics.vibration.buckling import BucklingMargin, buckling_factors, least_margin
from psalm_tui.dynamics.vibration.model import BeamModel
from psalm_tui.dynamics.vibration.response import Peaks, peaks_at
from psalm_tui.dynamics.vibration.survey import survey_of
from psalm_tui.linkage.plane import Array

# The range of length over depth that is searched.
GREATEST_SLENDERNESS = 2000.0
LEAST_SLENDERNESS = 4.0

LIMITS = ("deflection", "stress", "buckling", "stability")

_RUNG = 1.01
"""The ratio of each depth that is tried to the one before."""
_TASK = "Finding the lightest section"


@dataclass(frozen=True)
class BeamLimits:
    """The greatest deflection and stress, and the least factor against buckling."""

    deflection: float = np.inf
    stress: float = np.inf
    buckling: float = BUCKLING_FACTOR

    def shares(self, peaks: Peaks, factors: Array) -> Array:
        """How much of each of the LIMITS each case takes, as (limits, cases). Above 1 it fails.

        `factors` are those against buckling. A case that has no steady state is infinitely far beyond stability.
        """
        is_steady = np.isfinite(peaks.deflection)
        shares = [peaks.deflection / self.deflection, peaks.stress / self.stress, self.buckling / factors]
        return np.array([*np.nan_to_num(shares), np.where(is_steady, 0.0, np.inf)])


@dataclass(frozen=True)
class Sizing:
    """The factor on the beam's depth; its greatest deflection and stress, and its margin against buckling.

    `governed_by` is the one of the LIMITS that the next lighter section fails, or "slenderness" if none was tried.
    """

    scale: float
    deflection: float
    stress: float
    buckling: BucklingMargin
    governed_by: str


def lightest(model: BeamModel, limits: BeamLimits, speeds: Array, also: Array, control: Control) -> Sizing | None:
    """To a hundredth of the depth, over the range of `speeds` and at the speeds `also`. None if there is none."""
    slenderness = model.beam.length / model.beam.section.depth
    least = slenderness / GREATEST_SLENDERNESS
    greatest = slenderness / LEAST_SLENDERNESS
    scales = _RUNG ** np.arange(np.ceil(np.log(least) / np.log(_RUNG)), np.log(greatest) / np.log(_RUNG))
    low, high = speeds.min(), speeds.max()
    ends = np.unique([low, high, *also])
    quiet = replace(control, on_progress=None)
    # For each depth, the limit that it is known to fail.
    failures = np.full(len(scales), "", object)

    def try_the_rest(trial_speeds: Array) -> None:
        rest = np.flatnonzero(failures == "")
        peaks = peaks_at(model, trial_speeds[rest], scales[rest], quiet, _TASK)
        shares = limits.shares(peaks, buckling_factors(model, trial_speeds[rest], scales[rest]))
        failures[rest] = np.where(shares.max(axis=0) > 1, np.take(LIMITS, shares.argmax(axis=0)), "")

    for speed in ends:
        failures[buckling_factors(model, speed, scales) < limits.buckling] = "buckling"
    for speed in np.unique([high, *also]):
        try_the_rest(np.full(len(scales), speed))
    for rung, scale in enumerate(scales.tolist()):
        if failures[rung] or control.stopped:
            continue
        control.report(_TASK, float(np.mean(failures != "")))
        survey = survey_of(model, np.array([low, high]), quiet, scale)
        margin = least_margin(model, ends, scale)
        shares = limits.shares(survey.peaks, np.full(len(survey.speeds), margin.factor))
        if shares.max() <= 1:
            peaks = Peaks(*np.hstack([survey.peaks, peaks_at(model, also, scale, quiet, _TASK)]))
            governed_by = str(failures[rung - 1]) if rung else "slenderness"
            sizing = Sizing(scale, float(peaks.deflection.max()), float(peaks.stress.max()), margin, governed_by)
            return None if control.stopped else sizing
        failures[rung] = LIMITS[shares.max(axis=1).argmax()]
        # A resonance or a band moves with the natural frequencies, which are in proportion to the depth.
        failing = np.mean(survey.bands[0]) if survey.bands else survey.speeds[shares.max(axis=0).argmax()]
        try_the_rest(np.clip(failing * scales / scale, low, high))
    return None
