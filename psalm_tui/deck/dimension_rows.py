"""Dimensions as the rows of VARY and TOLERANCES name them."""

from psalm_tui.deck.reading.records import Record
from psalm_tui.linkage import Dimension


def dimension_of(row: Record) -> Dimension:
    return Dimension(row["dimension"], tuple(row[field.name] for field in row.form if field.is_name))
