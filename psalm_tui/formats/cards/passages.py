"""The native text of a job, with the card and columns that each part of it came from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from psalm_tui.deck.cells import EMPTY, spelled
from psalm_tui.formats.cards.images import Card
from psalm_tui.formats.cards.values import Value

_KEYWORD_WIDTH = 10


@dataclass(frozen=True)
class Word:
    """A cell of the native deck, and the field that it came from."""

    content: float | str | None
    value: Value | None = None

    def __str__(self) -> str:
        if self.content is None or isinstance(self.content, str):
            return self.content or EMPTY
        return "?" if math.isnan(self.content) else spelled(self.content)


@dataclass
class Passage:
    """One native block, or with no `name` only comments. `head` follows the keyword on its line."""

    name: str
    card: Card
    head: list[Word] = field(default_factory=list)
    rows: list[list[Word]] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Line:
    """A line of the native deck, with the card that it came from."""

    text: str
    card: Card | None = None
    words: Sequence[Word] = ()


def lines_of(passages: Sequence[Passage], in_step: Sequence[str]) -> list[Line]:
    """The passages as lines. The blocks named `in_step` share their columns."""
    lines = []
    shared = [row for passage in passages if passage.name in in_step for row in passage.rows]
    for passage in passages:
        lines += [Line(f"# {comment}".rstrip()) for comment in passage.comments]
        if not passage.name:
            continue
        opening = f"{passage.name} ".ljust(_KEYWORD_WIDTH) + " ".join(map(str, passage.head))
        lines.append(Line(opening.rstrip(), passage.card, passage.head))
        columns = zip_longest(*(shared if passage.name in in_step else passage.rows), fillvalue="")
        widths = [max(len(str(word)) for word in column) for column in columns]
        for row in passage.rows:
            text = "  ".join(str(word).ljust(width) for word, width in zip(row, widths, strict=False))
            card = next((word.value.card for word in row if word.value), passage.card)
            lines.append(Line(f"  {text}".rstrip(), card, row))
    return lines
