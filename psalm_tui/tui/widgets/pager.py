"""Text that may be longer than the screen."""

from collections.abc import Callable
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll

from psalm_tui.tui.lines import Line
from psalm_tui.tui.widgets.text_lines import TextLines


class Pager(VerticalScroll):
    """Its last line says so while there is more below."""

    BINDINGS: ClassVar = [Binding("space", "page_down")]

    _lines_for: Callable[[int], list[Line]] | None = None

    def compose(self) -> ComposeResult:
        yield TextLines()

    def show(self, lines_for: Callable[[int], list[Line]]) -> None:
        """`lines_for` lays the text out for a width."""
        self._lines_for = lines_for
        self.scroll_to(y=0)
        self.on_resize()

    def on_resize(self) -> None:
        if self._lines_for and self.size.width:
            lines = self._lines_for(self.size.width)
            self.query_one(TextLines).show(lines)
            self.set_class(len(lines) > self.outer_size.height, "-overflowing")
            self._say_if_more()

    def scroll_to(self, *arguments: Any, **options: Any) -> None:
        """At once, and not after the next refresh, so that keys typed ahead add up."""
        options.update(animate=False, immediate=True)
        super().scroll_to(*arguments, **options)

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        super().watch_scroll_y(old_value, new_value)
        self._say_if_more()

    def _say_if_more(self) -> None:
        is_at_end = self.scroll_y > 0 and self.scroll_y >= self.max_scroll_y
        self.border_subtitle = "" if is_at_end else "... more below"
