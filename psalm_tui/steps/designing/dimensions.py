"""A designed linkage as the figures that a drawing office needs."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.guidance.chains import BODY, POINTER
from psalm_tui.design.guidance.limits import TRACER
from psalm_tui.kinematics.to_sketch import to_sketch
from psalm_tui.linkage import FRAME, Linkage
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Item, Table, degrees
from psalm_tui.steps.designed import designed_decks
from psalm_tui.steps.planar.wording import input_text

_NAMES = {"TARGET PATH": [TRACER], "TARGET ANGLE": [BODY], "TARGET POSE": [TRACER, BODY]}


def freely_timed(deck: Deck) -> Deck:
    """The deck with TIMING FREE, and with every other block on the line where it was."""
    if deck.has("TIMING"):
        return deck.edited(deck.document.with_only("TIMING", [["FREE"]]))
    line = deck.document.lines[deck.entries[0].line - 1]
    return deck.edited(f"{deck.text}{line[: len(line) - len(line.lstrip())]}TIMING    FREE\n")


def decks_for(deck: Deck, step: Entry, linkages: Sequence[tuple[Linkage, Array]], is_free: bool) -> list[Deck | None]:
    """Each linkage with its inputs as a deck, or None if the deck's own POINTS or MASSES do not fit it."""
    if is_free:  # or the new POSITIONS would bind the steps that follow
        deck = deck.edited(deck.document.with_only("TIMING", [["FREE"]]))
    decks = designed_decks(deck, step, [(linkage, inputs.tolist()) for linkage, inputs in linkages], _NAMES)
    return [each if each.has_linkage or each is decks[0] else None for each in decks]


def dimension_items(deck: Deck) -> Iterator[Item]:
    linkage, unit = deck.linkage, deck.units.label("length")
    noise, shown = 1e-11 * linkage.size, [point for point in linkage.points if point != POINTER]
    arcs = [
        (link.name, f"{start}-{end}", abs(link.at(start) - link.at(end)))
        for link in linkage.links
        for start, end in combinations([point for point in link.points if point in shown], 2)
    ]
    if arcs:
        links, ends, lengths = zip(*arcs, strict=True)
        columns = [
            Column("LINK", "", links),
            Column("POINTS", "", ends),
            Column("LENGTH", unit, np.array(lengths), noise),
        ]
        yield Table("LENGTHS", columns)
    sketch = to_sketch(deck.mechanism, float(deck.inputs[0]))
    names = sorted(sketch.joints)
    places = np.array([sketch.joints[name] for name in names])
    holders = [" ".join(linkage.holders[name]) for name in names]
    columns = [Column("POINT", "", names), Column("X", unit, places.real, noise), Column("Y", unit, places.imag, noise)]
    yield Table(f"POINTS AT INPUT {input_text(deck, deck.inputs[0])}", [*columns, Column("LINKS", "", holders)])
    lines = [
        (
            f"{slider} on {guide}",
            f"along the line through {point} at {degrees(way)} deg{'' if guide == FRAME else ' there'}",
        )
        for slider, guide, point, way in sketch.slides
    ]
    if lines:
        yield Facts("SLIDES", lines)
