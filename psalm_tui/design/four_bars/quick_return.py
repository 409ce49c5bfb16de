"""The crank-rocker of least transmission defect for a swing and an advance (the paper's section 4)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from psalm_tui.design.four_bars import dead_centres
from psalm_tui.design.four_bars.shape import Shape, cannot, defect, proportion, worst_angle
from psalm_tui.kinematics import scan
from psalm_tui.linkage.plane import Array, unit
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION

LONGEST_COUPLER = 8.0
"""In cranks. As the advance goes to zero, the least defect lies with an ever longer coupler."""

_INFEASIBLE = 1e3
_NEAREST_LOCKING = 0.01
_SLACK = 1e-6
"""Degrees, so that rounding leaves the angle on the right side of a limit."""
_SMALLEST_FRAME_ARC = 1.0
_GRID, _STENCIL, _STARTS = 72, 4, 3

Cost = Callable[[Array], Array]


@dataclass(frozen=True)
class QuickReturn:
    """The task. The forward stroke takes 180 + `advance` degrees of crank travel.

    An `arc_weight` w asks for a spherical linkage, with the least 2 z' + w (sum of the arcs' squared cosines).
    `transmission` is the least transmission angle, and `proportion` the greatest ratio of two links.
    """

    swing: float
    advance: float
    arc_weight: float | None = None
    transmission: float | None = None
    proportion: float | None = None

    @property
    def spherical(self) -> bool:
        return self.arc_weight is not None

    @property
    def advance_limits(self) -> tuple[float, float]:
        """Beyond these, the two dead centres belong to different closures. A sphere has no preferred sense."""
        greatest = 90 + self.swing / 2
        return -greatest if self.spherical else greatest - 180, greatest

    def objective(self, lengths: Array) -> Array:
        if self.arc_weight is None:
            return np.asarray(defect(lengths, False))
        return np.asarray(2 * defect(lengths, True) + self.arc_weight * (unit(lengths).real ** 2).sum(axis=0))

    def obstacle(self) -> tuple[str, str] | None:
        """Why no crank-rocker has this swing and advance, and what to do; None if one does."""
        low, high = self.advance_limits
        if not 0 < self.swing < 180:
            cause = f"the rocker of a crank-rocker swings less than 180 deg, so it cannot swing {self.swing:g}"
            return cause, "Design for a smaller swing, and gear it up or add a second loop"
        if not low < self.advance < high:
            cause = (
                f"with a swing of {self.swing:g} deg, a crank-rocker's advance lies between {low:g} and {high:g} deg "
                f"(time ratios {ratio_for(low):.3g} to {ratio_for(high):.3g}), and cannot be {self.advance:.6g}"
            )
            if low < -self.advance < high:
                return cause, "Change the advance's sign (invert the ratio), and run the crank the other way"
            return cause, "Ask for a time ratio nearer 1, or drive the crank through a drag-link"
        return None


@dataclass(frozen=True)
class QuickReturnDesign:
    """`steadiest` has the best worst transmission angle that the task allows.

    `guard` is the least transmission angle imposed because the plain optimum transmits poorly, if it does.
    `unguarded` is that optimum.
    `is_capped` says that LONGEST_COUPLER holds the linkage back.
    """

    shape: Shape
    objective: float
    steadiest: Shape
    guard: float | None
    is_capped: bool
    unguarded: Shape


def ratio_for(advance: float) -> float:
    """The forward stroke's time over the return's (equation 20)."""
    return (180 + advance) / (180 - advance)


def advance_for(ratio: float) -> float:
    return 180 * (ratio - 1) / (ratio + 1)


def design_quick_return(task: QuickReturn) -> QuickReturnDesign:
    """The global optimum, by a scan of all the linkages that meet the task. A planar one has a rocker of 1."""
    if obstacle := task.obstacle():
        raise cannot(*obstacle)

    def excess(lengths: Array) -> Array:
        return np.asarray(np.maximum(np.log(proportion(lengths, task.spherical) / (task.proportion or 1e300)), 0))

    def steadiness(lengths: Array) -> Array:
        over = excess(lengths)
        return np.where(over > 0, _INFEASIBLE + over, -worst_angle(lengths, task.spherical))

    def optimum(least_angle: float) -> Array:
        def cost(lengths: Array) -> Array:
            shortfall = excess(lengths) + np.maximum(least_angle - worst_angle(lengths, task.spherical), 0)
            scale = 1 + (task.arc_weight or 0)
            return np.where(shortfall > 0, _INFEASIBLE + shortfall, task.objective(lengths) / scale)

        found = [each for each in _minima(task, cost) if cost(each) < _INFEASIBLE] or [steadiest]
        sizeable = [each for each in found if not task.spherical or abs(each[0] - 90) < 90 - 2 * _SMALLEST_FRAME_ARC]
        if not sizeable:
            cause = f"with a weight of {task.arc_weight:g}, the best linkage shrinks to a point on the sphere"
            raise cannot(cause, "Give a greater weight, such as 1, or design a planar linkage")
        return sizeable[0]

    steadiest = next(iter(_minima(task, steadiness)), np.full(4, np.nan))
    best_angle = float(worst_angle(steadiest, task.spherical))
    _refuse_limits(task, best_angle, float(proportion(steadiest, task.spherical)))
    plain = optimum(max(task.transmission or 0, _NEAREST_LOCKING))
    guard = _guard(float(worst_angle(plain, task.spherical)), best_angle) if task.transmission is None else None
    lengths = plain if guard is None else optimum(guard)
    is_capped = not task.spherical and not task.proportion and lengths[2] > (LONGEST_COUPLER - 1e-6) * lengths[1]
    shape, other, unguarded = (Shape(tuple(each.tolist()), task.spherical) for each in (lengths, steadiest, plain))
    return QuickReturnDesign(shape, float(task.objective(lengths)), other, guard, bool(is_capped), unguarded)


def _guard(angle: float, best_angle: float) -> float | None:
    """The least transmission angle to impose, from the optimum's worst and the best attainable.

    A mean over the turn can be least for a linkage that all but locks at one point of it.
    """
    if angle < DRIVEABLE_TRANSMISSION <= best_angle:
        return min(DRIVEABLE_TRANSMISSION + _SLACK, best_angle)
    return 0.9 * best_angle if angle < best_angle / 2 else None


def _refuse_limits(task: QuickReturn, best_angle: float, ratio: float) -> None:
    if task.proportion and ratio > task.proportion * (1 + 1e-9):
        cause = f"for this swing and advance, the longest link is at least {ratio:.4g} times the shortest"
        raise cannot(cause, f"Allow more than that in PROPORTION, which is {task.proportion:g}")
    if not best_angle > 2 * _NEAREST_LOCKING:
        cause = "the advance is so near its limit for this swing that every such linkage locks"
        raise cannot(cause, "Ask for a time ratio nearer 1")
    if best_angle < (task.transmission or 0):
        cause = f"for this swing and advance, the transmission angle falls to {best_angle:.2f} deg at best"
        remedy = f"Lower TRANSMISSION from {task.transmission:g}, or ask for less swing or a time ratio nearer 1"
        raise cannot(cause, remedy + ", or allow longer links with PROPORTION" * (abs(task.advance) < 2))


def _minima(task: QuickReturn, cost: Cost) -> list[Array]:
    """The lengths at the cost's local minima, best first."""
    if task.spherical:
        return _spherical_minima(task, cost)
    low, high = dead_centres.planar_shares(task.swing, task.advance)
    low = max(low, 1 / (task.proportion or LONGEST_COUPLER) / (1 + bool(task.proportion)))
    share, _ = scan.least(lambda at: cost(dead_centres.planar(task.swing, task.advance, at)), low, high)
    return [dead_centres.planar(task.swing, task.advance, np.array(share))] if np.isfinite(share) else []


def _spherical_minima(task: QuickReturn, cost: Cost) -> list[Array]:
    """Scan both free choices, as x + iy in the unit square, then close in on the best dips with a shrinking grid."""

    def lengths_at(points: Array) -> Array:
        frame = _SMALLEST_FRAME_ARC + (180 - 2 * _SMALLEST_FRAME_ARC) * np.clip(points.real, 0, 1)
        stretched_at = max(task.advance, 0) + (180 - abs(task.advance)) * points.imag
        return dead_centres.spherical(task.swing, task.advance, frame, stretched_at)

    def costs(points: Array) -> Array:
        return np.nan_to_num(cost(lengths_at(points)), nan=np.inf, posinf=np.inf)

    side = (np.arange(_GRID) + 0.5) / _GRID
    grid = side + 1j * side[:, None]
    values = costs(grid)
    around = np.lib.stride_tricks.sliding_window_view(np.pad(values, 1, constant_values=np.inf), (3, 3))
    is_dip = np.isfinite(values) & (values <= around.min(axis=(2, 3)))
    points = grid[is_dip][np.argsort(values[is_dip])[:_STARTS]]
    reach, side = np.full(len(points), 1 / _GRID), np.linspace(-1, 1, 2 * _STENCIL + 1)
    stencil = (side + 1j * side[:, None]).ravel()
    stencil = stencil[np.argsort(np.abs(stencil))]
    for _ in range(100):
        if np.all(reach < 1e-8):
            break
        moves = stencil[costs(points[:, None] + reach[:, None] * stencil).argmin(axis=1)]
        points = points + reach * moves
        reach = reach * np.where(np.maximum(np.abs(moves.real), np.abs(moves.imag)) == 1, 1.5, 0.5)
    return list(lengths_at(points[np.argsort(costs(points))]).T)
