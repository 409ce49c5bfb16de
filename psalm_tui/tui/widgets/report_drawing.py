"""The drawing of a step's report, at any of its positions."""

from typing import ClassVar

from textual.binding import Binding

from psalm_tui.report import figure
from psalm_tui.report.canvas import Canvas, Window
from psalm_tui.report.drawings import draw, scale_bar
from psalm_tui.tui.lines import Line
from psalm_tui.tui.state.pages import Picture
from psalm_tui.tui.widgets.row_view import RowView


class ReportDrawing(RowView):
    BINDINGS: ClassVar = [
        Binding("up", "move(-1)", "position", key_display="Up Down", tooltip="Move to another position")
    ]

    picture: Picture | None = None

    @property
    def page_rows(self) -> int:
        return len(self.picture or ()) // 10 + 1

    def action_move(self, rows: int) -> None:
        if self.picture:
            self.picture.index = min(max(self.picture.index + rows, 0), len(self.picture) - 1)

    def draw(self, width: int, height: int) -> list[Line]:
        if not self.picture:
            return []
        drawing, index = self.picture.drawing, self.picture.index
        canvas = Canvas(width, height - 1, Window.around(self.picture.extent, width, height - 1), self.app.braille)
        draw(canvas, drawing, index)
        unit = drawing.motion.linkage.drive.unit(drawing.unit)
        at = (f"input {figure(drawing.motion.inputs[index])} {unit}  ", "title")
        scale = (scale_bar(canvas, drawing.unit), "dim") if drawing.motion.closes[index] else ("OPEN", "fault")
        return [*canvas.runs(), [at, scale]]
