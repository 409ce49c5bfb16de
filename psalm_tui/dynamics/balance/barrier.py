"""Least squares within cones, by a logarithmic barrier and Newton steps.

By hand, because it solves several budgets at once, and takes far less time than loading SciPy's optimisers does.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from psalm_tui.linkage.plane import Array

_PRICE = 1e-7
"""A slight cost on mass, which picks the lightest of equally good answers."""
_NO_LIMIT = 1e6
"""Stands in for an infinite limit, whose logarithm could not be taken."""

# The barrier's weight shrinks each time that a step gains less than a share of it: a smaller share at the last.
_FIRST_BARRIER = 1e-2
_LAST_BARRIER = 1e-12
_SHRINK = 0.02
_CENTRED = 0.5
_FINALLY_CENTRED = 0.01

_STEP_LENGTHS = np.append(0.6 ** np.arange(24), 0.0)
"""The shares of a Newton step that are tried together. The last stays put."""
_MOST_STEPS = 300
_RIDGE = 1e-14
"""The share that is added to the Hessian's diagonal, so that it is never singular."""

_CONE = np.array([1.0, -1.0, -1.0])
"""The signs in m^2 - x^2 - y^2, which is positive inside the cone."""


class SumOfSquares(Protocol):
    """An objective whose variables are triples (m, x, y), in an array of shape (..., triples, 3)."""

    def residuals(self, variables: Array) -> Array:
        """Of shape (..., residuals)."""

    def slopes(self, variables: Array) -> Array:
        """The residuals' derivatives: (budgets or 1, residuals, triples, 3)."""

    def bends(self, variables: Array) -> Array:
        """Each triple's sum of residual x second derivatives, if positive, or else 0: (budgets, triples, 3, 3).

        Without it the steps overshoot wherever the residuals stay large.
        """


def least_within_cones(objective: SumOfSquares, greatest: Array, budgets: Array) -> Array:
    """The triples, of shape (budgets, triples, 3), that give the least sum of squares.

    Each triple keeps to hypot(x, y) <= m <= its `greatest`, and the m add up to no more than the budget.
    """
    problem = _BarrierProblem(objective, np.minimum(greatest, _NO_LIMIT), np.minimum(budgets, _NO_LIMIT))
    at = problem.start()
    barrier = np.full(len(budgets), _FIRST_BARRIER)
    cases = np.arange(len(budgets))
    for _ in range(_MOST_STEPS):
        trials = at + np.multiply.outer(_STEP_LENGTHS, problem.newton_step(at, barrier))
        merits = problem.merit(trials, barrier)
        best = merits.argmin(axis=0)
        at = trials[best, cases]
        gain = merits[-1] - merits[best, cases]
        is_last = barrier <= _LAST_BARRIER
        is_centred = gain < np.where(is_last, _FINALLY_CENTRED, _CENTRED) * barrier
        if np.all(is_centred & is_last):
            break
        barrier = np.where(is_centred, np.maximum(barrier * _SHRINK, _LAST_BARRIER), barrier)
    return at


@dataclass(frozen=True)
class _BarrierProblem:
    objective: SumOfSquares
    greatest: Array
    budgets: Array

    def start(self) -> Array:
        """On each cone's axis, well inside the limits."""
        count = len(self.greatest)
        at = np.zeros((len(self.budgets), count, 3))
        at[..., 0] = np.minimum(np.minimum(self.greatest, 1.0), self.budgets[:, None] / count) / 2
        return at

    def slacks(self, points: Array) -> tuple[Array, Array, Array]:
        """How far inside its cone each triple is, how far below its greatest m, and what is left of the budget."""
        masses = points[..., 0]
        return points**2 @ _CONE, self.greatest - masses, self.budgets - masses.sum(axis=-1)

    def merit(self, points: Array, barrier: Array) -> Array:
        """The objective with the barrier; infinite outside the limits."""
        cone, room, spare = self.slacks(points)
        total_mass = points[..., 0].sum(axis=-1)
        with np.errstate(invalid="ignore", divide="ignore"):
            # The last term stops the barrier from driving a mass that has no limit far out.
            walls = np.log(cone * room).sum(axis=-1) + np.log(spare) - total_mass
            value = (self.objective.residuals(points) ** 2).sum(axis=-1) + _PRICE * total_mass - barrier * walls
        is_inside = ((cone > 0) & (room > 0) & (points[..., 0] > 0)).all(axis=-1) & (spare > 0)
        return np.where(is_inside, value, np.inf)

    def newton_step(self, at: Array, barrier: Array) -> Array:
        """Towards the least merit. Its gradient and Hessian are both divided by the barrier's weight."""
        cases, count, _ = at.shape
        cone, room, spare = self.slacks(at)
        inward = 2 * at * _CONE / cone[..., None]
        gradient = -inward
        gradient[..., 0] += 1 / room + 1 / spare[:, None] + 1 + _PRICE / barrier[:, None]

        # Each triple has a block of its own; only the budget and the residuals couple them.
        blocks = inward[..., :, None] * inward[..., None, :] - 2 * np.diag(_CONE) / cone[..., None, None]
        blocks[..., 0, 0] += 1 / room**2
        blocks += 2 * self.objective.bends(at) / barrier[:, None, None, None]
        hessian = np.zeros((cases, count, 3, count, 3))
        diagonal = np.arange(count)
        hessian[:, diagonal, :, diagonal] = blocks.swapaxes(0, 1)
        hessian[:, :, 0, :, 0] += 1 / spare[:, None, None] ** 2

        slopes = self.objective.slopes(at)
        slopes = slopes.reshape(*slopes.shape[:2], -1)
        scale = 2 / barrier[:, None, None]
        right = gradient.reshape(cases, -1, 1) + scale * (slopes.mT @ self.objective.residuals(at)[..., None])
        left = hessian.reshape(cases, 3 * count, -1) + scale * (slopes.mT @ slopes)
        step = -np.linalg.solve(left * (1 + _RIDGE * np.eye(3 * count)), right)
        return np.asarray(step.reshape(at.shape))
