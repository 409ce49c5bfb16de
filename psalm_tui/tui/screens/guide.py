"""The guided start: what do you want to design?"""

from functools import partial

from psalm_tui.deck.editing.design_templates import DESIGN_TEMPLATES, DesignTemplate
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.screens import files
from psalm_tui.tui.screens.menu import Menu, Option


def ask_task(desk: Desk) -> None:
    options = [
        Option(task.name, partial(_ask_kind, desk, task), "", task.about, str(number), picture=task.picture)
        for number, task in enumerate(DESIGN_TEMPLATES, start=1)
    ]
    desk.push(Menu(desk, "DESIGN", "What do you want to design?", options))


def _ask_kind(desk: Desk, task: DesignTemplate) -> None:
    options = [
        Option(label, partial(files.when_safe, desk, partial(_open, desk, task, text)), key=str(number))
        for number, (label, text) in enumerate(task.decks.items(), start=1)
    ]
    if len(options) == 1:
        options[0].action()
    else:
        desk.push(Menu(desk, "DESIGN", "Which kind of linkage?", options))


def _open(desk: Desk, task: DesignTemplate, text: str) -> None:
    files.open_new(desk, text, task.file)
    desk.cursor.go_to(task.first)
    rows = " x e clears the rows, and i imports a file." * desk.cursor.place.grid.keyword.from_file
    desk.say(f"These numbers are only a sample: type or paste your own, then press r.{rows} k adds limits.", "")
