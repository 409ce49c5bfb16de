"""A plot or a chart of a step's report."""

from psalm_tui.report import Chart, Plot
from psalm_tui.report.plots import chart_runs, plot_runs
from psalm_tui.tui.lines import Line
from psalm_tui.tui.widgets.line_view import LineView


class ReportFigure(LineView):
    figure: Plot | Chart | None = None

    def draw(self, width: int, height: int) -> list[Line]:
        if isinstance(self.figure, Plot):
            return plot_runs(self.figure, width, height, self.app.braille)
        return chart_runs(self.figure, width, height) if self.figure else []
