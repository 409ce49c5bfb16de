"""A list of choices, with a picture of the one under the cursor."""

from functools import cache

from textual.app import ComposeResult
from textual.containers import Horizontal

from psalm_tui.tui.widgets.choice_list import ChoiceList
from psalm_tui.tui.widgets.preview import Preview

_LEAST_PICTURE = 28


class Chooser(Horizontal):
    def __init__(self) -> None:
        super().__init__()
        self.choices = ChoiceList()
        self._preview = Preview(classes="beside")
        self._made = cache(lambda make: make())

    def compose(self) -> ComposeResult:
        yield self.choices
        yield self._preview

    def update_picture(self) -> None:
        picture = self.choices.chosen.picture if self.choices.chosen else ""
        has_room = self.app.size.width - self.choices.needed_width >= _LEAST_PICTURE
        self._preview.display = has_room and picture != ""
        self.choices.styles.width = self.choices.needed_width if self._preview.display else "1fr"
        if self._preview.display:
            self._preview.show(self._made(picture) if callable(picture) else picture)
