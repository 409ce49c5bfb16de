"""A deck that was migrated: its cards under a column ruler, or the notes on its import, beside the native deck."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical

from psalm_tui.report.text import counted
from psalm_tui.tui.commands import cards
from psalm_tui.tui.framed_screen import FramedScreen
from psalm_tui.tui.lines import Line, text_line, wrapped
from psalm_tui.tui.widgets.card_list import CardList
from psalm_tui.tui.widgets.pager import Pager
from psalm_tui.tui.widgets.text_lines import TextLines

_WIDTH_FOR_BOTH = 122


class OriginalScreen(FramedScreen):
    TITLE = "ORIGINAL"
    HELP = (
        "The file as it came, and the native deck made from it. ^ marks the column of a fault. The original is "
        "never changed: s saves the native deck under a name of its own."
    )
    AUTO_FOCUS = "CardList"
    BINDINGS: ClassVar = [
        Binding("tab", "swap", "other pane", tooltip="Move between the original and the native deck"),
        Binding("n", "next_fault", "fault", tooltip="Go to the next card with a fault"),
        Binding("e", "correct", "correct the card", tooltip="Correct this card; the file stays as it is"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._ruler = TextLines(classes="heading")
        self._cards = CardList(id="cards")
        self._native = Pager()
        self._native_text: str | None = None

    def compose_body(self) -> ComposeResult:
        with Vertical(id="original"):
            yield self._ruler
            yield self._cards
        with Vertical(id="native") as native:
            native.border_title = "NATIVE DECK"
            yield self._native

    def on_screen_resume(self) -> None:
        with self.app.guarded():
            self.update_body()

    def update_body(self) -> None:
        width = self.app.size.width
        self.set_class(width >= _WIDTH_FOR_BOTH, "-wide")
        self._cards.show(self.app.opened.loaded, width)
        self._ruler.show([text_line(self._cards.heading)])
        if self._native_text != self.app.deck.text:
            self._native_text = self.app.deck.text
            self._native.show(lambda _: [text_line(line) for line in self.app.deck.document.lines])

    def notes(self, width: int) -> list[Line]:
        images = self.app.opened.loaded.images
        where = f"Card {self._cards.card} of {len(images)}. " if images else ""
        every = [*self._cards.placed_faults, *self._cards.other_faults]
        errors = sum(not fault.is_warning for fault in every)
        tally = f"{counted(errors, 'fault')} and {counted(len(every) - errors, 'warning')} in reading the file."
        mending = " Enter corrects this card." if self._is_on_fault else ""
        return wrapped(f"{where}{tally}{mending} Esc goes on to the form.", width)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        has_cards = bool(self.app.opened.loaded.images)
        return {"next_fault": bool(self._cards.placed_faults), "correct": has_cards}.get(action, True)

    def on_option_list_option_selected(self) -> None:
        if self._is_on_fault:
            self.action_correct()
        else:
            self.app.show("form")

    @property
    def _is_on_fault(self) -> bool:
        return any(fault.line == self._cards.card and not fault.is_warning for fault in self._cards.placed_faults)

    def action_correct(self) -> None:
        cards.correct(self.app, self._cards.card)

    def action_swap(self) -> None:
        self.set_focus(self._native if self.focused is self._cards else self._cards)

    def action_next_fault(self) -> None:
        self.set_focus(self._cards)
        self._cards.go_to_next_fault()
