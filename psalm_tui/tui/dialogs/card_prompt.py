"""Asking for a card's corrected text."""

from collections.abc import Callable

from psalm_tui.tui.dialogs.prompt import Prompt
from psalm_tui.tui.lines import Line, text_line
from psalm_tui.tui.widgets.card_input import CardInput
from psalm_tui.tui.widgets.card_list import RULER


class CardPrompt(Prompt):
    """The card under a ruler, with the cursor at `column`, counted from 0."""

    MARK = ""

    def __init__(self, question: str, image: str, answer: Callable[[str], object], column: int = 0) -> None:
        super().__init__(question, image, answer)
        self._input = CardInput(image)
        self._column = column

    def with_text(self, text: str) -> "CardPrompt":
        return CardPrompt(self._question, text, self._answer)

    @property
    def text(self) -> str:
        return self._input.value

    def place_cursor(self) -> None:
        self._input.cursor_position = self._column

    def notes(self, width: int) -> list[Line]:
        return [*super().notes(width), text_line(RULER, "dim")]
