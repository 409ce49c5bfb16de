"""The first screen: work to recover, templates, files and examples."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from psalm_tui.deck import Deck, Document
from psalm_tui.deck.cells import from_text
from psalm_tui.deck.editing.templates import TEMPLATES
from psalm_tui.shipped import examples
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.lines import Line, text_line
from psalm_tui.tui.screens import files
from psalm_tui.tui.screens.guide import ask_task
from psalm_tui.tui.screens.menu import Menu, Option
from psalm_tui.tui.screens.prompt import PathPrompt
from psalm_tui.tui.view import Command

_FIRST_STEPS = "Type a number to change the length under the cursor. Space sets the linkage moving; r analyses it."
_MOST_NEARBY = 5


class Start(Menu):
    about = "Start from a template, say what you want to design, or open a deck, a card deck or an example."

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "START", "", [])

    @property
    def is_modal(self) -> bool:
        return False

    @property
    def found(self) -> Sequence[Option]:
        desk = self.desk
        options = [each._replace(group="RECOVER UNSAVED WORK") for each in files.recovery_options(desk)]
        for number, template in enumerate(TEMPLATES, start=1):
            action = self._safely(self._open_template, template.name, template.text)
            picture = partial(Deck, template.text) if template.text else None
            about = f"{template.name}: {template.about}."
            options.append(Option(template.name, action, "", about, str(number), "NEW LINKAGE", deck=picture))
        about = "Say what the linkage must do, and the program finds one."
        options.append(Option("Design from nothing...", partial(ask_task, desk), "", about, "g", "NEW LINKAGE"))
        about = "A deck, a card deck, or a file of Pyslvs or pylinkage."
        options.append(Option("A file...", self._ask_file, "", about, "o", "OPEN"))
        options.append(Option("An example...", self._ask_example, "", "Decks that show each step.", "e", "OPEN"))
        recent = desk.store.recent()
        decks = filter(os.path.isfile, sorted(Path().glob(f"*{files.SUFFIX}")))
        nearby = [path for path in decks if path.resolve() not in recent]
        for group, paths in (("RECENT", recent), ("IN THIS FOLDER", nearby[:_MOST_NEARBY])):
            for path in paths:
                action = self._safely(files.open_file, desk, path)
                options.append(Option(path.name, action, about=os.path.abspath(path), group=group))
        return options

    def _safely(self, action: Callable[..., object], *arguments: object) -> Callable[[], None]:
        return partial(files.when_safe, self.desk, partial(action, *arguments))

    def commands(self) -> Sequence[Command]:
        back = Command("escape", "back to the deck", "Go back to the open deck", partial(self.desk.show, "form"))
        return [super().commands()[0], *[back] * self.desk.has_deck]

    def take(self, option: Option) -> None:
        option.action()

    def body(self, width: int, height: int) -> list[Line]:
        banner = text_line("PROGRAM FOR THE SYNTHESIS AND ANALYSIS OF LINKAGE MECHANISMS".center(width), "title")
        return [banner, [], *super().body(width, height - 2)]

    def _open_template(self, name: str, text: str) -> None:
        files.open_new(self.desk, text, name.lower().replace(" ", "-"))
        self.desk.say(_FIRST_STEPS if text else "Press a to add the first loop, or to start a sketch.")

    def _ask_file(self) -> None:
        def chosen(path: Path) -> None:
            self._safely(files.open_file, self.desk, path)()

        self.desk.push(PathPrompt(self.desk, "Open which file?", "", chosen))

    def _ask_example(self) -> None:
        options = []
        for name, path in examples().items():
            text = path.read_text("utf-8")
            title = " ".join(from_text(cell) for row in Document(text).cells("TITLE") for cell in row)
            action = self._safely(files.open_new, self.desk, text, name, path.parent)
            options.append(Option(name, action, about=title, deck=partial(Deck, text, name, path.parent)))
        self.desk.push(Menu(self.desk, "EXAMPLES", "Which example?", options, is_searched=True))
