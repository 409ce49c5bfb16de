"""The last digits of a few good designs, and their constraints met exactly."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.rounds import design_cost, stiffness_for
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.refine import Refinement, refine_to_constraints
from psalm_tui.synthesis.solver.scored import Scored

_SAMPLES = 24
_ROUNDING = 1e-13
"""An error that changes by less than this share of the task's size has not changed."""


def polished(problem: Problem, scored: Scored, iterations: int | None, go_on: Callable[[Scored], bool]) -> Scored:
    """Refine to the last digit. A costly problem gets fewer iterations."""
    stiffness = stiffness_for(problem, scored.objectives, 1e5)
    cost = design_cost(problem) * max(len(problem.positions) / 24, 1)
    limit = iterations or max(round(120 / max(cost / 8, 1) ** 0.5), 15)
    how = Refinement(limit, stiffness, _SAMPLES, tolerance=1e-7, one_is_enough=False)
    return refine_to_constraints(problem, scored.designs, how, go_on)


def undisturbed(problem: Problem, designs: Designs) -> Designs:
    """The designs with every variable that serves no purpose put back as the designer gave it."""
    given = problem.within_bounds(problem.given().values)[0]
    scored = Scored.of(problem, designs, _SAMPLES)
    for column in range(len(problem.variables)):
        trial = replace(scored.designs, values=scored.designs.values.copy())
        trial.values[:, column] = given[column]
        with np.errstate(all="ignore"):
            changes = np.abs(problem.evaluate(trial, scored.stations)[0] - scored.residuals).max(axis=(1, 2))
        if (is_idle := changes < _ROUNDING * problem.size).any():
            other = Scored.of(problem, trial, _SAMPLES)
            rows = np.flatnonzero(is_idle & np.all(other.clearances >= np.minimum(scored.clearances, 0), axis=1))
            scored[rows] = other[rows]
    return scored.designs
