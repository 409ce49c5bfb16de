"""The poses that a body must take, and the axes in which they are judged."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from psalm_tui.linkage.plane import Array, Quantity, cross, heading, unit

CLOSE_ENOUGH = 2e-5
"""An error below this share of the task's size may be only rounding in the poses."""

_SAME = 1e-9


@dataclass(frozen=True)
class Poses:
    """The body's origin (x + iy) and the unit vector of its x axis at each pose. `weights` add up to 1."""

    points: Array
    turns: Array
    weights: Array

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
        by_order = weighted[np.linspace(0, len(weighted) - 1, most).round().astype(int)]
        heavy = np.flatnonzero(self.weights > 2 / most)
        bearers = np.union1d(by_order, heavy)
        weights = np.zeros(len(self))
        np.add.at(weights, bearers[np.abs(weighted[:, None] - bearers).argmin(axis=1)], self.weights[weighted])
        chosen = np.union1d(bearers, [0, len(self) - 1])
        return Poses(self.points[chosen], self.turns[chosen], weights[chosen])

    def path(self, places: Quantity) -> Array:
        """Where places on the body are at each pose, along a new last axis."""
        return np.asarray(self.points + np.asarray(places)[..., None] * self.turns)

    def rms(self, errors: Array) -> Quantity:
        return np.sqrt(np.abs(errors) ** 2 @ self.weights)

    @cached_property
    def middle(self) -> complex:
        return complex(self.points @ self.weights)

    @cached_property
    def inverse(self) -> "Poses":
        """The frame's poses as the body sees them. The frame's origin is taken to be `middle`."""
        return Poses((self.middle - self.points) / self.turns, self.turns.conj(), self.weights)

    @cached_property
    def _diagonal(self) -> tuple[complex, complex]:
        """The two origins that lie farthest apart; of equal pairs, the first."""
        reaches = np.array([np.abs(self.points - point).max() for point in self.points])
        first = self.points[np.argmax(reaches >= (1 - _SAME) * reaches.max())]
        gaps = np.abs(self.points - first)
        return complex(first), complex(self.points[np.argmax(gaps >= (1 - _SAME) * gaps.max())])

    @cached_property
    def size(self) -> float:
        """The task's unit of length: the side of the square whose diagonal joins the two farthest origins."""
        first, second = self._diagonal
        return float(abs(second - first) / np.sqrt(2)) or 1.0

    @cached_property
    def corner(self) -> complex:
        """The task's origin: the corner of that square on the side away from the other poses.

        Gamma depends on the origin and the unit. These two move with the task, and are (0, 0) and 1 in Luu and
        Hayes's example.
        """
        first, second = self._diagonal
        is_left = cross(second - first, self.middle - first) > -_SAME * self.size**2
        return (first + second) / 2 + (second - first) * (-0.5j if is_left else 0.5j)

    @cached_property
    def distinct(self) -> int:
        """How many different poses carry weight, counted up to 6: beyond five, a dyad can only approximate."""
        left, count = self.weights > 0, 0
        while left.any() and count < 6:
            first = int(left.argmax())
            left &= self.distances(self.points[first], self.turns[first]) > _SAME * self.size
            count += 1
        return count

    @property
    def is_translation(self) -> bool:
        return bool(np.abs(self.turns - self.turns[0]).max() < 1e-7)

    def distances(self, points: Quantity, turns: Quantity) -> Array:
        """From these poses to others, as a length: a radian counts as `size`."""
        return np.asarray(np.hypot(np.abs(points - self.points), self.size * np.angle(turns / self.turns)))

    @property
    def angles(self) -> Array:
        return np.asarray(heading(self.turns))

    def fitted(self, columns: list[Quantity], values: Array) -> tuple[Array, Array]:
        """Weighted least squares over the poses: the columns' coefficients, and what is left of the values."""
        matrix, roots = np.stack(np.broadcast_arrays(*columns), axis=1), np.sqrt(self.weights)
        coefficients = np.linalg.lstsq(matrix * roots[:, None], (values.T * roots).T, rcond=1e-13)[0]
        return coefficients, values - matrix @ coefficients
