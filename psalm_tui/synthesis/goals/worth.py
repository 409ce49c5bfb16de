"""What each requirement costs: its Lagrange multiplier at an optimum."""

import numpy as np

from psalm_tui.synthesis.goals.descent import linearised
from psalm_tui.synthesis.goals.programme import Programme
from psalm_tui.synthesis.measuring import FINE_SAMPLES
from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.solver.designs import Designs

ACTIVE = 1e-4
"""A clearance below this is active, as is a piece within this share of the objective."""
_NOISE = 1e-5
_UNBALANCED = 0.05
"""The share of the objective's slope that the multipliers may leave unexplained."""


def objective_slopes(problem: Problem, design: Designs) -> list[float]:
    """For each requirement, the change in the least objective for unit rise of its value; NaN if that is unknown.

    At an optimum, the slopes of the active pieces balance those of the active constraints, all with positive weights.
    """
    from scipy.optimize import nnls

    programme = Programme(problem).sampled(FINE_SAMPLES)
    scales = programme.scales(design)[0]
    model = linearised(programme, design, scales)
    scores = model.scores
    objective = float(scores.objectives[0])
    if not np.isfinite(objective) or not len(scales):
        return [np.nan] * len(programme.requirements)
    slopes = model.slopes(scores.pieces)
    steepest = float(np.linalg.norm(slopes[scores.pieces[0].argmax()]))
    size = max(abs(objective), steepest) or 1.0
    pieces = slopes[scores.pieces[0] >= objective - ACTIVE * abs(objective) - _NOISE * steepest] / size
    is_active = scores.clearances[0] < ACTIVE
    below, above = np.abs(programme.bounds - programme.vectors(design)) < _NOISE * scales
    walls = np.vstack([np.eye(len(scales))[below], -np.eye(len(scales))[above]])
    pulls = np.vstack([model.slopes(scores.clearances)[is_active], walls, -pieces])
    # The last equation makes the pieces' weights add up to 1.
    matrix = np.vstack([pulls.T, np.arange(len(pulls)) >= len(pulls) - len(pieces)])
    weights, unexplained = nnls(matrix, np.eye(len(matrix))[-1], maxiter=50 * len(pulls))
    multipliers = np.zeros(len(is_active))
    multipliers[is_active] = weights[: is_active.sum()]
    starts = np.cumsum([scores.limits.shape[1], *(rooms.shape[1] for rooms in scores.required)])
    found = []
    for required, start, end in zip(programme.requirements, starts, starts[1:], strict=False):
        net = float(multipliers[start:end] @ required.easing(end - start))
        is_known = unexplained < _UNBALANCED or not is_active[start:end].any()
        found.append((-net * size / required.scale if abs(net) > _NOISE else 0.0) if is_known else np.nan)
    return found
