"""Least squares within cones, by a logarithmic barrier and Newton steps, for several budgets at once."""

from collections.abc import Callable

import numpy as np

from psalm_tui.linkage.plane import Array

# A slight price on the first variables picks the lightest of equally good answers.
_PRICE = 1e-7
_NO_LIMIT = 1e6
_FIRST_BARRIER, _LAST_BARRIER, _SHRINK = 1e-2, 1e-12, 0.02
_STEP_LENGTHS = 0.6 ** np.arange(24)
_MOST_STEPS = 300
_CONE = np.array([1.0, -1.0, -1.0])


def least_within_cones(
    residuals: Callable[[Array], Array],
    slopes: Callable[[Array], Array],
    bends: Callable[[Array], Array],
    greatest: Array,
    budgets: Array,
) -> Array:
    """Triples (m, x, y), of shape (budgets, triples, 3), that give the least sum of squared residuals.

    Each triple keeps to hypot(x, y) <= m <= its `greatest`, and the m add up to no more than the budget.
    `bends` gives each triple's sum of residual x second derivatives, (budgets, triples, 3, 3), or 0 where that is not
    positive. Without it the steps overshoot wherever the residuals stay large.
    """
    count = len(greatest)
    greatest, budgets = np.minimum(greatest, _NO_LIMIT), np.minimum(budgets, _NO_LIMIT)
    at = np.zeros((len(budgets), count, 3))
    at[..., 0] = np.minimum(np.minimum(greatest, 1.0), budgets[:, None] / count) / 2
    barrier, cases, blocks = np.full(len(budgets), _FIRST_BARRIER), np.arange(len(budgets)), np.arange(count)

    def slacks(points: Array) -> tuple[Array, Array, Array]:
        return points**2 @ _CONE, greatest - points[..., 0], budgets - points[..., 0].sum(axis=-1)

    def merit(points: Array) -> Array:
        cone, room, spare = slacks(points)
        # The last term stops the barrier from driving a mass that has no limit far out.
        walls = np.log(cone * room).sum(axis=-1) + np.log(spare) - points[..., 0].sum(axis=-1)
        value = (residuals(points) ** 2).sum(axis=-1) + _PRICE * points[..., 0].sum(axis=-1) - barrier * walls
        return np.where(((cone > 0) & (room > 0) & (points[..., 0] > 0)).all(axis=-1) & (spare > 0), value, np.inf)

    for _ in range(_MOST_STEPS):
        cone, room, spare = slacks(at)
        outward = 2 * at * _CONE / cone[..., None]
        gradient, curvature = -outward, np.zeros((len(budgets), count, 3, count, 3))
        gradient[..., 0] += 1 / room + 1 / spare[:, None] + 1 + _PRICE / barrier[:, None]
        own = outward[..., :, None] * outward[..., None, :] - 2 * np.diag(_CONE) / cone[..., None, None]
        own[..., 0, 0] += 1 / room**2
        own += 2 * bends(at) / barrier[:, None, None, None]
        curvature[:, blocks, :, blocks] = own.swapaxes(0, 1)
        curvature[:, :, 0, :, 0] += 1 / spare[:, None, None] ** 2
        matrix = slopes(at)
        matrix = matrix.reshape(*matrix.shape[:2], -1)
        scale = 2 / barrier[:, None, None]
        right = gradient.reshape(len(budgets), -1, 1) + scale * (matrix.mT @ residuals(at)[..., None])
        left = curvature.reshape(len(budgets), 3 * count, -1) + scale * (matrix.mT @ matrix)
        step = -np.linalg.solve(left * (1 + 1e-14 * np.eye(3 * count)), right)
        trials = at + np.multiply.outer(np.append(_STEP_LENGTHS, 0.0), step.reshape(at.shape))
        with np.errstate(invalid="ignore", divide="ignore"):
            merits = merit(trials)
        best = merits.argmin(axis=0)
        at = trials[best, cases]
        is_centred = merits[-1] - merits[best, cases] < np.where(barrier > _LAST_BARRIER, 0.5, 0.01) * barrier
        if np.all(is_centred & (barrier <= _LAST_BARRIER)):
            break
        barrier = np.where(is_centred, np.maximum(barrier * _SHRINK, _LAST_BARRIER), barrier)
    return at
