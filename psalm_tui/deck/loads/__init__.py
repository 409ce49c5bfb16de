"""A deck's masses, loads, springs and beams, as the force analysis takes them."""

from psalm_tui.deck.loads.loading import VARYING, loading_of, schedule_of, varying_loads

__all__ = ["VARYING", "loading_of", "schedule_of", "varying_loads"]
