"""One line of text being typed."""

from collections.abc import Callable

from textual.validation import ValidationResult, Validator
from textual.widgets import Input

from psalm_tui.deck import DeckError
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.report import safe


class Acceptable(Validator):
    """Text is valid unless `check` refuses it with an EditError or a DeckError."""

    def __init__(self, check: Callable[[str], object]) -> None:
        super().__init__()
        self._check = check

    def validate(self, value: str) -> ValidationResult:
        try:
            self._check(value.strip())
        except (EditError, DeckError) as error:
            return self.failure(str(error))
        return self.success()


class LineInput(Input):
    """Its cursor is steady, so that an idle screen sends nothing. `refusal` is what its validator last said."""

    def __init__(self, text: str = "", validator: Validator | None = None) -> None:
        super().__init__(safe(text), validators=validator, validate_on=["changed"], select_on_focus=False)
        self.cursor_blink = False
        self.refusal = ""

    def on_input_changed(self, event: Input.Changed) -> None:
        failures = event.validation_result.failure_descriptions if event.validation_result else []
        self.refusal = " ".join(failures)
