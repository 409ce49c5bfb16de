"""The deck being worked on: its faults, its history and its file."""

from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from psalm_tui.deck import Deck, DeckError, Document, Fault
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.grids import Grid, Place, grids_of, place_of
from psalm_tui.deck.files import read_bytes, refuse_to_replace, write_atomically
from psalm_tui.formats.loaded import Loaded
from psalm_tui.formats.loading import text_for
from psalm_tui.steps import check
from psalm_tui.tui.closing import open_loops

_LONGEST_HISTORY = 500


class Checked:
    """A deck with what every screen asks of it, worked out once."""

    def __init__(self, deck: Deck) -> None:
        self.deck = deck

    @cached_property
    def _found(self) -> list[Fault]:
        return check(self.deck)

    @cached_property
    def open_loops(self) -> list[Fault]:
        return [] if self.errors else open_loops(self.deck)

    @cached_property
    def faults(self) -> list[Fault]:
        """Faults, then warnings."""
        return sorted([*self._found, *self.open_loops], key=lambda fault: fault.is_warning)

    @property
    def errors(self) -> list[Fault]:
        return [fault for fault in self._found if not fault.is_warning]

    @cached_property
    def grids(self) -> list[Grid]:
        return grids_of(self.deck)

    @cached_property
    def placed_faults(self) -> list[tuple[Place, Fault]]:
        return [(place_of(fault, self.deck, self.grids), fault) for fault in self.faults]


class _Version(NamedTuple):
    text: str
    folder: Path
    change: str


def fingerprint(path: Path) -> str:
    """A digest of a file as it is now; empty if it cannot be read."""
    try:
        return sha256(read_bytes(path)).hexdigest()
    except DeckError:
        return ""


class Workspace:
    """`path` is the deck's own native file, if it has one, and `on_disk` that file's fingerprint when last seen.

    A template, an example, cards or another program's file have no `path`, so they are never saved over.
    """

    def __init__(self, loaded: Loaded, name: str, path: Path | None = None, on_disk: str = "") -> None:
        self.loaded, self.name, self.path, self.on_disk = loaded, name, path, on_disk
        self.now = Checked(loaded.deck)
        self.saved_text = loaded.deck.text
        self._past: list[_Version] = []
        self._future: list[_Version] = []
        self._series: object = None

    @property
    def deck(self) -> Deck:
        return self.now.deck

    @property
    def is_unsaved(self) -> bool:
        return self.deck.text != self.saved_text

    @property
    def files_read(self) -> frozenset[Path]:
        """What the deck was read from, as opened and as it is now, apart from its own file."""
        return self.loaded.deck.files_read | self.deck.files_read

    def change(self, document: Document, change: str, series: object = None) -> None:
        """Changes that follow one another in one `series`, such as nudges of one length, are undone as one."""
        if document.text == self.deck.text:
            return
        if series is None or series != self._series:
            self._past = [*self._past[-_LONGEST_HISTORY:], _Version(self.deck.text, self.deck.folder, change)]
        self.now, self._future, self._series = Checked(self.deck.edited(document)), [], series

    def undo(self) -> str:
        return self._step(self._past, self._future, "undo")

    def redo(self) -> str:
        return self._step(self._future, self._past, "redo")

    def _step(self, source: list[_Version], target: list[_Version], verb: str) -> str:
        if not source:
            raise EditError(f"There is nothing to {verb}.")
        version = source.pop()
        target.append(_Version(self.deck.text, self.deck.folder, version.change))
        self.now, self._series = Checked(Deck(version.text, self.deck.source, version.folder)), None
        return version.change

    def save(self, path: Path) -> None:
        """Raises OSError."""
        refuse_to_replace(path, self.files_read)
        text = text_for(self.deck, path)
        write_atomically(path, text)
        self.now, self._series = Checked(Deck(text, str(path), path.parent)), None
        self.name, self.path, self.on_disk, self.saved_text = path.name, path, fingerprint(path), self.deck.text
