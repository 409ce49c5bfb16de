"""Moving the blocks that hold values of the input: POSITIONS, TRAVEL, measures and the tables of varying loads."""

from collections.abc import Sequence

import numpy as np

from psalm_tui.deck.cells import spelled
from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.keywords.measures import MEASURE_KEYWORDS
from psalm_tui.deck.loads import VARYING
from psalm_tui.deck.reading.records import Record

_INPUT_DECIMALS = 12
"""Enough for any input, and few enough to drop the noise of an addition."""


def shifted(value: float, shift: float) -> float:
    """An input moved along, without rounding noise."""
    return round(float(value + shift), _INPUT_DECIMALS)


def retimed(deck: Deck, positions: Sequence[float], period: float) -> tuple[Deck, list[float]]:
    """The deck with its TRAVEL ready for these new POSITIONS; and the positions, less any needless turns.

    `period` is the input after which the motion repeats, or 0 for a ram. Positions that a step has only shifted
    take TRAVEL with them. Under free timing TRAVEL stays, and they take the turn that lies within it.
    """
    typed = deck.values("POSITIONS")
    values = np.array(positions, float)
    is_free = deck.record("TIMING")["timing"] == "FREE"
    if period and list(positions) != typed:
        travel = deck.record("TRAVEL") if is_free else None
        surplus = (values.min() + values.max() - travel["start"] - travel["end"]) / 2 if travel else values[0]
        values -= period * np.ceil(surplus / period - 0.5)
    if not is_free:
        deck = deck.edited(with_shifted_travel(deck.document, deck, values[0] - typed[0]))
    return deck, values.tolist()


def with_shifted_travel(document: Document, deck: Deck, shift: float) -> Document:
    """The document with the deck's TRAVEL, if it has one, moved along by `shift`, in the input's unit."""
    travel = deck.record("TRAVEL")
    if not travel or not shift:
        return document
    return document.with_only("TRAVEL", [[spelled(shifted(travel[end], shift)) for end in ("start", "end")]])


def with_shifted_measures(document: Document, deck: Deck, shift: float) -> Document:
    """The document with each BETWEEN of the deck's measures moved along by `shift`, in the input's unit."""

    def cells(row: Record) -> list[str]:
        moved = row | {end: shifted(row[end], shift) for end in ("from", "to") if end in row}
        return [spelled(moved[field.name]) if field.is_numeric else row[field.name] for field in row.form]

    for name in MEASURE_KEYWORDS:
        for occurrence, entry in enumerate(deck.all(name)):
            rows = entry.rows or [entry.head]
            if entry.is_sound and any("between" in row for row in rows):
                document = document.with_block(name, list(map(cells, rows)), (), occurrence)
    return document


def with_shifted_loads(document: Document, deck: Deck, shift: float) -> Document:
    """The document with the inputs of the deck's varying loads moved along by `shift`, in the input's unit.

    A table from a file is written into the deck, since the file is not ours to change.
    """
    if not shift:
        return document
    for name in VARYING:
        for occurrence, entry in enumerate(deck.all(name)):
            if not entry.is_sound:
                continue
            head = [entry.head[field.name] for field in entry.keyword.head]
            moved = (row | {"input": shifted(row["input"], shift)} for row in entry.rows)
            rows = [[spelled(row[field.name]) for field in entry.keyword.forms[0]] for row in moved]
            document = document.with_block(name, rows, head, occurrence)
            if entry.file:
                comment = f"The rows of {entry.file}, with the travel counted from the ram's drawn position."
                document = document.with_comment_above(name, comment, occurrence)
    return document
