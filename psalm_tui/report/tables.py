"""A table as aligned text. Rows are formatted only when asked for, so a long table costs nothing to open."""

from collections.abc import Iterator, Sequence

import numpy as np

from psalm_tui.report.model import Column, Table
from psalm_tui.report.text import formatted, number_format, safe, width_of

_GAP = "  "
_ROWS_AT_ONCE = 5000
"""A long table is formatted in pieces, to bound the memory that it takes."""


class ColumnText:
    """One column's width and format. Numbers are set to the right and words to the left."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.heading = [safe(column.name), safe(column.unit)]
        values = column.values
        if isinstance(values, np.ndarray):
            self._spec = number_format(values, column.noise)
            finite = values[np.isfinite(values)]
            widest = formatted(np.array([finite.min(), finite.max()] if finite.size else []), self._spec, column.noise)
        else:
            widest = list(map(safe, values))
        self.width = max(1, *map(width_of, [*widest, *self.heading]))

    def cells(self, start: int, stop: int) -> list[str]:
        """The rows from `start` up to `stop`, each padded to the width."""
        values = self.column.values[start:stop]
        if isinstance(values, np.ndarray):
            return [text.rjust(self.width) for text in formatted(values, self._spec, self.column.noise)]
        return [self.padded(safe(text)) for text in values]

    def padded(self, text: str) -> str:
        spaces = " " * (self.width - width_of(text))
        return spaces + text if isinstance(self.column.values, np.ndarray) else text + spaces


def heading_lines(columns: Sequence[ColumnText]) -> list[str]:
    """The names, the units if there are any, and a rule."""
    lines = [_GAP.join(column.padded(column.heading[k]) for column in columns).rstrip() for k in (0, 1)]
    return [*filter(None, lines), _GAP.join("-" * column.width for column in columns)]


def row_lines(columns: Sequence[ColumnText], start: int, stop: int) -> list[str]:
    """The rows from `start` up to `stop`, one a line."""
    cells = [column.cells(start, stop) for column in columns]
    return [_GAP.join(row).rstrip() for row in zip(*cells, strict=True)]


def table_lines(table: Table, width: int) -> Iterator[str]:
    """The table in as many parts as the width needs, each starting with the columns that name the rows."""
    columns = list(map(ColumnText, table.columns))
    parts = [columns[: table.keys]]
    for column in columns[table.keys :]:
        if len(parts[-1]) > table.keys and sum(each.width + len(_GAP) for each in parts[-1]) + column.width > width:
            parts.append(columns[: table.keys])
        parts[-1].append(column)
    for index, part in enumerate(parts):
        if index:
            yield ""
        yield from heading_lines(part)
        for start in range(0, len(table), _ROWS_AT_ONCE):
            yield from row_lines(part, start, start + _ROWS_AT_ONCE)
