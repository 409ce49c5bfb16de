"""The deck's text, being edited."""

from collections.abc import Mapping
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding
from textual.widgets import TextArea

from psalm_tui.deck.cells import split
from psalm_tui.tui.styles import style_of


class DeckText(TextArea):
    """Comments are faint, and lines with faults are marked."""

    BINDINGS: ClassVar = [
        Binding("tab", "indent"),
        Binding("ctrl+home", "jump(False)"),
        Binding("ctrl+end", "jump(True)"),
    ]

    def __init__(self) -> None:
        self._roles: Mapping[int, str] = {}
        super().__init__(soft_wrap=False, show_line_numbers=True, highlight_cursor_line=False)
        self.cursor_blink = False
        self.match_cursor_bracket = False

    def mark(self, roles: Mapping[int, str]) -> None:
        """Give lines, counted from 0, the role of a fault or a warning."""
        if roles != self._roles:
            self._roles = roles
            self.notify_style_update()
            self.refresh()

    def get_line(self, line_index: int) -> Text:
        typed = self.document.get_line(line_index)
        line = Text("".join(each if each.isprintable() or each == "\t" else "?" for each in typed), end="")
        line.stylize("dim", len(typed.rstrip()) - len(split(typed.rstrip())[1]))
        if role := self._roles.get(line_index):
            line.stylize(style_of(role).rich_style)
            line.stylize("underline")
        return line

    def on_resize(self) -> None:
        """Before the first layout there was no room at all, so the cursor's line would be at the top."""
        self.scroll_to(0, 0, animate=False, immediate=True)
        self.scroll_cursor_visible()

    def action_indent(self) -> None:
        self.insert("  ")

    def action_jump(self, to_end: bool) -> None:
        self.move_cursor(self.document.end if to_end else (0, 0))
