"""From a good design to the optimum beside it, with every constraint met on exact values."""

from functools import partial

import numpy as np

from psalm_tui.control import Control
from psalm_tui.synthesis.goals.descent import LIMIT_SAMPLES, Descent, Reached, Rows
from psalm_tui.synthesis.goals.programme import Programme, Scores
from psalm_tui.synthesis.measuring import FINE_SAMPLES
from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.scored import MARGIN
from psalm_tui.synthesis.verification import Candidate, verified

_ITERATIONS = 60
_RESTORING_ITERATIONS = 12
_MOST_DESCENTS = 5
_RESCALING_GAIN = 0.5
"""A descent that gains more than this share was scaled for another design than it ended at."""
_LEAST_GAIN = 1e-5
_SAMPLING_ERROR = 1e-2
"""A greater shortfall than this is not the fault of the samples."""
_FLOOR = 1e-3
"""With no other designs to judge by, an objective counts as small at this share of the first."""


def _rows(programme: Programme, scale: float, scores: Scores) -> Rows:
    inequalities = [scores.limits - MARGIN]
    equalities = [scores.limits[:, :0]]
    for required, rooms in zip(programme.requirements, scores.required, strict=True):
        if required.is_equality:
            equalities.append(required.misses(rooms))
        else:
            inequalities.append(rooms - MARGIN)
    with np.errstate(invalid="ignore"):
        return Rows(scores.pieces / scale, np.hstack(inequalities), np.hstack(equalities))


def _restored(programme: Programme, design: Designs) -> Reached:
    """The constraints met by the shortest steps, with no heed to the objective. It is too quick to interrupt."""
    return Descent(programme, design, partial(_rows, programme, np.inf), Control()).run(_RESTORING_ITERATIONS)


def optimum_near(programme: Programme, design: Designs, floor: float, control: Control) -> Designs:
    """The local optimum, on finely sampled measures. `floor` is an objective that counts as small."""
    fine = programme.sampled(FINE_SAMPLES)
    best = np.inf
    objective = float(fine.scored(design, LIMIT_SAMPLES).objectives[0])
    for _ in range(_MOST_DESCENTS):
        before = objective
        scale = max(floor, abs(np.nan_to_num(before, posinf=0, neginf=0)))
        reached = Descent(fine, design, partial(_rows, fine, scale), control).run(_ITERATIONS)
        if reached.shortfall and not (control.stopped and fine.problem.has_large_group):
            reached = _restored(fine, reached.design)
        if reached.shortfall:
            return design if best < np.inf else reached.design
        objective = float(fine.scored(reached.design, LIMIT_SAMPLES).objectives[0])
        gain = (best - objective) / scale
        if gain > 0:
            best = objective
            design = reached.design
        is_settled = reached.has_converged and abs(before - objective) < _RESCALING_GAIN * scale
        if is_settled or not gain > _LEAST_GAIN or control.stopped:
            break
    return design


def made_exact(programme: Programme, design: Designs) -> Candidate:
    """The design, verified. If the exact measures show what the samples missed, a few steps on them put that right."""
    candidate = verified(programme.problem, design)
    if candidate.is_usable or any(each.clearance < -_SAMPLING_ERROR for each in candidate.violations):
        return candidate
    return verified(programme.problem, _restored(programme.sampled(FINE_SAMPLES, is_exact=True), design).design)


def compromise(programme: Programme, design: Designs, control: Control) -> Designs:
    """The design near by that keeps the other limits, and has the least sum of squared shortfalls from REQUIRE."""

    def rows(scores: Scores) -> Rows:
        shortfalls = (np.minimum(rooms.min(axis=1, keepdims=True) - MARGIN, 0.0) for rooms in scores.required)
        total = sum((each**2 for each in shortfalls), np.zeros((len(scores.limits), 1)))
        return Rows(np.sqrt(total), scores.limits - MARGIN, scores.limits[:, :0])

    fine = programme.sampled(FINE_SAMPLES)
    return Descent(fine, design, rows, control).run(_ITERATIONS // 2).design


def polished_for_goals(problem: Problem, design: Designs, control: Control | None = None) -> Candidate:
    """The local optimum of any problem from one design, verified. If there is none, the nearest miss."""
    control = control or Control()
    programme = Programme(problem)
    design = programme.designs(programme.vectors(design[:1]), design.signs[:1])
    design.values[:] = problem.within_bounds(design.values)
    if not design.values.size:
        return verified(problem, design)
    objective = abs(float(np.nan_to_num(programme.scored(design, LIMIT_SAMPLES).objectives[0], posinf=0, neginf=0)))
    floor = _FLOOR * (objective or 1.0)
    if problem.objective.targets and not problem.aim:  # an exact fit must be able to give way to a requirement
        floor = max(floor, _FLOOR**2 * problem.spread)
    candidate = made_exact(programme, optimum_near(programme, design, floor, control))
    return candidate if candidate.is_usable else verified(problem, compromise(programme, candidate.design, control))
