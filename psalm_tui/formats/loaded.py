"""What a reader of files gives back."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from psalm_tui.deck import Deck, Fault


class Measurement(NamedTuple):
    """A line between two points as the file itself gave it: its length, and its angle from a `datum` line."""

    ends: tuple[str, str]
    length: float
    datum: tuple[str, str] | None
    angle: float


@dataclass(frozen=True)
class Loaded:
    """A deck from a file of some `kind`. `notes` are warnings about what was assumed or left behind.

    `images` are the lines of a card deck as they were punched (the whole file's, if it stacks several jobs).
    `image_faults` are this job's faults and warnings: a fault's `line` is the card's number from 1 (0 for none),
    and its `cell` the column from 0 (None for the whole card). Cards with faults still load: the faults are then
    among the `notes`, and `deck` is as much as could be read, with a fault of its own so that it cannot be run.

    `locate` moves a fault from a line of `deck` to the place in the file that the line came from.
    """

    deck: Deck
    kind: str = "native"
    notes: tuple[Fault, ...] = ()
    images: tuple[str, ...] = ()
    image_faults: tuple[Fault, ...] = ()
    locate: Callable[[Fault], Fault] | None = None
    measurements: tuple[Measurement, ...] = ()

    @property
    def faults(self) -> list[Fault]:
        """What kept the file from being read in full."""
        return [note for note in self.notes if not note.is_warning]

    def located(self, fault: Fault) -> Fault:
        return self.locate(fault) if self.locate else fault

    def findings(self, check: Callable[[Deck], Iterable[Fault]]) -> list[Fault]:
        """The notes, then what `check` finds in a deck that was read in full, each at its place in the file."""
        if self.faults:
            return list(self.notes)
        return [*self.notes, *map(self.located, check(self.deck))]
