"""Two poses: any point of the body can be a pin, with its pivot anywhere on the bisector of its two places."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from psalm_tui.design.guidance.assessment import Proposal
from psalm_tui.design.guidance.dyad_samples import DyadSampler
from psalm_tui.design.guidance.fits import Circles, best_pole, slider_at
from psalm_tui.design.guidance.poses import ROUNDING, TINY, Poses
from psalm_tui.design.guidance.simple_motions import parallelogram, pivoted, single_slider
from psalm_tui.linkage.plane import Array, dot
from psalm_tui.synthesis.constraints import PARTS, Limits

_NEAR = 3.0
"""In the task's sizes. Half of the places are drawn this near, as with so much freedom a small linkage will do."""
_SIZES_IN_A_LIMIT = 4.0
"""A length that the limits name is taken to be so many of the task's sizes."""
_PIVOT_HEIGHT = np.sqrt(3) / 2
"""A crank swings 60 degrees if its pivot lies this many chords from the middle of its pin's chord."""


def sized_by_limits(poses: Poses, limits: Limits, reach: float) -> Poses:
    """Two origins may lie close together, or coincide, and then only the limits show how large the machine is."""
    needed = [limits.least(part) for part in PARTS]
    needed += [float(limits.box(pivot).outside(poses.points).max()) for pivot in "AD"]
    length = max(needed)
    if not length and poses.share_origin:
        allowed = min(reach, *(limits.greatest(part) for part in PARTS))
        length = allowed if np.isfinite(allowed) else 0.0
    return replace(poses, least_size=length / _SIZES_IN_A_LIMIT)


def plain_guides(poses: Poses, limits: Limits, reach: float) -> Iterator[Proposal | None]:
    """One pivot at the pole, if that is within `reach`; or, if the body does not turn, a slide and parallelograms."""
    if not poses.is_translation:
        pole = replace(best_pole(poses), gamma=0.0)
        if abs(pole.moving) <= reach:
            yield pivoted(pole, poses, limits)
        return
    yield single_slider(slider_at(poses, 0j), poses, limits)
    start, end = poses.points[_two_rows(poses)]
    for side in (1j, -1j):
        proposal = parallelogram((start + end) / 2 + side * _PIVOT_HEIGHT * (end - start), poses, limits)
        if proposal and all(abs(dyad.moving) <= reach for dyad in proposal.dyads):
            yield proposal


class TwoPoseSampler(DyadSampler):
    """A dyad has three freedoms here. So both ends are drawn, and then one is moved to where the dyad is exact."""

    def scattered(self, pivot: str, count: int) -> Circles:
        near = _NEAR * self.scale
        pins = np.concatenate([self._cloud(min(near, self.reach), count), self._pins(pivot, count)[-count:]])
        pivots = np.concatenate([self._in_box(self.limits.box(pivot), count, near), self._pivots(pivot, count)])
        order = self.random.permutation(2 * count)
        pins, pivots = pins[order], pivots[order]
        return Circles.joined([self._keeping_pins(pivot, pins, pivots), self._keeping_pivots(pivot, pins, pivots)])

    def around(self, pivot: str, dyads: Circles, steps: Array, count: int, may_miss: bool) -> Circles:
        pins, pivots = self._moved(dyads, steps, count)
        batches = [dyads, self._keeping_pins(pivot, pins, pivots), self._keeping_pivots(pivot, pins, pivots)]
        return Circles.joined([batch.in_rows(len(steps)) for batch in batches])

    def _keeping_pins(self, pivot: str, pins: Array, pivots: Array) -> Circles:
        return Circles(pins, *self._on_bisectors(pivot, self.poses.path(pins), pivots))

    def _keeping_pivots(self, pivot: str, pins: Array, pivots: Array) -> Circles:
        pivots = self.limits.box(pivot).nearest(pivots)
        pins, lengths = self._on_bisectors(pivot, self.poses.inverse.path(pivots - self.poses.middle), pins)
        return Circles(pins, pivots, lengths)

    def _on_bisectors(self, pivot: str, paths: Array, wanted: Array) -> tuple[Array, Array]:
        """The places nearest to those `wanted` that lie at one allowed length from both ends of a path; and it."""
        start, end = np.moveaxis(paths[..., _two_rows(self.poses)], -1, 0)
        half_chords = np.abs(end - start) / 2
        normals = 1j * (end - start) / (2 * half_chords + TINY)
        middles = (start + end) / 2
        heights = dot(normals, wanted - middles)
        part = "CRANK" if pivot == "A" else "ROCKER"
        lengths = np.clip(np.hypot(half_chords, heights), self.limits.least(part), self.limits.greatest(part))
        lengths = np.maximum(lengths, half_chords)
        return middles + normals * np.copysign(np.sqrt(lengths**2 - half_chords**2), heights), lengths


def _two_rows(poses: Poses) -> list[int]:
    """Of two different poses that carry weight. The others repeat them, or count only for the order."""
    first = int(np.argmax(poses.weights > 0))
    differs = poses.distances(poses.points[first], poses.turns[first]) > ROUNDING * poses.size
    return [first, int(np.argmax(differs & (poses.weights > 0)))]
