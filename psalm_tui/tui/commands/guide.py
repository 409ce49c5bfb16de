"""The guided start: what do you want to design?"""

from functools import partial

from psalm_tui.deck.editing.design_templates import DESIGN_TEMPLATES, DesignTemplate
from psalm_tui.deck.editing.next_steps import first_value
from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.commands import files, opening
from psalm_tui.tui.dialogs.menu import Menu
from psalm_tui.tui.widgets.choice_list import Choice


def ask_task(app: BaseApp) -> None:
    choices = [
        Choice(task.name, partial(_ask_kind, app, task), "", task.about, str(number), picture=task.picture)
        for number, task in enumerate(DESIGN_TEMPLATES, start=1)
    ]
    app.push_screen(Menu("DESIGN", "What do you want to design?", choices))


def _ask_kind(app: BaseApp, task: DesignTemplate) -> None:
    choices = [
        Choice(label, partial(files.when_safe, app, partial(_open, app, task, text)), key=str(number))
        for number, (label, text) in enumerate(task.decks.items(), start=1)
    ]
    if len(choices) == 1:
        choices[0].action()
    else:
        app.push_screen(Menu("DESIGN", "Which kind of linkage?", choices))


def _open(app: BaseApp, task: DesignTemplate, text: str) -> None:
    opening.open_new(app, text, task.file)
    cursor = app.opened.cursor
    cursor.go(first_value(app.deck, task.first).among(app.opened.now.grids))
    run = "Esc and r" if cursor.takes_letters else "r"
    rows = " x e clears the rows, and i imports a file." if cursor.place.grid.keyword.from_file else ""
    app.say(f"These numbers are only a sample: type or paste your own, then press {run}.{rows} k adds limits.", "")
