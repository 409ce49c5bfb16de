"""A picture of something that is offered: a deck's linkage, or a sketch in characters."""

from psalm_tui.deck import Deck
from psalm_tui.tui.lines import Line, text_line
from psalm_tui.tui.state.drawing_view import DrawingView
from psalm_tui.tui.widgets.line_view import LineView


class Preview(LineView):
    _subject: Deck | str = ""
    _view = DrawingView()

    def show(self, subject: Deck | str) -> None:
        if subject is not self._subject:
            self._subject = subject
            self._view = DrawingView()

    def draw(self, width: int, height: int) -> list[Line]:
        if isinstance(self._subject, str):
            return [text_line(line) for line in self._subject.split("\n")]
        return self._view.lines(self._subject, width, height, self.app.braille, is_brief=True)
