"""The one line by which a linkage is offered beside others."""

import math

from psalm_tui.deck import Deck
from psalm_tui.report import figure


def label(name: str, deck: Deck, transmission: float, fit: str) -> str:
    """A linkage's name and its `figures`."""
    return f"{name}, {figures(deck, transmission, fit)}"


def figures(deck: Deck, transmission: float, fit: str) -> str:
    """What tells the deck's linkage from the others. `transmission` is in degrees, or NaN if it has no dyad."""
    facts = [f"transmission {transmission:.0f} deg"] if math.isfinite(transmission) else []
    facts.append(f"size {figure(deck.linkage.size, 3)} {deck.units.label('length')}")
    return ", ".join([*facts, fit] if fit else facts)
