"""The value being typed, laid over its cell."""

from typing import ClassVar

from textual import events
from textual.binding import Binding
from textual.geometry import Offset
from textual.message import Message

from psalm_tui.report import safe
from psalm_tui.report.text import width_of
from psalm_tui.tui.widgets.line_input import LineInput


class CellInput(LineInput):
    """Hidden until `begin`."""

    BINDINGS: ClassVar = [
        Binding("enter", "finish('enter')", "accept"),
        Binding("tab", "finish('tab')", "accept and go on"),
        Binding("shift+tab", "finish('shift+tab')"),
        Binding("up", "finish('up')"),
        Binding("down", "finish('down')"),
        Binding("escape", "finish('escape')", "keep the old value"),
    ]

    class Finished(Message):
        """The user has left the cell by this key."""

        def __init__(self, key: str) -> None:
            super().__init__()
            self.key = key

    def begin(self, text: str, is_selected: bool = False) -> None:
        """Text that `is_selected` is replaced by the first character typed."""
        self.display = True
        self.refusal = ""
        self.value = safe(text)
        self.cursor_position = len(self.value)
        if is_selected:
            self.select_all()
        self.screen.set_focus(self)

    def lay_over(self, corner: Offset, cell_width: int, room: int) -> None:
        """Cover a cell, and as much more of a line `room` columns long as the text needs."""
        width = min(max(cell_width, width_of(self.value) + 2), room)
        self.styles.width = width
        self.styles.offset = (min(corner.x, room - width), corner.y)
        if width < room:
            self.scroll_home(immediate=True)

    def on_paste(self, event: events.Paste) -> None:
        """Several lines are rows of a table, which the screen takes."""
        if "\n" in event.text.strip():
            event.prevent_default()

    def action_finish(self, key: str) -> None:
        self.post_message(self.Finished(key))
