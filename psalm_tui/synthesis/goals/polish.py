"""From a good design to the optimum beside it, by sequential quadratic programming (SciPy's SLSQP)."""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from psalm_tui.control import Control
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.goals.programme import Programme, Scores
from psalm_tui.synthesis.measuring import FINE_SAMPLES
from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.least_squares import StoppedError
from psalm_tui.synthesis.solver.scored import MARGIN
from psalm_tui.synthesis.verification import Candidate, verified

LIMIT_SAMPLES = 24
"""In each sector."""
_DIFFERENCE = 1e-7
_STEP = 0.2
"""SLSQP's first step is about 1 long, so its unknowns are in units of this share of a large step."""
_ITERATIONS = 60
_EXACT_ITERATIONS = 8
_TOLERANCE = 1e-9
_RESTARTS = 3
_WORTH_RESTARTING = 0.05
"""A descent that gains more than this share was scaled for another design than it ended at."""
_NO_VALUE = 1e3
"""The shortfall of a design that does not assemble, which makes the line search draw back."""


class Linearised(NamedTuple):
    """The scores of one design (row 0), and of a copy for each entry of its vector, nudged by its one of `steps`."""

    scores: Scores
    steps: Array

    def slopes(self, series: Array) -> Array:
        """Of some columns of the scores, for a large step in each entry: (columns, entries)."""
        return np.asarray(np.nan_to_num((series[1:] - series[0]) / self.steps[:, None], posinf=0, neginf=0).T)


def linearised(programme: Programme, design: Designs, scales: Array) -> Linearised:
    vector = programme.vectors(design)[0]
    steps = np.where(vector + _DIFFERENCE * scales > programme.bounds[1], -_DIFFERENCE, _DIFFERENCE)
    vectors = np.vstack([vector, vector + np.diag(steps * scales)])
    designs = programme.designs(vectors, np.repeat(design.signs, len(vectors), axis=0))
    stations = np.repeat(programme.stations(design, LIMIT_SAMPLES), len(vectors), axis=0)
    return Linearised(programme.scores(designs, stations), steps)


class _Descent:
    """One run of SLSQP. Its unknowns are the scaled step from the start, and then the level.

    `rows` gives, for a batch's scores: the pieces to keep below the level, the inequalities, and the equalities.
    """

    def __init__(
        self, programme: Programme, start: Designs, rows: Callable[[Scores], tuple[Array, ...]], control: Control
    ) -> None:
        self.programme = programme
        self.start = start
        self.rows = rows
        self.control = control
        self.origin = programme.vectors(start)[0]
        self.scales = programme.scales(start)[0]
        self.last: tuple[bytes, list[Array], list[Array]] = (b"", [], [])
        self.best: tuple[tuple[float, float], Designs] = ((np.inf, np.inf), start)

    def _design(self, unknowns: Array) -> Designs:
        vector = np.clip(self.origin + _STEP * self.scales * unknowns[:-1], *self.programme.bounds)
        return self.programme.designs(vector[None], self.start.signs)

    def _model(self, unknowns: Array) -> tuple[list[Array], list[Array]]:
        """The rows' values and slopes. One batch gives both, for little more than the values alone would cost."""
        if (key := unknowns[:-1].tobytes()) != self.last[0]:
            if self.control.stopped or not np.isfinite(unknowns).all():
                raise StoppedError
            design = self._design(unknowns)
            model = linearised(self.programme, design, self.scales)
            rows = self.rows(model.scores)
            values = [
                np.nan_to_num(each[0], nan=missing, posinf=_NO_VALUE, neginf=-_NO_VALUE)
                for each, missing in zip(rows, (_NO_VALUE, -_NO_VALUE, _NO_VALUE), strict=True)
            ]
            self.last = (key, values, [_STEP * model.slopes(each) for each in rows])
            # What no variable affects may lie right on its limit.
            values[1] += np.where(np.abs(self.last[2][1]).max(axis=1, initial=0.0) < _DIFFERENCE, 2 * MARGIN, 0.0)
            shortfall = max(-values[1].min(initial=0.0), np.abs(values[2]).max(initial=0.0), MARGIN / 2)
            if (rank := (shortfall, values[0].max())) < self.best[0]:
                self.best = (rank, design)
        return self.last[1:]

    def _inequalities(self, unknowns: Array) -> Array:
        pieces, clearances, _ = self._model(unknowns)[0]
        return np.concatenate([unknowns[-1] - pieces, clearances])

    def _inequality_slopes(self, unknowns: Array) -> Array:
        pieces, clearances, _ = self._model(unknowns)[1]
        return np.vstack([_with_level(-pieces, 1.0), _with_level(clearances, 0.0)])

    def run(self, iterations: int) -> Designs:
        """The best design met on the way: of those that keep every constraint, if any does."""
        from scipy.optimize import minimize

        start = np.zeros(len(self.origin) + 1)
        lower, upper = (self.programme.bounds - self.origin) / (_STEP * self.scales)
        constraints: list[Any] = [{"type": "ineq", "fun": self._inequalities, "jac": self._inequality_slopes}]
        try:
            (pieces, _, _), (_, _, slopes) = self._model(start)
            # An equality that no variable affects, or that repeats another, would make every step singular.
            if kept := _independent(slopes):
                constraints.append(
                    {
                        "type": "eq",
                        "fun": lambda unknowns: self._model(unknowns)[0][2][kept],
                        "jac": lambda unknowns: _with_level(self._model(unknowns)[1][2][kept], 0.0),
                    }
                )
            start[-1] = pieces.max()
            with warnings.catch_warnings(action="ignore"):
                minimize(
                    lambda unknowns: (unknowns[-1], np.eye(len(start))[-1]),
                    start,
                    jac=True,
                    method="SLSQP",
                    bounds=[*zip(lower, upper, strict=True), (-np.inf, np.inf)],
                    constraints=constraints,
                    options={"maxiter": iterations, "ftol": _TOLERANCE},
                )
        except StoppedError:
            pass
        return self.best[1]


def _with_level(slopes: Array, slope: float) -> Array:
    return np.column_stack([slopes, np.full(len(slopes), slope)])


def _independent(slopes: Array) -> list[int]:
    kept: list[int] = []
    for row in range(len(slopes)):
        if np.linalg.matrix_rank(slopes[[*kept, row]], tol=100 * _DIFFERENCE) > len(kept):
            kept.append(row)
    return kept


def _descended(programme: Programme, design: Designs, scale: float, iterations: int, control: Control) -> Designs:
    def rows(scores: Scores) -> tuple[Array, ...]:
        inequalities = [scores.limits - MARGIN]
        equalities = [scores.limits[:, :0]]
        for required, rooms in zip(programme.requirements, scores.required, strict=True):
            if required.is_equality:
                equalities.append(required.misses(rooms))
            else:
                inequalities.append(rooms - MARGIN)
        return scores.pieces / scale, np.hstack(inequalities), np.hstack(equalities)

    return _Descent(programme, design, rows, control).run(iterations)


def optimum_near(programme: Programme, design: Designs, floor: float, control: Control) -> Designs:
    """The local optimum, on finely sampled measures. `floor` is an objective that counts as small."""
    fine = programme.sampled(FINE_SAMPLES)
    after = float(fine.scored(design, LIMIT_SAMPLES).objectives[0])
    for _ in range(_RESTARTS):
        before = after
        scale = max(floor, abs(np.nan_to_num(before)))
        design = _descended(fine, design, scale, _ITERATIONS, control)
        scores = fine.scored(design, LIMIT_SAMPLES)
        after = float(scores.objectives[0])
        if not abs(before - after) > _WORTH_RESTARTING * scale and np.all(scores.clearances > 0):
            break
    return design


def made_exact(programme: Programme, design: Designs, floor: float) -> Candidate:
    """The design, verified. If the exact measures show what the samples missed, a few steps on them put that right."""
    candidate = verified(programme.problem, design)
    if candidate.is_usable or not np.isfinite(candidate.objective):
        return candidate
    exact = programme.sampled(FINE_SAMPLES, is_exact=True)
    scale = max(floor, abs(candidate.objective))
    return verified(programme.problem, _descended(exact, design, scale, _EXACT_ITERATIONS, Control()))


def compromise(programme: Programme, design: Designs, control: Control) -> Designs:
    """The design near by that keeps the other limits, and has the least sum of squared shortfalls from REQUIRE."""

    def rows(scores: Scores) -> tuple[Array, ...]:
        shortfalls = (np.minimum(rooms.min(axis=1, keepdims=True), 0.0) for rooms in scores.required)
        total = sum((each**2 for each in shortfalls), np.zeros((len(scores.limits), 1)))
        return np.sqrt(total), scores.limits - MARGIN, scores.limits[:, :0]

    return _Descent(programme.sampled(FINE_SAMPLES), design, rows, control).run(_ITERATIONS)


def polished_for_goals(problem: Problem, design: Designs, control: Control | None = None) -> Candidate:
    """The local optimum of any problem from one design, verified. If there is none, the nearest miss."""
    control = control or Control()
    programme = Programme(problem)
    design = programme.designs(programme.vectors(design[:1]), design.signs[:1])
    design.values[:] = problem.within_bounds(design.values)
    objective = abs(float(np.nan_to_num(programme.scored(design, LIMIT_SAMPLES).objectives[0], posinf=0, neginf=0)))
    floor = 1e-3 * objective or 1e-2
    candidate = made_exact(programme, optimum_near(programme, design, floor, control), floor)
    return candidate if candidate.is_usable else verified(problem, compromise(programme, candidate.design, control))
