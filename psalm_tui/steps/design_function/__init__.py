"""DESIGN FUNCTION: a planar or spherical four-bar whose output angle follows a function of its input."""

from dataclasses import replace
from functools import partial

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars.function import FunctionDesign, design_function
from psalm_tui.design.four_bars.function_task import FunctionTask
from psalm_tui.linkage import LinkageError
from psalm_tui.steps.design_function.ranking import Generators, traded, without_twins
from psalm_tui.steps.design_function.report import label, report
from psalm_tui.steps.design_function.result import FunctionResult, analysed
from psalm_tui.steps.design_function.steering import SteerableFunction
from psalm_tui.steps.design_function.task import check, task_of
from psalm_tui.steps.designing.steering import steered
from psalm_tui.steps.planar.transmission import POOR_TRANSMISSION, is_poor
from psalm_tui.steps.result import Alternative
from psalm_tui.synthesis.constraints import Transmission
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION, is_driveable

__all__ = ["FunctionResult", "check", "report", "run"]

_WORTH_TURNING = 0.01
"""The frame line leaves the x axis only to cut the objective to this share: the error to a tenth."""
_WORTH_OFFERING = 0.9
"""A turned frame is an alternative if it cuts the objective to this share."""
_EXACT_MEAN_SQUARE = 1e-12
"""In deg^2. No turning of the frame can improve on this."""


def run(deck: Deck, step: Entry, control: Control) -> FunctionResult:
    task = task_of(deck, step)

    def keeping(angle: float) -> Generators:
        stricter = replace(task, limits=task.limits.replacing(Transmission(angle)))
        try:
            return [] if control.stopped else _generators(deck, step, stricter, control)
        except LinkageError:  # if the limits allow no such linkage, there is none to offer
            return []

    designs = _generators(deck, step, task, control)
    trade_off = ""
    if not deck.has("TRANSMISSION"):
        if not is_driveable(designs[0].transmission):
            designs, trade_off = traded(designs, keeping(DRIVEABLE_TRANSMISSION))
        if is_poor(designs[0].transmission):
            designs += keeping(POOR_TRANSMISSION)[:1]
    designs = without_twins(designs)
    (leader, *others), steering = steered(SteerableFunction(deck, step, task.transmission), designs, control)
    if [leader, *others] != designs:
        trade_off = ""
    return FunctionResult(
        **vars(leader),
        deck=leader.analysis.deck,
        alternatives=[Alternative(label(other), other.analysis.deck) for other in others],
        other_designs=others,
        trade_off=trade_off,
        steering=steering,
    )


def _generators(deck: Deck, step: Entry, task: FunctionTask, control: Control) -> Generators:
    return [analysed(deck, step, task, design) for design in _designs(deck, task, control)]


def _designs(deck: Deck, task: FunctionTask, control: Control) -> list[FunctionDesign]:
    """With the frame line as near to +x as its pivots allow, and turned if that may help; the one to prefer first."""
    search = partial(design_function, seed=deck.record("SEED")["seed"], control=control)
    if task.spherical or deck.record("TIMING")["timing"] == "FRAME":
        return [search(task)]
    turning = replace(task, frame_may_turn=True)
    if task.is_frame_immaterial:
        return [search(turning)]
    try:
        level = search(replace(task, frame_angle=float(task.site.directions[0])))
    except LinkageError:
        return [search(turning)]
    if control.stopped or task.site.fixes_direction or level.objective < _EXACT_MEAN_SQUARE * task.weights.sum():
        return [level]
    try:
        turned = search(turning)
    except LinkageError:
        return [level]
    if turned.objective < _WORTH_TURNING * level.objective:
        return [turned, level]
    return [level, turned] if turned.objective < _WORTH_OFFERING * level.objective else [level]
