"""The keys that move a cursor through rows."""

from typing import ClassVar

from textual.binding import Binding

from psalm_tui.tui.widgets.line_view import LineView

_ALL_ROWS = 10**9


class RowView(LineView, can_focus=True):
    """A subclass gives `action_move`, which stops at the first and the last row."""

    BINDINGS: ClassVar = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home", f"move(-{_ALL_ROWS})"),
        Binding("end", f"move({_ALL_ROWS})"),
    ]

    @property
    def page_rows(self) -> int:
        return max(self.size.height - 4, 1)

    def action_move(self, rows: int) -> None:
        raise NotImplementedError

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self.page_rows)
