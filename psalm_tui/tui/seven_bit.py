"""A screen of ASCII characters only."""

import unicodedata

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter


class SevenBit(LineFilter):
    """Keeps the width of all text: accents are dropped, and anything else becomes a question mark."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [each if each.text.isascii() else each._replace(text=_in_ascii(each.text)) for each in segments]


def _in_ascii(text: str) -> str:
    bases = (unicodedata.normalize("NFD", character)[0] for character in text)
    return "".join(base if base.isascii() else "?" * cell_len(each) for base, each in zip(bases, text, strict=True))
