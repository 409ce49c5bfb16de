"""A picture of something that is offered: a deck's linkage, or a sketch in characters."""

from psalm_tui.deck import Deck
from psalm_tui.tui.lines import Line, text_line
from psalm_tui.tui.state.drawing_view import DrawingView
from psalm_tui.tui.widgets.line_view import LineView


class Preview(LineView):
    _subject: Deck | str = ""
    _caption = ""
    _view = DrawingView()

    def show(self, subject: Deck | str, caption: str = "") -> None:
        self._caption = caption
        if subject is not self._subject:
            self._subject = subject
            self._view = DrawingView()

    def advance(self) -> None:
        """One frame of the linkage's movement."""
        if isinstance(self._subject, Deck):
            self._view.advance(self._subject)
            self.redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        if isinstance(self._subject, str):
            return [text_line(line) for line in self._subject.split("\n")]
        caption = [text_line(self._caption, "title")] if self._caption else []
        drawing = self._view.lines(self._subject, width, height - len(caption), self.app.braille, is_brief=True)
        return [*caption, *drawing]
