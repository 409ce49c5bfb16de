"""The local searches of a DESIGN step's linkage, from the general solver and the goals' polish."""

import numpy as np

from psalm_tui.control import Control
from psalm_tui.synthesis import Candidate, Designs, Problem, verified
from psalm_tui.synthesis.goals.attainment import Attainment
from psalm_tui.synthesis.goals.polish import polished_for_goals
from psalm_tui.synthesis.goals.programme import Programme
from psalm_tui.synthesis.polish import polished
from psalm_tui.synthesis.solver import Refinement, Scored, refine

_SAMPLES = 12
_ITERATIONS = 30
_NEARLY_CLEAR = -1e-3
"""Least squares may leave a design this far from an equality, which the goals' polish will then meet."""
_STIFFNESSES = (3e2, 3e4)
_FLOOR = 1e-2
"""The goal's measure counts as small at this share of its first value."""


def _start(problem: Problem) -> Designs:
    given = problem.given()
    return Designs(problem.within_bounds(given.values), given.signs, given.fractions)


def most_accurate(problem: Problem, control: Control, start: Designs | None = None) -> Candidate:
    """The least error nearby, within the constraints. Least squares reaches an exact fit to the last digit."""
    scored = Scored.of(problem, start or _start(problem), _SAMPLES)
    scored = polished(problem, scored, _ITERATIONS, lambda _: not control.stopped)
    candidate = verified(problem, scored.designs)
    if candidate.is_usable or not np.all(scored.clearances > _NEARLY_CLEAR):
        return candidate
    return polished_for_goals(problem, scored.designs, control)


def best_for_aim(problem: Problem, exact: Problem | None, control: Control) -> Candidate:
    """The optimum nearby. If the task is to stay met exactly, `exact` is the same problem with the error as objective.

    Designs that meet a task lie along a thin, bent valley. The polish alone creeps along it, so the solver that
    follows such valleys goes first.
    """
    programme = Programme(problem)
    design = _start(problem)
    objectives = programme.scored(design, _SAMPLES).objectives
    if np.isfinite(objectives[0]):
        attainment = Attainment(programme, _FLOOR * abs(float(objectives[0])) or 1.0)
        levelled = attainment.levelled(design, objectives)
        for stiffness in _STIFFNESSES:
            how = Refinement(_ITERATIONS, stiffness, tolerance=1e-6, one_is_enough=False)
            levelled = refine(attainment, levelled, how, lambda _: not control.stopped).designs
        design = attainment.plain(levelled)
    if exact:
        design = most_accurate(exact, control, design).design
    best = polished_for_goals(problem, design, control)
    restored = most_accurate(exact, control, best.design) if exact else best
    return restored if restored.is_usable else best
