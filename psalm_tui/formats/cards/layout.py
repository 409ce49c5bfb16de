"""A card layout: keyword spellings, FORMATs, code numbers and defaults. `layout_file` reads one."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from psalm_tui.formats.cards.fortran import Format

TYPES = "arc types"
COMMON = "common arcs"
LENGTHS = "lengths"
ANGLES = "angles"
AXES = "slider axes"
VARIABLE = {"LENGTH": "variable lengths", "ANGLE": "variable angles"}
ARRAYS = (TYPES, COMMON, LENGTHS, ANGLES, AXES, *VARIABLE.values())
BOUNDS = "bounds"
LIMITS = "limits"
COUNTS = "counts"
END = "end"
NOTHING = "nothing"
ENDS = ("lower", "upper")
ROLES: dict[str, tuple[str, ...]] = dict.fromkeys((*ARRAYS, COUNTS, END, NOTHING), ()) | {
    BOUNDS: ENDS,
    LIMITS: ("arc", "dimension", *ENDS),
}
"""What a card may hold that no native block spells directly, with the fields that each needs."""

ARC_TYPES = ("input", "frame", "determined", "undetermined", "slides_on_previous", "slides_on_next", "repeated")
NAME_CONVERSIONS = ("link", "point")
ANGLE_CONVERSIONS = ("from_arc", "of_arc")
CONVERSIONS = (*NAME_CONVERSIONS, *ANGLE_CONVERSIONS)
COUNT = "count"
LOOP_COUNT = "loops"
UNUSED = "unused"


class Token(NamedTuple):
    """A word of a template: `text` itself, or else the value of `field` after its `conversion`."""

    text: str
    field: str = ""
    conversion: str = ""


Template = tuple[Token, ...]


def template_of(text: str) -> Template:
    """The tokens of a line in which {field} or {field:conversion} stands for a value."""
    fields = ((word, re.fullmatch(r"\{(\w+):?(\w*)}", word)) for word in text.split())
    return tuple(Token("", found[1], found[2]) if found else Token(word.upper()) for word, found in fields)


@dataclass(frozen=True, eq=False)
class CardKind:
    """A keyword card and the data cards after it. It `holds` one of ROLES, or else `means` native lines.

    `head` is the FORMAT of the keyword card itself. `row` is the template for each row of data, which goes under
    the last native line. `when` tells apart kinds with one keyword, by values on the keyword card.
    """

    spellings: tuple[str, ...]
    holds: str
    means: tuple[Template, ...]
    row: Template
    head: Format | None
    head_fields: tuple[str, ...]
    format: Format | None
    fields: tuple[str, ...]
    defaults: Mapping[str, float | str]
    when: Mapping[str, int]

    @property
    def name(self) -> str:
        return self.spellings[0]

    @property
    def takes_text(self) -> bool:
        return bool(self.format and any(slot.kind == "A" for slot in self.format.slots(0)[:1]))


class Match(NamedTuple):
    """A keyword found on a card: `length` characters agree, and if it is not `exact` other letters follow."""

    kinds: tuple[CardKind, ...]
    length: int
    exact: bool


@dataclass(frozen=True)
class Layout:
    """Columns count from 0 here. An arc's code is `loop_factor` x its loop + `arc_factor` x its place in it."""

    name: str
    columns: int
    data_columns: int
    keyword_column: int
    keyword_letters: int
    tab: int
    comments: tuple[str, ...]
    control: tuple[str, ...]
    end_of_data: tuple[str, ...]
    loop_factor: int
    arc_factor: int
    last_arc_outward: bool
    closure_of_minus: int
    codes: Mapping[str, Mapping[str, tuple[int, ...]]]
    kinds: tuple[CardKind, ...]

    def holding(self, role: str) -> CardKind | None:
        return next((kind for kind in self.kinds if kind.holds == role), None)

    def word(self, table: str, code: float) -> str | None:
        return next((word for word, codes in self.codes[table].items() if code in codes), None)

    def choices(self, table: str) -> str:
        """A table of codes, for a message."""
        words = {word: "none" if word == "." else word.lower().replace("_", " ") for word in self.codes[table]}
        return ", ".join(f"{codes[0]} ({words[word]})" for word, codes in self.codes[table].items())

    @property
    def code_base(self) -> int:
        """The greater factor. Every arc's code is above it, and the numbers below it are left for points."""
        return max(self.loop_factor, self.arc_factor)

    def arc_code(self, loop: int, arc: int) -> int:
        """The code of a loop's arc, both counted from 0."""
        return self.loop_factor * (loop + 1) + self.arc_factor * (arc + 1)

    def arc_place(self, code: float) -> tuple[int, int]:
        """The loop and arc of a code, from 0."""
        high, low = divmod(int(code), self.code_base)
        return (high - 1, low - 1) if self.loop_factor > self.arc_factor else (low - 1, high - 1)

    def match(self, card: str) -> Match | None:
        """The kinds of card whose keyword agrees furthest with this card's."""
        text = card[self.keyword_column : self.data_columns].upper()
        found = list(self._matches(text)) if text[:1].strip() else []
        if not found:
            return None
        best = max(rank for rank, _ in found)
        kinds = tuple(dict.fromkeys(kind for rank, kind in found if rank == best))
        exact, length, _ = best
        return Match(kinds, length, exact)

    def _matches(self, text: str) -> Iterator[tuple[tuple[bool, int, bool], CardKind]]:
        """Each kind that fits, after its rank: whether it is exact, its length, and whether it is spelled in full."""
        for kind in self.kinds:
            for spelling in kind.spellings:
                if text.startswith(spelling[: self.keyword_letters]):
                    agreeing = next(k for k in range(len(spelling), 0, -1) if text.startswith(spelling[:k]))
                    length = len(spelling[:agreeing].rstrip())
                    exact = not text[length : length + 1].isalpha()
                    if exact or length >= self.keyword_letters:
                        yield (exact, length, length == len(spelling)), kind
