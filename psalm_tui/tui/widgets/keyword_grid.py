"""The deck's blocks as ruled grids, with a cursor on one value."""

from typing import ClassVar

from textual.binding import Binding
from textual.geometry import Region

from psalm_tui.tui.lines import Line, line_width
from psalm_tui.tui.widgets.form_layout import FormLayout
from psalm_tui.tui.widgets.row_view import RowView


class KeywordGrid(RowView):
    """`cursor_region` is where the cursor's cell was last drawn."""

    BINDINGS: ClassVar = [
        Binding("left", "across(-1)"),
        Binding("right", "across(1)"),
        Binding("tab", "step(1)"),
        Binding("shift+tab", "step(-1)"),
    ]

    cursor_region = Region()
    _form_layout: FormLayout | None = None
    _top = 0

    @property
    def form_layout(self) -> FormLayout:
        if not self._form_layout or self._form_layout.checked is not self.app.opened.now:
            self._form_layout = FormLayout(self.app.opened.now)
        return self._form_layout

    def draw(self, width: int, height: int) -> list[Line]:
        lines, self._top = self.form_layout.window(self.app.opened.cursor.place, width, height, self._top)
        for row, line in enumerate(lines):
            for index, (_, role) in enumerate(line):
                if role == "cursor":
                    self.cursor_region = Region(line_width(line[:index]), row, line_width([line[index]]), 1)
        return lines

    def check_consume_key(self, key: str, character: str | None) -> bool:
        """As in a spreadsheet, a digit, a sign or a capital starts a new value; in a cell of words, any letter."""
        cursor = self.app.opened.cursor
        if not character or not cursor.place.slot.field.help:
            return False
        if character.isalpha():
            return character.isupper() or cursor.takes_letters
        return character.isdigit() or character in '.-+<>"'

    def action_move(self, rows: int) -> None:
        self.app.opened.cursor.move_down(rows)

    def action_across(self, columns: int) -> None:
        self.app.opened.cursor.move_right(columns)

    def action_step(self, steps: int) -> None:
        self.app.opened.cursor.step(steps)
