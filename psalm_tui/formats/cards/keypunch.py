"""Putting values into the columns of cards."""

import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from itertools import islice

from psalm_tui.deck import DeckError, Fault
from psalm_tui.deck.cells import spelled
from psalm_tui.formats.cards.fortran import Slot
from psalm_tui.formats.cards.layout import CardKind, Layout
from psalm_tui.report.text import counted

Content = float | str | None
_LABEL = "PSL"
_SEQUENCE_STEP = 10  # leaves numbers free for cards that are put in later
_NEGLIGIBLE = 1e-13  # a smaller relative change is the rounding of arithmetic, not digits lost


class Keypunch:
    """Gathers cards, and warnings of whatever they could not hold. `line` is the native line being punched."""

    def __init__(self, layout: Layout, source: str) -> None:
        self.layout = layout
        self.source = source
        self.line = 0
        self.cards: list[str] = []
        self.warnings: list[Fault] = []
        self.has_rounded = False
        self._rounded: list[tuple[float, float]] = []

    def warn(self, cause: str, remedy: str) -> None:
        self.warnings.append(Fault(self.source, self.line, cause, remedy, is_warning=True))

    def refusal(self, cause: str, remedy: str = "Use another layout, or keep the deck native") -> DeckError:
        return DeckError(Fault(self.source, self.line, f"this deck cannot be written as cards: {cause}", remedy))

    def comment(self, text: str) -> None:
        if not self.layout.comments:
            self.warn(f"the layout {self.layout.name} has no comment cards", "The comments are left out")
            return
        mark = f"{self.layout.comments[0].rstrip()} "
        lines = textwrap.wrap(self._plain(text), self.layout.data_columns - len(mark), break_on_hyphens=False)
        self.cards += [mark + line for line in lines or [""]]

    def group(self, kind: CardKind, head: Mapping[str, Content], reads: Sequence[Sequence[Content]] = ()) -> None:
        """A keyword card, then the data cards of each of the `reads`, which start on a new card."""
        slots = kind.head.slots(0) if kind.head else ()
        room = min((slot.start for slot in slots), default=self.layout.data_columns)
        keyword = (" " * self.layout.keyword_column + kind.name)[:room]
        values = [{**head, **kind.when}.get(name) for name in kind.head_fields]
        cards = [keyword + self._card(kind, slots, values)[len(keyword) :]]
        for read in reads:
            assert kind.format is not None
            remaining = iter(read)
            for slots in map(kind.format.slots, range(kind.format.cards_for(len(read)))):
                cards.append(self._card(kind, slots, list(islice(remaining, len(slots)))))
        self.cards += cards
        if self._rounded:
            given, read_back = max(self._rounded, key=lambda pair: abs(pair[1] / pair[0] - 1))
            count = counted(len(self._rounded), "value")
            cause = f"{kind.name}: {count} lost digits; at worst, {spelled(given)} is punched as {spelled(read_back)}"
            self.warn(cause, "Keep the native deck if those digits matter")
            self.has_rounded = True
            self._rounded = []

    def _card(self, kind: CardKind, slots: Sequence[Slot], values: Sequence[Content]) -> str:
        columns = [" "] * self.layout.data_columns
        for slot, value in zip(slots, values, strict=False):
            if value is not None:
                columns[slot.start : slot.end] = self._field(kind, slot, value)
        return "".join(columns)

    def _field(self, kind: CardKind, slot: Slot, value: float | str) -> str:
        if slot.kind == "A":
            text = self._plain(value if isinstance(value, str) else spelled(value))
            room = slot.width - 1 if slot.start else slot.width  # a blank keeps it from running into the keyword
            if len(text) > room:
                self.warn(f"{kind.name}: only {room} characters fit", "The whole text is kept as a comment")
                self.comment(text)
                text = textwrap.wrap(text, max(room, 1))[0]
            return text.ljust(room).rjust(slot.width)[: slot.width]
        assert not isinstance(value, str)
        digits = slot.punched(value)
        read = slot.read(digits) if digits else None
        if digits is None or read is None or (slot.kind == "I" and read != value):
            raise self.refusal(f"{spelled(value)} does not fit {slot} of {kind.name}")
        if abs(read - value) > _NEGLIGIBLE * abs(value):
            self._rounded.append((value, read))
        return digits

    def _plain(self, text: str) -> str:
        """A card's column holds one 7-bit character."""
        letters = (each for each in unicodedata.normalize("NFKD", text.expandtabs()) if not unicodedata.combining(each))
        plain = "".join(each if " " <= each <= "~" else "?" for each in letters)
        if plain != text.expandtabs():
            self.warn("cards have only 7-bit characters, so some in a title or comment were changed", "Check them")
        return plain

    def text(self) -> str:
        """The cards at their full width, with sequence numbers if there is room."""
        room = self.layout.columns - self.layout.data_columns
        digits = len(str(_SEQUENCE_STEP * len(self.cards)))
        label = _LABEL if room >= digits + len(_LABEL) else ""
        lines = []
        for number, card in enumerate(self.cards, start=1):
            tail = f"{label}{_SEQUENCE_STEP * number:0{room - len(label)}d}" if room >= digits else ""
            lines.append((card.ljust(self.layout.data_columns) + tail).ljust(self.layout.columns))
        return "".join(f"{line}\n" for line in lines)
