"""What is wrong with the dimensions that a deck names."""

from collections.abc import Iterator

from psalm_tui.deck import Deck, Fault
from psalm_tui.deck.dimension_rows import dimension_of
from psalm_tui.linkage import FRAME, LinkageError, Variation
from psalm_tui.linkage.dimensions import resolve


def dimension_faults(deck: Deck, name: str) -> Iterator[Fault]:
    """The rows of VARY or TOLERANCES that name no dimension, or one that other rows fix."""
    linkage = deck.linkage
    known = {*linkage.points, *linkage.moving_links, FRAME}
    rows = [row for row in deck.rows(name) if row.is_sound and row["dimension"] != "ALL"]
    rows = [row for row in rows if set(dimension_of(row).names) <= known]
    try:
        Variation(linkage, [dimension_of(row) for row in rows])
    except LinkageError as error:
        yield from (
            deck.fault(f"{name}: {fault.cause}", fault.remedy, name, rows[fault.row or 0]) for fault in error.faults
        )
        return
    for row in rows:
        lower, upper, dimension = row.get("lower"), row.get("upper"), dimension_of(row)
        if lower is not None and upper is not None and lower > upper:
            yield deck.fault(
                f"the lower limit, {lower:g}, is above the upper, {upper:g}", "Exchange them", name, row, "lower"
            )
        elif (
            upper is not None
            and upper <= 0 < resolve(linkage, dimension).value
            and set(dimension.names) <= set(linkage.pins)
            and dimension.kind == "LENGTH"
        ):
            yield deck.fault(f"{dimension} must be allowed some length", "Raise its upper limit", name, row, "upper")
