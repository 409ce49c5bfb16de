"""A deck as text. Edits change one block and keep every comment and the order of the rest."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from itertools import chain, repeat, zip_longest

from psalm_tui.deck.cells import Row, as_text, split
from psalm_tui.deck.keywords import KEYWORDS, Keyword, Shape
from psalm_tui.deck.reading.blocks import Block, blocks_of

Cells = Sequence[str]

_KEYWORD_WIDTH = 10
"""Values on a keyword's line start in this column, so that those of most blocks line up."""
_COLUMN_GAP = 2


class Document:
    """Immutable: each edit returns a new document. `occurrence` picks among blocks with one keyword."""

    def __init__(self, text: str = "") -> None:
        self.lines = tuple(text.removesuffix("\n").split("\n")) if text else ()

    @cached_property
    def text(self) -> str:
        return "".join(f"{line}\n" for line in self.lines)

    @cached_property
    def blocks(self) -> list[Block]:
        return blocks_of(self.lines)

    def named(self, name: str) -> list[Block]:
        """The blocks with this keyword, in order."""
        return [block for block in self.blocks if block.name == name]

    def cells(self, name: str) -> list[list[str]]:
        """The rows of every block with this keyword, as typed."""
        return [list(row.cells) for block in self.named(name) for row in block.filled_rows]

    def with_block(self, name: str, rows: Sequence[Cells] = (), head: Cells = (), occurrence: int = 0) -> "Document":
        """Replace a block's values, or add the block in its usual place if there is no such occurrence.

        `head` goes on the keyword's line, and so does a lone row unless the block had it on its own line.
        """
        keyword = KEYWORDS[name]
        existing = self.named(name)[occurrence : occurrence + 1]
        old = existing[0] if existing else Block(keyword, name, Row((), 0))
        new = [tuple(head), *(tuple(row) for row in rows if row)]
        if keyword.shape is Shape.TEXT:
            new = [tuple(as_text(cell) if split(cell)[1] else cell for cell in row) for row in new]
        if len(new) == 2 and not head and not old.rows and not keyword.head:
            new = new[1:]
        if existing and list(filter(None, new)) == [row.cells for row in old.filled_rows]:
            return self
        written = list(self._written(keyword, old, new))
        if existing:
            return self._spliced(old.first.line - 1, old.last_line, written)
        place = self._place_for(keyword)
        return self._spliced(place, place, written)

    def with_only(self, name: str, rows: Sequence[Cells], head: Cells = ()) -> "Document":
        """Make these rows all that the deck has for a keyword; with none, remove it."""
        if [list(row) for row in (head, *rows) if row] == self.cells(name):
            return self
        document = self
        blocks_kept = 1 if rows else 0
        for occurrence in reversed(range(blocks_kept, len(self.named(name)))):
            document = document.without(name, occurrence)
        return document.with_block(name, rows, head) if rows else document

    def without(self, name: str, occurrence: int = 0) -> "Document":
        """Remove a block, if it is there. Its comments stay."""
        for block in self.named(name)[occurrence : occurrence + 1]:
            start, end = block.first.line - 1, block.last_line
            comments = [self._margin + comment for line in self.lines[start:end] if (comment := split(line)[1])]
            return self._spliced(start, end, comments)
        return self

    def with_comment_above(self, name: str, comment: str, occurrence: int = 0) -> "Document":
        """Put a line of comment before a block that the document has."""
        place = self.named(name)[occurrence].first.line - 1
        return self._spliced(place, place, [f"{self._margin}# {comment}"])

    def _spliced(self, start: int, end: int, lines: Sequence[str]) -> "Document":
        return Document("".join(f"{line}\n" for line in (*self.lines[:start], *lines, *self.lines[end:])))

    @cached_property
    def _margin(self) -> str:
        line = self.lines[self.blocks[0].first.line - 1] if self.blocks else ""
        return line[: len(line) - len(line.lstrip())]

    def _place_for(self, keyword: Keyword) -> int:
        """After the last block that comes no later in the keyword table; a step goes last."""
        order = list(KEYWORDS)
        known = [block for block in self.blocks if block.keyword]
        if keyword.is_step and known:
            return known[-1].last_line
        earlier = [block for block in known if order.index(block.name) <= order.index(keyword.name)]
        if earlier:
            return max(earlier, key=lambda block: (order.index(block.name), block.last_line)).last_line
        return self.blocks[0].first.line - 1 if self.blocks else len(self.lines)

    def _column_widths(self, keyword: Keyword, new: list[tuple[str, ...]]) -> list[int]:
        """The widths that line up a block's rows, and an array's with its LOOPS and LINKS. A lone row has none."""
        if keyword.shape not in (Shape.ARRAY, Shape.TABLE) and len(new) <= 2:
            return []
        rows: list[Cells] = list(new[1:] or new)
        if keyword.shape is Shape.ARRAY:
            rows += [row for name in ("LOOPS", "LINKS") if name != keyword.name for row in self.cells(name)]
        return [max(map(len, column)) + _COLUMN_GAP for column in zip_longest(*rows, fillvalue="")]

    def _line(self, start: str, cells: Cells, comment: str, widths: list[int]) -> str:
        padded = (f"{cell} ".ljust(width) for cell, width in zip(cells, chain(widths, repeat(0)), strict=False))
        values = (self._margin + start + "".join(padded)).rstrip()
        return f"{values}  {comment}".rstrip()

    def _written(self, keyword: Keyword, old: Block, new: list[tuple[str, ...]]) -> Iterator[str]:
        """The lines of a block whose first row in `new` goes on the keyword's line, with the comments of `old`."""
        widths = self._column_widths(keyword, new)
        spelling = keyword.name if old.is_misspelt else old.spelling
        start = f"{spelling} ".ljust(_KEYWORD_WIDTH)
        yield self._line(start, new[0], old.first.comment, widths if len(new) == 1 else [])
        previous = old.first.line
        for before, after in _aligned(old.rows, new[1:]):
            if before:
                yield from self.lines[previous : before.line - 1]
                previous = before.line
            if after or (before and before.comment):
                yield self._line("  ", after, before.comment if before else "", widths)


def _aligned(old: list[Row], new: list[tuple[str, ...]]) -> Iterator[tuple[Row | None, tuple[str, ...]]]:
    """Pair old rows with new ones, so that a comment follows its row through insertions and removals."""
    matcher = SequenceMatcher(None, [row.cells for row in old], new)
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        for before, after in zip_longest(old[old_start:old_end], new[new_start:new_end]):
            yield before, after or ()
