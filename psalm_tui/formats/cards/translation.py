"""One job of cards as a native deck."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from psalm_tui.deck import Deck, Fault
from psalm_tui.deck.cells import spelled_list
from psalm_tui.deck.keywords import FORMAT_VERSION, SPELLINGS
from psalm_tui.formats.cards import layout as terms
from psalm_tui.formats.cards.arrays import NATIVE_ARRAYS, Arrays, read_arrays
from psalm_tui.formats.cards.geometry import denoised
from psalm_tui.formats.cards.groups import Reading, reading_of
from psalm_tui.formats.cards.images import CardFault, Log
from psalm_tui.formats.cards.jobs import CardJob
from psalm_tui.formats.cards.layout import Layout
from psalm_tui.formats.cards.passages import Line, Passage, Word, lines_of
from psalm_tui.formats.cards.templates import TemplateFiller, is_list
from psalm_tui.formats.loaded import Loaded
from psalm_tui.linkage import Linkage
from psalm_tui.linkage.plane import wrapped

_MOST_FAULTS = 200
_LIST_WIDTH = 8


def translated(job: CardJob, layout: Layout, name: str, folder: Path, images: tuple[str, ...]) -> Loaded:
    """The job as a deck called `name`. With faults in its cards, it is as much of the deck as could be read."""
    log = job.log
    readings = [reading for group in job.groups if (reading := reading_of(group, layout, log))]
    held = _by_role(readings, log)
    arrays = read_arrays(held, layout, log)
    if arrays:
        _check_loop_counts(readings, len(arrays.geometry.topology.loops), log)
    filler = TemplateFiller(layout, arrays.geometry if arrays else None, log, is_excused=bool(log.faults))
    filled = [(reading, list(_passages(reading, filler))) for reading in readings]
    passages = [passage for _, each in filled for passage in each]
    if arrays:
        _measure_from_frame_arc(passages, arrays)
    for passage in passages:
        _fold(passage)

    def written(linkage: Linkage | None) -> list[Line]:
        ordered = []
        for reading, own in filled:
            if arrays and reading is held[terms.TYPES]:
                ordered += arrays.passages(linkage)
            else:
                ordered += own
        lines = lines_of(list(_without_repeats(ordered)), list(NATIVE_ARRAYS))
        closing = [Line(f"# {comment}".rstrip()) for comment in job.comments]
        return [*_unread(job), Line(f"PSALM {FORMAT_VERSION}"), *lines, *closing]

    def deck_of(lines: list[Line]) -> Deck:
        return Deck("".join(f"{line.text}\n" for line in lines), name, folder)

    lines = written(None)
    deck = deck_of(lines)
    if arrays and arrays.variables.ranges and deck.has_linkage:
        # An angle's limits can be put into native terms only once there is a linkage.
        lines = written(deck.linkage)
        deck = deck_of(lines)

    def locate(fault: Fault) -> Fault:
        is_native = fault.source == name and not isinstance(fault, CardFault)
        return _on_card(fault, lines, log.source) if is_native else fault

    notes = _notes(log)
    marked = list(notes)
    if not log.faults:
        marked += map(locate, (*deck.faults, *deck.warnings))
    measurements = arrays.geometry.measurements() if arrays else ()
    return Loaded(deck, "cards", tuple(notes), images, tuple(marked), locate, measurements)


def _notes(log: Log) -> list[Fault]:
    """The log's faults and warnings, once each, in the order of their cards."""
    notes = sorted(dict.fromkeys(log.found), key=lambda fault: fault.line)
    if len(notes) > _MOST_FAULTS:
        cause = f"{len(notes) - _MOST_FAULTS} more messages are left out"
        notes[_MOST_FAULTS:] = [Fault(log.source, 0, cause, "Check the file and its layout", is_warning=not log.faults)]
    return notes


def _by_role(readings: list[Reading], log: Log) -> dict[str, Reading]:
    held: dict[str, Reading] = {}
    for reading in readings:
        role = reading.kind.holds
        if role not in ("", terms.NOTHING, terms.COUNTS) and held.setdefault(role, reading) is not reading:
            cause = f"{reading.kind.name} was already given on card {held[role].card.number}"
            log.fault(reading.card, cause, "Keep one of them, or end each job with its end card")
    return held


def _check_loop_counts(readings: list[Reading], loops: int, log: Log) -> None:
    for reading in readings:
        count = reading.head.get(terms.LOOP_COUNT)
        if count and count.number and count.number != loops:
            cause = f"the number of loops is punched as {count.number:g}, but the topology has {loops}"
            count.fault(log, cause, "Look for a lost card, or correct the number")


def _passages(reading: Reading, filler: TemplateFiller) -> Iterator[Passage]:
    kind = reading.kind
    if kind.means:
        yield from filler.passages(reading)
    elif kind.holds == terms.NOTHING:
        cards = [card.data.rstrip() for card in (reading.card, *reading.data) if not card.is_blank]
        filler.log.warn(reading.card, f"the layout has no use for {kind.name}", "It is kept as a comment")
        yield Passage("", reading.card, comments=[*reading.comments, *cards])
    elif kind.holds in (terms.COUNTS, terms.END):
        reading.rows()
        yield Passage("", reading.card, comments=reading.comments)


def _measure_from_frame_arc(passages: list[Passage], arrays: Arrays) -> None:
    """Relative positions start from the frame arc on cards, and from the machine's x axis in a native deck."""
    if not any(each.name == "TIMING" and list(map(str, each.head)) == ["RELATIVE"] for each in passages):
        return
    angle = float(wrapped(arrays.geometry.direction(arrays.geometry.topology.loops[0][-1]) + 180))
    for row in (row for each in passages if each.name == "POSITIONS" for row in (each.head, *each.rows)):
        for k, word in enumerate(row):
            if isinstance(word.content, float) and (k == 0 or row[k - 1].content != "BY"):
                row[k] = replace(word, content=denoised(word.content + angle))


def _fold(passage: Passage) -> None:
    """A list goes several values to a line, or as a range if it makes one."""
    if not is_list(passage.name) or not passage.rows:
        return
    words = [word for row in passage.rows for word in row]
    numbers = [word.content for word in words if isinstance(word.content, float)]
    if len(numbers) == len(words) and "TO" in (cells := spelled_list(numbers)[0]):
        passage.rows = [[Word(cell, words[0].value) for cell in cells]]
    else:
        passage.rows = [words[start : start + _LIST_WIDTH] for start in range(0, len(words), _LIST_WIDTH)]
    if len(passage.rows) == 1 and not passage.head:
        passage.head = passage.rows.pop()


def _without_repeats(passages: list[Passage]) -> Iterator[Passage]:
    """Two cards may both imply one setting, as two searches do their method."""
    seen: dict[tuple[str, ...], Passage] = {}
    for passage in passages:
        keyword = SPELLINGS.get(passage.name)
        is_setting = keyword and not keyword.may_repeat and not passage.rows
        if not is_setting or seen.setdefault((passage.name, *map(str, passage.head)), passage) is passage:
            yield passage


def _unread(job: CardJob) -> Iterator[Line]:
    """A block that is no keyword's, so that a deck from faulty cards cannot run until someone has seen to it."""
    if faults := job.log.faults:
        yield Line("UNREAD    # These cards have faults. Correct them, or complete this deck and remove this line.")
        faulty = {fault.line for fault in faults}
        for group in job.groups:
            cards = [group.card, *group.data]
            is_array = group.match and group.match.kinds[0].holds
            if is_array or any(card.number in faulty for card in cards):
                yield from (Line(f"# {comment}".rstrip()) for comment in group.comments)
                yield from (Line(f"# {card.data}".rstrip()) for card in cards)


def _on_card(fault: Fault, lines: list[Line], source: str) -> Fault:
    line = lines[fault.line - 1] if 0 < fault.line <= len(lines) else Line("")
    if line.card is None:
        return replace(fault, line=0, cell=None)
    value = line.words[fault.cell].value if fault.cell is not None and fault.cell < len(line.words) else None
    card, column, width = (value.card, value.slot.start, value.slot.width) if value else (line.card, None, 1)
    return CardFault(
        source, card.number, fault.cause, fault.remedy, fault.keyword, column, fault.is_warning, card.image, width
    )
