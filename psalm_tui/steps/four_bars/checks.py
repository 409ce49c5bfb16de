"""Faults that the four-bar design steps share."""

from collections.abc import Iterator
from dataclasses import replace

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.steps.designing.deck_limits import limit_faults
from psalm_tui.steps.four_bars.limits import meaningless_limit_warnings


def unused_travel(deck: Deck, step: Entry, covered: str = "the crank's whole turn") -> Iterator[Fault]:
    """A warning from a step whose task sets the inputs that it covers."""
    if deck.has("TRAVEL"):
        cause = f"{step.name} takes no account of TRAVEL: it covers {covered}"
        remedy = "Remove TRAVEL, or check that it suits the designed linkage in the steps that follow"
        yield replace(deck.fault(cause, remedy, "TRAVEL"), is_warning=True)


def design_faults(deck: Deck, step: Entry) -> Iterator[Fault]:
    """Of the limits, and of later steps that could not use the linkage."""
    yield from limit_faults(deck)
    yield from meaningless_limit_warnings(deck, step)
    if not step.head.get("spherical"):
        return
    for later in (each for each in deck.steps if each.line > step.line):
        if later.name.startswith("DESIGN"):
            break
        if later.name != "FOURLINK":
            cause = f"{later.name} works on a planar linkage, and {step.name} leaves a spherical one"
            yield deck.fault(cause, "Analyse it with FOURLINK SPHERICAL", later)
