"""A few lines of text with roles."""

from collections.abc import Sequence

from textual import getters
from textual.widgets import Static

from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.lines import Line
from psalm_tui.tui.styles import content_of


class TextLines(Static):
    """Sends the terminal nothing unless its lines have changed."""

    app = getters.app(BaseApp)
    _shown: Sequence[Line] = ()

    def show(self, lines: Sequence[Line]) -> None:
        if lines != self._shown:
            self.update(content_of(lines), layout=len(lines) != len(self._shown))
            self._shown = lines
