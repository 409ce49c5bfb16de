"""DESIGN DRAG-LINK: the zero-mean drag-link of least transmission defect for a dimensional balance."""

from collections.abc import Iterator

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.four_bars.zero_mean import optimal_drag_link
from psalm_tui.linkage import LinkageError
from psalm_tui.report import Report
from psalm_tui.steps import design_zero_mean
from psalm_tui.steps.design_drag_link.result import DragLinkResult
from psalm_tui.steps.four_bars.analysis import to_scale
from psalm_tui.steps.four_bars.checks import design_faults


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    try:
        optimal_drag_link(step.head["balance"])
    except LinkageError as error:
        yield deck.fault(f"{step.name}: {error.faults[0].cause}", error.faults[0].remedy, step, field="balance")
    yield from design_faults(deck, step, ("SCALE",))


def run(deck: Deck, step: Entry, control: Control) -> DragLinkResult:
    return DragLinkResult.from_shape(deck, step, to_scale(deck, optimal_drag_link(step.head["balance"])))


def report(result: DragLinkResult) -> Report:
    return design_zero_mean.report(result, "DESIGN DRAG-LINK")
