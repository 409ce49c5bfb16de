"""Cards that mean native lines directly: their fields put into the layout's templates."""

import math
from dataclasses import dataclass

from psalm_tui.deck.cells import EMPTY, as_text
from psalm_tui.deck.keywords import SPELLINGS, Shape
from psalm_tui.formats.cards.geometry import Geometry, denoised, tidy_angle
from psalm_tui.formats.cards.groups import Fields, Reading
from psalm_tui.formats.cards.images import Log
from psalm_tui.formats.cards.layout import ANGLE_CONVERSIONS, NAME_CONVERSIONS, Layout, Template, Token
from psalm_tui.formats.cards.passages import Passage, Word
from psalm_tui.formats.cards.topology import Arc
from psalm_tui.formats.cards.values import Value


def keyword_of(template: Template) -> tuple[str, Template]:
    """The native keyword that a template starts with, and the rest of it."""
    pair = " ".join(token.text for token in template[:2])
    count = 2 if len(template) > 1 and pair in SPELLINGS else 1
    spelling = " ".join(token.text for token in template[:count])
    return SPELLINGS[spelling].name if spelling in SPELLINGS else spelling, template[count:]


def datum_field(templates: tuple[Template, ...]) -> str:
    """The field with the arc that a card's angles are measured from."""
    return next((token.field for each in templates for token in each if token.conversion == "link"), "")


def turned(angle: float, by: float, conversion: str) -> float:
    """An angle `from_arc` or `of_arc`, in its link's axes. A series of the latter must stay free of jumps."""
    if not by:
        return angle
    return tidy_angle(angle + by) if conversion == "from_arc" else denoised(angle - by)


@dataclass
class TemplateFiller:
    """`geometry` is None if the job has no linkage that could be read; `is_excused` if that has been reported."""

    layout: Layout
    geometry: Geometry | None
    log: Log
    is_excused: bool

    def passages(self, reading: Reading) -> list[Passage]:
        """The group's comments, then the native blocks that it means."""
        kind = reading.kind
        rows = reading.rows(None if kind.row else 1)
        head = reading.head if kind.row or not rows else reading.head | rows[0]
        if kind.fields and not kind.row and not rows:
            return [Passage("", reading.card, comments=reading.comments)]
        datum = datum_field((*kind.means, kind.row))
        found = []
        for template in kind.means:
            name, tokens = keyword_of(template)
            words = [(token, self._word(token, head, datum)) for token in tokens]
            line = [word for token, word in words if word.content != EMPTY or not token.conversion]
            while line and line[-1].content == EMPTY:
                line.pop()
            # On a card that means several lines, one whose fields are all left to their defaults is not wanted.
            if line or not tokens or len(kind.means) == 1 or (kind.row and template is kind.means[-1]):
                found.append(Passage(name, reading.card, line))
        if kind.row and not rows and len(found) > 1 and not reading.data:
            found.pop()
        elif kind.row:
            found[-1].rows = [[self._word(token, head | row, datum) for token in kind.row] for row in rows]
        return [Passage("", reading.card, comments=reading.comments), *found]

    def _word(self, token: Token, fields: Fields, datum: str) -> Word:
        if not token.field:
            return Word(token.text)
        value = fields[token.field]
        if value.slot.kind == "A":
            return Word(as_text(str(value.content)) if value.content else EMPTY, value)
        if value.content == EMPTY or math.isnan(value.number):
            return Word(value.content, value)
        if token.conversion in ANGLE_CONVERSIONS:
            arc = self._arc(fields[datum]) if fields[datum].number else None
            pointing = self.geometry.pointing(arc) if self.geometry and arc else 0.0
            return Word(turned(value.number, pointing, token.conversion), value)
        return Word(self._converted(token.conversion, value), value)

    def _converted(self, conversion: str, value: Value) -> float | str:
        if not conversion:
            return value.number
        if conversion not in NAME_CONVERSIONS:
            if (word := self.layout.word(conversion, value.number)) is None:
                cause = f"{value.number:g} in {value.slot} is not a code for the {conversion}"
                value.fault(self.log, cause, f"Use {self.layout.choices(conversion)}, or add it to the layout")
            return word or math.nan
        if not value.number:
            return EMPTY
        if conversion == "point" and 0 < value.number < self.layout.code_base:
            return f"P{value.number:g}"
        arc = self._arc(value)
        if arc is None:
            return math.nan
        return arc.link if conversion == "link" else arc.start

    def _arc(self, value: Value) -> Arc | None:
        if self.geometry is None or math.isnan(value.number):
            if not self.is_excused:
                value.fault(self.log, "this names an arc, but the job has no topology", "Add its topology cards")
            return None
        if (arc := self.geometry.topology.coded(value.number)) is None:
            value.fault(self.log, f"{value.number:g} is not the code of an arc", self.geometry.topology.coding)
        return arc


def is_list(name: str) -> bool:
    return name in SPELLINGS and SPELLINGS[name].shape is Shape.LIST
