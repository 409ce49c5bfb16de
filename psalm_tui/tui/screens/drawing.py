"""The live drawing, filling the screen."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.geometry import Offset

from psalm_tui.deck.cells import number
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.grids import Place
from psalm_tui.deck.editing.slot_dimensions import dimension_at
from psalm_tui.deck.reading.quantities import is_quantity
from psalm_tui.tui.dialogs.prompt import Prompt
from psalm_tui.tui.lines import Line, wrapped
from psalm_tui.tui.screens.slot_screen import SlotScreen
from psalm_tui.tui.state.drawing_view import DrawingView
from psalm_tui.tui.widgets.linkage_view import LinkageView

_ZOOM = 1.4
_PAN = 0.125
_GREATEST_INPUT = 1e15


class DrawingScreen(SlotScreen):
    TITLE = "DRAWING"
    HELP = (
        "The linkage as the deck now gives it: O is a fixed pivot, o a pin, # a slider, * a point and x a target. "
        "The bar is the input's range, with x where a loop does not close. The transmission angle is that of the "
        "dyad nearest to locking. Type a number to change the chosen dimension."
    )
    AUTO_FOCUS = "LinkageView"
    BINDINGS: ClassVar = [
        Binding("left", "arrow_pan(-1, 0)", "pan", key_display="Arrows"),
        Binding("right", "arrow_pan(1, 0)"),
        Binding("up", "arrow_pan(0, 1)"),
        Binding("down", "arrow_pan(0, -1)"),
        Binding("left", "step(-1)", "step", key_display="Left Right", tooltip="Step the input"),
        Binding("right", "step(1)"),
        Binding("up,shift+tab", "select(-1)", "select", key_display="Up Down", tooltip="Select a dimension"),
        Binding("down,tab", "select(1)"),
        Binding("shift+left", "pan(-1, 0)"),
        Binding("shift+right", "pan(1, 0)"),
        Binding("shift+up", "pan(0, 1)"),
        Binding("shift+down", "pan(0, -1)"),
        Binding("plus,equals_sign", "zoom(1)", "zoom", key_display="+ -", tooltip="Zoom in"),
        Binding("minus", "zoom(-1)", tooltip="Zoom out"),
        Binding("space", "animate", "move", tooltip="Set the linkage moving, or stop it"),
        Binding("enter", "edit", tooltip="Edit the chosen dimension"),
        Binding("p", "toggle_panning", "pan", tooltip="Make the arrows pan, or step"),
        Binding("z", "fit", "fit", tooltip="Fit the whole movement in the window"),
        Binding("i", "ask_input", tooltip="Go to a given input"),
        Binding("d", "app.show('form')"),
    ]

    _is_panning = False

    @property
    def view(self) -> DrawingView:
        return self.app.opened.view

    def compose_body(self) -> ComposeResult:
        drawing = LinkageView()
        drawing.can_focus = True
        yield drawing
        yield self.cell_input

    def update_body(self) -> None:
        if self.is_typing:
            width, height = self.query_one(LinkageView).size
            self.cell_input.lay_over(Offset(0, height - 1), width, width)

    def _is_dimension(self, place: Place) -> bool:
        is_given = is_quantity(place.slot.text) and not place.beside("dimension")
        return is_given and dimension_at(self.app.deck, place) is not None

    def starts_value(self, character: str) -> bool:
        return (character.isdigit() or character == ".") and self._is_dimension(self.cursor.place)

    def notes(self, width: int) -> list[Line]:
        deck, place = self.app.deck, self.cursor.place
        if not self._is_dimension(place):
            return wrapped("Up and Down choose a dimension to change.", width)
        unit = "deg" if place.slot.field.unit == "deg" else deck.units.label("length")
        line = [(f"{dimension_at(deck, place)} = ", "title"), (place.slot.text, "cursor"), (f" {unit}", "")]
        errors = self.app.opened.now.errors
        fault = self.cell_input.refusal if self.is_typing else errors[0].message if errors else ""
        return [line, *wrapped(fault, width, "fault")]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if self.is_typing:
            return False
        return {"arrow_pan": self._is_panning, "edit": self._is_dimension(self.cursor.place)}.get(action, True)

    def action_step(self, steps: int) -> None:
        self.view.is_playing = False
        self.view.step(self.app.deck, steps)

    def action_select(self, steps: int) -> None:
        self.cursor.step(steps, self._is_dimension)

    def action_pan(self, right: int, up: int) -> None:
        self.view.pan(complex(right, up) * _PAN)

    def action_arrow_pan(self, right: int, up: int) -> None:
        self.action_pan(right, up)

    def action_toggle_panning(self) -> None:
        self._is_panning = not self._is_panning

    def action_zoom(self, steps: int) -> None:
        self.view.zoom(_ZOOM**steps)

    def action_fit(self) -> None:
        self.view.fit()

    def action_animate(self) -> None:
        self.view.is_playing = not self.view.is_playing

    def action_ask_input(self) -> None:
        def answer(text: str) -> None:
            self.view.input = _one_number(text)
            self.view.is_playing = False

        self.app.push_screen(Prompt(f"Go to which input, in {self.app.deck.input_unit}?", "", answer))


def _one_number(text: str) -> float:
    if (value := number(text)) is None or not abs(value) < _GREATEST_INPUT:
        raise EditError("Give one number.")
    return value
