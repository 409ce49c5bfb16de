"""Tables of numbers from other files: CSV and its relatives, and workbooks."""

from psalm_tui.deck.tables.headers import Wanted
from psalm_tui.deck.tables.reading import pasted_rows, table_rows, wanted_rows

__all__ = ["Wanted", "pasted_rows", "table_rows", "wanted_rows"]
