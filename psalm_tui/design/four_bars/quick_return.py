"""The crank-rocker of least transmission defect for a swing and an advance (the paper's section 4)."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from psalm_tui.design.four_bars import dead_centres
from psalm_tui.design.four_bars.dead_centres import Cost
from psalm_tui.design.four_bars.shape import LINKS, Shape, cannot, defect, proportion, worst_angle
from psalm_tui.design.four_bars.site import Shapes, Site
from psalm_tui.linkage.plane import Array, unit
from psalm_tui.synthesis.constraints import Limits, Transmission
from psalm_tui.synthesis.constraints.proportions import Proportion
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION

LONGEST_COUPLER = 8.0
"""In cranks. As the advance goes to zero, the least defect lies with an ever longer coupler."""

_INFEASIBLE = 1e3
"""More than the cost of any linkage that keeps the limits."""
_NEAREST_LOCKING = 0.01
"""Degrees of transmission angle that are kept whatever the limits."""
_ROUNDING = 1e-6
"""Of an angle in degrees, or of a length in cranks."""
_GUARD_SHARE = 0.9
"""Of the best transmission angle attainable: what a design keeps if the optimum has less than half of it."""
_SMALL_ADVANCE = 2.0
"""Degrees. Below this, longer links give a better transmission angle."""


@dataclass(frozen=True)
class QuickReturn:
    """The task. The forward stroke takes 180 + `advance` degrees of crank travel.

    An `arc_weight` w asks for a spherical linkage, with the least 2 z' + w (sum of the arcs' squared cosines).
    """

    swing: float
    advance: float
    arc_weight: float | None = None
    limits: Limits = field(default_factory=Limits)

    @property
    def spherical(self) -> bool:
        return self.arc_weight is not None

    @cached_property
    def proportion(self) -> float | None:
        """The greatest ratio of two links, if there is one."""
        return min((each.ratio for each in self.limits.of_kind(Proportion)), default=None)

    @cached_property
    def site(self) -> Site:
        return Site(self.limits)

    @property
    def advance_limits(self) -> tuple[float, float]:
        """Beyond these, the two dead centres belong to different closures. A sphere has no preferred sense."""
        greatest = 90 + self.swing / 2
        return -greatest if self.spherical else greatest - 180, greatest

    def objective(self, lengths: Array) -> Array:
        """For lengths that run over LINKS along their first axis."""
        if self.arc_weight is None:
            return np.asarray(defect(lengths, False))
        return np.asarray(2 * defect(lengths, True) + self.arc_weight * (unit(lengths).real ** 2).sum(axis=0))

    def overstep(self, lengths: Array) -> Array:
        """How far such lengths break the limits on proportion, size and place; 0 if they keep them."""
        total = np.zeros(lengths.shape[1:])
        if self.proportion:
            total += np.maximum(np.log(proportion(lengths, self.spherical) / self.proportion), 0)
        if self.site.binds_shape:
            clearances = self.site.clearances(Shapes.turning_fully(lengths.reshape(len(LINKS), -1)))
            total += np.maximum(-clearances.min(axis=1), 0).reshape(total.shape)
        return total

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
    """Each shape is sized and placed. `steadiest` has the best worst transmission angle that the task allows.

    `guard` is the least transmission angle imposed because the plain optimum, `unguarded`, transmits poorly, if it
    does. `is_capped` says that LONGEST_COUPLER holds the linkage back.
    """

    shape: Shape
    objective: float
    steadiest: Shape
    guard: float | None
    is_capped: bool
    unguarded: Shape


def ratio_for(advance: float) -> float:
    """The forward stroke's time over the return's, for an advance in degrees (equation 20)."""
    return (180 + advance) / (180 - advance)


def advance_for(ratio: float) -> float:
    return 180 * (ratio - 1) / (ratio + 1)


def design_quick_return(task: QuickReturn) -> QuickReturnDesign:
    """The global optimum, by a scan of all the linkages that meet the task. Unless limited, its rocker is 1."""
    if obstacle := task.obstacle():
        raise cannot(*obstacle)
    steadiest = _steadiest(task)
    plain = _optimum(task, max(task.limits.transmission, _NEAREST_LOCKING), steadiest)
    guard = None
    if not task.limits.of_kind(Transmission):
        guard = _guard(float(worst_angle(plain, task.spherical)), float(worst_angle(steadiest, task.spherical)))
    lengths = plain if guard is None else _optimum(task, guard, steadiest)
    _, crank, coupler, _ = lengths
    has_cap = not task.spherical and not task.proportion
    return QuickReturnDesign(
        shape=_placed(task, lengths),
        objective=float(task.objective(lengths)),
        steadiest=_placed(task, steadiest),
        guard=guard,
        is_capped=has_cap and bool(coupler / crank > LONGEST_COUPLER - _ROUNDING),
        unguarded=_placed(task, plain),
    )


def _placed(task: QuickReturn, lengths: Array) -> Shape:
    shape = task.site.placed(Shape(tuple(lengths.tolist()), task.spherical))
    if shape is None:
        raise task.site.refusal("no crank-rocker with this swing and advance")
    return shape


def _steadiest(task: QuickReturn) -> Array:
    """The lengths with the best worst transmission angle. Raises a LinkageError if even they break a limit."""

    def cost(lengths: Array) -> Array:
        overstep = task.overstep(lengths)
        return np.where(overstep > 0, _INFEASIBLE + overstep, -worst_angle(lengths, task.spherical))

    lengths = next(iter(_minima(task, cost)), np.full(len(LINKS), np.nan))
    if task.overstep(lengths) > _ROUNDING and task.site.binds_shape:
        within = f" and within PROPORTION {task.proportion:g}" if task.proportion else ""
        raise task.site.refusal(f"no crank-rocker with this swing and advance{within}")
    if task.overstep(lengths) > _ROUNDING:
        ratio = proportion(lengths, task.spherical)
        cause = f"for this swing and advance, the longest link is at least {ratio:.4g} times the shortest"
        raise cannot(cause, f"Allow more than that in PROPORTION, which is {task.proportion:g}")
    angle = float(worst_angle(lengths, task.spherical))
    if not angle > 2 * _NEAREST_LOCKING:
        cause = "the advance is so near its limit for this swing that every such linkage locks"
        raise cannot(cause, "Ask for a time ratio nearer 1")
    if angle < task.limits.transmission:
        cause = f"for this swing and advance, the transmission angle falls to {angle:.2f} deg at best"
        remedy = f"Lower TRANSMISSION from {task.limits.transmission:g}, or ask for less swing or a time ratio nearer 1"
        if task.site.binds_shape:
            remedy += ", or ease the limits on lengths and places"
        elif abs(task.advance) < _SMALL_ADVANCE:
            remedy += ", or allow longer links with PROPORTION"
        raise cannot(cause, remedy)
    return lengths


def _optimum(task: QuickReturn, least_angle: float, steadiest: Array) -> Array:
    """The lengths with the least objective, of those that keep this transmission angle and the limits."""

    def cost(lengths: Array) -> Array:
        overstep = task.overstep(lengths) + np.maximum(least_angle - worst_angle(lengths, task.spherical), 0)
        return np.where(overstep > 0, _INFEASIBLE + overstep, task.objective(lengths) / (1 + (task.arc_weight or 0)))

    found = [each for each in _minima(task, cost) if cost(each) < _INFEASIBLE] or [steadiest]
    for lengths in found:
        if not task.spherical or min(lengths[0], 180 - lengths[0]) > 2 * dead_centres.SMALLEST_FRAME_ARC:
            return lengths
    cause = f"with a weight of {task.arc_weight:g}, the best linkage shrinks to a point on the sphere"
    raise cannot(cause, "Give a greater weight, such as 1, or design a planar linkage")


def _guard(angle: float, best_angle: float) -> float | None:
    """The least transmission angle to impose, from the optimum's worst and the best attainable.

    A mean over the turn can be least for a linkage that all but locks at one point of it.
    """
    if angle < DRIVEABLE_TRANSMISSION <= best_angle:
        return min(DRIVEABLE_TRANSMISSION + _ROUNDING, best_angle)
    return _GUARD_SHARE * best_angle if angle < best_angle / 2 else None


def _minima(task: QuickReturn, cost: Cost) -> list[Array]:
    """The lengths at the cost's local minima, best first."""
    if task.spherical:
        return dead_centres.spherical_minima(task.swing, task.advance, cost)
    # With PROPORTION the scan goes well beyond the limit, so that a refusal can say what is attainable.
    longest_coupler = 2 * task.proportion if task.proportion else LONGEST_COUPLER
    return dead_centres.planar_minima(task.swing, task.advance, cost, longest_coupler)
