"""Sorting cards into jobs, and a job's cards into groups: each keyword card with its data cards."""

import re
from dataclasses import dataclass, field
from itertools import groupby

from psalm_tui.deck import limits
from psalm_tui.deck.faults import closest, shown
from psalm_tui.formats.cards.images import Card, Log, check_tails
from psalm_tui.formats.cards.layout import ARRAYS, END, Layout, Match

_WORD = re.compile(r"[^\s0-9.,+-]{2}\S*")
_LEAST_SIMILARITY = 0.7  # of a misspelt keyword to the one suggested, from 0 to 1


@dataclass
class CardGroup:
    """`match` is None for a card that the layout does not know. `comments` came before it or among its data."""

    card: Card
    match: Match | None
    data: list[Card] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)

    @property
    def wants_text(self) -> bool:
        """Whether the next card is text, such as a title, whatever it may look like."""
        return bool(self.match and self.match.kinds[0].takes_text and not self.data)

    def takes(self, card: Card) -> bool:
        """Whether a card is data. An array's cards are counted, so they may safely start with a label."""
        kind = self.match.kinds[0] if self.match else None
        slots = kind.format.slots(0) if kind and kind.format and kind.holds in ARRAYS else ()
        start = min((slot.start for slot in slots), default=0)
        fields = card.data[start:].lstrip()
        return not _WORD.match(fields) and bool(fields or card.is_blank)


@dataclass
class CardJob:
    """`comments` are those after the last group. `skipped` are control cards and what lies between them."""

    log: Log
    groups: list[CardGroup] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    skipped: list[Card] = field(default_factory=list)


def is_numbered(cards: list[Card]) -> bool:
    """Whether the columns beyond the data hold sequence numbers or a label, rather than stray text."""
    punched = [card for card in cards if card.image]
    return 2 * sum(bool(card.sequence or card.tail.isalpha()) for card in punched) > len(punched)


def jobs_of(cards: list[Card], layout: Layout, source: str) -> list[CardJob]:
    """Every card ends up in a job: in a group, a comment or the cards skipped."""
    numbered = is_numbered(cards)
    not_data = _between_controls(cards, layout)
    jobs = [CardJob(Log(source))]
    is_ended = False
    comments: list[str] = []
    for card in cards:
        job = jobs[-1]
        is_open = bool(job.groups) and not is_ended
        is_text = is_open and job.groups[-1].wants_text
        match = layout.match(card.data)
        mark = _mark(card, layout.comments)
        if card.is_page_break or (card.is_blank and not is_open):
            continue
        if is_text and not _mark(card, layout.end_of_data):
            job.groups[-1].data.append(card)
        elif _is_control(card, layout) or (card.number in not_data and not is_open):
            job.skipped.append(card)
            is_ended = is_ended or (is_open and bool(_mark(card, layout.end_of_data)))
        elif mark and not (match and match.exact):
            comments.append(_comment(card, mark, numbered))
        elif is_open and not match and job.groups[-1].takes(card):
            job.groups[-1].data.append(card)
            if not card.is_blank:
                job.groups[-1].comments += comments
                comments = []
        elif match and match.kinds[0].holds == END and not is_open:
            job.skipped.append(card)
        else:
            if is_ended:
                job = CardJob(Log(source))
                jobs.append(job)
            job.groups.append(CardGroup(card, match, comments=comments))
            comments = []
            is_ended = bool(match and match.kinds[0].holds == END)
    jobs[-1].comments = comments
    for job in jobs:
        _report(job, layout, numbered)
    return jobs


def _comment(card: Card, mark: str, numbered: bool) -> str:
    """The text after the mark. Of a mark such as "C " or "**", only the first character is dropped."""
    text = card.data if numbered else card.data + card.image[len(card.data) :]
    start = len(mark) if len(mark) > 2 else 1
    return text[start:].strip()


def _mark(card: Card, marks: tuple[str, ...]) -> str:
    return next((mark for mark in marks if card.data.upper().startswith(mark)), "")


def _is_control(card: Card, layout: Layout) -> bool:
    return bool(_mark(card, layout.control + layout.end_of_data)) and not _has_keyword(card, layout)


def _has_keyword(card: Card, layout: Layout) -> bool:
    match = layout.match(card.data)
    return bool(match and match.exact)


def _between_controls(cards: list[Card], layout: Layout) -> set[int]:
    """The cards that lie between control cards with no keyword among them: a program, or a password."""
    runs = [(is_control, list(run)) for is_control, run in groupby(cards, lambda card: _is_control(card, layout))]
    inner = [run for is_control, run in runs[1:-1] if not is_control]
    keywordless = [run for run in inner if not any(_has_keyword(card, layout) for card in run)]
    return {card.number for run in keywordless for card in run}


def _report(job: CardJob, layout: Layout, numbered: bool) -> None:
    if job.skipped:
        job.log.note(f"not data, and passed over as job control: {_numbers(job.skipped)}")
    check_tails([card for group in job.groups for card in (group.card, *group.data)], layout, job.log, numbered)
    unknown = [group for group in job.groups if not group.match][: limits.FAULTS]
    inexact = [group for group in job.groups if group.match and not group.match.exact]
    for group in unknown + inexact:
        start = len(group.card.data) - len(group.card.data.lstrip())
        word = group.card.data.split()[0]
        if group.match is None:
            cause = f"the layout {layout.name} has no card {shown(word)}"
            if not _WORD.match(word):
                cause = "this card has no keyword, and follows no keyword card"
            job.log.fault(group.card, cause, _unknown_card_remedy(word, start, layout), start, len(word))
        else:
            cause = f"{shown(word)} is taken for {group.match.kinds[0].name}, by its first letters"
            job.log.warn(group.card, cause, "If that is right, add the spelling to the layout", start, len(word))


def _unknown_card_remedy(word: str, start: int, layout: Layout) -> str:
    spellings = [spelling for kind in layout.kinds for spelling in kind.spellings]
    if start != layout.keyword_column and layout.match(" " * layout.keyword_column + f"{word} "):
        return f"Start the keyword in column {layout.keyword_column + 1}, or set keyword_column in the layout"
    likely = closest(word, spellings, _LEAST_SIMILARITY)
    guess = f"Did you mean {likely}? " if likely else ""
    return (
        f"{guess}To teach it, copy the layout (psalm convert --print-layout > mine.toml) and give --layout mine.toml. "
        f'In the copy, add "{word[:20]}" to the keyword list of the card that it means, or give it a [[card]] of its '
        'own: with holds = "nothing" if it does not matter. See psalm help cards'
    )


def _numbers(cards: list[Card]) -> str:
    """As in "cards 1-3, 7"."""
    spans = []
    for _, run in groupby(enumerate(card.number for card in cards), lambda pair: pair[1] - pair[0]):
        first, *others = (number for _, number in run)
        spans.append(f"{first}-{others[-1]}" if others else str(first))
    return f"{'cards' if len(cards) > 1 else 'card'} {', '.join(spans)}"
