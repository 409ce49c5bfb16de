"""A deck's beams, for the steps."""

from psalm_tui.deck.beams import beams_of

__all__ = ["beams_of"]
