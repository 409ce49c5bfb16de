"""All the constraints of one task, and the travel that they cover."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from psalm_tui.kinematics import Mechanism
from psalm_tui.linkage.box import Box
from psalm_tui.linkage.plane import Array, Quantity
from psalm_tui.synthesis.constraints.lengths import Longest, Shortest
from psalm_tui.synthesis.constraints.motion import Assembles, Rotatable, Sweep, Transmission
from psalm_tui.synthesis.constraints.parts import PIVOTS, TRACER, Parts
from psalm_tui.synthesis.constraints.places import Ground, Keep
from psalm_tui.synthesis.constraints.protocol import Constraint, Trial, Violation

Kind = TypeVar("Kind", bound=Constraint)


@dataclass(frozen=True)
class Limits:
    """`outputs` are the points and links that the targets name. `held` are the groups whose closure must stay.

    The constraints hold over the targets' inputs, and by `overrun` below the least and above the greatest of them.
    Under free timing they may hold over a `window` of inputs instead, within which the targets must be met.
    """

    constraints: tuple[Constraint, ...] = ()
    _: KW_ONLY
    outputs: tuple[str, ...] = (TRACER,)
    held: frozenset[int] = frozenset()
    overrun: tuple[float, float] = (0.0, 0.0)
    window: tuple[float, float] | None = None

    def __iter__(self) -> Iterator[Constraint]:
        """Every constraint. A `Transmission` always comes first, since even at 0 degrees it keeps the loops closed."""
        yield Transmission(self.transmission)
        yield from (each for each in self.constraints if not isinstance(each, Transmission))

    def of_kind(self, kind: type[Kind]) -> list[Kind]:
        return [each for each in self.constraints if isinstance(each, kind)]

    def without(self, *kinds: type[Constraint]) -> "Limits":
        return replace(self, constraints=tuple(each for each in self.constraints if not isinstance(each, kinds)))

    def replacing(self, constraint: Constraint) -> "Limits":
        """The limits with this constraint in place of any of its kind."""
        return replace(self, constraints=(*self.without(type(constraint)).constraints, constraint))

    def covered(self, inputs: Array) -> tuple[Array, Array]:
        """The least and the greatest input that is covered short of a whole turn, for each row of targets' inputs."""
        low = inputs.min(axis=-1, keepdims=True)
        high = inputs.max(axis=-1, keepdims=True)
        if self.window:
            return np.full(low.shape, self.window[0]), np.full(high.shape, self.window[1])
        return low - self.overrun[0], high + self.overrun[1]

    def travel(self, mechanism: Mechanism, inputs: Array) -> tuple[float, float]:
        """The inputs between which one linkage must keep the limits."""
        low, high = (float(end.item()) for end in self.covered(inputs))
        return low, low + mechanism.period if self.rotatable and mechanism.period else high

    def trial(self, mechanism: Mechanism, inputs: Array) -> Trial:
        """A linkage and its targets' inputs, ready to be checked."""
        return Trial(mechanism, Parts(mechanism.linkage, self.outputs), inputs, *self.travel(mechanism, inputs))

    def violations(self, trial: Trial) -> tuple[Violation, ...]:
        """The worst violation of each constraint. A linkage that comes apart has no transmission angle to blame."""
        worst = (min(each.violations(trial), key=lambda found: found.clearance, default=None) for each in self)
        found = [violation for violation in worst if violation]
        openings = [violation for violation in found if isinstance(violation.constraint, Assembles)]
        if not openings:
            return tuple(found)
        return openings[0], *(each for each in found if not isinstance(each.constraint, Assembles | Transmission))

    # What follows lets a method that proposes linkages aim within the limits from the start.

    @cached_property
    def transmission(self) -> float:
        """The least transmission angle, in degrees."""
        return max((each.angle for each in self.of_kind(Transmission)), default=0.0)

    @cached_property
    def rotatable(self) -> bool:
        return bool(self.of_kind(Rotatable))

    @cached_property
    def sweep(self) -> float:
        """The least travel of the input; 0 if there is no limit."""
        return max((each.angle for each in self.of_kind(Sweep)), default=0.0)

    def greatest(self, part: str) -> float:
        return min((each.length for each in self.of_kind(Longest) if each.covers(part)), default=np.inf)

    def least(self, part: str) -> float:
        return max((each.length for each in self.of_kind(Shortest) if each.covers(part)), default=0.0)

    def allows(self, part: str, lengths: Quantity) -> Quantity:
        return (lengths >= self.least(part)) & (lengths <= self.greatest(part))

    @cached_property
    def boxes(self) -> dict[str, Box]:
        """What GROUND and KEEP together leave to each point, by the names that a DESIGN step gives."""
        given = [(PIVOTS[each.pivot], each.box) for each in self.of_kind(Ground)]
        given += [(each.point, each.box) for each in self.of_kind(Keep)]
        boxes: dict[str, Box] = {}
        for point, box in given:
            boxes[point] = box.within(boxes.get(point, Box()))
        return boxes

    def box(self, point: str) -> Box:
        return self.boxes.get(point, Box())
