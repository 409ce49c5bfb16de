"""DESIGN ZERO-MEAN: the fourth link that centres the transmission angle on 90 deg."""

from collections.abc import Iterator

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.four_bars.shape import LINKS
from psalm_tui.design.four_bars.zero_mean import placed, zero_mean
from psalm_tui.steps.design_zero_mean.report import report
from psalm_tui.steps.design_zero_mean.result import ZeroMeanResult
from psalm_tui.steps.design_zero_mean.steering import SteerableZeroMean
from psalm_tui.steps.designing.design_checks import unused_travel
from psalm_tui.steps.four_bars.checks import design_faults
from psalm_tui.steps.four_bars.limits import binding_limits
from psalm_tui.synthesis.constraints.proportions import Scale

__all__ = ["ZeroMeanResult", "check", "report", "run"]


class _GivenSize(Scale):
    """The step's own lengths fix the size, as SCALE does for the other steps."""

    keyword = "the given lengths"

    def __str__(self) -> str:
        return self.keyword


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    given = [link for link in LINKS if step.head[link] is not None]
    if len(given) != len(LINKS) - 1:
        cause = f"{step.name} finds one link from the other three, but {len(given)} are given"
        yield deck.fault(cause, "Give frame, crank, coupler and rocker in order, with . for the one to find", step)
    for link in given:
        if step.head["spherical"] and step.head[link] >= 180:
            cause = f"{step.name}: the {link} cannot be an arc of {step.head[link]:g} deg"
            yield deck.fault(cause, "Make it less than 180", step, field=link)
    yield from unused_travel(deck, step)
    yield from design_faults(deck, step)


def run(deck: Deck, step: Entry, control: Control) -> ZeroMeanResult:
    shape = zero_mean([step.head[link] for link in LINKS], bool(step.head["spherical"]))
    limits = binding_limits(deck, step).replacing(_GivenSize("FRAME", shape.lengths[0]))
    return ZeroMeanResult.of(SteerableZeroMean(deck, step, placed(shape, limits), is_sized=True), control)
