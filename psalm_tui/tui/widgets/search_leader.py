"""The best linkage so far, while a search runs."""

import numpy as np

from psalm_tui.report import overlay_shapes
from psalm_tui.report.canvas import Canvas, Window
from psalm_tui.report.drawings import draw, scale_bar
from psalm_tui.steps.planar.previews import leader_drawing
from psalm_tui.tui.lines import Line, text_line
from psalm_tui.tui.widgets.line_view import LineView


class SearchLeader(LineView):
    def draw(self, width: int, height: int) -> list[Line]:
        run = self.app.opened.run
        if not run or not run.leading or not (drawing := leader_drawing(run.result.deck, run.leading)):
            return []
        window = Window.around(overlay_shapes.extent(drawing, np.array([0])), width, height - 2)
        canvas = Canvas(width, height - 2, window, self.app.braille)
        draw(canvas, drawing, 0)
        heading = [("BEST SO FAR", "title"), (", not yet verified", "dim")]
        return [heading, *canvas.runs(), text_line(scale_bar(canvas, drawing.unit), "dim")]
