"""Faults that the four-bar design steps share."""

from collections.abc import Iterator

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.steps.designing.deck_limits import limit_faults
from psalm_tui.steps.designing.design_checks import warning
from psalm_tui.steps.designing.steering import BLOCKS
from psalm_tui.steps.four_bars.limits import meaningless_limit_warnings


def design_faults(deck: Deck, step: Entry) -> Iterator[Fault]:
    """Of the limits, and of later steps that could not use the linkage."""
    yield from limit_faults(deck)
    yield from meaningless_limit_warnings(deck, step)
    if not step.head.get("spherical"):
        return
    for name in filter(deck.has, BLOCKS):
        cause = f"{name} is for planar linkages, and {step.name} makes a spherical one"
        yield deck.fault(cause, "Remove it; TRANSMISSION and PROPORTION do hold on a sphere", name)
    if deck.has("MEASURES"):
        cause = f"{step.name} takes no account of MEASURES, which are of planar linkages"
        yield warning(deck.fault(cause, "Remove it", "MEASURES"))
    for later in (each for each in deck.steps if each.line > step.line):
        if later.name.startswith("DESIGN"):
            break
        if later.name != "FOURLINK":
            cause = f"{later.name} works on a planar linkage, and {step.name} leaves a spherical one"
            yield deck.fault(cause, "Analyse it with FOURLINK SPHERICAL", later)
