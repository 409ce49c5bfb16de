"""A file's text as card images, and faults that show the card concerned."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from psalm_tui.deck import DeckError, Fault, limits
from psalm_tui.deck.cells import MINUS_SIGNS
from psalm_tui.deck.faults import shown
from psalm_tui.formats.cards.layout import Layout

_SEQUENCE = re.compile(r"([A-Za-z][\w ]*?[A-Za-z ]|[A-Za-z]?)[ -]*([0-9]+)")
_LONGEST_SEQUENCE = 20  # characters; a longer tail is stray text
_RULER = "".join(f"....+....{tens % 10}" for tens in range(1, 14))
_COLUMNS_SHOWN = 72  # a standard card's data columns, which fit a terminal when indented


@dataclass(frozen=True)
class Card:
    """`image` is the whole card and `data` its data columns, padded with blanks. `typed` still has its tabs."""

    number: int
    image: str
    data: str
    typed: str

    @property
    def is_blank(self) -> bool:
        return not self.data.strip()

    @property
    def is_page_break(self) -> bool:
        return self.typed == "\f"

    @property
    def tail(self) -> str:
        """What is punched beyond the data columns."""
        return self.image[len(self.data) :].strip()

    @property
    def sequence(self) -> tuple[str, int] | None:
        """The deck's label and the card's number in it, if the tail is that."""
        found = _SEQUENCE.fullmatch(self.tail) if len(self.tail) <= _LONGEST_SEQUENCE else None
        return (found[1].strip(), int(found[2])) if found else None


@dataclass(frozen=True)
class CardFault(Fault):
    """`line` is the card's number, and `cell` the first of `width` columns at fault."""

    image: str = ""
    width: int = 1

    @property
    def place(self) -> str:
        return f"{self.source}, card {self.line}"

    def __str__(self) -> str:
        end = min(max(_COLUMNS_SHOWN, (self.cell or 0) + self.width), len(_RULER))
        marks = [] if self.cell is None else [" " * self.cell + "^" * self.width]
        return "\n  ".join([super().__str__(), *(line[:end].rstrip() for line in (_RULER, self.image, *marks))])


@dataclass
class Log:
    """Gathers the faults and warnings of one job."""

    source: str
    found: list[Fault] = field(default_factory=list)

    def fault(self, card: Card, cause: str, remedy: str, column: int | None = None, width: int = 1) -> None:
        self.found.append(CardFault(self.source, card.number, cause, remedy, "", column, False, card.image, width))

    def warn(self, card: Card, cause: str, remedy: str, column: int | None = None, width: int = 1) -> None:
        self.found.append(CardFault(self.source, card.number, cause, remedy, "", column, True, card.image, width))

    def note(self, cause: str, remedy: str = "") -> None:
        """A warning about no one card."""
        self.found.append(Fault(self.source, 0, cause, remedy, is_warning=True))

    @property
    def faults(self) -> list[Fault]:
        return [fault for fault in self.found if not fault.is_warning]


def cards_of(text: str, layout: Layout) -> list[Card]:
    """The cards, with the blanks restored that a copy may have stripped."""
    cards = []
    for number, typed in enumerate(_records(text, layout.columns), start=1):
        image = re.sub(r"[^\S ]", " ", typed.expandtabs(layout.tab)).translate(MINUS_SIGNS).rstrip()
        cards.append(Card(number, image, image[: layout.data_columns].ljust(layout.data_columns), typed))
        if number > limits.CARDS:
            break
    return cards


def refuse_too_many(cards: list[Card], source: str) -> None:
    if len(cards) > limits.CARDS:
        raise DeckError(Fault(source, 0, f"has more than {limits.CARDS:,} cards, the limit", "Split the file"))


def _records(text: str, columns: int) -> Iterator[str]:
    lines = text.removesuffix("\n").split("\n")
    for line in lines:
        if "\f" in line and not line.replace("\f", "").strip():
            yield "\f"
            continue
        for part in line.strip("\f").split("\f"):
            # Records of fixed length come off a tape with no line ends, or with one to a block.
            if len(part) > columns and (len(lines) == 1 or len(part) % columns == 0):
                yield from (part[k : k + columns] for k in range(0, len(part), columns))
            else:
                yield part


def check_tails(cards: list[Card], layout: Layout, log: Log, is_numbered: bool) -> None:
    """Warn of sequence numbers out of order, and of anything else beyond the data columns."""
    start = layout.data_columns
    previous = None
    for card in cards:
        width = len(card.image) - start
        if len(card.image) > layout.columns:
            cause = f"this card runs on to column {len(card.image)}, and a card has {layout.columns}"
            remedy = "Look for two cards on one line, or for a line that has been pushed to the right"
            log.fault(card, cause, remedy, layout.columns, len(card.image) - layout.columns)
        elif is_numbered and card.sequence:
            if previous and previous[0] == card.sequence[0] and previous[1] >= card.sequence[1]:
                cause = f"sequence number {card.sequence[1]} comes after {previous[1]}"
                log.warn(card, cause, "The cards are read as they lie: check their order", start, width)
            previous = card.sequence
        elif card.tail and not (is_numbered and card.tail.isalpha()):
            cause = f"{shown(card.tail)} is beyond column {start}, and is not read"
            log.warn(card, cause, "If it is data, move it, or raise data_columns in the layout", start, width)
