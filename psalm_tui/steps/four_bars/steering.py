"""A planar four-bar whose task is all angles, for the requirements and the goal to steer."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import ClassVar

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.deck.measures import goal_of, requirements_of
from psalm_tui.design.four_bars.function_task import GREATEST_PROPORTION
from psalm_tui.design.four_bars.shape import LINKS, Shape
from psalm_tui.design.four_bars.site import Site
from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.placement import Placement
from psalm_tui.linkage import Dimension, Geometry, LinkageError
from psalm_tui.linkage.plane import Array, Quantity, cross, heading
from psalm_tui.steps.designing.steering.steerable import Design, Steerable
from psalm_tui.steps.four_bars.analysis import FourBarAnalysis
from psalm_tui.steps.planar.measuring import verdicts
from psalm_tui.steps.result import StepError
from psalm_tui.synthesis import Candidate, Limits, Objective, Problem, Target, Variable
from psalm_tui.synthesis.constraints import Batch, Rotatable
from psalm_tui.synthesis.constraints.proportions import Proportion, Scale

_PINS = dict(zip(LINKS, (("A", "D"), ("A", "B"), ("B", "C"), ("D", "C")), strict=True))
_RANGE = 100.0
"""A link stays within this ratio of the size that the linkage starts with."""
_ROUNDING = 1e-9
"""A pivot that moves by less than this share of the size, or a frame by less than these degrees, has not moved."""


def lengths_in(geometry: Geometry) -> Array:
    """Of a batch of four-bars: (LINKS, designs)."""
    links = {(start, end): link for link, start in geometry.places for other, end in geometry.places if other == link}
    spans = (geometry.places[links[pins], pins[1]] - geometry.places[links[pins], pins[0]] for pins in _PINS.values())
    return np.asarray(np.abs(np.broadcast_arrays(*spans)).reshape(len(LINKS), -1))


class _SteeringProportion(Proportion):
    """PROPORTION for a search that does not know it in closed form."""

    def clearances(self, batch: Batch) -> Iterator[Quantity]:
        for first, second in permutations(lengths_in(batch.place.geometry), 2):
            yield np.log(self.ratio * first / second)[:, None]


@dataclass(frozen=True)
class _ShapeObjective(Objective):
    """A task that the lengths alone decide. Its targets only stand for the numbers that `misses` gives."""

    misses: Callable[[Array], Array]

    def errors(self, place: Placement, constants: Array) -> Array:
        return np.broadcast_to(self.misses(lengths_in(place.geometry)).T, (place.shape[0], len(self.targets)))[
            ..., None
        ]


class SteerableFourBar(Steerable[Design]):
    """The lengths and the place may change. So may the size, if the deck speaks of any length but SCALE's."""

    unit_link: ClassVar[str] = "frame"
    """The one of LINKS that keeps its length, if nothing else sets the size."""

    @abstractmethod
    def analysis_of(self, design: Design) -> FourBarAnalysis:
        """Its shape, limits and resulting deck."""

    @abstractmethod
    def built(self, like: Design, shape: Shape, inputs: Array) -> Design:
        """Raises a StepError or a LinkageError if this shape, at these inputs, does not do the task."""

    def deck_of(self, design: Design) -> Deck:
        return self.analysis_of(design).deck

    def design_of(self, like: Design, candidate: Candidate) -> Design | None:
        place = Mechanism(candidate.linkage).place(candidate.inputs[:1])
        a, b, c, d = (complex(np.ravel(place.point(pin))[0]) for pin in "ABCD")
        before = self.analysis_of(like).shape
        lengths = (abs(d - a), abs(b - a), abs(c - b), abs(c - d))
        frame_angle = float(heading(d - a))
        shape = Shape(
            lengths,
            solution=1 if cross(d - b, c - b) < 0 else 2,
            frame_angle=frame_angle if abs(frame_angle - before.frame_angle) > _ROUNDING else before.frame_angle,
            origin=a if abs(a - before.origin) > _ROUNDING * max(lengths) else before.origin,
        )
        return self.attempt(like, shape, candidate.inputs)

    def attempt(self, like: Design, shape: Shape, inputs: Array) -> Design | None:
        try:
            return self.built(like, shape, inputs)
        except (StepError, LinkageError):
            return None

    def further_starts(self, leader: Design) -> Iterator[Design]:
        """The leader at each size that would meet a requirement on a length."""
        analysis = self.analysis_of(leader)
        length_unit = self.deck.units.label("length")
        for each in verdicts(analysis.deck):
            if not each.holds and each.unit == length_unit and 0 < each.value * each.requirement.value < np.inf:
                shape = analysis.shape.scaled("frame", analysis.shape.lengths[0] * each.requirement.value / each.value)
                yield from filter(None, [self.attempt(leader, shape, analysis.inputs)])

    def held_links(self, analysis: FourBarAnalysis) -> Sequence[str]:
        """Those of LINKS that keep their lengths."""
        scaled = [each.part.lower() for each in analysis.limits.of_kind(Scale)]
        has_lengths = any(each.unit not in ("deg", "") for each in verdicts(analysis.deck))
        return scaled if scaled or has_lengths or Site(analysis.limits).binds_shape else [self.unit_link]

    def variables(self, analysis: FourBarAnalysis, may_turn: bool) -> list[Variable]:
        """If it `may_turn`, the frame line's direction is among them."""
        shape = analysis.shape
        held = self.held_links(analysis)
        size = max(shape.lengths)
        variables = []
        for link, length in zip(LINKS, shape.lengths, strict=True):
            bounds = (length, length) if link in held else (size / _RANGE, size * _RANGE)
            variables.append(Variable(Dimension("LENGTH", _PINS[link]), *bounds))
        named = [each.measure.quantity for each in requirements_of(self.deck)]
        if goal := goal_of(self.deck):
            named.append(goal.measure.quantity)
        axes = [axis for axis in "XY" if analysis.limits.boxes or axis in named]  # or the place is immaterial
        variables += [Variable(Dimension(axis, ("A",)), -np.inf, np.inf) for axis in axes]
        return [*variables, Variable(Dimension("ANGLE", _PINS["frame"]))] if may_turn else variables

    def limits(self, analysis: FourBarAnalysis) -> Limits:
        lengths = analysis.shape.lengths
        ours = max(GREATEST_PROPORTION, max(lengths) / min(lengths))
        ratio = min((each.ratio for each in analysis.limits.of_kind(Proportion)), default=ours)
        return replace(analysis.limits.without(Proportion), outputs=()).replacing(_SteeringProportion(ratio))


class SteerableCrank(SteerableFourBar[FourBarAnalysis]):
    """A four-bar whose crank turns fully, and whose task is met exactly by its lengths."""

    is_exact = True

    @abstractmethod
    def misses(self, lengths: Array) -> Array:
        """For lengths (LINKS, designs), rows of errors in degrees. All are 0 where the task is met."""

    def analysis_of(self, design: FourBarAnalysis) -> FourBarAnalysis:
        return design

    def problem_of(self, design: FourBarAnalysis, deck: Deck) -> Problem:
        count = len(self.misses(np.array(design.shape.lengths)[:, None]))
        objective = _ShapeObjective([Target("angle", ("CRANK",), np.zeros(1))] * count, np.ones(1), self.misses)
        variables = self.variables(design, may_turn=bool(design.limits.boxes))
        return Problem(deck.mechanism, variables, objective, self.limits(design).replacing(Rotatable()), np.zeros(1))
