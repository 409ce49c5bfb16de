"""A study's plot or map, with a cursor on one design."""

from typing import ClassVar

from textual.binding import Binding

from psalm_tui.report import Chart
from psalm_tui.report.plots import chart_runs, plot_runs
from psalm_tui.tui.lines import Line
from psalm_tui.tui.state.pages import FigurePage
from psalm_tui.tui.widgets.line_view import LineView

_STRIDES = 10
"""So many strides cross the figure."""


class StudyFigure(LineView, can_focus=True):
    """Left and Right turn the pages, except on a map. So on a plot, Up and Down move the cursor."""

    BINDINGS: ClassVar = [
        Binding("up", "move(-1, 1)", "design", key_display="Up Down", tooltip="Move to another design"),
        Binding("down", "move(-1, -1)"),
        Binding("left", "move(0, -1)", "across", key_display="Left Right", tooltip="Move across the map"),
        Binding("right", "move(0, 1)"),
        Binding("pageup", "stride(-1, 1)", tooltip="Move a tenth of the way up; PgDn, Home and End go the other ways"),
        Binding("pagedown", "stride(-1, -1)"),
        Binding("home", "stride(0, -1)"),
        Binding("end", "stride(0, 1)"),
    ]

    page: FigurePage | None = None

    def action_move(self, axis: int, steps: int) -> None:
        if self.page and self.page.cursor:
            self.page.cursor.move(axis, steps)

    def action_stride(self, axis: int, way: int) -> None:
        if self.page and self.page.cursor:
            self.action_move(axis, way * max(self.page.cursor.study.task.shape[axis] // _STRIDES, 1))

    def draw(self, width: int, height: int) -> list[Line]:
        if not self.page or not self.page.cursor:
            return []
        figure, values = self.page.figure, self.page.cursor.values
        if isinstance(figure, Chart):
            return chart_runs(figure, width, height, complex(values[0], values[1]))
        return plot_runs(figure, width, height, self.app.braille, values[0])
