"""The live drawing, filling the screen."""

from collections.abc import Sequence
from functools import partial

from psalm_tui.deck.cells import number
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.grids import Place
from psalm_tui.deck.editing.slot_dimensions import dimension_at, points_at
from psalm_tui.deck.reading.quantities import is_quantity
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.lines import Line, wrapped
from psalm_tui.tui.screens.prompt import Prompt
from psalm_tui.tui.screens.slots import SlotEditor
from psalm_tui.tui.view import Command

_WAYS = {"left": -1, "right": 1, "up": 1j, "down": -1j}
_ZOOM, _PAN = 1.4, 0.125


class DrawingView(SlotEditor):
    title, note_lines = "DRAWING", 1
    about = (
        "The linkage as the deck now gives it: O is a fixed pivot, o a pin, # a slider, * a point and x a target. "
        "The bar is the input's range, with x where a loop does not close. The transmission angle is that of the "
        "dyad nearest to locking. Type a number to change the chosen dimension."
    )

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._is_panning = False

    def body(self, width: int, height: int) -> list[Line]:
        desk = self.desk
        return desk.live.lines(desk.deck, width, height, points_at(desk.deck, desk.cursor.place))

    def _is_dimension(self, place: Place) -> bool:
        is_given = is_quantity(place.slot.text) and not place.beside("dimension")
        return is_given and dimension_at(self.desk.deck, place) is not None

    def starts_value(self, key: str) -> bool:
        return key != "-" and super().starts_value(key) and self._is_dimension(self.desk.cursor.place)

    def notes(self, width: int) -> list[Line]:
        deck, place = self.desk.deck, self.desk.cursor.place
        if not self.typing and not self._is_dimension(place):
            return wrapped("Up and Down choose a dimension to change.", width)
        value = self.typing.line() if self.typing else [(place.slot.text, "cursor")]
        unit = "deg" if place.slot.field.unit == "deg" else deck.units.label("length")
        errors = self.desk.work.now.errors[:1]
        faults = [line for fault in errors for line in wrapped(fault.message, width, "fault")]
        line = [(f"{dimension_at(deck, place)} = ", "title"), *value, (f" {unit}", "")]
        return [line, *(self.typed_faults(width) if self.typing else faults)]

    def press(self, key: str) -> bool:
        if super().press(key):
            return True
        desk, way = self.desk, key.removeprefix("shift+")
        if way in _WAYS and (self._is_panning or way != key):
            desk.live.pan(_WAYS[way] * _PAN)
        elif key in ("left", "right"):
            desk.live.is_playing = False
            desk.live.step(desk.deck, _WAYS[key].real)
        elif key in ("up", "down", "tab", "shift+tab"):
            desk.cursor.step(1 if key in ("down", "tab") else -1, self._is_dimension)
        else:
            return False
        return True

    def hints(self) -> Sequence[tuple[str, str]]:
        arrows = [("Arrows", "pan")] if self._is_panning else [("Left Right", "step"), ("Up Down", "select")]
        return super().hints() or [*arrows, ("[ ]", "nudge"), ("+ -", "zoom")]

    def commands(self) -> Sequence[Command]:
        live = self.desk.live
        if self.typing:
            return []
        return [
            Command(" ", "stop" if live.is_playing else "move", "Set the linkage moving, or stop it", self._animate),
            Command("enter", "", "Edit the chosen dimension", self._edit),
            *(each._replace(label="") if each.keys == "v" else each for each in self.dimension_commands()),
            Command("+|=", "", "Zoom in", partial(live.zoom, _ZOOM)),
            Command("-", "", "Zoom out", partial(live.zoom, 1 / _ZOOM)),
            Command("p", "step" if self._is_panning else "pan", "Make the arrows pan, or step", self._pan),
            Command("z", "fit", "Fit the whole movement in the window", live.fit),
            Command("i", "", "Go to a given input", self._ask_input),
            Command("d", "", "", partial(self.desk.show, "form")),
        ]

    def _edit(self) -> None:
        if self._is_dimension(self.desk.cursor.place):
            self.edit()

    def _animate(self) -> None:
        self.desk.live.is_playing = not self.desk.live.is_playing

    def _pan(self) -> None:
        self._is_panning = not self._is_panning

    def _ask_input(self) -> None:
        def answer(text: str) -> None:
            if (value := number(text)) is None or not abs(value) < 1e15:
                raise EditError("Give one number.")
            self.desk.live.input, self.desk.live.is_playing = value, False

        self.desk.push(Prompt(self.desk, f"Go to which input, in {self.desk.deck.input_unit}?", "", answer))
