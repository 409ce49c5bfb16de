"""One page of the results, in the widgets that suit its kind."""

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widget import Widget

from psalm_tui.tui.state.pages import FigurePage, Page, SummaryPage, TablePage
from psalm_tui.tui.widgets.long_table import LongTable
from psalm_tui.tui.widgets.pager import Pager
from psalm_tui.tui.widgets.report_drawing import ReportDrawing
from psalm_tui.tui.widgets.report_figure import ReportFigure

_TEXT_WIDTH = 80
_LEAST_PLOT_WIDTH = 70
_LEAST_BESIDE_TEXT = 38
_LEAST_BESIDE_TABLE = 30


class PageView(Horizontal):
    """The report's drawing stands beside a summary or a table if there is room."""

    def __init__(self) -> None:
        super().__init__()
        self._page: Page | None = None
        self._summary = Pager()
        self._table = LongTable()
        self._figure = ReportFigure()
        self._drawing = ReportDrawing()

    @property
    def has_drawing(self) -> bool:
        return self._drawing.display

    def compose(self) -> ComposeResult:
        yield from (self._summary, self._table, self._figure, self._drawing)

    def show(self, page: Page, width: int) -> None:
        main: Widget = self._drawing
        beside_from = None
        if isinstance(page, SummaryPage):
            main = self._summary
            if page is not self._page:
                self._summary.show(page.lines)
            if width >= _TEXT_WIDTH + _LEAST_BESIDE_TEXT:
                beside_from = max(_TEXT_WIDTH, width // 2)
        elif isinstance(page, TablePage):
            main = self._table
            self._table.page = page
            beside_from = self._width_of_table(page, width)
        elif isinstance(page, FigurePage):
            main = self._figure
            self._figure.figure = page.figure
        self._page = page
        self._drawing.picture = page.picture
        is_beside = bool(page.picture and beside_from)
        for widget in self.children:
            widget.display = widget is main or (widget is self._drawing and is_beside)
            widget.styles.width = beside_from if widget is main and is_beside else "1fr"
        self._drawing.set_class(is_beside, "beside")
        self.screen.set_focus(main if main.can_focus else None)

    def _width_of_table(self, page: TablePage, width: int) -> int | None:
        """With the drawing beside it; None if it is to have the whole width."""
        needed = max(width * 3 // 5, _LEAST_PLOT_WIDTH) if page.plotted else self._table.needed_width
        if needed + _LEAST_BESIDE_TABLE <= width:
            return None if page.wants_picture is False else needed
        return width * 3 // 5 if page.wants_picture else None
