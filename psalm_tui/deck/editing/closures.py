"""Flipping a dyad to its other way of closing."""

from dataclasses import replace

from psalm_tui.deck.cells import plain
from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.editing.arrays import loop_cells, with_loops
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.writing import with_linkage
from psalm_tui.kinematics.to_loops import to_loops
from psalm_tui.linkage import listed

_OPPOSITE = {"+": "-", "-": "+"}


def closure_names(deck: Deck) -> dict[int, str]:
    """What can be flipped, by its number: that of its loop, or in a sketch that of its dyad."""
    if not deck.has_linkage:
        raise EditError("There is no sound linkage to flip. Mend its faults first.")
    if deck.linkage.loops:
        names = {row: f"loop {row + 1}" for row, sign in enumerate(_signs(deck)) if sign}
    else:
        names = {index: listed(closure.links) for index, closure in enumerate(deck.linkage.closures)}
    if not names:
        raise EditError("No dyad of this linkage has two closures. A larger group is assembled as it is drawn.")
    return names


def _signs(deck: Deck) -> list[int | None]:
    return list(to_loops(deck.mechanism, deck.linkage.assembly.input)[0].closures)


def flipped(deck: Deck, number: int) -> Document:
    """The document with one of `closure_names` closing the other way."""
    if deck.linkage.loops:
        loops = loop_cells(deck.document)
        loop = loops[number]
        loop.closure = _OPPOSITE.get(plain(loop.closure)) or ("-" if _signs(deck)[number] == 1 else "+")
        return with_loops(deck.document, loops)
    closures = list(deck.linkage.closures)
    closures[number] = replace(closures[number], sign=-closures[number].sign)
    return with_linkage(deck, replace(deck.linkage, closures=tuple(closures))).document
