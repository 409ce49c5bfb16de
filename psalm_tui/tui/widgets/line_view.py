"""The base of our own widgets, which draw themselves to fit their size."""

from rich.segment import Segment
from textual import getters
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.lines import Line, cropped, filled
from psalm_tui.tui.styles import style_of

_LEAST_SIZE = Size(16, 3)


class LineView(Widget):
    """A subclass gives `draw`. Only the lines that have changed are sent to the terminal."""

    app = getters.app(BaseApp)
    _drawn: tuple[Line, ...] = ()
    _drawn_size = Size()

    def draw(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def redraw(self) -> None:
        before = self._drawn
        self._draw()
        for row, line in enumerate(self._drawn):
            if row >= len(before) or line != before[row]:
                self.refresh(Region(0, row, self.size.width, 1))

    def _draw(self) -> None:
        width, height = self._drawn_size = self.size
        lines: list[Line] = []
        if self.display and width >= _LEAST_SIZE.width and height >= _LEAST_SIZE.height:
            try:
                lines = self.draw(width, height)
            except Exception as error:  # noqa: BLE001 - the user must still be able to save
                self.app.call_later(self.app.retreat, self.screen, error)
        self._drawn = tuple(filled(lines, height))

    def render_line(self, y: int) -> Strip:
        if self.size != self._drawn_size:
            self._draw()
        runs = cropped(self._drawn[y] if y < len(self._drawn) else [], self.size.width)
        return Strip([Segment(text, style_of(role).rich_style) for text, role in runs], self.size.width)
