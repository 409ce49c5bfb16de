"""Decks from files and text, and back."""

from os import PathLike, fspath
from pathlib import Path

from psalm_tui.deck import Deck, DeckError, Fault
from psalm_tui.formats import loading
from psalm_tui.formats.loaded import Loaded


def load(path: str | PathLike[str], job: int | None = None, layout: str | PathLike[str] | None = None) -> Deck:
    """The deck in a file of any kind that we read. `job` counts from 1 in a file that stacks several.

    `layout` is a card layout's file or name. What the reader assumed or left behind is in the deck's `warnings`.
    """
    return _chosen(loading.load(Path(path), None if layout is None else fspath(layout)), job, str(path))


def parse(text: str, job: int | None = None) -> Deck:
    """The deck that this text is."""
    return _chosen(loading.load_bytes(text.encode(errors="replace"), "deck"), job, "deck")


def _chosen(found: list[Loaded], job: int | None, source: str) -> Deck:
    if not (len(found) == 1 if job is None else 1 <= job <= len(found)):
        raise DeckError(Fault(source, 0, f"holds {len(found)} jobs", f"Choose one with job=1 to {len(found)}"))
    loaded = found[(job or 1) - 1]
    # Only here can a card deck's faults still be shown on its cards.
    faults = loaded.faults or [fault for fault in loaded.image_faults if not fault.is_warning]
    if faults:
        raise DeckError(*faults)
    loaded.deck.diagnostics += loaded.notes
    return loaded.deck


def save(deck: Deck, path: str | PathLike[str]) -> None:
    """Write the deck, atomically. Raises OSError, also rather than replace a table, cards or a layout that it read."""
    loading.save(deck, Path(path))
