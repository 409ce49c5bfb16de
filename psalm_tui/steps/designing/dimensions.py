"""A designed linkage as the figures that a drawing office needs."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.guidance.chains import BODY, POINTER
from psalm_tui.kinematics.to_sketch import to_sketch
from psalm_tui.linkage import FRAME, Linkage
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Item, Table, degrees
from psalm_tui.steps.designing.designed_deck import designed_decks
from psalm_tui.steps.planar.wording import input_text
from psalm_tui.synthesis.constraints import TRACER

NOTICEABLE = 0.01
"""An error of this share of the task's size earns a warning."""

_NOISE = 1e-11
"""Dimensions below this share of the linkage's size are rounding, and print as 0."""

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


def dimension_items(deck: Deck) -> Iterator[Item]:
    """The lengths within each link, and the points and slides at the first input."""
    linkage = deck.linkage
    unit = deck.units.label("length")
    noise = _NOISE * linkage.size
    shown = set(linkage.points) - {POINTER}  # a link also has a hidden point for each slide
    spans = [
        (link.name, f"{start}-{end}", abs(link.at(start) - link.at(end)))
        for link in linkage.links
        for start, end in combinations([point for point in link.points if point in shown], 2)
    ]
    if spans:
        links, ends, lengths = zip(*spans, strict=True)
        columns = [
            Column("LINK", "", links),
            Column("POINTS", "", ends),
            Column("LENGTH", unit, np.array(lengths), noise),
        ]
        yield Table("LENGTHS", columns)

    sketch = to_sketch(deck.mechanism, float(deck.inputs[0]))
    names = sorted(sketch.joints)
    places = np.array([sketch.joints[name] for name in names])
    columns = [
        Column("POINT", "", names),
        Column("X", unit, places.real, noise),
        Column("Y", unit, places.imag, noise),
        Column("LINKS", "", [" ".join(linkage.holders[name]) for name in names]),
    ]
    yield Table(f"POINTS AT INPUT {input_text(deck, deck.inputs[0])}", columns)
    if sketch.slides:
        yield Facts("SLIDES", [_slide_fact(*slide) for slide in sketch.slides])


def _slide_fact(slider: str, guide: str, point: str, direction: float) -> tuple[str, str]:
    line = f"along the line through {point} at {degrees(direction)} deg"
    if guide != FRAME:  # a moving guide has this direction only at the first input
        line += " there"
    return f"{slider} on {guide}", line
