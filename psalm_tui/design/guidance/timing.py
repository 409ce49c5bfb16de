"""The inputs at which a linkage, on the closure that it is drawn in, meets the poses."""

from typing import NamedTuple

import numpy as np

from psalm_tui.design.guidance.chains import BODY
from psalm_tui.design.guidance.poses import Poses
from psalm_tui.kinematics import Mechanism, Travel
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.constraints import TRACER

# Rounding in the inputs: in degrees, or a ram's travel.
_SAME_INPUT = 1e-6
_PAST_THE_END = 1e-5
_PAST_A_TURN = 1e-4

_TURN_ROUNDING = 1e-9
_OFF_DEAD_CENTRE = 1e-6
"""The share of its range by which an input stays inside each end, where the linkage is about to lock."""

_SAMPLES = 241
_ZOOM = 8
_ZOOMS = 7
"""The range is sampled so many times, each time `_ZOOM` times as finely."""


class Timing(NamedTuple):
    """The input at each pose, and whether the input meets them going one way."""

    inputs: Array
    is_in_order: bool


def timing_of(
    mechanism: Mechanism, travel: Travel, poses: Poses, guesses: Array, tolerances: Array, least_sweep: float
) -> Timing | None:
    """A guess stands if the body is then within that pose's tolerance; otherwise the nearest input is searched for.

    None if the linkage cannot move from where it is drawn.
    """
    input_range = travel.range_at(mechanism.linkage.assembly.input)
    if input_range is None:
        return None
    low, high = input_range
    inputs = guesses
    if mechanism.period:
        inputs = low + _forward(guesses - low, 360.0)
    else:  # a ram that meets no gap can go on for ever
        scanned_low, scanned_high = mechanism.extent
        if low == scanned_low:
            low = min(low, np.nanmin(guesses))
        if high == scanned_high:
            high = max(high, np.nanmax(guesses))

    is_in_range = (inputs >= low - _PAST_THE_END) & (inputs <= high + _PAST_THE_END)
    is_met = is_in_range & (poses.distances(*body_poses(mechanism, inputs)) <= tolerances)
    if not is_met.all():
        inputs = np.where(is_met, inputs, _nearest_inputs(mechanism, poses, low, high))
    inputs, is_in_order = _one_way(inputs, mechanism.period if travel.rotates else 0.0, least_sweep)
    if mechanism.period:
        inputs = _within_a_turn(inputs, mechanism.period, travel.rotates)
    return Timing(inputs, is_in_order)


def body_poses(mechanism: Mechanism, inputs: Array) -> tuple[Array, Array]:
    """The body's origin and the unit vector of its x axis, in the shape of `inputs`; NaN where it does not close."""
    place = mechanism.place(inputs.ravel())
    points = np.where(place.closes, place.at(BODY, TRACER), np.nan)
    turns = np.where(place.closes, place.turn(BODY), np.nan)
    return points.reshape(inputs.shape), turns.reshape(inputs.shape)


def _nearest_inputs(mechanism: Mechanism, poses: Poses, low: float, high: float) -> Array:
    """For each pose, the input from `low` to `high` at which the linkage comes nearest to it.

    There may be thousands of poses, so the samples are narrowed for all of them in one batch.
    """
    margin = _OFF_DEAD_CENTRE * (high - low)
    low += margin
    high -= margin
    samples = np.linspace(low, high, _SAMPLES)[:, None]
    spacing = (high - low) / (_SAMPLES - 1)
    for _ in range(_ZOOMS):
        distances = np.nan_to_num(poses.distances(*body_poses(mechanism, samples)), nan=np.inf)
        nearest = np.broadcast_to(samples, distances.shape)[distances.argmin(axis=0), np.arange(len(poses))]
        spacing /= _ZOOM
        samples = np.clip(nearest + spacing * np.arange(-_ZOOM, _ZOOM + 1)[:, None], low, high)
    return np.asarray(nearest)


def _forward(steps: Array, period: float) -> Array:
    """The same steps as less than one turn forwards. One that is backwards only by rounding stays so."""
    return np.asarray((steps + _SAME_INPUT) % period - _SAME_INPUT)


def _one_way(inputs: Array, period: float, least_sweep: float) -> Timing:
    """The inputs as they are met going one way, within one turn if there is a `period`.

    A crank can meet two poses either way round. It takes the shorter way, unless that is less than `least_sweep`.
    """
    if period and len(inputs) == 2:
        forwards = float(_forward(np.diff(inputs), period)[0])
        shorter, longer = sorted((forwards, forwards - period), key=abs)
        return Timing(inputs[0] + np.array([0.0, shorter if abs(shorter) >= least_sweep else longer]), is_in_order=True)
    for sense in (1, -1):
        steps = sense * np.diff(inputs)
        if period:
            steps = _forward(steps, period)
        if np.all(steps >= -_SAME_INPUT) and steps.sum() <= (period or np.inf) + _PAST_A_TURN:
            return Timing(inputs[0] + sense * np.concatenate([[0.0], np.cumsum(steps)]), is_in_order=True)
    return Timing(np.unwrap(inputs, period=period) if period else inputs, is_in_order=False)


def _within_a_turn(inputs: Array, period: float, rotates: bool) -> Array:
    """The same inputs, starting within half a turn of 0; or from 0 up, for a crank that then stays within one turn."""
    turns = inputs[0] / period + _TURN_ROUNDING
    from_zero = inputs - period * np.floor(turns)
    if rotates and from_zero.max() <= period + _SAME_INPUT:
        return np.asarray(from_zero)
    return np.asarray(inputs - period * np.floor(turns + 0.5))
