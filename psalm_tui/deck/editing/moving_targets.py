"""Moving, turning, adding and removing the targets that have a place in the plane."""

from collections.abc import Mapping

from psalm_tui.deck.cells import EMPTY, number, spelled
from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.reading.entries import Entry
from psalm_tui.deck.reading.records import Record

_DECIMALS = 10
"""Enough for any target, and few enough to drop the noise of an addition."""


def placed_targets(deck: Deck) -> list[Entry]:
    """The blocks of TARGET PATH and TARGET POSE. A `block` below counts among these, and a `row` within it."""
    return [entry for entry in deck.entries if entry.name in ("TARGET PATH", "TARGET POSE")]


def with_target_moved(deck: Deck, block: int, row: int, to: complex, turn: float = 0.0) -> Document:
    """The target at another place. A pose is also turned by `turn` degrees, anticlockwise."""
    entry = placed_targets(deck)[block]
    rows = _rows(entry)
    old = entry.rows[row]
    new = {"x": to.real, "y": to.imag}
    if turn:
        if old.get("angle") is None:
            raise EditError("This target has no angle to turn. A row of TARGET POSE has one.")
        new["angle"] = old["angle"] + turn
    rows[row] = _cells(old, new)
    return _written(deck, entry, rows)


def with_target_added(deck: Deck, at: complex, after: tuple[int, int] | None = None, point: str = "") -> Document:
    """A new target, after this block and row or else the last. With none yet, it starts a TARGET PATH of `point`."""
    entries = placed_targets(deck)
    if not entries:
        return deck.document.with_block(
            "TARGET PATH", [[_spelled(at.real), _spelled(at.imag)]], [point] if point else []
        )
    block, row = after or (len(entries) - 1, len(entries[-1].rows) - 1)
    entry = entries[block]
    rows = _rows(entry)
    if rows:
        rows.insert(row + 1, _cells(entry.rows[row], {"x": at.real, "y": at.imag}))
    else:
        rows = [[_spelled(at.real), _spelled(at.imag), "0"][: len(entry.keyword.forms[0])]]
    return _written(deck, entry, rows)


def without_target(deck: Deck, block: int, row: int) -> Document:
    """The block goes too, if this was its only row."""
    entry = placed_targets(deck)[block]
    rows = _rows(entry)
    del rows[row]
    return _written(deck, entry, rows)


def _spelled(value: float) -> str:
    return spelled(round(value, _DECIMALS))


def _rows(entry: Entry) -> list[list[str]]:
    if entry.rows and not entry.is_sound:
        raise EditError(f"{entry.name} has a fault. Mend it in the form first.")
    return [_cells(row, {}) for row in entry.rows]


def _cells(row: Record, changes: Mapping[str, float]) -> list[str]:
    """A value keeps its spelling unless it changes, or had its unit from a heading."""
    typed = {field.name: cell.value for field, cell in row.cells}
    cells = []
    for field in row.form:
        value = changes.get(field.name, row[field.name])
        text = typed.get(field.name)
        if value is None:
            cells.append(EMPTY)
        elif value == row[field.name] and isinstance(text, str) and number(text) in (value, None):
            cells.append(text)
        else:
            cells.append(_spelled(value))
    return cells


def _written(deck: Deck, entry: Entry, rows: list[list[str]]) -> Document:
    """A table from a file is written into the deck, since the file is not ours to change."""
    occurrence = next(index for index, each in enumerate(deck.all(entry.name)) if each is entry)
    if not rows:
        return deck.document.without(entry.name, occurrence)
    head = [entry.head[field.name] for field in entry.keyword.head if entry.head.get(field.name)]
    document = deck.document.with_block(entry.name, rows, head, occurrence)
    if entry.file:
        return document.with_comment_above(entry.name, f"The rows of {entry.file}, as edited.", occurrence)
    return document
