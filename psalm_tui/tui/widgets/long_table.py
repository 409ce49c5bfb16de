"""A table of results, of any length, and any of its columns as a plot."""

from typing import ClassVar

import numpy as np
from textual.binding import Binding

from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Plot, Series
from psalm_tui.report.plots import plot_runs
from psalm_tui.report.tables import ColumnText, heading_lines, row_lines
from psalm_tui.report.text import counted
from psalm_tui.tui.lines import Line, scrolled, text_line
from psalm_tui.tui.state.pages import TablePage
from psalm_tui.tui.widgets.row_view import RowView

_GAP = 2
_MOST_PLOTTED = 4000


class LongTable(RowView):
    """Only the rows in view are ever formatted, where a DataTable would measure every cell."""

    BINDINGS: ClassVar = [
        Binding("up", "move(-1)", "row", key_display="Up Down", tooltip="Move through the rows"),
        Binding("tab", "next_quantity(1)", "next", tooltip="Plot the next quantity"),
        Binding("shift+tab", "next_quantity(-1)"),
        Binding("tab", "more_columns", tooltip="Show the columns that do not fit"),
        Binding("shift+tab", "earlier_columns"),
    ]

    page: TablePage | None = None

    @property
    def needed_width(self) -> int:
        return sum(each.width + _GAP for each in self.page.columns) + 1 if self.page else 0

    @property
    def page_rows(self) -> int:
        return len(self.page.table) // 10 + 1 if self.page and self.page.plotted else super().page_rows

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        is_plot = bool(self.page and self.page.plotted)
        return {"next_quantity": is_plot, "more_columns": not is_plot}.get(action, True)

    def action_move(self, rows: int) -> None:
        if page := self.page:
            page.go_to(page.row + rows)

    def action_next_quantity(self, steps: int) -> None:
        if page := self.page:
            page.plotted = page.quantities[(page.quantities.index(page.plotted) + steps) % len(page.quantities)]

    def action_more_columns(self) -> None:
        if page := self.page:
            beyond = page.first_column + len(_columns_in_view(page, self.size.width)) - 1
            page.first_column = beyond if beyond < len(page.columns) else 1

    def action_earlier_columns(self) -> None:
        if page := self.page:
            page.first_column = max(page.first_column - 1, 1)

    def draw(self, width: int, height: int) -> list[Line]:
        if not (page := self.page):
            return []
        return _plot(page, width, height, self.app.braille) if page.plotted else _rows(page, width, height)


def _columns_in_view(page: TablePage, width: int) -> list[ColumnText]:
    """The first column, which names the rows, and as many more as fit."""
    columns = [page.columns[0]]
    for column in page.columns[page.first_column :]:
        if len(columns) > 1 and sum(each.width + _GAP for each in columns) + column.width + 1 > width:
            break
        columns.append(column)
    return columns


def _rows(page: TablePage, width: int, height: int) -> list[Line]:
    columns = _columns_in_view(page, width)
    lines = [text_line(f" {line}", "title") for line in heading_lines(columns)]
    if hidden := len(page.columns) - len(columns):
        lines.insert(0, text_line(f" {counted(hidden, 'more column')}: press Tab", "warning"))
    room = max(height - len(lines), 1)
    page.top = scrolled(page.top, page.row, page.row, room, len(page.table))
    for row, text in enumerate(row_lines(columns, page.top, page.top + room), page.top):
        lines.append(text_line(f">{text}", "cursor") if row == page.row else text_line(f" {text}"))
    return lines


def _plot(page: TablePage, width: int, height: int, braille: bool) -> list[Line]:
    across = page.table.columns[0]
    up = page.table.columns[page.plotted]
    x = np.asarray(across.values)
    y = np.where(np.abs(up.values) <= up.noise, 0.0, up.values)
    rows = outline(y)
    plot = Plot("", _label(across), _label(up), [Series(up.name, x[rows], y[rows])])
    return plot_runs(plot, width, height, braille, float(x[page.row]))


def _label(column: Column) -> str:
    return f"{column.name}, {column.unit}" if column.unit else column.name


def outline(values: Array) -> Array:
    """The rows that keep a long curve's shape: each stretch's least and greatest, so that no spike is lost."""
    size = len(values) // _MOST_PLOTTED + 1
    stretches = np.pad(values.astype(float), (0, -len(values) % size), "edge").reshape(-1, size)
    starts = size * np.arange(len(stretches))
    rows = np.union1d(starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1))
    return np.asarray(rows[rows < len(values)])
