"""One run of sequential quadratic programming (SciPy's SLSQP) from one design."""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from psalm_tui.control import Control
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.goals.programme import Programme, Scores
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.least_squares import StoppedError
from psalm_tui.synthesis.solver.scored import MARGIN

LIMIT_SAMPLES = 24
"""In each sector."""
_DIFFERENCE = 1e-7
_STEP = 0.2
"""SLSQP's first step is about 1 long, so its unknowns are in units of this share of a large step."""
_TOLERANCE = 1e-9
_PENALTY = 5.0
"""What a shortfall counts for against the objective, in choosing the best design met."""
_PATIENCE = 4
"""A descent ends after so many designs for each unknown that gain nothing, as when its constraints conflict."""
_LEAST_GAIN = 1e-8
_LEAST_RECOVERY = 1e-2
"""The share by which a shortfall must fall to count as a gain."""
_NO_VALUE = 1e3
"""The shortfall of a design that does not assemble, which makes the line search draw back."""


class Rows(NamedTuple):
    """The `pieces` are to be kept below the least level, `inequalities` above zero, and `equalities` at it."""

    pieces: Array
    inequalities: Array
    equalities: Array


class Reached(NamedTuple):
    """A descent's best design, its greatest piece, and the most by which it misses a constraint."""

    design: Designs
    level: float
    shortfall: float
    has_converged: bool = False

    @property
    def merit(self) -> float:
        return self.level + _PENALTY * self.shortfall


class Linearised(NamedTuple):
    """The scores of one design (row 0), and of a copy for each entry of its vector, nudged by its one of `steps`."""

    scores: Scores
    steps: Array

    def slopes(self, series: Array) -> Array:
        """Of some columns of the scores, for a large step in each entry: (columns, entries)."""
        with np.errstate(all="ignore"):
            return np.asarray(np.nan_to_num((series[1:] - series[0]) / self.steps[:, None], posinf=0, neginf=0).T)


def linearised(programme: Programme, design: Designs, scales: Array) -> Linearised:
    vector = programme.vectors(design)[0]
    steps = np.where(vector + _DIFFERENCE * scales > programme.bounds[1], -_DIFFERENCE, _DIFFERENCE)
    vectors = np.vstack([vector, vector + np.diag(steps * scales)])
    designs = programme.designs(vectors, np.repeat(design.signs, len(vectors), axis=0))
    stations = np.repeat(programme.stations(design, LIMIT_SAMPLES), len(vectors), axis=0)
    return Linearised(programme.scores(designs, stations), steps)


class Descent:
    """SLSQP's unknowns are the step from the start along some `axes`, and then the level.

    `rows` poses the problem, from the scores of a batch of designs.
    """

    def __init__(self, programme: Programme, start: Designs, rows: Callable[[Scores], Rows], control: Control) -> None:
        self.programme = programme
        self.start = start
        self.rows = rows
        self.control = control
        self.origin = programme.vectors(start)[0]
        self.scales = programme.scales(start)[0]
        self.axes = self._axes()
        # Bounds are no longer a box along those axes, so they are linear constraints.
        lower, upper = (programme.bounds - self.origin) / self.scales
        rooms = np.concatenate([-lower, upper])
        self.rooms = rooms[np.isfinite(rooms)]
        self.walls = np.vstack([self.axes, -self.axes])[np.isfinite(rooms)]
        self.last: tuple[bytes, Rows, Rows] | None = None
        self.best = Reached(start, np.inf, np.inf)
        self.latest = self.best
        self.idle = 0

    def _axes(self) -> Array:
        """The targets' error lies in a narrow valley, which SLSQP is slow to learn. Along these axes it is round."""
        curvature = np.eye(len(self.origin)) / _STEP**2
        problem = self.programme.problem
        if problem.objective.targets and (problem.bounds_error or not problem.aim):
            model = linearised(self.programme, self.start, self.scales)
            slopes = model.slopes(model.scores.residuals)
            squares = np.nansum(model.scores.residuals[0] ** 2)
            curvature += slopes.T @ slopes / max(squares, self.programme.allowed_squares, MARGIN**2 * problem.spread)
        sizes, directions = np.linalg.eigh(curvature)
        return np.asarray(directions / np.sqrt(sizes))

    def _model(self, unknowns: Array) -> tuple[Rows, Rows]:
        """The rows' values and slopes. One batch gives both, for little more than the values alone would cost."""
        key = unknowns[:-1].tobytes()
        if self.last and key == self.last[0]:
            return self.last[1:]
        if self.control.stopped or self.idle > _PATIENCE * len(unknowns) or not np.isfinite(unknowns).all():
            raise StoppedError
        vector = np.clip(self.origin + self.scales * (self.axes @ unknowns[:-1]), *self.programme.bounds)
        design = self.programme.designs(vector[None], self.start.signs)
        model = linearised(self.programme, design, self.scales)
        rows = self.rows(model.scores)
        pieces, inequalities, equalities = (
            np.nan_to_num(each[0], nan=missing, posinf=_NO_VALUE, neginf=-_NO_VALUE)
            for each, missing in zip(rows, (_NO_VALUE, -_NO_VALUE, _NO_VALUE), strict=True)
        )
        # What no variable affects may lie right on its limit.
        inequalities += np.where(np.abs(model.slopes(rows.inequalities)).max(axis=1) < _DIFFERENCE, 2 * MARGIN, 0.0)
        shortfall = max(-inequalities.min(initial=0.0), np.abs(equalities).max(initial=0.0))
        self._note(Reached(design, float(pieces.max()), max(float(shortfall) - MARGIN / 2, 0.0)))
        slopes = Rows(*(model.slopes(each) @ self.axes for each in rows))
        self.last = (key, Rows(pieces, inequalities, equalities), slopes)
        return self.last[1:]

    def _note(self, reached: Reached) -> None:
        self.latest = reached
        gain = self.best.merit - reached.merit
        self.idle = 0 if gain > _LEAST_GAIN + _LEAST_RECOVERY * _PENALTY * reached.shortfall else self.idle + 1
        if gain > 0:
            self.best = reached

    def _inequalities(self, unknowns: Array) -> Array:
        values, _ = self._model(unknowns)
        within = self.rooms + self.walls @ unknowns[:-1]
        return np.concatenate([unknowns[-1] - values.pieces, values.inequalities, within])

    def _inequality_slopes(self, unknowns: Array) -> Array:
        _, slopes = self._model(unknowns)
        others = np.vstack([slopes.inequalities, self.walls])
        return np.vstack([_with_level(-slopes.pieces, 1.0), _with_level(others, 0.0)])

    def run(self, iterations: int) -> Reached:
        from scipy.optimize import minimize

        start = np.zeros(len(self.origin) + 1)
        constraints: list[Any] = [{"type": "ineq", "fun": self._inequalities, "jac": self._inequality_slopes}]
        try:
            values, slopes = self._model(start)
            # An equality that no variable affects, or that repeats another, would make every step singular.
            if kept := _independent(slopes.equalities):
                constraints.append(
                    {
                        "type": "eq",
                        "fun": lambda unknowns: self._model(unknowns)[0].equalities[kept],
                        "jac": lambda unknowns: _with_level(self._model(unknowns)[1].equalities[kept], 0.0),
                    }
                )
            start[-1] = values.pieces.max()
            with warnings.catch_warnings(action="ignore"):
                found = minimize(
                    lambda unknowns: (unknowns[-1], np.eye(len(start))[-1]),
                    start,
                    jac=True,
                    method="SLSQP",
                    constraints=constraints,
                    options={"maxiter": iterations, "ftol": _TOLERANCE},
                )
            self._model(found.x)
        except StoppedError:
            return self.best
        return self.latest._replace(has_converged=True) if found.success else self.best


def _with_level(slopes: Array, slope: float) -> Array:
    return np.column_stack([slopes, np.full(len(slopes), slope)])


def _independent(slopes: Array) -> list[int]:
    kept: list[int] = []
    for row in range(len(slopes)):
        if np.linalg.matrix_rank(slopes[[*kept, row]], tol=10 * _DIFFERENCE) > len(kept):
            kept.append(row)
    return kept
