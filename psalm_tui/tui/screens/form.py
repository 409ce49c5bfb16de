"""The deck as a form, with the live drawing beside it where there is room."""

from collections.abc import Sequence
from functools import partial

from psalm_tui.deck.editing.grids import HEAD, Place, is_typed_in_rows
from psalm_tui.deck.editing.slot_dimensions import points_at
from psalm_tui.deck.keywords import Shape
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.lines import Line, beside, filled, rule
from psalm_tui.tui.screens import structure, targets
from psalm_tui.tui.screens.form_layout import FormLayout
from psalm_tui.tui.screens.slots import SlotEditor
from psalm_tui.tui.typing_line import TypingLine
from psalm_tui.tui.view import Command

_LEAST_FORM = (58, 16)
_LEAST_DRAWING = (44, 16)


class Form(SlotEditor):
    title = "FORM"
    about = (
        "The deck, block by block. Move with the arrows and Tab. Type a number, or a name in capitals, to replace "
        "the value under the cursor; several values go on into the next cells. A dot is an empty entry, ~ marks a "
        "variable, and faint blocks are defaults. Rows pasted from a spreadsheet go into the table under the cursor."
    )

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._layout: FormLayout | None = None
        self._top, self._page, self._has_drawing = 0, 10, False
        self._was_blank = False

    def body(self, width: int, height: int) -> list[Line]:
        desk = self.desk
        if not self._layout or self._layout.checked is not desk.work.now:
            self._layout = FormLayout(desk.work.now)
        drawing = partial(desk.live.lines, desk.deck, highlight=points_at(desk.deck, desk.cursor.place))
        is_wide = width >= _LEAST_FORM[0] + 2 + _LEAST_DRAWING[0]
        self._has_drawing = is_wide or height > _LEAST_FORM[1] + _LEAST_DRAWING[1]
        if is_wide:
            left = min(max(self._layout.width + 1, _LEAST_FORM[0], width * 2 // 5), width - 2 - _LEAST_DRAWING[0])
            return beside(self._form(self._layout, left, height), left, drawing(width - left - 2, height))
        if self._has_drawing:
            rows = height // 2
            return [*self._form(self._layout, width, rows), rule(width), *drawing(width, height - rows - 1)]
        desk.live.is_playing = False
        return self._form(self._layout, width, height)

    def _form(self, layout: FormLayout, width: int, height: int) -> list[Line]:
        lines, self._top = layout.window(self.desk.cursor.place, self.typing, width, height, self._top)
        self._page = max(height - 4, 1)
        return filled(lines, height)

    def starts_value(self, key: str) -> bool:
        return super().starts_value(key) or (len(key) == 1 and (key.isupper() or key in '+<>"'))

    def press(self, key: str) -> bool:
        return super().press(key) or self.desk.cursor.press(key, self._page)

    def enter(self, text: str) -> None:
        self._was_blank = self.desk.cursor.place.slot.is_wanting
        super().enter(text)

    def move_on(self, key: str, count: int) -> None:
        """Enter stays on a lone value, ready for nudging; it goes on where more are likely to be typed."""
        cursor = self.desk.cursor
        grid, row, column = cursor.place
        if key == "enter" and grid.keyword.from_file and row != HEAD and count:
            for _ in range(count if grid.keyword.shape is Shape.TABLE else min(count, len(grid.rows[row]))):
                if (cursor.place.row, cursor.place.column) != (len(grid.rows) - 1, len(grid.rows[-1]) - 1):
                    cursor.step(1)
        elif key == "enter" and row != HEAD and count and grid.keyword.shape in (Shape.TABLE, Shape.RECORD):
            # Several values finish a row that could go on for ever, such as a link's points.
            ahead = list(enumerate(grid.rows[row]))[column + 1 :]
            wanting = [k for k, slot in ahead if slot.is_wanting and not (slot.field.repeats and count > 1)]
            if wanting and (self._was_blank or count > 1):
                cursor.go(Place(grid, row, wanting[0]))
            elif is_typed_in_rows(grid.keyword) and self._was_blank:
                cursor.go(Place(grid, row + 1, 0))
        else:
            cursor.press(key, self._page)
            if count > 1 and row != HEAD and grid.keyword.shape is Shape.ARRAY:
                self.desk.say(f"That was {count} values, and they went into {count} arcs. u undoes it.", "warning")

    def paste(self, text: str) -> None:
        if self.typing and "\n" not in text.strip():
            self.typing.insert(text.strip())
        elif "\n" not in text.strip() and self.desk.cursor.place.slot.field.help:
            self.typing = TypingLine()
            self.typing.insert(text.strip())
        else:
            self.typing = None
            targets.paste_rows(self.desk, text)

    def hints(self) -> Sequence[tuple[str, str]]:
        return super().hints() or [("[ ]", "nudge")]

    def commands(self) -> Sequence[Command]:
        if self.typing:
            return []
        desk = self.desk
        grid = desk.cursor.place.grid
        is_target = grid.keyword.from_file
        vary_and_flip = [each._replace(label="") if is_target else each for each in self.dimension_commands()]
        return [
            Command("enter|f2", "edit", "Edit the value, or choose it from a list", self.edit),
            Command("delete|backspace", "", "Clear the value", self._clear),
            *vary_and_flip,
            Command("a", "add", "Add a loop, an arc or a row", partial(structure.add, desk)),
            Command("x", "cut", "Remove a loop, an arc, a row or a block", partial(structure.remove, desk)),
            Command("k", "keyword", "Add a keyword: a target, a step, masses...", partial(structure.add_keyword, desk)),
            Command("i", "import" * is_target, "Import rows from a file", partial(targets.import_rows, desk)),
            Command("e", "", "Rename a point or a link everywhere", partial(structure.rename, desk)),
            Command("n", "fault" * bool(desk.work.now.faults), "Go to the next fault", self._next_fault),
            Command(" ", "move" * (not desk.work.now.faults), "Set the linkage moving, or stop it", self._animate),
        ]

    def _clear(self) -> None:
        if self.desk.cursor.place.slot.field.help:
            self.enter("")

    def _animate(self) -> None:
        if not self._has_drawing:
            self.desk.show("drawing")
        self.desk.live.is_playing = not self.desk.live.is_playing

    def _next_fault(self) -> None:
        faulty = {place for place, _ in self.desk.work.now.placed_faults}
        self.desk.cursor.step(1, faulty.__contains__)
        if not faulty:
            self.desk.say("The deck has no faults.")
