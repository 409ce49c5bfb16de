"""Putting a ram between two points of a sketch."""

import cmath
import math
from itertools import count

from psalm_tui.deck.cells import EMPTY, spelled
from psalm_tui.deck.checks.references import defined_names
from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.keywords import Kind

_IN_LINE = 1e-6
"""A ram runs from pin to pin if its direction is within this many radians of theirs."""
_TRIAL_STEPS = 5
"""Each way, over a tenth of the ram's length."""


def drawn_points(deck: Deck) -> dict[str, complex]:
    """The sketch's points as x + iy."""
    return {row["name"]: complex(row["x"], row["y"]) for row in deck.rows("JOINTS") if row.is_sound}


def with_ram(deck: Deck, foot: str, eye: str) -> Document:
    """A cylinder pinned at `foot` and a rod at `eye`, sliding along the line between them.

    If the sketch has no input yet, the ram becomes it, with a trial travel of a tenth of its length each way.
    """
    points = drawn_points(deck)
    length, direction = cmath.polar(points[eye] - points[foot])
    if not length:
        raise EditError(f"{foot} and {eye} are at the same place, so a ram between them has no direction.")
    taken = {name.upper() for name in defined_names(deck)[Kind.PART]}
    pairs = ((f"CYLINDER{number or ''}", f"ROD{number or ''}") for number in count() if number != 1)
    cylinder, rod = next(pair for pair in pairs if taken.isdisjoint(pair))
    document = deck.document
    document = document.with_only("MEMBERS", [*document.cells("MEMBERS"), [cylinder, foot], [rod, eye]])
    slide = [rod, cylinder, eye, spelled(math.degrees(direction))]
    document = document.with_only("SLIDES", [*document.cells("SLIDES"), slide])
    if any(cell != EMPTY for row in document.cells("DRIVE") for cell in row):
        return document
    document = document.with_block("DRIVE", [[rod]])
    if deck.has("POSITIONS"):
        return document
    step = float(f"{length / 10 / _TRIAL_STEPS:.1g}")
    travel = _TRIAL_STEPS * step
    return document.with_block("POSITIONS", [f"{-travel:g} TO {travel:g} BY {step:g}".split()])


def kept_in_line(deck: Deck, document: Document) -> Document:
    """An edit of `deck` that may have moved a ram's pins, with each ram that ran from pin to pin still doing so."""
    members = deck.document.cells("MEMBERS")
    feet = {row[0].upper(): row[1].upper() for row in members if len(row) == 2}
    slides = document.cells("SLIDES")
    if not feet or not slides or document.cells("JOINTS") == deck.document.cells("JOINTS"):
        return document
    before, after = (
        {name.upper(): at for name, at in drawn_points(each).items()} for each in (deck, deck.edited(document))
    )
    for cells, row in zip(slides, deck.rows("SLIDES"), strict=False):
        if not row.is_sound or len(cells) < 4:
            continue
        foot = feet.get(cells[1].upper(), "")
        eye = cells[2].upper()
        if {foot, eye} <= before.keys() & after.keys():
            old, new = before[eye] - before[foot], after[eye] - after[foot]
            aside = old * cmath.rect(1, -math.radians(row["direction"]))
            if old and new and new != old and abs(aside.imag) < _IN_LINE * abs(old):
                direction = spelled(math.degrees(cmath.phase(new if aside.real > 0 else -new)))
                # The old direction's unit goes with it.
                cells[3:] = [direction, *(cells[-1:] if row["origin"] else [])]
    return document.with_only("SLIDES", slides)
