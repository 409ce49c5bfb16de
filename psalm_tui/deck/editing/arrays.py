"""Adding and removing loops and arcs, with all the arrays kept in step."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import chain, count
from string import ascii_uppercase

from psalm_tui.deck.cells import EMPTY, number_and_unit, spelled, spelled_with
from psalm_tui.deck.checks.references import defined_names
from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.grids import array_of
from psalm_tui.deck.keywords import Kind
from psalm_tui.kinematics.to_loops import arc_direction
from psalm_tui.linkage.loop_rules import GUIDE_AFTER, GUIDE_BEFORE

ARRAYS = ("LOOPS", "LINKS", "LENGTHS", "ANGLES")


@dataclass
class ArcCells:
    """One arc's cell in each of the arrays."""

    joint: str
    link: str
    length: str = EMPTY
    angle: str = EMPTY


@dataclass
class LoopCells:
    """One loop's arcs, and its cell in CLOSURES."""

    arcs: list[ArcCells]
    closure: str = EMPTY


def loop_cells(document: Document) -> list[LoopCells]:
    """The arrays loop by loop. Cells that an array lacks are dots."""
    arrays = [array_of(document, name) for name in ARRAYS]
    closures = [sign for row in array_of(document, "CLOSURES") for sign in row]
    loops = []
    for row in range(max(len(closures), *map(len, arrays))):
        rows = [array[row] if row < len(array) else [] for array in arrays]
        arcs = [ArcCells(*(_cell_at(each, k) for each in rows)) for k in range(max(map(len, rows)))]
        loops.append(LoopCells(arcs, _cell_at(closures, row)))
    return loops


def _cell_at(cells: list[str], index: int) -> str:
    return cells[index] if index < len(cells) else EMPTY


def with_loops(document: Document, loops: list[LoopCells]) -> Document:
    """The inverse of `loop_cells`. An array that has not changed keeps its spelling."""
    for name, part in zip(ARRAYS, ("joint", "link", "length", "angle"), strict=True):
        rows = [[getattr(arc, part) for arc in loop.arcs] for loop in loops if loop.arcs]
        is_needed = name != "ANGLES" or document.named(name) or any(cell != EMPTY for row in rows for cell in row)
        if is_needed and rows != array_of(document, name):
            document = document.with_only(name, rows)
    return document.with_only("CLOSURES", [[loop.closure for loop in loops]] if loops else [])


def fresh_points(deck: Deck) -> Iterator[str]:
    """Names that the deck does not use yet."""
    taken = set(defined_names(deck)[Kind.PART])
    names = (f"{letter}{lap or ''}" for lap in count() for letter in ascii_uppercase)
    return (name for name in names if name not in taken)


def fresh_link(name: str, taken: Container[str]) -> str:
    """The name, numbered from 2 if it is taken."""
    names = chain([name], (f"{name}{number}" for number in count(2)))
    return next(each for each in names if each not in taken)


def without_loop(document: Document, loop: int) -> Document:
    """Remove a loop, counted from 0, from every array."""
    loops = loop_cells(document)
    del loops[loop]
    return with_loops(document, loops)


def without_arc(document: Document, loop: int, arc: int) -> Document:
    """Remove an arc of a loop, both counted from 0, from every array."""
    loops = loop_cells(document)
    if len(loops[loop].arcs) < 2:
        raise EditError("This is the loop's only arc. Remove the loop instead.")
    del loops[loop].arcs[arc]
    return with_loops(document, loops)


def with_arc_added(deck: Deck, loop: int, arc: int) -> Document:
    """Divide an arc at a new joint, so that the linkage moves as before. One with no length gets a part of none."""
    loops = loop_cells(deck.document)
    arcs = loops[loop].arcs
    old = arcs[arc]
    joint = next(fresh_points(deck))
    angle = old.angle
    if deck.has_linkage and angle == EMPTY:
        angle = spelled(round(arc_direction(deck.linkage, deck.linkage.loops[loop], arc), 10) % 360)
    if length := number_and_unit(old.length):
        half = spelled_with(length[0] / 2, length[1])
        parts = [(half, angle), (half, angle)]
    else:
        parts = [("0", angle), (old.length, angle if old.length in (GUIDE_BEFORE, GUIDE_AFTER) else old.angle)]
        if old.length == GUIDE_BEFORE or _slides_on_previous(deck, loop, arc):
            parts.reverse()
    arcs[arc : arc + 1] = [ArcCells(old.joint, old.link, *parts[0]), ArcCells(joint, old.link, *parts[1])]
    document = with_loops(deck.document, loops)
    if deck.has_linkage and not deck.edited(document).has_linkage:
        cause = "the frame's pivot or a later loop depends on its being whole"
        raise EditError(f"This arc cannot be divided, because {cause}. A further point can go in POINTS.")
    return document


def _slides_on_previous(deck: Deck, loop: int, arc: int) -> bool:
    """Whether the arc starts on its guide, as one that is known from an earlier loop may."""
    if not deck.has_linkage:
        return False
    start, end = deck.linkage.loops[loop].ends(arc)
    return any((slide.origin, slide.point) == (start, end) for slide in deck.linkage.slides)
