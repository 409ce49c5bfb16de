"""The deck's limits as they apply to a four-bar whose task is all angles. Each one binds, or is warned of by name."""

from collections.abc import Iterator
from dataclasses import replace

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.reading.records import Record
from psalm_tui.design.four_bars.site import POINTS
from psalm_tui.linkage import listed
from psalm_tui.steps.designing.deck_limits import limits_are_readable, stated_constraints
from psalm_tui.synthesis.constraints import Constraint, Ground, Keep, Limits, Longest, Shortest, Sweep, Turn
from psalm_tui.synthesis.constraints.proportions import Proportion, Scale


def binding_limits(deck: Deck, step: Entry) -> Limits:
    """All that have a meaning for this step."""
    return Limits(tuple(each for each, _ in _stated(deck) if not _why_meaningless(each, step)))


def meaningless_limit_warnings(deck: Deck, step: Entry) -> Iterator[Fault]:
    for constraint, row in _stated(deck):
        if reason := _why_meaningless(constraint, step):
            cause = f"{step.name} takes no account of {constraint}: {reason}"
            fault = deck.fault(cause, "Remove it, unless it is meant for another step", constraint.keyword, row)
            yield replace(fault, is_warning=True)


def _stated(deck: Deck) -> Iterator[tuple[Constraint, Record]]:
    """Each constraint that the deck itself states, with its row."""
    if not limits_are_readable(deck) or not deck.is_sound("SCALE", "PROPORTION"):
        return
    yield from ((each, row) for each, row in stated_constraints(deck) if deck.has(each.keyword))
    if deck.has("SCALE"):
        row = deck.record("SCALE")
        yield Scale("ROCKER" if row["link"] == "OUTPUT" else row["link"], row["length"]), row
    if deck.has("PROPORTION"):
        row = deck.record("PROPORTION")
        yield Proportion(row["ratio"]), row


def _why_meaningless(constraint: Constraint, step: Entry) -> str | None:
    if isinstance(constraint, Sweep):
        return "the task itself sets how far the crank turns"
    if isinstance(constraint, Turn) or (isinstance(constraint, Longest | Shortest) and constraint.part == "ARM"):
        return "its linkage has no tracing point"
    if step.head.get("spherical") and isinstance(constraint, Longest | Shortest | Scale | Ground | Keep):
        return "a spherical linkage has only angles, and no lengths or places"
    if isinstance(constraint, Keep) and constraint.point not in POINTS:
        return f"it places only the pins {listed(POINTS)}"
    if isinstance(constraint, Scale) and step.name == "DESIGN ZERO-MEAN":
        return "its own lengths set the size"
    return None
