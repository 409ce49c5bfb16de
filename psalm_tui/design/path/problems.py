"""A path task and a linkage as a problem for the general search."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from psalm_tui.design.guidance.chains import BODY
from psalm_tui.design.path.task import PathTask
from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.placement import Placement
from psalm_tui.linkage import FRAME, Dimension, Linkage, Variation
from psalm_tui.linkage.plane import Array, wrapped
from psalm_tui.synthesis import Designs, Limits, Problem, Target, Variable
from psalm_tui.synthesis.constraints import TRACER, Box, Ground, Longest, Shortest, Turn

_UNEVENNESS, _HARMLESS_STEP = 3.0, 30.0
_TURN_WEIGHT = 0.02
"""A degree of error in the turn costs as much as this share of the path's size, which leaves next to none."""


@dataclass(frozen=True)
class PathProblem(Problem):
    """If the coupler must `turn`, that is the last target: a demand, whose weight owes nothing to the units.

    Under free timing, a point can meet two neighbouring targets on different parts of its curve, and wander far
    between them. So no step of the input may be much more than its fair share of the travel.
    """

    turns: bool = False

    @cached_property
    def root_weights(self) -> Array:
        weights = np.sqrt(self.weights) * np.isfinite([target.values for target in self.targets])
        if self.turns:
            weights[-1] = _TURN_WEIGHT * self.size * np.sqrt(self.weights.sum()) * np.isfinite(self.targets[-1].values)
        return np.asarray(weights)

    @cached_property
    def _greatest_shares(self) -> Array:
        steps = np.abs(np.diff(PathTask(self.targets, self.weights).points))
        return np.asarray(_UNEVENNESS * np.maximum(steps / steps.sum(), 1 / len(steps)))

    def errors(self, designs: Designs, place: Placement) -> Array:
        """The turn is followed from each position to the next: an angle alone cannot tell -90 degrees from 270."""
        errors = super().errors(designs, place)
        if self.turns:
            turn, count = self.targets[-1], len(self.positions)
            angles = np.broadcast_to(turn.output(place), place.shape)[:, :count]
            surplus = wrapped(np.diff(angles) - turn.values[-1] / (count - 1)).sum(axis=1)
            errors[:, -1, -1] = errors[:, -1, 0] + surplus
        return errors

    def evaluate(self, designs: Designs, stations: Array) -> tuple[Array, Array]:
        residuals, clearances = super().evaluate(designs, stations)
        if self.timing == "FREE":
            inputs = self.inputs(designs)
            allowed = np.maximum(self._greatest_shares * np.ptp(inputs, axis=1, keepdims=True), _HARMLESS_STEP)
            room = 1 - (np.abs(np.diff(inputs)) / allowed).max(axis=1)
            clearances[:, 0] = np.where(room < 0, np.minimum(clearances[:, 0], room), clearances[:, 0])
        return residuals, clearances


def _searched_limits(task: PathTask, is_fixed: bool) -> Limits:
    """The designer's limits, and a least frame of our own. The turn is met as a target."""
    limits = task.limits.without(Turn)
    if is_fixed:
        return limits.without(Longest, Shortest, Ground)
    if limits.box("D") == Box() or _are_hemmed_in(task, ("A", "D")):
        return limits
    return replace(limits, constraints=(*limits.constraints, Shortest(task.bounds(FRAME)[0], FRAME)))


def problem_for(task: PathTask, linkage: Linkage, inputs: Array, is_fixed: bool = False) -> Problem:
    """Every dimension is a variable, unless the linkage `is_fixed` and only its timing is sought."""
    mechanism = Mechanism(linkage)
    variables: list[Variable] = []
    if not is_fixed:
        variables = [*_pivot_variables(task, linkage), *_link_variables(task, linkage)]
        # What is prescribed exactly is set now, and is no variable.
        variation = Variation(mechanism.linkage, [variable.dimension for variable in variables])
        is_set = np.array([each.lower is not None and each.lower == each.upper for each in variables])
        values = np.where(is_set, [each.lower or 0.0 for each in variables], variation.values)
        mechanism = Mechanism(variation.applied(values))
        variables = [variable for variable, skip in zip(variables, is_set, strict=True) if not skip]
    positions = inputs if task.timing == "FREE" or task.positions is None else task.positions
    rest = (positions, task.weights, task.timing, _searched_limits(task, is_fixed))
    if task.turn is None:
        return PathProblem(mechanism, variables, task.targets, *rest)
    angles = np.concatenate([[0.0], np.full(len(positions) - 2, np.nan), [task.turn]])
    return PathProblem(mechanism, variables, [*task.targets, Target("angle", (BODY,), angles, True)], *rest, turns=True)


def _pivot_variables(task: PathTask, linkage: Linkage) -> Iterator[Variable]:
    """A confined pivot is placed by its coordinates, and a free one from the input pivot."""
    for point in filter(linkage.pins.__contains__, linkage.link(FRAME).points):
        box = task.limits.box(point) if point in "AD" else Box()
        if point == "A" or box != Box():
            reach = task.bounds("CRANK")[1] + task.bounds("ARM")[1] + task.bounds(FRAME)[1]
            middle = complex(box.nearest(task.points.mean()))
            box = box.within(Box(middle.real - reach, middle.real + reach, middle.imag - reach, middle.imag + reach))
            yield Variable(Dimension("X", (point,)), box.xmin, box.xmax)
            yield Variable(Dimension("Y", (point,)), box.ymin, box.ymax)
        else:
            yield Variable(Dimension("LENGTH", ("A", point)), *task.bounds(FRAME))
            yield Variable(Dimension("ANGLE", ("A", point)))


def _link_variables(task: PathTask, linkage: Linkage) -> Iterator[Variable]:
    """Each point hangs from the first of its link; the link's first pin after that only sets its axes."""
    # A slotted coupler's x axis runs to P. The search places P more easily if the slot's direction stays instead.
    keeps_axes = any(target.kind == "angle" and not target.floats for target in task.targets)
    for link in map(linkage.link, linkage.moving_links):
        first, *others = (point for point in link.points if point in linkage.points)
        for point in others:
            yield Variable(Dimension("LENGTH", (first, point)), *task.bounds("ARM" if point == TRACER else link.name))
            if point != others[0] or (point == TRACER and not keeps_axes):
                yield Variable(Dimension("ANGLE", (first, point)))
    for slide in linkage.slides:
        names, greatest = (slide.slider, slide.guide), task.bounds(FRAME if slide.guide == FRAME else "ROCKER")[1]
        yield Variable(Dimension("OFFSET", names), -greatest, greatest)
        if slide.guide == FRAME or keeps_axes:
            yield Variable(Dimension("DIRECTION", names))


def _are_hemmed_in(task: PathTask, points: tuple[str, ...]) -> bool:
    """Whether the designer's boxes keep these two pivots closer than our own least frame."""
    first, second = map(task.limits.box, points)
    across, up = (max(first[k + 1] - second[k], second[k + 1] - first[k]) for k in (0, 2))
    return bool(np.hypot(across, up) < 2 * task.bounds(FRAME)[0])
