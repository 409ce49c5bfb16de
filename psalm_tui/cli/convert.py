"""psalm convert."""

import os
import re
import stat
import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from psalm_tui.cli.destinations import Destinations, Source, sources_of
from psalm_tui.cli.inputs import load_argument
from psalm_tui.cli.terminal import BAD_INPUT, DONE, cannot_write, say, show_file
from psalm_tui.deck import DeckError, Fault
from psalm_tui.deck.files import decode, read_bytes, write_atomically
from psalm_tui.formats.cards.layout_file import layout_path, load_layout
from psalm_tui.formats.conversion import Conversion, as_cards, as_native
from psalm_tui.formats.loaded import Loaded
from psalm_tui.formats.loading import text_for
from psalm_tui.report.text import counted
from psalm_tui.steps import check

_FAULTS_IN_A_BATCH = 10
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
"""Control characters but for tab and line feed, and the marks that reverse the direction of text."""


def main(arguments: Namespace) -> int:
    try:
        if arguments.print_layout:
            _show(decode(read_bytes(layout_path(arguments.layout)), "the layout"))
            return DONE
        if not arguments.inputs or not arguments.output:
            say("Name what to convert and where to write it, as in: psalm convert OLD.DAT -o new.psalm")
            return BAD_INPUT
        is_cards = arguments.to == "cards"
        layout = load_layout(arguments.layout) if arguments.layout or is_cards else None
        sources = sources_of(arguments.inputs, arguments.output, arguments.layout)
    except DeckError as error:
        say(error)
        return BAD_INPUT
    convert = partial(as_cards, layout=layout) if layout and is_cards else partial(as_native, form=arguments.to or "")
    # Every file is read before any is written: one deck's destination may be a later deck's table.
    files = [_loaded(source.name, arguments.layout) for source in sources]
    decks = [job.deck for jobs in files if not isinstance(jobs, DeckError) for job in jobs]
    tables = [deck.folder / entry.file for deck in decks for entry in deck.entries if entry.file]
    batch = _Batch(Destinations(sources, arguments.output, is_cards, arguments.force), convert, tables)
    for source, jobs in zip(sources, files, strict=True):
        batch.convert_file(source, jobs)
    batch.tally()
    return BAD_INPUT if batch.failures else DONE


class _Batch:
    """Converts files one by one, and keeps count. `tables` are the files that the decks read, which must be kept."""

    def __init__(self, destinations: Destinations, convert: Callable[[Loaded], Conversion], tables: list[Path]) -> None:
        self.destinations = destinations
        self.convert = convert
        self.tables = set(map(os.path.realpath, tables))
        self.failures: list[str] = []
        self.written = 0
        self.warned = 0

    def convert_file(self, source: Source, jobs: list[Loaded] | DeckError) -> None:
        if isinstance(jobs, DeckError):
            self._fail(source.name, jobs)
            return
        for index, loaded in enumerate(jobs):
            try:
                self._convert_job(loaded, self.destinations.of(source, index, len(jobs)))
            except DeckError as error:
                self._fail(loaded.deck.source, DeckError(*map(loaded.located, error.faults)))

    def _convert_job(self, loaded: Loaded, target: Path | None) -> None:
        if target and os.path.realpath(target) in self.tables:
            raise DeckError(Fault(str(target), 0, "is a table that a deck reads by FROM", "Choose another name"))
        found = loaded.findings(check)
        warnings = [each for each in found if each.is_warning]
        for warning in warnings:
            say(warning)
        if faults := [each for each in found if not each.is_warning]:
            raise DeckError(*faults)
        conversion = self.convert(loaded)
        more = [*map(loaded.located, conversion.warnings), *_new_needs(loaded, conversion)]
        for warning in dict.fromkeys(more):
            say(warning)
        if target is None:
            _show(conversion.cards or text_for(conversion.deck, Path("deck")))
        else:
            text = conversion.cards or text_for(conversion.deck, target)
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(target, _harmless(text) if target.is_char_device() or target.is_fifo() else text)
            except OSError as error:
                raise DeckError(Fault("", 0, cannot_write(target, error), "")) from error
        self.written += 1
        if warnings or more:
            self.warned += 1
        say(f"{loaded.deck.source} -> {target or 'standard output'}: {_verdict(conversion)}")

    def _fail(self, name: str, error: DeckError) -> None:
        faults = error.faults[:_FAULTS_IN_A_BATCH] if self.destinations.is_batch else error.faults
        for fault in faults:
            say(fault if fault.source else fault.cause)
        if len(faults) < len(error.faults):
            say(f"{name}: psalm check shows its other {counted(len(error.faults) - len(faults), 'fault')}")
        first = faults[0]
        # A job's name starts with its file's, and so may the fault's place.
        within = first.place.removeprefix(first.source) if name.startswith(first.source) else f": {first.place}"
        others = f" (and {counted(len(error.faults) - 1, 'more fault')})" if len(error.faults) > 1 else ""
        self.failures.append(f"{name}{within}: {first.cause}{others}")

    def tally(self) -> None:
        if self.destinations.is_batch or self.written + len(self.failures) > 1:
            warned = f" ({self.warned} with warnings)" if self.warned else ""
            total = counted(self.written + len(self.failures), "deck")
            say(f"{total}: {self.written} converted{warned}, {len(self.failures)} failed")
            for failure in self.failures:
                say(f"  {failure}")


def _new_needs(loaded: Loaded, conversion: Conversion) -> list[Fault]:
    """What the steps lack in the new form, as they may where a block has no card."""
    faults = [fault for fault in check(conversion.deck) if not fault.is_warning]
    source = loaded.deck.source
    remedy = "Correct the new deck before you run it"
    return [Fault(source, 0, f"in the new form, {fault.cause}", remedy, is_warning=True) for fault in faults]


def _verdict(conversion: Conversion) -> str:
    agreement = conversion.agreement
    if agreement is None:
        return "written as the very deck that psalm run reads from it, so the two agree."
    if not agreement.positions:
        return "written, but the linkage closes at no position, so its motion could not be compared."
    within = _within(agreement.difference, conversion.deck.units.label("length"))
    motion = f"{within} at {counted(agreement.positions, 'position')}"
    forces = conversion.forces
    if forces is None or forces.unchecked:
        reason = f": {forces.unchecked}" if forces else ""
        return f"the old and new forms agree {motion}. Only their motion was compared{reason}."
    if conversion.other_forces:
        return f"the old and new forms move alike, {motion}, but their forces differ."
    within = _within(forces.difference, conversion.deck.units.label("force"))
    return f"the old and new forms agree {motion} in motion, and {within} in the forces at the joints and the drive."


def _within(difference: float, unit: str) -> str:
    return f"to {difference:.1g} {unit}" if difference else "exactly"


def _loaded(name: str, layout: str | None) -> list[Loaded] | DeckError:
    try:
        return load_argument(name, layout)
    except DeckError as error:
        return error


def _show(text: str) -> None:
    """Standard output gets the text as it is only if it is a file: a pipe may end at a terminal."""
    try:
        is_file = stat.S_ISREG(os.fstat(sys.stdout.fileno()).st_mode)
    except (OSError, ValueError):
        is_file = False
    show_file(text if is_file else _harmless(text))


def _harmless(text: str) -> str:
    """With a mark for each character that a terminal would obey. One that separates values becomes a space."""
    return _CONTROLS.sub(lambda found: " " if found[0].isspace() else "?", text)
