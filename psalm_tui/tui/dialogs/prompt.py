"""Asking for a line of text."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Container, Horizontal
from textual.widgets import Label

from psalm_tui.deck import DeckError
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.tui.dialogs.dialog import Dialog
from psalm_tui.tui.lines import Line, wrapped
from psalm_tui.tui.widgets.key_footer import KeyFooter
from psalm_tui.tui.widgets.line_input import Acceptable, LineInput
from psalm_tui.tui.widgets.text_lines import TextLines
from psalm_tui.tui.widgets.title_bar import TitleBar


class Prompt(Dialog):
    """Asks below the screen that it came from. An answer that is refused stays to be corrected.

    `check` may refuse the text while it is typed, and must change nothing.
    """

    MARK = "> "
    AUTO_FOCUS = "LineInput"
    BINDINGS: ClassVar = [Binding("enter", "accept", "accept", priority=True)]

    def __init__(
        self, question: str, text: str, answer: Callable[[str], object], check: Callable[[str], object] | None = None
    ) -> None:
        super().__init__()
        self.title = self.title or self.app.screen.title
        self._question = question
        self._answer = answer
        self._input = LineInput(text, Acceptable(check) if check else None)

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Container(id="body"):
            yield from self.compose_body()
        yield TextLines(id="notes")
        with Horizontal(classes="entry"):
            yield Label(self.MARK)
            yield self._input
        yield KeyFooter()

    @property
    def text(self) -> str:
        return self._input.value.strip()

    def on_mount(self) -> None:
        self.place_cursor()

    def place_cursor(self) -> None:
        self._input.select_all()

    def notes(self, width: int) -> list[Line]:
        return [*wrapped(self._input.refusal, width, "fault")[:3], *wrapped(self._question, width, "title")]

    def action_accept(self) -> None:
        self.dismiss()
        self.app.call_later(self.app.attempt, self._give_answer)

    def _give_answer(self) -> None:
        try:
            self._answer(self.text)
        except (EditError, DeckError) as error:
            again = self.with_text(self._input.value)
            self.app.push_screen(again)
            again.call_later(again.refuse, str(error))

    def with_text(self, text: str) -> "Prompt":
        """The same question, to be asked again."""
        return Prompt(self._question, text, self._answer)

    def refuse(self, reason: str) -> None:
        self._input.action_end()
        self.app.say(reason, "fault")
