"""A deck's loads, for the steps."""

from psalm_tui.deck.loads import VARYING, loading_of

__all__ = ["VARYING", "loading_of"]
