"""The links on which a deck's springs bear. At a pin, that decides which link the pin's force passes through."""

from collections.abc import Callable, Iterator
from itertools import count

from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.reading.records import Record
from psalm_tui.linkage import FRAME, Linkage

ENDS = ("p", "q")
"""The fields of a SPRING row that name its ends. Each has another, such as `p-link`, for its seat."""


def springs_of(deck: Deck) -> list[Record]:
    """The sound SPRING rows whose ends are points of the linkage, and of any links that they name."""

    def fits(row: Record, end: str) -> bool:
        holders = deck.linkage.holders
        return row[end] in holders and seat_of(deck, row, end) in holders[row[end]]

    rows = [row for row in deck.rows("LOADS") if row.is_sound and row["load"] == "SPRING"]
    return [row for row in rows if all(fits(row, end) for end in ENDS)]


def default_seat(linkage: Linkage, point: str) -> str:
    """The frame if it holds the point, or else the first link that does. So it depends on how the deck is written."""
    holders = linkage.holders[point]
    return FRAME if FRAME in holders else holders[0]


def seat_of(deck: Deck, row: Record, end: str) -> str:
    """The link on which one of the ENDS of a spring bears."""
    return str(row[f"{end}-link"] or default_seat(deck.linkage, row[end]))


def seats_of(deck: Deck, row: Record) -> tuple[str, str]:
    """The links on which the two ends of a spring bear."""
    return seat_of(deck, row, "p"), seat_of(deck, row, "q")


def unstated_ends(deck: Deck) -> Iterator[tuple[Record, str]]:
    """Each row and end that is at a pin between moving links, and does not say which of them it bears on."""
    for row in springs_of(deck):
        for end in ENDS:
            holders = deck.linkage.holders[row[end]]
            if len(holders) > 1 and FRAME not in holders and not row[f"{end}-link"]:
                yield row, end


def with_seats_stated(deck: Deck) -> Deck:
    """The deck with every spring's link written out where it could change with the order of the links."""
    rows = [row for row, _ in unstated_ends(deck)]
    return deck.edited(_rewritten(deck, rows, lambda row, cells: [*_without_seats(row, cells), *seats_of(deck, row)]))


def with_seats_as_points(deck: Deck) -> Deck:
    """The same springs, for cards, which cannot name a seat: each hangs from a point of its link, on the pin."""
    taken = {name.upper() for name in (*deck.linkage.holders, *deck.linkage.moving_links)}
    unused = (name for number in count(1) if (name := f"SEAT{number}") not in taken)
    points: list[list[str]] = []

    def rehung(row: Record, cells: list[str]) -> list[str]:
        cells = _without_seats(row, cells)
        for end, link in zip(ENDS, seats_of(deck, row), strict=True):
            if link != default_seat(deck.linkage, row[end]):
                points.append([next(unused), link, row[end], "0", "0"])
                cells[row.columns[end] - row.columns["load"]] = points[-1][0]
        return cells

    document = _rewritten(deck, [row for row in springs_of(deck) if row["p-link"] or row["q-link"]], rehung)
    if points:
        document = document.with_block("POINTS", points, occurrence=len(document.named("POINTS")))
    return deck.edited(document)


def _without_seats(row: Record, cells: list[str]) -> list[str]:
    return cells[: row.columns["free-length"] - row.columns["load"] + 1]


def _rewritten(deck: Deck, rows: list[Record], change: Callable[[Record, list[str]], list[str]]) -> Document:
    """With new cells for these rows of LOADS."""
    document = deck.document
    by_line = {row.line: row for row in rows}
    for occurrence, block in enumerate(deck.document.named("LOADS")):
        cells = [
            change(by_line[row.line], list(row.cells)) if row.line in by_line else row.cells
            for row in block.filled_rows
        ]
        document = document.with_block("LOADS", cells, occurrence=occurrence)
    return document
