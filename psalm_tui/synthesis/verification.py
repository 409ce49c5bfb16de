"""Whether a design is really usable, judged by a separate fine analysis of the linkage itself."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.kinematics import Mechanism, scan
from psalm_tui.kinematics.placement import CLOSING_TOLERANCE
from psalm_tui.kinematics.travel import group_margin, worst_transmissions
from psalm_tui.linkage import Assembly, Linkage, LinkageError
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.constraints import Box
from psalm_tui.synthesis.designs import Designs
from psalm_tui.synthesis.problem import Problem


@dataclass(frozen=True)
class Breach:
    """A constraint that fails: "closure" or "transmission" of a group, "keep" of a point, "order" or "limits".

    It is worst at the input `at`, where it has `value`: the transmission angle, or the distance outside the box.
    """

    kind: str
    group: int = 0
    point: str = ""
    at: float = 0.0
    value: float = 0.0


@dataclass(frozen=True)
class Candidate:
    """One design as a linkage. `errors` are (targets, positions), NaN where free or where a loop is open.

    `transmission` is the worst angle of any dyad over the travel that the constraints cover.
    """

    design: Designs
    linkage: Linkage
    inputs: Array
    errors: Array
    objective: float
    transmission: float
    breaches: tuple[Breach, ...]

    @property
    def is_usable(self) -> bool:
        return not self.breaches


def linkage_of(problem: Problem, design: Designs) -> tuple[Linkage, Array]:
    """The first design as a linkage, and its inputs."""
    mechanism, inputs = problem.mechanism, problem.inputs(design)[0]
    is_movable = problem.timing in ("RELATIVE", "FREE") and not problem.constraints.window
    if is_movable and mechanism.period and not mechanism.change_points:
        inputs = inputs - mechanism.period * np.floor(inputs.min() / mechanism.period + 0.5)
    linkage = problem.variation.applied(design.values[0, : len(problem.variables)])
    linkage = replace(linkage, closures=mechanism.closures(design.signs[0, :-1].tolist()))
    if len(problem.watched) < len(mechanism.plan.groups) - (mechanism.plan.groups[0].is_input):
        return linkage, inputs  # a parallelogram's closure holds only where it was given
    with np.errstate(all="ignore"):
        place = problem.place(design)
        points = tuple((name, complex(np.ravel(place.point(name))[0])) for name in linkage.points)
    at = float(inputs[0])
    if not linkage.loops and not problem.has_large_group:
        return replace(linkage, assembly=Assembly(linkage.assembly.input)), inputs
    return replace(linkage, assembly=Assembly(at, points) if place.closes[0, 0] else linkage.assembly), inputs


def verified(problem: Problem, design: Designs) -> Candidate:
    """The first of the designs, analysed afresh."""
    design = problem.settled(design[:1])
    linkage, inputs = linkage_of(problem, design)
    try:
        mechanism = Mechanism(linkage)
    except LinkageError:
        errors, last = np.full(problem.wanted.shape, np.nan), len(problem.branches) - 1
        return Candidate(design, linkage, inputs, errors, np.nan, np.nan, (Breach("closure", last, at=inputs[0]),))
    with np.errstate(all="ignore"):
        place = mechanism.place(inputs)
        errors = np.where(place.closes, problem.errors(design, place)[0], np.nan)
    objective = float(np.sum((errors * problem.root_weights) ** 2))
    errors[np.isnan([target.values for target in problem.targets])] = np.nan
    low, high = (end.item() for end in problem.constraints.covered(inputs))
    high = low + mechanism.period if problem.constraints.rotatable else high
    dyads = [index for index, group in enumerate(mechanism.plan.groups) if group.is_dyad]
    angles = worst_transmissions(mechanism, dyads, low, high)
    breaches = [*_travel_breaches(problem, mechanism, angles, low, high), *_timing_breaches(problem, design)]
    if not breaches and not np.isfinite(objective):
        breaches.append(Breach("closure", len(problem.branches) - 1, at=low))
    worst = min((angle for _, angle in angles.values() if np.isfinite(angle)), default=np.nan)
    return Candidate(design, mechanism.linkage, inputs, errors, objective, worst, tuple(breaches))


def _travel_breaches(
    problem: Problem, mechanism: Mechanism, angles: dict[int, tuple[float, float]], low: float, high: float
) -> Iterator[Breach]:
    at_worst = mechanism.place([at for at, _ in angles.values()] or [low])
    for index, group in enumerate(mechanism.plan.groups):
        at, angle = angles.get(index, (low, np.nan))
        if group.is_input or np.isnan(at):  # a dyad has no worst place if another group is open throughout
            continue
        if group.is_dyad:
            margin = float(at_worst.margin(index)[0, list(angles).index(index)])
        else:
            at, margin = scan.least(group_margin(mechanism, index), low, high)
        # A dyad that only touches its locking position could leave it on the other closure.
        if not margin > (1e-10 if index in problem.watched else -CLOSING_TOLERANCE):
            yield Breach("closure", index, at=at)
            return
        if angle < problem.constraints.transmission - 1e-9:
            yield Breach("transmission", index, at=at, value=angle)
    for box in problem.constraints.boxes:
        at, room = min((_least_room(mechanism, box, axis, low, high) for axis in (0, 1)), key=lambda each: each[1])
        if room < -1e-12 * problem.size:
            yield Breach("keep", point=box.point, at=at, value=-room)


def _least_room(mechanism: Mechanism, box: Box, axis: int, low: float, high: float) -> tuple[float, float]:
    def room(inputs: Array) -> Array:
        return np.asarray(np.minimum(box.room(mechanism.paths([box.point], inputs)[0, 0], axis), 1e300))

    return scan.least(room, low, high)


def _timing_breaches(problem: Problem, design: Designs) -> Iterator[Breach]:
    if np.any(np.diff(design.fractions[0]) <= 0):
        yield Breach("order")
    if not np.allclose(np.clip(design.values, *problem.limits), design.values, rtol=1e-11, atol=1e-13 * problem.size):
        yield Breach("limits")
