"""How many designs to measure between one report of progress, or chance to stop, and the next."""

from collections.abc import Sequence

from psalm_tui.deck import Deck
from psalm_tui.measures import Measure

_QUICK_PIECE = 2000
_SLOW_PIECE = 50


def is_slow(deck: Deck, measures: Sequence[Measure]) -> bool:
    """ERROR is found for one design at a time, and a group larger than a dyad is followed step by step."""
    return any(each.uses_targets for each in measures) or any(group.is_large for group in deck.mechanism.plan.groups)


def piece_size(deck: Deck, measures: Sequence[Measure]) -> int:
    return _SLOW_PIECE if is_slow(deck, measures) else _QUICK_PIECE
