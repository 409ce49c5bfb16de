"""A rectangle that limits where a point may be."""

from typing import NamedTuple

import numpy as np

from psalm_tui.linkage.plane import Quantity

AXES = ("X", "Y")


class Box(NamedTuple):
    """A rectangle in the machine's axes. Its sides may be infinite, or coincide. Points are x + iy."""

    xmin: float = -np.inf
    xmax: float = np.inf
    ymin: float = -np.inf
    ymax: float = np.inf

    @property
    def is_empty(self) -> bool:
        return self.xmin > self.xmax or self.ymin > self.ymax

    @property
    def is_flat(self) -> bool:
        """Whether it is only a line or a point."""
        return self.xmin == self.xmax or self.ymin == self.ymax

    @property
    def closed_axes(self) -> list[str]:
        return [axis for axis in AXES if self.sides(axis) != (-np.inf, np.inf)]

    def sides(self, axis: str) -> tuple[float, float]:
        """The least and the greatest "X" or "Y"."""
        return (self.xmin, self.xmax) if axis == "X" else (self.ymin, self.ymax)

    def room(self, points: Quantity, axis: str) -> Quantity:
        """How far inside the box points are, along "X" or "Y"."""
        low, high = self.sides(axis)
        value = coordinate(points, axis)
        return np.minimum(value - low, high - value)

    def nearest(self, points: Quantity) -> Quantity:
        return np.clip(points.real, self.xmin, self.xmax) + 1j * np.clip(points.imag, self.ymin, self.ymax)

    def outside(self, points: Quantity) -> Quantity:
        """The distance of points from the box; 0 within it."""
        return np.abs(points - self.nearest(points))

    def within(self, other: "Box") -> "Box":
        """What the two boxes share."""
        return Box(
            max(self.xmin, other.xmin),
            min(self.xmax, other.xmax),
            max(self.ymin, other.ymin),
            min(self.ymax, other.ymax),
        )


def coordinate(points: Quantity, axis: str) -> Quantity:
    return points.real if axis == "X" else points.imag
