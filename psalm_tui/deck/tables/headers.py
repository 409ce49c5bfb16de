"""Finding the wanted columns of a table by the names in its header."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from psalm_tui.deck.cells import Row
from psalm_tui.deck.faults import DeckError, Fault
from psalm_tui.deck.units.spellings import is_unit
from psalm_tui.linkage import listed

_SYNONYMS = {
    "angle": ("angles", "theta", "phi", "psi", "rotation", "orientation", "\u03b8", "\u03c6", "\u03c8"),
    "distance": ("distances", "dist", "radius", "r", "d"),
    "input": ("crank", "angle", "travel"),
    "value": ("torque", "moment"),
    "fx": ("x",),
    "fy": ("y",),
}
_OF_THE_INPUT = {"input", "crank"}
_OUTPUT = "output"
_LONGEST_HEADING = 200
_TIME = {"time", "times", "zeit", "temps"}


def words_of(heading: str) -> list[str]:
    """The words of a heading such as posX_mm."""
    return re.findall(r"[^\W\d_]+|\xb0", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST_HEADING]).lower())


@dataclass
class Wanted:
    """The `columns` to be found. `subjects` are the points and links that they are of; `warnings` gathers warnings.

    `units` are those in which the deck wants the columns. Where one is empty, a cell keeps the unit that it has.
    `is_defined` knows the names of the deck's points and links.
    """

    columns: Sequence[str]
    source: str
    units: Sequence[str]
    subjects: Sequence[str] = ()
    is_defined: Callable[[str], bool] = lambda _: False
    warnings: list[Fault] = field(default_factory=list)
    has_other_columns: bool = False

    def refusal(self, line: int, cause: str, remedy: str) -> DeckError:
        """The error to raise for a line of the table, or with 0 for all of it."""
        return DeckError(Fault(self.source, line, cause, remedy))

    def warn(self, line: int, cause: str, remedy: str = "") -> None:
        warning = Fault(self.source, line, cause, remedy, is_warning=True)
        if warning not in self.warnings[-len(self.columns) :]:  # each column may find the same
            self.warnings.append(warning)

    @property
    def naming(self) -> str:
        """The remedy for columns that cannot be told apart."""
        return f"Put a header above the values that names {listed(self.columns)}"

    @property
    def names(self) -> set[str]:
        """Words that name a column or its subject, and so are not units."""
        synonyms = (word for column in self.columns for word in _SYNONYMS.get(column, ()))
        return {*self.columns, *synonyms, *(each.lower() for each in self.subjects)}

    def named(self, header: Row) -> dict[str, list[int]]:
        """The places that the header gives to each wanted column: none, one or several."""
        return {column: self._places(column, header.cells) for column in self.columns}

    def width(self, header: Row) -> int:
        """How many cells of a header that names every column are the table's. Notes may stand beyond a gap."""
        last = max(place for places in self.named(header).values() for place in places)
        return next((place for place in range(last, len(header.cells)) if not header.cells[place]), len(header.cells))

    def is_another(self, column: str, heading: str) -> bool:
        """Whether a heading says that its column is the input where another is wanted, or the time."""
        words = {*words_of(heading)}
        is_of_subject = bool(words & {each.lower() for each in self.subjects})
        if column == "input":
            return bool(words & _TIME) and not is_of_subject
        return "input" in words and not is_of_subject

    def _places(self, column: str, headings: Sequence[str]) -> list[int]:
        subjects = {each.lower() for each in self.subjects}
        ranks = []
        for heading in headings:
            words = {word for word in words_of(heading) if word in self.names or not is_unit(word)}
            is_of_subject = bool(subjects & {*words, *heading.lower().split()})
            is_named = column in words or bool(words & {*_SYNONYMS.get(column, ())})
            is_output = column == "angle" and _OUTPUT in words
            is_named |= is_output or (len(self.columns) == 1 and is_of_subject and len(words) <= 1)
            is_other = column != "input" and bool(words & _OF_THE_INPUT) and not is_of_subject
            rank = (is_of_subject, is_output, column in words, len(words) <= 1)
            ranks.append(rank if is_named and not is_other else None)
        best = max(filter(None, ranks), default=None)
        return [place for place, rank in enumerate(ranks) if rank and rank == best]
