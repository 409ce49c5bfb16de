"""Stability over a grid of speeds and depths."""

from dataclasses import dataclass

import numpy as np

from psalm_tui.control import Control
from psalm_tui.dynamics.vibration.buckling import buckling_factors
from psalm_tui.dynamics.vibration.model import BeamModel
from psalm_tui.dynamics.vibration.response import peaks_at, surely_stable
from psalm_tui.dynamics.vibration.sizing import BeamLimits
from psalm_tui.linkage.plane import Array

_SPEED_COUNT = 70
_SCALES = np.linspace(0.4, 2.0, 17)
_TASK = "Charting stability"


@dataclass(frozen=True, eq=False)
class StabilityGrid:
    """`scales` are factors on the beam's depth. The flags are (scales, speeds); `is_beyond` is None without limits."""

    speeds: Array
    scales: Array
    is_unstable: Array
    is_beyond: Array | None


def stability_grid(
    model: BeamModel, listed: Array, bands: list[tuple[float, float]], limits: BeamLimits | None, control: Control
) -> StabilityGrid | None:
    """Over the range of the listed speeds, in which the present depth has these unstable bands. None after a stop."""
    # The bands' middles keep the present depth's row true, however narrow they are.
    middles = [np.mean(band) for band in bands[:_SPEED_COUNT]]
    columns = np.union1d(np.linspace(listed.min(), listed.max(), _SPEED_COUNT), middles)
    speeds, scales = (each.ravel() for each in np.meshgrid(columns, _SCALES))
    shape = (len(_SCALES), len(columns))
    is_beyond = None
    if limits:
        peaks = peaks_at(model, speeds, scales, control, _TASK)
        is_unstable = peaks.multiplier > 1
        shares = limits.shares(peaks, buckling_factors(model, speeds, scales))
        is_beyond = (shares.max(axis=0) > 1).reshape(shape)
    else:
        in_doubt = ~surely_stable(model, speeds, scales)
        peaks = peaks_at(model, speeds[in_doubt], scales[in_doubt], control, _TASK, steady=False)
        is_unstable = np.zeros(len(speeds), bool)
        is_unstable[in_doubt] = peaks.multiplier > 1
    return None if control.stopped else StabilityGrid(columns, _SCALES, is_unstable.reshape(shape), is_beyond)
