"""Writing results to files."""

import os
from functools import partial
from pathlib import Path

from psalm_tui.deck.files import write_atomically
from psalm_tui.formats.exports import check_folder, csv_pieces, export
from psalm_tui.steps import Run
from psalm_tui.steps.listing import listing_lines
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.lines import counted
from psalm_tui.tui.screens import files
from psalm_tui.tui.screens.menu import Menu, Option, confirm
from psalm_tui.tui.screens.pages import Page
from psalm_tui.tui.screens.prompt import PathPrompt
from psalm_tui.tui.screens.table_page import TablePage


def ask(desk: Desk, run: Run, page: Page) -> None:
    stem = Path(desk.work.name).stem
    inputs = desk.work.files_read | run.given.files_read
    if desk.work.path:
        inputs |= {desk.work.path}

    def write_listing(path: Path) -> None:
        write_atomically(path, (f"{line}\n" for line in listing_lines(run)))
        desk.say(f"The listing is in {path}.")

    def write_table(table: TablePage, path: Path) -> None:
        write_atomically(path, csv_pieces(table.table))
        desk.say(f"The table is in {path}.")

    ask_target = partial(files.ask_target, desk, inputs=inputs)
    action = partial(ask_target, "Write the listing to which file?", f"{stem}.txt", write_listing)
    options = [Option("The listing", action, "as psalm run prints it", key="l")]
    if isinstance(page, TablePage):
        name = "-".join([stem, *"".join(c if c.isalnum() else " " for c in page.title.lower()).split()]) + ".csv"
        action = partial(ask_target, "Write the table to which file?", name, partial(write_table, page))
        options.append(Option("This table", action, "CSV, at full precision", key="t"))
    into = partial(_into, desk, run, stem, inputs)
    folder = PathPrompt(desk, "Write them into which folder?", f"{stem}-results", into)
    options.append(Option("Every table and figure", partial(desk.push, folder), "CSV, SVG and DXF", key="e"))
    desk.push(Menu(desk, "WRITE", "Write what?", options))


def _into(desk: Desk, run: Run, stem: str, inputs: frozenset[Path], folder: Path) -> None:
    def write(folder: Path) -> None:
        warnings: list[str] = []
        reports, more = [step.report for step in run.steps], [step.files for step in run.steps]
        count = counted(len(list(export(reports, folder, stem, warnings, more, inputs))), "file")
        desk.say(" ".join([f"{count} written to {folder}.", *warnings]), "warning" if warnings else "done")

    names = [name for step in run.steps for name in step.files]
    files.written(folder, partial(check_folder, stem=stem, steps=len(run.steps), names=names, inputs=inputs))
    if os.path.isdir(folder) and any(folder.glob("*")):
        question = f"{folder} is not empty."
        confirm(desk, question, "Write there, replacing files of the same names", partial(files.written, folder, write))
    else:
        files.written(folder, write)
