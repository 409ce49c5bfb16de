"""psalm run."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from psalm_tui.cli.inputs import load_argument, report_faults
from psalm_tui.cli.overwriting import InputFile, files_read, refusal, step_file_prefix
from psalm_tui.cli.progress import ProgressLine, stoppable
from psalm_tui.cli.terminal import BAD_INPUT, DONE, FAILED, INTERRUPTED, cannot_write, say, show, show_pieces, width
from psalm_tui.control import Control
from psalm_tui.deck import DeckError
from psalm_tui.formats.loaded import Loaded
from psalm_tui.formats.loading import save
from psalm_tui.formats.naming import claim_name
from psalm_tui.report.text import counted
from psalm_tui.steps import Run, run
from psalm_tui.steps.json_data import json_pieces
from psalm_tui.steps.listing import listing_lines

_OUTCOMES = {DONE: "done", FAILED: "could not be done", BAD_INPUT: "with faults", INTERRUPTED: "interrupted"}


def main(arguments: Namespace) -> int:
    inputs: Iterable[InputFile] = _inputs(arguments)
    protected: set[Path] = set()
    if arguments.save or arguments.out:
        # Every deck is read first: an early one's results could replace a later one's table.
        inputs = list(inputs)
        protected = files_read(inputs, arguments.layout)
        if reason := refusal(inputs, arguments):
            say(reason)
            return BAD_INPUT
    outcomes: list[tuple[str, int]] = []
    for each in inputs:
        if each.error:
            say(each.error)
            outcomes.append((each.name, BAD_INPUT))
        for stem, loaded in each.decks.items():
            status = BAD_INPUT if report_faults(loaded) else _run_one(loaded, stem, arguments, protected)
            outcomes.append((loaded.deck.source, status))
            if status == INTERRUPTED:
                return _tally(outcomes)
    return _tally(outcomes)


def _inputs(arguments: Namespace) -> Iterator[InputFile]:
    stems: set[str] = set()
    for name in arguments.decks:
        try:
            decks = load_argument(name, arguments.layout)
        except DeckError as error:
            yield InputFile(name, error=error)
        else:
            stem = "deck" if name == "-" else Path(name).stem
            yield InputFile(name, {claim_name(stem, stems): each for each in decks})


def _tally(outcomes: list[tuple[str, int]]) -> int:
    statuses = Counter(status for _, status in outcomes)
    if len(outcomes) > 1:
        parts = [f"{statuses[status]} {text}" for status, text in _OUTCOMES.items() if statuses[status]]
        say(f"{counted(len(outcomes), 'deck')}: {', '.join(parts)}")
        for source, status in outcomes:
            if status != DONE:
                say(f"  {source}: {_OUTCOMES[status]}")
    return max(statuses)


def _run_one(loaded: Loaded, stem: str, arguments: Namespace, protected: set[Path]) -> int:
    deck = loaded.deck
    progress = ProgressLine()
    control = Control(progress, jobs=arguments.jobs)
    with stoppable(control):
        done = run(deck, control)
    progress.clear()
    done = replace(done, failure=done.failure and loaded.located(done.failure))
    # Files come first: they must not be lost to a closed pipe or a dropped connection.
    complaints = _write_files(done, stem, arguments, protected)
    if arguments.json:
        whole = replace(done, steps=()).json() | {"steps": [step.json_keys() for step in done.steps]}
        show_pieces(json_pieces(whole))
    else:
        show(listing_lines(done, width()), arguments.ascii)
    for step in done.steps:
        for warning in step.report.warnings:
            say(f"{deck.source}: warning: {warning}")
    for complaint in filter(None, [done.failure, *complaints]):
        say(complaint)
    if done.interrupted:
        return INTERRUPTED
    return FAILED if done.failure or complaints else DONE


def _write_files(done: Run, stem: str, arguments: Namespace, protected: set[Path]) -> list[str]:
    complaints = []
    if arguments.save and (done.steps or not done.failure):
        try:
            save(done.deck, arguments.save)
        except OSError as error:
            complaints.append(cannot_write(arguments.save, error))
    if arguments.out:
        from psalm_tui.formats.exports import export

        prefix = step_file_prefix(stem, arguments.decks)
        reports = [step.report for step in done.steps]
        files = [{prefix + name: text for name, text in step.files.items()} for step in done.steps]
        warnings: list[str] = []
        try:
            written = list(export(reports, arguments.out, stem, warnings, files, protected))
            say(f"{counted(len(written), 'file')} written to {arguments.out}")
        except OSError as error:
            complaints.append(cannot_write(arguments.out, error))
        for warning in warnings:
            say(f"{done.given.source}: warning: {warning}")
    return complaints
