"""DESIGN QUICK-RETURN: the crank-rocker of least transmission defect for a swing and an advance."""

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars.quick_return import QuickReturnDesign, design_quick_return, ratio_for
from psalm_tui.design.four_bars.shape import LEAST_TRANSMISSION, Shape
from psalm_tui.linkage.plane import wrapped
from psalm_tui.report import figure
from psalm_tui.steps.design_quick_return.report import report
from psalm_tui.steps.design_quick_return.result import QuickReturnResult
from psalm_tui.steps.design_quick_return.steering import SWING_TOLERANCE, SteerableQuickReturn
from psalm_tui.steps.design_quick_return.task import check, task_of
from psalm_tui.steps.designing.steering import steered
from psalm_tui.steps.four_bars.analysis import FourBarAnalysis, confirm
from psalm_tui.steps.four_bars.report import label
from psalm_tui.steps.four_bars.result import designed_four_bar
from psalm_tui.steps.result import Alternative

__all__ = ["QuickReturnResult", "check", "report", "run"]

_WORTH_OFFERING = 1.0
"""Degrees by which an alternative's transmission angle differs. With less it is the same linkage to the eye."""
_ADVANCE_TOLERANCE = 1e-2
"""Degrees. The rocker is still at a dead centre, so its angle there is known better than the crank's."""


def run(deck: Deck, step: Entry, control: Control) -> QuickReturnResult:
    task = task_of(deck, step)
    design = design_quick_return(task)
    proposed = [FourBarAnalysis(deck, step, shape) for shape in (design.shape, *_other_shapes(design))]
    (analysis, *others), steering = steered(SteerableQuickReturn(deck, step, task), proposed, control)
    shape = analysis.shape
    stroke = analysis.stroke()
    swing = stroke.greatest - stroke.least
    least = wrapped(stroke.least)
    if task.spherical:  # the rocker's angle falls in the forward stroke
        start, end = stroke.greatest_at, stroke.least_at
        rocker_angles = (least + swing, least)
    else:
        start, end = stroke.least_at, stroke.greatest_at
        rocker_angles = (least, least + swing)
    advance = (end - start) % 360 - 180
    is_met = abs(swing - task.swing) < SWING_TOLERANCE and abs(advance - task.advance) < _ADVANCE_TOLERANCE
    confirm(is_met, "give the swing and advance")
    c1, c2 = shape.terms
    return QuickReturnResult(
        **vars(designed_four_bar(analysis)),
        deck=analysis.deck,
        alternatives=[
            Alternative(f"{label(each)}, defect {figure(each.shape.defect, 3)}", each.deck) for each in others
        ],
        defect=shape.defect,
        c1=c1,
        c2=c2,
        objective=shape.defect if steering.is_changed else design.objective,
        swing=swing,
        advance=advance,
        time_ratio=ratio_for(advance),
        forward_stroke=[start, end],
        rocker_angles=rocker_angles,
        task=task,
        design=design,
        steering=steering,
    )


def _other_shapes(design: QuickReturnDesign) -> list[Shape]:
    shapes = [design.steadiest]
    if design.guard and design.unguarded.worst_angle > LEAST_TRANSMISSION:
        shapes.append(design.unguarded)
    return [shape for shape in shapes if abs(shape.worst_angle - design.shape.worst_angle) > _WORTH_OFFERING]
