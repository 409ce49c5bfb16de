"""The deck: its keyword table, reader, writer and diagnostics."""

from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.faults import DeckError, Fault
from psalm_tui.deck.keywords import KEYWORDS
from psalm_tui.deck.reading.entries import Entry
from psalm_tui.deck.reading.records import Record
from psalm_tui.deck.units import Units

__all__ = ["KEYWORDS", "Deck", "DeckError", "Document", "Entry", "Fault", "Record", "Units"]
