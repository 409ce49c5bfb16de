"""What must hold over the whole travel, as clearances: positive where it holds, and without units."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from psalm_tui.kinematics.placement import Placement
from psalm_tui.linkage.plane import Array, Quantity

# Even with no least transmission angle, two slides stay this far from parallel, and a large group from its limit.
_LEAST_SINE = 2e-3


@dataclass(frozen=True)
class Box:
    """A point stays between `low` and `high`, given as (x, y); a side may be infinite."""

    point: str
    low: tuple[float, float]
    high: tuple[float, float]

    def room(self, at: Quantity, axis: int) -> Quantity:
        """How far inside the box a position is, along x (0) or y (1)."""
        value = at.imag if axis else at.real
        return np.minimum(value - self.low[axis], self.high[axis] - value)

    def opened(self, axis: int) -> "Box":
        """The box without its two sides along x (0) or y (1)."""
        low, high = list(self.low), list(self.high)
        low[axis], high[axis] = -np.inf, np.inf
        return Box(self.point, (low[0], low[1]), (high[0], high[1]))


@dataclass(frozen=True)
class Constraints:
    """`transmission` is in degrees. `sweep` is the least travel under free timing.

    `held` are the groups of the plan, by index, whose closure the search must keep.

    The constraints hold over the targets' inputs, and by `overrun` below the least and above the greatest of them.
    Under free timing they may hold over a `window` of inputs instead, within which the targets must be met.
    """

    transmission: float = 0.0
    rotatable: bool = False
    sweep: float | None = None
    boxes: tuple[Box, ...] = ()
    held: frozenset[int] = frozenset()
    overrun: tuple[float, float] = field(default=(0.0, 0.0), kw_only=True)
    window: tuple[float, float] | None = field(default=None, kw_only=True)

    def covered(self, inputs: Array) -> tuple[Array, Array]:
        """The least and the greatest input that the constraints cover, for each row of the targets' inputs."""
        low, high = inputs.min(axis=-1, keepdims=True), inputs.max(axis=-1, keepdims=True)
        if self.window:
            return np.full(low.shape, self.window[0]), np.full(high.shape, self.window[1])
        return low - self.overrun[0], high + self.overrun[1]

    def clearances(self, place: Placement, groups: tuple[int, ...], size: float) -> Iterator[Quantity]:
        """One curve for each of these groups, then one for each closed direction of each box."""
        angle = np.radians(self.transmission)
        for index in groups:
            group, fit = place.plan.groups[index], place.fits[index]
            if group.has_closure:
                yield np.cos(angle) - np.sqrt(np.abs(1 - fit.margin))
            elif group.is_dyad:  # the sine between two slides must keep the sign that it starts with
                sine = np.broadcast_to(fit.span, place.shape)
                yield sine * np.where(sine[:, :1] < 0, -1, 1) - max(np.sin(angle), _LEAST_SINE)
            else:
                yield np.sign(fit.margin) * np.sqrt(np.abs(fit.margin)) - _LEAST_SINE
        for box in self.boxes:
            for axis in (0, 1):
                if np.isfinite([box.low[axis], box.high[axis]]).any():
                    yield box.room(place.point(box.point), axis) / size
