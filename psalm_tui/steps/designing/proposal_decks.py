"""The decks of the linkages that DESIGN GUIDANCE and DESIGN PATH offer, whose timing may be theirs to choose."""

from collections.abc import Sequence

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.guidance.chains import BODY
from psalm_tui.linkage import Linkage
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.designing.designed_deck import designed_decks
from psalm_tui.synthesis.constraints import TRACER

_NAMES = {"TARGET PATH": [TRACER], "TARGET ANGLE": [BODY], "TARGET POSE": [TRACER, BODY]}


def freely_timed(deck: Deck) -> Deck:
    """The deck with TIMING FREE, and with every other block on the line where it was."""
    if deck.has("TIMING"):
        return deck.edited(deck.document.with_only("TIMING", [["FREE"]]))
    first_line = deck.document.lines[deck.entries[0].line - 1]
    indent = first_line.removesuffix(first_line.lstrip())
    return deck.edited(f"{deck.text}{indent}TIMING    FREE\n")


def decks_for(deck: Deck, step: Entry, linkages: Sequence[tuple[Linkage, Array]], is_free: bool) -> list[Deck | None]:
    """Each linkage with its inputs as a deck, or None if the deck's own POINTS or MASSES do not fit it."""
    if is_free:  # or the new POSITIONS would bind the steps that follow
        deck = deck.edited(deck.document.with_only("TIMING", [["FREE"]]))
    decks = designed_decks(deck, step, [(linkage, inputs.tolist()) for linkage, inputs in linkages], _NAMES)
    return [each if each.has_linkage or each is decks[0] else None for each in decks]
