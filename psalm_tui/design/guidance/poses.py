"""The poses that a body must take, and the axes in which they are judged."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from psalm_tui.linkage.plane import Array, Quantity, cross, heading, unit

CLOSE_ENOUGH = 2e-5
"""An error below this share of the task's size may be only rounding in the poses."""

BURMESTER_POSES = 5
"""A crank can meet this many poses exactly. With fewer there are endless answers; with more, only approximations."""

ROUNDING = 1e-9
"""Lengths that differ by less than this share of the task's size are equal."""

TINY = 1e-300
"""Added to a divisor that may be 0."""

_SAME_ANGLE = 1e-7
"""Radians."""


@dataclass(frozen=True)
class Poses:
    """The body's origin (x + iy) and the unit vector of its x axis at each pose. `weights` add up to 1.

    `least_size` is for a task whose origins are too close together to give its `size`.
    """

    points: Array
    turns: Array
    weights: Array
    least_size: float = 0.0

    @classmethod
    def of(cls, points: ArrayLike, angles: ArrayLike, weights: ArrayLike = 1.0) -> "Poses":
        """From points as x + iy and angles in degrees."""
        places = np.asarray(points, complex)
        shares = np.broadcast_to(np.asarray(weights, float), places.shape)
        return cls(places, unit(np.asarray(angles, float)), shares / shares.sum())

    def __len__(self) -> int:
        return len(self.points)

    def thinned(self, most: int) -> "Poses":
        """About `most` poses that stand for all: both ends, the heaviest, and others evenly spread.

        Each takes over the weight of the poses nearest to it in the list.
        """
        if len(self) <= most:
            return self
        weighted = np.flatnonzero(self.weights)
        evenly_spread = weighted[np.linspace(0, len(weighted) - 1, most).round().astype(int)]
        heavy = np.flatnonzero(self.weights > 2 / most)
        kept = np.union1d(evenly_spread, heavy)
        nearest_kept = kept[np.abs(weighted[:, None] - kept).argmin(axis=1)]
        weights = np.zeros(len(self))
        np.add.at(weights, nearest_kept, self.weights[weighted])
        chosen = np.union1d(kept, [0, len(self) - 1])
        return Poses(self.points[chosen], self.turns[chosen], weights[chosen], self.least_size)

    def path(self, places: Quantity) -> Array:
        """Where places on the body are at each pose, along a new last axis."""
        return np.asarray(self.points + np.asarray(places)[..., None] * self.turns)

    def rms(self, errors: Array) -> Quantity:
        """The weighted root mean square over the poses, which lie along the last axis."""
        return np.sqrt(np.abs(errors) ** 2 @ self.weights)

    @cached_property
    def middle(self) -> complex:
        """The weighted mean of the origins."""
        return complex(self.points @ self.weights)

    @cached_property
    def inverse(self) -> "Poses":
        """The frame's poses as the body sees them. The frame's origin is taken to be `middle`."""
        return Poses((self.middle - self.points) / self.turns, self.turns.conj(), self.weights)

    @cached_property
    def _diagonal(self) -> tuple[complex, complex]:
        """The two origins that lie farthest apart; of equal pairs, the first."""
        reaches = np.array([np.abs(self.points - point).max() for point in self.points])
        first = self.points[np.argmax(reaches >= (1 - ROUNDING) * reaches.max())]
        gaps = np.abs(self.points - first)
        return complex(first), complex(self.points[np.argmax(gaps >= (1 - ROUNDING) * gaps.max())])

    @cached_property
    def size(self) -> float:
        """The task's unit of length: the side of the square whose diagonal joins the two farthest origins."""
        first, second = self._diagonal
        return max(float(abs(second - first) / np.sqrt(2)), self.least_size) or 1.0

    @cached_property
    def corner(self) -> complex:
        """The task's origin: the corner of that square on the side away from the other poses.

        Gamma depends on the origin and the unit. These two move with the task, and are (0, 0) and 1 in Luu and
        Hayes's example.
        """
        first, second = self._diagonal
        is_left = cross(second - first, self.middle - first) > -ROUNDING * self.size**2
        return (first + second) / 2 + (second - first) * (-0.5j if is_left else 0.5j)

    @cached_property
    def distinct(self) -> int:
        """How many different poses carry weight, counted up to 6: beyond five, a dyad can only approximate."""
        uncounted = self.weights > 0
        count = 0
        while uncounted.any() and count <= BURMESTER_POSES:
            first = int(uncounted.argmax())
            uncounted &= self.distances(self.points[first], self.turns[first]) > ROUNDING * self.size
            count += 1
        return count

    @property
    def share_origin(self) -> bool:
        return bool(np.all(self.points == self.points[0]))

    @property
    def is_translation(self) -> bool:
        return bool(np.abs(self.turns - self.turns[0]).max() < _SAME_ANGLE)

    def distances(self, points: Quantity, turns: Quantity) -> Array:
        """From these poses to others, as a length: a radian counts as `size`."""
        return np.asarray(np.hypot(np.abs(points - self.points), self.size * np.angle(turns / self.turns)))

    @property
    def angles(self) -> Array:
        """Of the body's x axis, in degrees."""
        return np.asarray(heading(self.turns))

    def fitted(self, columns: list[Quantity], values: Array) -> tuple[Array, Array]:
        """Weighted least squares over the poses: the columns' coefficients, and the residuals."""
        matrix = np.stack(np.broadcast_arrays(*columns), axis=1)
        roots = np.sqrt(self.weights)
        coefficients = np.linalg.lstsq(matrix * roots[:, None], (values.T * roots).T, rcond=1e-13)[0]
        return coefficients, values - matrix @ coefficients
