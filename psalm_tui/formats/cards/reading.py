"""Telling a card deck from other text, and reading its jobs."""

import re
from pathlib import Path
from typing import NamedTuple

from psalm_tui.deck import DeckError, Fault
from psalm_tui.deck.files import is_ebcdic
from psalm_tui.deck.keywords import SPELLINGS
from psalm_tui.formats.cards.images import Card, cards_of, refuse_too_many
from psalm_tui.formats.cards.jobs import is_numbered, jobs_of
from psalm_tui.formats.cards.layout import TYPES, Layout
from psalm_tui.formats.cards.layout_file import load_layout, shipped_layouts
from psalm_tui.formats.cards.translation import translated
from psalm_tui.formats.loaded import Loaded

_SAMPLE = 5_000  # cards: enough to tell a file's kind by

# The weights of the signs that a file is cards. A lesser sign weighs 1.
_SURE = 4  # enough to make it cards: sequence numbers alone, or a topology card with its keyword
_STRONG = 3
_MOST_KEYWORDS = 3  # so that keywords alone are never enough


class _Trial(NamedTuple):
    """A file as one layout sees it. `signs` is the weight of what belongs to cards and not to a native deck."""

    layout: Layout
    cards: list[Card]
    has_topology: bool
    signs: int


def read_cards(
    data: bytes, text: str, source: str, folder: Path, layout_name: str | None, native_signs: int
) -> list[Loaded] | None:
    """The jobs in a file, or None if its signs of being cards do not outweigh those of a native deck."""
    default = load_layout(layout_name)
    others = [] if layout_name else [load_layout(name) for name in shipped_layouts() if name != default.name]
    trials = [_trial(text, layout) for layout in (default, *others)]
    layout, cards, _, signs = max(trials, key=lambda trial: (trial.has_topology, trial.signs))
    is_announced = (layout_name or is_ebcdic(data)) and not native_signs
    if not is_announced and signs < _SURE + native_signs**2:
        return None
    refuse_too_many(cards, source)
    jobs = jobs_of(cards, layout, source)
    if not jobs[0].groups:
        raise DeckError(Fault(source, 0, "has no data cards", "Check that it is the right file, and the right layout"))
    if layout is not default:
        jobs[0].log.note(f"the cards are read by the layout {layout.name}", "Give --layout to choose it, or another")
    if is_ebcdic(data) and data.decode("cp037") != data.decode("cp500"):
        cause = "EBCDIC code pages 037 and 500 differ in brackets, bars and ! and the file does not say which it is in"
        jobs[0].log.note(cause, "Check those marks in its title and comments; no number depends on them")
    images = tuple(card.image for card in cards)
    names = [f"{source}, job {number}" for number in range(1, len(jobs) + 1)] if len(jobs) > 1 else [source]
    return [translated(job, layout, name, folder, images) for job, name in zip(jobs, names, strict=True)]


def read_back(text: str, layout: Layout, source: str) -> Loaded:
    """The one job that has just been punched."""
    return translated(jobs_of(cards_of(text, layout), layout, source)[0], layout, source, Path(), ())


def _trial(text: str, layout: Layout) -> _Trial:
    cards = cards_of(text, layout)
    sample = cards[:_SAMPLE]
    found = [(card, match) for card in sample if (match := layout.match(card.data))]
    has_topology = any(match.kinds[0].holds == TYPES for _, match in found)
    native = {spelling.split()[0] for spelling in SPELLINGS}
    matches = [match for card, match in found if match.exact and card.data.split()[0].upper() not in native]
    keywords = {match.kinds[0].name for match in matches if match.kinds[0].holds or match.kinds[0].name not in native}
    has_control = any(card.data.startswith(layout.control) and card.data[2:3].isupper() for card in sample)
    has_comments = any(card.data.startswith(("C ", "* ")) and card.data[2:7].strip().isalpha() for card in sample)
    is_sequenced = is_numbered(sample) and sum(bool(card.sequence) for card in sample) > 2
    has_integers = any(re.fullmatch(r"( *+-?[0-9]{1,3}+(?![0-9])){4,} *", card.data) for card in sample)
    signs = min(len(keywords), _MOST_KEYWORDS)
    signs += sum([has_comments, has_integers])
    signs += _STRONG * sum([has_topology, has_control])
    if is_sequenced:
        signs += _SURE
    return _Trial(layout, cards, has_topology, signs)
