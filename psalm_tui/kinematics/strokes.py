"""The swing of a link or the stroke of a slide: its limit positions and time ratio."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from psalm_tui.kinematics import scan
from psalm_tui.kinematics.mechanism import Mechanism
from psalm_tui.kinematics.motion import Motion
from psalm_tui.linkage import FRAME
from psalm_tui.linkage.plane import Array, wrapped

Output = tuple[str, int | None]
Extreme = tuple[float, float]
"""An input, and the output's value there."""

_ZOOM = 10


@dataclass(frozen=True)
class Stroke:
    """The least and greatest value of an output, and the inputs at which they occur.

    `slide` is None for a link's angle. A link that `turns` fully has no limits. `time_ratio` is the longer
    share of a full turn between the limits over the shorter, if the input turns fully.
    """

    link: str
    slide: int | None
    least: float
    greatest: float
    least_at: float
    greatest_at: float
    turns: bool = False
    time_ratio: float | None = None


def strokes(mechanism: Mechanism, low: float, high: float, full_turn: bool) -> list[Stroke]:
    """Of every link pivoted to the frame and every slide but the input's, between two inputs."""
    linkage = mechanism.linkage
    pivoted = [link for pin in linkage.pins if FRAME in linkage.holders[pin] for link in linkage.holders[pin]]
    driven = (FRAME, *linkage.drive.cranks)
    outputs: list[Output] = [(link, None) for link in dict.fromkeys(pivoted) if link not in driven]
    # Further slides between the same links are more bearings of one guide.
    pairs = [{slide.slider, slide.guide} for slide in linkage.slides]
    ram = None if linkage.driven_slide is None else pairs[linkage.driven_slide]
    outputs += [(linkage.slides[k].slider, k) for k, pair in enumerate(pairs) if pair not in (ram, *pairs[:k])]
    # An output is steepest at a limit of travel, and rounding may leave the limit itself just open.
    inside = (high - low) * np.array([] if full_turn else [1e-14, 1e-12, 1e-10])
    motion = mechanism.move(np.union1d(scan.grid(low, high), [*(low + inside), *(high - inside)]))
    if not outputs or not motion.closes.any():
        return []
    found = _extremes(mechanism, motion, [(output, side) for output in outputs for side in (-1, 1)])
    return [_stroke(mechanism, motion, each, found[2 * k : 2 * k + 2], full_turn) for k, each in enumerate(outputs)]


def _stroke(mechanism: Mechanism, motion: Motion, output: Output, limits: list[Extreme], full_turn: bool) -> Stroke:
    (link, slide), values = output, _course(motion, output)
    (least_at, least), (greatest_at, greatest) = limits
    if full_turn and slide is None and abs(values[-1] - values[0]) > 180:
        return Stroke(link, slide, least, greatest, least_at, greatest_at, turns=True)
    if greatest - least < 1e-9 * (1.0 if slide is None else mechanism.linkage.size):
        return Stroke(link, slide, least, least, least_at, least_at)
    ratio = None
    senses = np.sign(np.diff(values))
    senses = senses[senses != 0]
    # An output that reverses more than twice a turn has no one forward stroke.
    if full_turn and np.sum(senses != np.roll(senses, 1)) == 2:
        forward = (greatest_at - least_at) % mechanism.period
        ratio = max(forward, mechanism.period - forward) / min(forward, mechanism.period - forward)
    return Stroke(link, slide, least, greatest, least_at, greatest_at, time_ratio=ratio)


def _course(motion: Motion, output: Output) -> Array:
    link, slide = output
    return (motion.angles[link] if slide is None else motion.slide(slide)).position


def _extremes(mechanism: Mechanism, motion: Motion, wanted: Sequence[tuple[Output, int]]) -> list[Extreme]:
    """Each output's least (side -1) or greatest (side 1), by sampling ever more finely round its best sample."""
    inputs, rows = motion.inputs, np.arange(len(wanted))
    sides, is_angle = np.array([side for _, side in wanted]), np.array([slide is None for (_, slide), _ in wanted])
    samples = np.array([_course(motion, output) for output, _ in wanted])
    best = np.nanargmax(sides[:, None] * samples, axis=1)
    where, values = inputs[best], samples[rows, best]
    low, high = inputs[np.maximum(best - 1, 0)], inputs[np.minimum(best + 1, len(inputs) - 1)]
    for _ in range(6):
        trial = np.linspace(low, high, _ZOOM + 1, axis=1)
        ascending, places = np.unique(trial, return_inverse=True)
        moved, places = mechanism.move(ascending), places.reshape(trial.shape)
        found = np.array([_course(moved, output)[own] for (output, _), own in zip(wanted, places, strict=True)])
        found = np.where(is_angle[:, None], values[:, None] + wrapped(found - values[:, None]), found)
        nearest = np.nan_to_num(sides[:, None] * found, nan=-np.inf).argmax(axis=1)
        is_better = sides * found[rows, nearest] > sides * values
        where, values = np.where(is_better, [trial[rows, nearest], found[rows, nearest]], [where, values])
        low, high = trial[rows, np.maximum(nearest - 1, 0)], trial[rows, np.minimum(nearest + 1, _ZOOM)]
    return list(zip(where.tolist(), values.tolist(), strict=True))
