"""A card deck's cards, each with its faults marked by column; or the notes on an import."""

from collections.abc import Sequence

from textual.widgets import OptionList

from psalm_tui.deck import Fault
from psalm_tui.formats.loaded import Loaded
from psalm_tui.tui.lines import Line, cropped, text_line, wrapped
from psalm_tui.tui.styles import content_of

_COLUMNS = 80
_GUTTER = 5
RULER = "".join(f"....+....{tens}" for tens in range(1, _COLUMNS // 10 + 1))


class CardList(OptionList):
    """`placed_faults` belong to a card. `other_faults` are listed first."""

    heading = ""
    placed_faults: Sequence[Fault] = ()
    other_faults: Sequence[Fault] = ()
    _loaded: Loaded | None = None
    _screen_width = 0

    def show(self, loaded: Loaded, screen_width: int) -> None:
        if loaded is self._loaded and screen_width == self._screen_width:
            return
        self._loaded = loaded
        self._screen_width = screen_width
        self.placed_faults = [fault for fault in loaded.image_faults if 0 < fault.line <= len(loaded.images)]
        placed = {(fault.line, fault.cause) for fault in self.placed_faults}
        every = dict.fromkeys((*loaded.image_faults, *loaded.notes))
        self.other_faults = [fault for fault in every if (fault.line, fault.cause) not in placed]
        # At 80 columns the cards take the whole width, and their numbers are in the notes.
        gutter = _GUTTER if screen_width >= _COLUMNS + _GUTTER else 0
        self.heading = " " * gutter + RULER if loaded.images else "NOTES ON THE IMPORT"
        width = min(screen_width, _COLUMNS + gutter)
        entries = [wrapped(str(fault), width, _role(fault), " * ") for fault in self.other_faults]
        entries += [self._card_lines(card, image, gutter, width) for card, image in enumerate(loaded.images, start=1)]
        self.set_options(content_of(lines) for lines in entries)
        first = min(self.placed_faults, key=lambda fault: (fault.is_warning, fault.line), default=None)
        self.highlighted = len(self.other_faults) + first.line - 1 if first else 0

    def _card_lines(self, card: int, image: str, gutter: int, width: int) -> list[Line]:
        lines = [[*cropped(text_line(f"{card:>{_GUTTER - 1}}", "dim"), gutter), (image.ljust(_COLUMNS), "")]]
        for fault in (each for each in self.placed_faults if each.line == card):
            mark = "^" * len(image.rstrip() or " ") if fault.cell is None else " " * fault.cell + "^"
            column = "" if fault.cell is None else f", column {fault.cell + 1}"
            lines.append(text_line(" " * gutter + mark, _role(fault)))
            lines += wrapped(f"Card {card}{column}: {fault.message}", width, _role(fault), " " * gutter)
        return lines

    @property
    def card(self) -> int:
        """The number of the card under the cursor, from 1."""
        return max((self.highlighted or 0) - len(self.other_faults), 0) + 1

    def go_to_next_fault(self) -> None:
        cards = sorted(fault.line for fault in self.placed_faults)
        card = next((each for each in cards if each > self.card), cards[0])
        self.highlighted = len(self.other_faults) + card - 1

    def on_resize(self) -> None:
        self.scroll_to_highlight()


def _role(fault: Fault) -> str:
    return "warning" if fault.is_warning else "fault"
