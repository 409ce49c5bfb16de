"""What the form and the drawing share: typing into the slot under the cursor, and changing its dimension."""

from collections.abc import Sequence
from functools import partial

from psalm_tui.deck import Deck, Fault
from psalm_tui.deck.cells import split
from psalm_tui.deck.editing import closures, rams, slot_dimensions, values
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.grids import HEAD, Place
from psalm_tui.deck.keywords import Shape
from psalm_tui.linkage import Dimension
from psalm_tui.manual import keyword_source
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.lines import Line, wrapped
from psalm_tui.tui.screens.menu import Menu, Option
from psalm_tui.tui.screens.prompt import Prompt
from psalm_tui.tui.typing_line import TypingLine
from psalm_tui.tui.view import Command, View
from psalm_tui.tui.workspace import Checked

_LEAVING_KEYS = ("enter", "tab", "shift+tab", "up", "down")


def slot_name(deck: Deck, place: Place) -> str:
    """Such as "LENGTHS loop 1, arc 2 (B-C)"."""
    grid, field = place.grid, place.slot.field
    if grid.keyword.shape is Shape.ARRAY:
        ends = "-".join(slot_dimensions.points_at(deck, place))
        return f"{grid.name} loop {place.row + 1}, arc {place.column + 1} ({ends})"
    if grid.name == "CLOSURES":
        return f"CLOSURES loop {sum(map(len, grid.rows[: place.row])) + place.column + 1}"
    if grid.keyword.shape is Shape.TABLE and place.row != HEAD:
        first = grid.rows[place.row][0]
        row = first.text if first.field.is_name and not first.is_wanting else f"row {place.row + 1}"
        return f"{grid.name} {row}, {field.name}"
    return f"{grid.name} {field.name}".strip()


class SlotEditor(View):
    """A digit, a sign or a capital starts a new value, as in a spreadsheet; small letters are commands."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.typing: TypingLine | None = None

    @property
    def is_modal(self) -> bool:
        return self.typing is not None

    def hints(self) -> Sequence[tuple[str, str]]:
        return [("Enter", "accept"), ("Tab", "accept and go on"), ("Esc", "keep the old value")] if self.typing else []

    def help_source(self) -> str:
        grid = self.desk.cursor.place.grid
        return keyword_source(grid.keyword) if grid.is_known else ""

    def starts_value(self, key: str) -> bool:
        return len(key) == 1 and (key.isdigit() or key in ".-")

    def press(self, key: str) -> bool:
        if not self.typing:
            if not self.starts_value(key) or not self.desk.cursor.place.slot.field.help:
                return False
            self.typing = TypingLine(key)
        elif key == "escape":
            self.typing = None
        elif key in _LEAVING_KEYS:
            count = len(values.typed_values(self.desk.cursor.place, self.typing.text))
            self.enter(self.typing.text)
            self.typing = None
            self.move_on(key, count)
        else:
            self.typing.press(key)
        return True

    def move_on(self, key: str, count: int) -> None:
        """Move the cursor after `count` values were entered with this key."""

    def enter(self, text: str) -> None:
        desk, place = self.desk, self.desk.cursor.place
        document = values.with_entry(desk.deck.document, place, text)
        desk.change(rams.kept_in_line(desk.deck, document), slot_name(desk.deck, place))

    def commit(self) -> None:
        if self.typing and not split(self.typing.text)[1]:
            self.enter(self.typing.text)

    def edit(self) -> None:
        desk, place = self.desk, self.desk.cursor.place
        if not place.grid.is_known:
            desk.show("text")
        elif not place.slot.field.help:
            desk.say(f"{place.grid.name} takes no values. x removes it, and k adds another keyword.", "")
        elif choices := values.choices_for(desk.deck, place):
            options = [Option(choice, partial(self.enter, choice)) for choice in choices]
            options += [Option("(none)", partial(self.enter, ""))] * place.slot.field.optional
            question = f"{slot_name(desk.deck, place)}: {place.slot.field.help}"
            desk.push(menu := Menu(desk, self.title, question, options, is_searched=True))
            menu.index = choices.index(word) if (word := place.slot.text.upper()) in choices else 0
        else:
            self.typing = TypingLine(place.slot.text, is_selected=True)

    def notes(self, width: int) -> list[Line]:
        deck, place = self.desk.deck, self.desk.cursor.place
        field = place.slot.field
        unit = slot_dimensions.unit_at(deck, place)
        start = slot_name(deck, place) + (f", in {unit}" if unit else "")
        text = f"{field.help}." if field.help else ""
        if (dimension := slot_dimensions.dimension_at(deck, place)) and place.grid.name != "VARY":
            limits = slot_dimensions.limits_of(deck.document, dimension)
            text += "" if limits is None else f" It is a variable{' from ' * bool(limits)}{' to '.join(limits)}."
        if len(f"{start}: {text} {place.grid.keyword.help}") < 2 * width - 12 or not text:
            text = f"{text} {place.grid.keyword.help}".strip()
        lines = wrapped(f"{start}: {text}", width)[:2]
        lines[0] = [(lines[0][0][0][: len(start)], "title"), (lines[0][0][0][len(start) :], "")]
        return [lines[0][:1], *faults] if (faults := self.typed_faults(width)) else lines

    def typed_faults(self, width: int) -> list[Line]:
        """What would be wrong if the text being typed were accepted."""
        if not self.typing or self.typing.is_selected or self.typing.text in ("", "-", "+"):
            return []
        desk = self.desk
        try:
            trial = Checked(
                desk.deck.edited(values.with_entry(desk.deck.document, desk.cursor.place, self.typing.text))
            )
        except EditError as error:
            return wrapped(str(error), width, "fault")
        known = {fault.cause for fault in desk.work.now.faults}
        new: list[Fault] = [fault for fault in trial.errors if fault.cause not in known]
        return wrapped(new[0].message, width, "fault") if new else []

    def dimension_commands(self) -> list[Command]:
        return [
            Command("]", "", "Nudge the value up", partial(self._nudge, 1)),
            Command("[", "", "Nudge the value down", partial(self._nudge, -1)),
            Command("}", "", "Nudge the value up by ten steps", partial(self._nudge, 10)),
            Command("{", "", "Nudge the value down by ten steps", partial(self._nudge, -10)),
            Command("v", "vary", "Mark the dimension as a variable and set its limits", self._vary),
            Command("f", "flip", "Flip a loop's closure", self._flip),
        ]

    def _nudge(self, steps: float) -> None:
        desk, place = self.desk, self.desk.cursor.place
        name = slot_name(desk.deck, place)
        desk.change(
            rams.kept_in_line(desk.deck, slot_dimensions.nudged(desk.deck, place, steps)), f"nudging {name}", name
        )

    def _vary(self) -> None:
        choices = slot_dimensions.variable_choices(self.desk.deck, self.desk.cursor.place)
        options = [Option(str(each), partial(self._ask_limits, each)) for each in choices]
        if len(options) == 1:
            options[0].action()
        else:
            options.append(Option("ALL", partial(self._set_limits, Dimension("ALL", ()), ""), "every dimension"))
            self.desk.push(Menu(self.desk, self.title, "Which dimension may vary?", options, is_searched=True))

    def _ask_limits(self, dimension: Dimension) -> None:
        deck = self.desk.deck
        limits = slot_dimensions.limits_of(deck.document, dimension)
        unit = "deg" if dimension.is_angle else deck.units.label("length")
        question = f"{dimension} varies between which two values, in {unit}?" + " (x fixes it)" * (limits is not None)
        text = " ".join(slot_dimensions.usual_limits(deck, dimension) if limits is None else limits)
        self.desk.push(Prompt(self.desk, question, text, partial(self._set_limits, dimension)))

    def _set_limits(self, dimension: Dimension, text: str) -> None:
        desk, is_fixed = self.desk, text.lower() == "x"
        desk.change(slot_dimensions.with_variable(desk.deck.document, dimension, None if is_fixed else text), "varying")
        lacks = [] if desk.deck.has("SYNTHESISE") else ["SYNTHESISE"]
        lacks += ["a TARGET"] * (not any(entry.name.startswith("TARGET") for entry in desk.deck.entries))
        hint = f" To search, add {' and '.join(lacks[::-1])} with k in the form." * bool(lacks)
        desk.say(f"{dimension} is fixed." if is_fixed else f"{dimension} may vary.{hint}")

    def _flip(self) -> None:
        desk, place = self.desk, self.desk.cursor.place
        names = closures.closure_names(desk.deck)

        def flip(number: int) -> None:
            desk.change(closures.flipped(desk.deck, number), f"flipping {names[number]}")
            desk.say(f"Flipped {names[number]}.")

        here = place.column if place.grid.name == "CLOSURES" else place.row
        if len(names) == 1:
            flip(*names)
        elif here in names and (place.grid.keyword.shape is Shape.ARRAY or place.grid.name == "CLOSURES"):
            flip(here)
        else:
            options = [Option(name, partial(flip, number)) for number, name in names.items()]
            desk.push(Menu(desk, self.title, "Flip which closure?", options))
