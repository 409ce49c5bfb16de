"""Opening any readable file as decks. Its kind is found from its content."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from psalm_tui.deck import Deck, Fault
from psalm_tui.deck.cells import split
from psalm_tui.deck.files import (
    decode,
    is_other_code_page,
    read_bytes,
    recording_reads,
    refuse_to_replace,
    write_atomically,
)
from psalm_tui.formats.basic import read_answers
from psalm_tui.formats.foreign import read_foreign
from psalm_tui.formats.loaded import Loaded

Reader = Callable[[bytes, str, Path], list[Loaded] | None]
"""Takes a file's bytes, its name and its folder. Gives None for another kind of file, or raises a DeckError."""

READERS: tuple[Reader, ...] = (read_foreign, read_answers)

# Cards share many keywords with native decks, but have no names. A sound native deck shows two of these signs.
_ENOUGH_SIGNS = 2
_NAME = r"(?:\s|[#!].*+)++(?:\S++[^\S\n]++){0,3}?"
_NATIVE_SIGNS = (
    r"PSALM[^\S\n]++\d\s",
    rf"LOOPS{_NAME}[^\W\d]",
    rf"LINKS{_NAME}[^\W\d]",
    rf"JOINTS{_NAME}[^\W\d]",
    rf"MEMBERS{_NAME}[^\W\d]",
    r"CLOSURES\s++[-+.]\s",
    r"DRIVE\s++[^\W\d]",
    r"TARGET\s++(?:PATH|ANGLE|DISTANCE|POSE)\b",
    r"(?:DESIGN|FOURLINK)\s++[A-Z]",
    r"FOURLINK\s.*=|DESIGN\s++QUICK-RETURN",
)


def load(path: Path, layout: str | None = None, may_be_pipe: bool = True) -> list[Loaded]:
    """The decks in a file: one, unless it stacks several jobs. Raises a DeckError if it cannot be read.

    `layout` is the file or name of the layout to read cards by.
    """
    found = load_bytes(read_bytes(path, may_be_pipe), str(path), path.parent, layout)
    for loaded in found:
        if loaded.kind != "native":  # a native deck may be saved over itself
            loaded.deck.files_read |= {path.absolute()}
    return found


def load_bytes(data: bytes, source: str, folder: Path = Path(), layout: str | None = None) -> list[Loaded]:
    """As `load`. Messages call the bytes `source`, and the tables that they name are looked for in `folder`."""
    with recording_reads() as layouts:
        found = _decks_in(data, source, folder, layout)
    for loaded in found:
        loaded.deck.files_read |= layouts
    return found


def _decks_in(data: bytes, source: str, folder: Path, layout: str | None) -> list[Loaded]:
    for reader in READERS:
        if (found := reader(data, source, folder)) is not None:
            return found
    text = decode(data, source)
    notes: tuple[Fault, ...] = ()
    if is_other_code_page(data):
        cause = "this is not UTF-8, so it is read as Windows-1252, and some of its words look garbled"
        notes = (Fault(source, 0, cause, "Save it as UTF-8", is_warning=True),)
    signs = sum(bool(re.search(rf"(?im)^[^\S\n]*+(?:{sign})", text)) for sign in _NATIVE_SIGNS)
    if signs < _ENOUGH_SIGNS or layout:
        from psalm_tui.formats.cards.reading import read_cards

        if found := read_cards(data, text, source, folder, layout, signs):
            return [replace(found[0], notes=notes + found[0].notes), *found[1:]]
    return [Loaded(Deck(text, source, folder), notes=notes)]


def text_for(deck: Deck, path: Path) -> str:
    """The deck's text, with the files that it names still found from `path`."""
    lines = list(deck.document.lines)
    folder = os.path.realpath(path.parent)
    for entry in deck.entries:
        if entry.file and not os.path.isabs(entry.file) and os.path.realpath(deck.folder) != folder:
            moved = os.path.relpath(os.path.realpath(deck.folder / entry.file), folder)
            for index in range(entry.line - 1, len(lines)):
                if start := re.match(r"(?i)(?:[^#!]*?\s)??FROM(?=\s)", lines[index]):
                    lines[index] = f'{start[0]} "{moved}"  {split(lines[index])[1]}'.rstrip()
                    break
    return "".join(f"{line}\n" for line in lines)


def save(deck: Deck, path: Path) -> None:
    """Write a native deck atomically, but never over one of its `files_read`. Raises OSError."""
    refuse_to_replace(path, deck.files_read)
    write_atomically(path, text_for(deck, path))
