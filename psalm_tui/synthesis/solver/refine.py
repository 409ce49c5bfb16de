"""Bounded Levenberg-Marquardt on a whole batch of designs at once.

A constraint enters as a stiff penalty on its shortfall, and the linear model knows where each penalty starts.
Each step is corrected once for the curvature met along it (geodesic acceleration), which lets it follow the
long, bent valleys of linkage synthesis. Under free timing, each target's own input is eliminated from the
normal equations, so the cost grows only in step with the number of targets.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.least_squares import LeastSquares, StoppedError
from psalm_tui.synthesis.solver.linear_model import LinearModel
from psalm_tui.synthesis.solver.scored import FAILED, MARGIN, Scored

_JACOBIAN_ENTRIES = 2_000_000
# With few designs the cost is mostly overhead, so several dampings are tried at once.
_FEW_DESIGNS = 24
_DAMPING_FACTORS = np.array([0.1, 1.0, 10.0])
# As shares of the problem's spread: an objective that is all rounding, and one that counts as exact.
_ROUNDING = 1e-28
_EXACT = 1e-21
_PATIENCE = 4
"""A design is left alone after so many steps that gain nothing."""
_PASSES = 6
_LATER_ITERATIONS = 12


@dataclass(frozen=True)
class Refinement:
    """How to refine: `samples` a sector find the constraints' worst places; a gain under `tolerance` is none.

    If `one_is_enough`, the work ends as soon as any design is exact.
    """

    iterations: int
    stiffness: float
    samples: int = 6
    tolerance: float = 1e-4
    one_is_enough: bool = True


def refine(
    problem: LeastSquares,
    designs: Designs,
    how: Refinement,
    go_on: Callable[[Scored], bool],
    shifts: Array | float = 0.0,
) -> Scored:
    """Improve every design. `go_on` sees them after each iteration and may stop the work."""
    scored = Scored.of(problem, designs[np.arange(len(designs))], how.samples)
    shifts = np.broadcast_to(shifts, scored.clearances.shape)
    merits = scored.merits(how.stiffness, shifts)
    damping = np.clip(merits, 1e-12 * problem.spread, problem.spread)
    idle = np.where(merits < FAILED, 0, np.inf)
    rows_at_once = max(_JACOBIAN_ENTRIES // (max(scored.residuals[:1].size, 1) * (designs.values.shape[1] + 1)), 1)
    for _ in range(how.iterations if designs.values.size else 0):
        active = np.flatnonzero((idle < _PATIENCE) & (merits > _ROUNDING * problem.spread))
        if not active.size or (how.one_is_enough and merits.min() < _EXACT * problem.spread):
            break
        factors = _DAMPING_FACTORS if len(active) <= _FEW_DESIGNS else np.ones(1)
        for start in range(0, len(active), rows_at_once):
            rows = active[start : start + rows_at_once]
            dampings = np.outer(damping[rows], factors).ravel()
            try:
                with np.errstate(all="ignore"):
                    trials = _trials(problem, scored[rows], dampings, how, shifts[rows])
            except StoppedError:
                return scored
            tried = trials.merits(how.stiffness, np.repeat(shifts[rows], len(factors), axis=0))
            best = tried.reshape(len(rows), -1).argmin(axis=1) + len(factors) * np.arange(len(rows))
            gains = 1 - tried[best] / merits[rows]
            better = gains > 0
            scored[rows[better]] = trials[best[better]]
            merits[rows[better]] = tried[best[better]]
            damping[rows] = np.where(better, dampings[best] / 3, damping[rows] * 5 * factors[-1] ** 2)
            idle[rows] = np.where(gains > how.tolerance, 0, idle[rows] + np.where(better, 1, len(factors) / 3))
            if not go_on(scored):
                return scored
    return scored


def refine_to_constraints(
    problem: LeastSquares, designs: Designs, how: Refinement, go_on: Callable[[Scored], bool]
) -> Scored:
    """Refine, and meet the constraints exactly: each pass asks for as much more clearance as the last fell short by."""
    scored = refine(problem, designs, how, go_on)
    shifts = np.zeros(scored.clearances.shape)
    for _ in range(_PASSES - 1):
        rows = np.flatnonzero(np.any(scored.clearances < -MARGIN / 2, axis=1))
        if not rows.size or not go_on(scored):
            break
        how = replace(how, iterations=min(how.iterations, _LATER_ITERATIONS), stiffness=how.stiffness * 10)
        shifts = np.maximum(shifts - np.nan_to_num(scored.clearances), 0.0) / 10
        scored[rows] = refine(problem, scored.designs[rows], how, go_on, shifts[rows])
    return scored


def _trials(problem: LeastSquares, scored: Scored, dampings: Array, how: Refinement, shifts: Array) -> Scored:
    """One corrected step from each design for each of its dampings."""
    rows = np.repeat(np.arange(len(scored.designs)), len(dampings) // len(scored.designs))
    model = LinearModel(problem, scored, rows, dampings, how.stiffness)
    start = scored[rows] if len(rows) > len(scored.designs) else scored
    residuals, clearances = start.residuals, start.clearances - shifts[rows]
    step, slip = model.step(residuals, clearances, rounds=4)
    met_residuals, met_clearances = problem.evaluate(model.moved(start.designs, step, slip), start.stations)
    residual_change, clearance_change = model.changes(step, slip)
    corrected, corrected_slip = model.step(
        met_residuals - residual_change, met_clearances - MARGIN - shifts[rows] - clearance_change, rounds=2
    )
    # A correction as long as the step itself shows that the step went beyond the reach of the model.
    trusted = (np.linalg.norm(corrected - step, axis=1) < np.linalg.norm(step, axis=1))[:, None]
    step, slip = np.where(trusted, corrected, step), np.where(trusted, corrected_slip, slip)
    return Scored.of(problem, model.moved(start.designs, step, slip), how.samples)
