"""DESIGN DRAG-LINK: the zero-mean drag-link of least transmission defect for a dimensional balance."""

from collections.abc import Iterator

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.four_bars.zero_mean import optimal_drag_link, placed
from psalm_tui.linkage import LinkageError
from psalm_tui.report import Report
from psalm_tui.steps import design_zero_mean
from psalm_tui.steps.design_drag_link.result import DragLinkResult
from psalm_tui.steps.design_zero_mean.steering import SteerableZeroMean
from psalm_tui.steps.designing.design_checks import unused_travel
from psalm_tui.steps.four_bars.checks import design_faults
from psalm_tui.steps.four_bars.limits import binding_limits


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    try:
        optimal_drag_link(step.head["balance"])
    except LinkageError as error:
        yield deck.fault(f"{step.name}: {error.faults[0].cause}", error.faults[0].remedy, step, field="balance")
    yield from unused_travel(deck, step)
    yield from design_faults(deck, step)


def run(deck: Deck, step: Entry, control: Control) -> DragLinkResult:
    shape = placed(optimal_drag_link(step.head["balance"]), binding_limits(deck, step))
    return DragLinkResult.of(SteerableZeroMean(deck, step, shape, is_sized=False), control)


def report(result: DragLinkResult) -> Report:
    return design_zero_mean.report(result, "DESIGN DRAG-LINK")
