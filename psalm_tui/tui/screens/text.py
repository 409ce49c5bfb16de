"""The same deck as text."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding

from psalm_tui.deck import Document, Fault
from psalm_tui.deck.editing.grids import place_of
from psalm_tui.manual import keyword_source
from psalm_tui.tui.commands import files
from psalm_tui.tui.dialogs.help import Help
from psalm_tui.tui.framed_screen import FramedScreen
from psalm_tui.tui.lines import Line, wrapped
from psalm_tui.tui.widgets.deck_text import DeckText
from psalm_tui.tui.widgets.linkage_view import LinkageView

_WIDTH_FOR_DRAWING = 118
_LEAST_TEXT_WIDTH = 72


class TextScreen(FramedScreen):
    """Every key goes straight into the deck, so the text, the form and the drawing never differ."""

    TITLE = "TEXT"
    HELP = "Type the deck as in any editor. Ctrl+K cuts to the end of the line, and Ctrl+U to its start."
    AUTO_FOCUS = "DeckText"
    BINDINGS: ClassVar = [
        Binding("escape", "leave", "form", tooltip="Go back to the form"),
        Binding("ctrl+n", "next_fault", "fault", tooltip="Go to the next fault"),
        Binding("ctrl+z", "undo", "undo", priority=True, tooltip="Undo the last change"),
        Binding("ctrl+y", "redo", "redo", priority=True, tooltip="Redo what was undone"),
        Binding("ctrl+o,ctrl+s", "save", "save", tooltip="Save the deck"),
        Binding("ctrl+g,f1", "help", "help"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._editor = DeckText()
        self._drawing = LinkageView(classes="beside")
        self._deck_text: str | None = None
        self._is_left = True

    @property
    def is_typing(self) -> bool:
        return True

    @property
    def _row(self) -> int:
        return self._editor.cursor_location[0]

    def compose_body(self) -> ComposeResult:
        yield self._editor
        yield self._drawing

    def on_screen_resume(self) -> None:
        """The text opens at the form's cursor."""
        self._follow_deck()
        if self._is_left:
            self._is_left = False
            with self.app.guarded():
                place = self.app.opened.cursor.place
                self._editor.move_cursor((max((place.slot.line or place.grid.line) - 1, 0), 0))

    def _follow_deck(self) -> None:
        """Take up a change that was not typed here."""
        if self.app.deck.text != self._deck_text:
            self._deck_text = self.app.deck.text
            location = self._editor.cursor_location
            with self.prevent(DeckText.Changed):
                self._editor.load_text(self._deck_text)
            self._editor.move_cursor(location)

    def on_text_area_changed(self) -> None:
        document = Document(self._editor.text)
        is_within_line = len(document.lines) == len(self.app.deck.document.lines)
        with self.app.guarded():
            self.app.change(document, f"typing on line {self._row + 1}", self._row if is_within_line else None)
        self._deck_text = self.app.deck.text

    def update_body(self) -> None:
        self._follow_deck()
        width = self.app.size.width
        self._drawing.display = width >= _WIDTH_FOR_DRAWING
        self._editor.styles.width = max(_LEAST_TEXT_WIDTH, width // 2) if self._drawing.display else "1fr"
        self._editor.mark({row: "warning" if each.is_warning else "fault" for row, each in self._faults()[::-1]})

    def _faults(self) -> list[tuple[int, Fault]]:
        now = self.app.opened.now
        return [
            (max((fault.line if fault.source == now.deck.source else place.grid.line) - 1, 0), fault)
            for place, fault in now.placed_faults
        ]

    def notes(self, width: int) -> list[Line]:
        faults = sorted(self._faults(), key=lambda each: each[0] != self._row)
        if not faults:
            return wrapped(f"Line {self._row + 1}. Keys type here: Esc goes back to the form and its commands.", width)
        row, fault = faults[0]
        return wrapped(f"Line {row + 1}: {fault.message}", width, "warning" if fault.is_warning else "fault")[:2]

    def help_source(self) -> str:
        blocks = [block for block in self.app.deck.document.blocks if block.first.line <= self._row + 1]
        return keyword_source(blocks[-1].keyword) if blocks and blocks[-1].keyword else ""

    def action_leave(self) -> None:
        now, cursor = self.app.opened.now, self.app.opened.cursor
        cursor.go(place_of(Fault(now.deck.source, self._row + 1, "", ""), now.deck, now.grids))
        cursor.is_commanding = True  # that is what Esc was pressed for
        self._is_left = True
        self.app.show("form")

    def action_next_fault(self) -> None:
        if rows := sorted(row for row, _ in self._faults()):
            self._editor.move_cursor((next((row for row in rows if row > self._row), rows[0]), 0))

    def action_undo(self) -> None:
        self.app.opened.undo()
        self._follow_deck()

    def action_redo(self) -> None:
        self.app.opened.redo()
        self._follow_deck()

    def action_save(self) -> None:
        files.save(self.app)

    def action_help(self) -> None:
        self.app.push_screen(Help.of(self))
