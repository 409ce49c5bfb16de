"""A deck's key figures, and two decks side by side. Their code is loaded only when it is called."""

from psalm_tui.control import Control
from psalm_tui.deck import Deck
from psalm_tui.linkage.lookup import ByName
from psalm_tui.steps.comparing.figure import Figure
from psalm_tui.steps.comparing.result import Comparison


def key_figures(deck: Deck) -> dict[str, Figure]:
    """Swings, strokes, time ratios, transmission, error and peak torque, by name. It runs no step and never raises."""
    from psalm_tui.steps.comparing import key_figures

    return ByName({each.name: each for each in key_figures.key_figures(deck)}, "figure")


def compare(a: Deck, b: Deck, control: Control | None = None) -> Comparison:
    """Two linkages' figures and dimensions, in the units of the first, with the changes from it to the second.

    Only a deck that has no linkage, but designs one, is run first. Raises a DeckError or a StepError.
    """
    from psalm_tui.steps.comparing import comparison

    return comparison.compare(a, b, control)
