"""A group's cards as named values, rows and arrays."""

import math
from dataclasses import dataclass, field, replace
from itertools import islice

from psalm_tui.deck.cells import EMPTY
from psalm_tui.deck.faults import shown
from psalm_tui.formats.cards.fortran import Format
from psalm_tui.formats.cards.images import Card, Log
from psalm_tui.formats.cards.jobs import CardGroup
from psalm_tui.formats.cards.layout import COUNT, NOTHING, UNUSED, CardKind, Layout, Match
from psalm_tui.formats.cards.values import Value, values_on
from psalm_tui.linkage import listed
from psalm_tui.report.text import counted

Fields = dict[str, Value]
_MOST_ROWS_A_CARD = 100  # more than a card has columns, so a greater count is surely a slip


@dataclass
class Reading:
    """A group whose kind is known. `head` has the keyword card's fields. `comments` grow as cards are read."""

    kind: CardKind
    card: Card
    data: list[Card]
    comments: list[str]
    log: Log
    head: Fields = field(default_factory=dict)

    def array(self, widths: list[int] | None = None) -> list[list[Value]] | None:
        """A row a loop, of these widths. Without them, each pass of the FORMAT is a row."""
        form = self._format
        if widths is None:
            cards = self._cards(None)
            counts = [len(form.first)] * math.ceil(len(cards) / len(form.first))
        else:
            counts = [form.cards_for(width) for width in widths]
            cards = self._cards(sum(counts), f"the {counted(len(widths), 'loop')}")
            if len(cards) != sum(counts):
                return None
        remaining = iter(cards)
        rows = [self._values(list(islice(remaining, count))) for count in counts]
        for loop, (row, width) in enumerate(zip(rows, widths or [], strict=False), start=1):
            if extra := [value for value in row[width:] if value.number]:
                cause = f"{self.kind.name}: loop {loop} has {width} arcs, and this value is beyond them"
                extra[0].fault(self.log, cause, "Remove it, or add the arc to the topology")
            del row[width:]
        return rows

    def rows(self, wanted: int | None = None) -> list[Fields]:
        """The data in rows of the kind's fields: as many as are `wanted`, or counted, or else punched."""
        names = self.kind.fields
        count = self.head.get(COUNT)
        if not names:
            self._cards(0, "it")
            return []
        if wanted is None and count and count.number:
            if not 0 < count.number <= _MOST_ROWS_A_CARD * len(self.data):
                cause = f"{self.kind.name}: a count of {count.number:g} does not fit its cards"
                count.fault(self.log, cause, "Correct it")
                return []
            wanted = int(count.number)
        if wanted is None:
            cards = self._cards(None)
        else:
            needed = self._format.cards_for(wanted * len(names))
            cards = self._cards(needed, counted(wanted, "row" if len(names) > 1 else "value"))
            if len(cards) != needed:
                return []
        values = self._values(cards)
        punched = max((k + 1 for k, value in enumerate(values) if value.content is not None), default=0)
        size = len(names) * (math.ceil(punched / len(names)) if wanted is None else wanted)
        if extra := [value for value in values[size:] if value.content]:
            extra[0].fault(self.log, f"{self.kind.name}: this value is beyond the {wanted} wanted", "Correct the count")
        if size > len(values):
            self.log.fault(cards[-1], f"{self.kind.name}: its last row is cut short", "Add the card that is missing")
            return []
        rows = [values[start : start + len(names)] for start in range(0, size, len(names))]
        blanks = [row[0] for row in rows if all(value.content is None for value in row)]
        if blanks and self.kind.row and not self.kind.defaults:
            blanks[0].warn(self.log, f"{self.kind.name}: a blank here is read as 0", "Punch 0.0 if that is meant")
        return [self.named(names, row) for row in rows]

    def named(self, names: tuple[str, ...], values: list[Value]) -> Fields:
        """The values by name, with the layout's defaults for blanks."""
        fields = {}
        for name, value in zip(names, values, strict=True):
            if name == UNUSED and value.content is not None:
                text = value.card.data[value.slot.start : value.slot.end].strip()
                self.comments.append(f"{self.kind.name}, {value.slot}: {text}")
                value.warn(self.log, "the layout has no use for this field", "It is kept as a comment")
            default = self.kind.defaults.get(name) if value.content is None else None
            if default is None:
                fields[name] = value
            else:
                fields[name] = replace(value, content=EMPTY if default == EMPTY else float(default))
        return fields

    @property
    def _format(self) -> Format:
        assert self.kind.format is not None
        return self.kind.format

    def _values(self, cards: list[Card]) -> list[Value]:
        slots = self._format.slots
        return [value for k, card in enumerate(cards) for value in values_on(card, slots(k), self.log, self.comments)]

    def _cards(self, needed: int | None, why: str = "") -> list[Card]:
        """The data cards. A blank one is a card of zeros, unless the count shows that it cannot be."""
        punched = [card for card in self.data if not card.is_blank]
        last = self.data.index(punched[-1]) + 1 if punched else 0
        if needed is not None and last <= needed <= len(self.data):
            return self.data[:needed]
        name = self.kind.name
        if needed is None or needed == len(punched):
            if blanks := [card for card in self.data[:last] if card.is_blank]:
                remedy = "Punch a 0 in one that stands for zeros"
                self.log.warn(blanks[0], f"{name}: blank cards are passed over", remedy)
            return punched
        if last > needed:
            if needed:
                cause = f"{name} takes {counted(needed, 'data card')} for {why}, so this one is too many"
            else:
                cause = f"{name} takes no data cards, so this card belongs to no keyword"
            extra = next(card for card in self.data[needed:] if not card.is_blank)
            self.log.fault(extra, cause, "Look for a lost keyword card, or a card punched twice; blank cards count")
            return self.data[:last]
        cause = f"{name} needs {counted(needed, 'data card')} for {why}, and has {len(self.data) or 'none'}"
        self.log.fault(self.card, cause, "Add what is missing; a card of zeros may be blank, but must be there")
        return self.data


def reading_of(group: CardGroup, layout: Layout, log: Log) -> Reading | None:
    """The group with its keyword card read, or None, with a fault, if its kind cannot be told."""
    if group.match is None:
        return None
    end = layout.keyword_column + group.match.length
    while group.card.data[end : end + 1].isalpha():
        end += 1
    fitting = []
    for kind in group.match.kinds:
        reading = Reading(kind, group.card, group.data, list(group.comments), Log(log.source))
        if kind.holds != NOTHING or kind.when:
            values = values_on(group.card, kind.head.slots(0) if kind.head else (), reading.log, reading.comments, end)
            reading.head = reading.named(kind.head_fields, values)
        if all(reading.head[name].number == code for name, code in kind.when.items()):
            fitting.append(reading)
    if len(fitting) != 1:
        _no_one_kind(group.card, group.match, log, is_ambiguous=bool(fitting))
        return None
    log.found += fitting[0].log.found
    return replace(fitting[0], log=log)


def _no_one_kind(card: Card, match: Match, log: Log, is_ambiguous: bool) -> None:
    if is_ambiguous:
        cause = f"{shown(card.data.split()[0])} could be {listed([kind.name for kind in match.kinds], 'or')}"
        log.fault(card, cause, "Punch the keyword in full, or give the cards different keywords in the layout")
        return
    kind = match.kinds[0]
    name = next(iter(kind.when))
    assert kind.head is not None
    slot = kind.head.slots(0)[kind.head_fields.index(name)]
    codes = listed(sorted({str(each.when[name]) for each in match.kinds if name in each.when}), "or")
    cause = f"{kind.name}: the layout has no card with this {name} in {slot}"
    log.fault(card, cause, f"Punch {codes}, or add a [[card]] for it to the layout", slot.start, slot.width)
