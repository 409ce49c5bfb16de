"""RR dyads drawn at random from wherever the limits allow one, and from near given ones."""

import numpy as np

from psalm_tui.design.guidance.fits import Circles, circles
from psalm_tui.design.guidance.poses import Poses
from psalm_tui.linkage.plane import Array, dot
from psalm_tui.synthesis.constraints import PARTS, Box, Limits

PINS = {"A": "B", "D": "C"}
"""The moving pin of the dyad at each fixed pivot."""

_NEAREST = 0.2
_FARTHEST = 40.0
"""How near to its middle a cloud of places begins, and how far it goes unless limited, in the task's sizes."""

_STEP_SPREAD = (-2.0, 1.0)
"""The least and the greatest logarithm of a random move over its usual size."""

_STEPS_TO_CURVE = 5
_STEPS_TO_VALLEY = 2
"""Newton's steps: to reach the circle-point curve of four poses exactly, and to come near a valley's floor."""

_DIFFERENCE = 1e-6
_LONGEST_STEP = 0.5
"""As shares of the task's size plus the place's distance from the origin."""


class DyadSampler:
    """A dyad is fixed by its pin on the body, or by its pivot on the frame: the other end is then the best fit.

    Both kinds are drawn, as a narrow limit on one end leaves only a sliver of the places for the other.
    """

    def __init__(self, poses: Poses, limits: Limits, reach: float, random: np.random.Generator) -> None:
        self.poses = poses
        self.limits = limits
        self.random = random
        self.scale = max(poses.size, *(limits.least(part) for part in PARTS))
        longest_arm = min(reach, limits.greatest("ARM"))
        self.reach = longest_arm if np.isfinite(longest_arm) else _FARTHEST * self.scale

    def scattered(self, pivot: str, count: int) -> Circles:
        """Dyads for pivot A or D: about `count` from places on the body, and as many from places on the frame."""
        pins = self._pins(pivot, count)
        return Circles.joined([self._from_pins(pins), self._from_pivots(pivot, self._pivots(pivot, count))])

    def around(self, pivot: str, dyads: Circles, steps: Array, count: int, may_miss: bool) -> Circles:
        """For each dyad a row: itself, then `count` with its pin moved and `count` with its pivot moved.

        `steps` has one length for each dyad: the usual size of a move. With `may_miss`, `count` more have both ends
        moved, so that they give up some accuracy even where the best fit is exact.
        """
        pins, pivots = self._moved(dyads, steps, count)
        batches = [dyads, self._from_pins(pins.ravel()), self._from_pivots(pivot, pivots.ravel())]
        if may_miss:
            pivots = self.limits.box(pivot).nearest(pivots)
            lengths = np.abs(self.poses.path(pins) - pivots[..., None]) @ self.poses.weights
            batches.append(Circles(pins, pivots, lengths))
        return Circles.joined([batch.in_rows(len(steps)) for batch in batches])

    def _moved(self, dyads: Circles, steps: Array, count: int) -> tuple[Array, Array]:
        """For each dyad, a row of places near its pin and a row near its pivot."""
        shape = (2, len(steps), count)
        sizes = steps[:, None] * np.exp(self.random.uniform(*_STEP_SPREAD, shape))
        pin_moves, pivot_moves = sizes * np.exp(2j * np.pi * self.random.random(shape))
        return dyads.moving[:, None] + pin_moves, dyads.centre[:, None] + pivot_moves * self.poses.turns[0]

    def _pins(self, pivot: str, count: int) -> Array:
        """At least `count` places on the body; the last are within any box of the pin's at the first pose."""
        pins = self._cloud(self.reach, count)
        box = self.limits.box(PINS[pivot])
        if box == Box():
            return pins
        boxed = (self._in_box(box, count) - self.poses.points[0]) / self.poses.turns[0]
        return np.concatenate([pins[::2], boxed])

    def _pivots(self, pivot: str, count: int) -> Array:
        return self._in_box(self.limits.box(pivot), count)

    def _cloud(self, radius: float, count: int) -> Array:
        """Places round the origin, as many at each scale of distance as at any other."""
        nearest = min(_NEAREST * self.poses.size, radius / 10)
        distances = nearest * ((1 + radius / nearest) ** self.random.random(count) - 1)
        return np.asarray(distances * np.exp(2j * np.pi * self.random.random(count)))

    def _in_box(self, box: Box, count: int, radius: float | None = None) -> Array:
        """Places on the frame: a cloud round the point of the box nearest to the poses, folded into the box."""
        cloud = self._cloud(radius or max(self.reach, _FARTHEST * self.scale), count) * self.poses.turns[0]
        places = box.nearest(self.poses.middle) + cloud
        return np.asarray(_folded(places.real, box.xmin, box.xmax) + 1j * _folded(places.imag, box.ymin, box.ymax))

    def _from_pins(self, pins: Array) -> Circles:
        return circles(self.poses, _mostly_in_valleys(self.poses, pins))

    def _from_pivots(self, pivot: str, places: Array) -> Circles:
        """The frame's pivot is a pin of the inverse motion."""
        inverse = self.poses.inverse
        middle = self.poses.middle
        places = self.limits.box(pivot).nearest(_mostly_in_valleys(inverse, places - middle) + middle)
        fits = circles(inverse, places - middle)
        return Circles(fits.centre, places, fits.length)


def _folded(values: Array, low: float, high: float) -> Array:
    """Values beyond a bound, brought back inside. Clipping would heap them on the bound."""
    if low < high and np.isfinite(high - low):
        return np.asarray(low + (values - low) % (high - low))
    return np.asarray(np.clip(2 * np.clip(values, low, high) - values, low, high))


def _mostly_in_valleys(poses: Poses, places: Array) -> Array:
    """Two places in three are moved to where a circle fits best. The rest serve if the limits forbid those."""
    if poses.distinct < 4:
        return places
    is_moved = np.arange(len(places)) % 3 > 0
    moved = places.copy()
    for _ in range(_STEPS_TO_CURVE if poses.distinct == 4 else _STEPS_TO_VALLEY):
        moved[is_moved] += _step_across_valley(poses, moved[is_moved])
    return moved


def _step_across_valley(poses: Poses, places: Array) -> Array:
    """Newton's step on the circle's misfit, the steepest way. With four poses it leads to the circle-point curve."""
    scales = poses.size + np.abs(places)
    trials = places + _DIFFERENCE * scales * np.array([[0], [1], [1j]])
    here, east, north = circles(poses, trials.ravel()).stretches(poses).reshape(3, len(places), len(poses))
    gradients = (east - here + 1j * (north - here)) / _DIFFERENCE
    steepest = np.exp(0.5j * np.angle(gradients**2 @ poses.weights))
    slopes = dot(steepest[:, None], gradients)
    shares = -((slopes * here) @ poses.weights) / (slopes**2 @ poses.weights)
    return np.asarray(steepest * scales * np.clip(np.nan_to_num(shares), -_LONGEST_STEP, _LONGEST_STEP))
