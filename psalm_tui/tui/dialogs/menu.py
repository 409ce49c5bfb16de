"""Choosing one of several things."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widgets import Input, Label

from psalm_tui.report import safe
from psalm_tui.tui.base_app import Action, BaseApp
from psalm_tui.tui.dialogs.dialog import Dialog
from psalm_tui.tui.lines import Line, wrapped
from psalm_tui.tui.widgets.choice_list import Choice
from psalm_tui.tui.widgets.chooser import Chooser
from psalm_tui.tui.widgets.line_input import LineInput

Search = Callable[[Sequence[Choice], str], Sequence[Choice]]


def by_words(choices: Sequence[Choice], text: str) -> list[Choice]:
    """The choices that hold every word of the text, the closest first."""
    words = text.lower().split()
    start = " ".join(words)

    def distance(choice: Choice) -> int:
        label = choice.label.lower()
        tests = [label == start, label.startswith(start), all(word in label for word in words)]
        tests.append(all(word in f"{label} {choice.aside} {choice.about}".lower() for word in words))
        return tests.index(True) if any(tests) else -1

    return sorted((each for each in choices if distance(each) >= 0), key=distance)


class Menu(Dialog):
    """A menu with a `search` narrows as the user types; in any other, a choice's key takes it."""

    BINDINGS: ClassVar = [
        Binding("up", "list('cursor_up')", "move", key_display="Up Down", priority=True),
        Binding("down", "list('cursor_down')", priority=True),
        Binding("pageup", "list('page_up')", priority=True),
        Binding("pagedown", "list('page_down')", priority=True),
        Binding("home", "list('first')", priority=True),
        Binding("end", "list('last')", priority=True),
        Binding("enter", "list('select')", "choose", priority=True),
    ]

    def __init__(
        self, title: str, question: str, choices: Sequence[Choice], search: Search | None = None, index: int = 0
    ) -> None:
        super().__init__()
        self.title = title
        self._question = question
        self._choices = choices
        self._search = search
        self._first_index = index
        self._chooser = Chooser()

    def compose_body(self) -> ComposeResult:
        yield Label(safe(self._question), id="question", classes="heading", markup=False, shrink=True)
        with Horizontal(classes="entry"):
            if self._search:
                yield Label(" Search: ")
                yield LineInput()
        yield self._chooser

    def on_mount(self) -> None:
        self._chooser.choices.show(self._choices, self._first_index)
        self._chooser.choices.can_focus = not self._search
        self.set_focus(self.query_one(LineInput) if self._search else self._chooser.choices)
        self.update_body()

    def update_body(self) -> None:
        self._chooser.update_picture()
        self.query_one("#notes").border_title = self._chooser.choices.position

    def notes(self, width: int) -> list[Line]:
        chosen = self._chooser.choices.chosen
        return wrapped(chosen.about, width) if chosen else []

    def on_input_changed(self, event: Input.Changed) -> None:
        if self._search and event.value.strip():
            self._chooser.choices.show([each._replace(group="") for each in self._search(self._choices, event.value)])
        else:
            self._chooser.choices.show(self._choices, self._first_index)

    async def action_list(self, action: str) -> None:
        await self._chooser.choices.run_action(action)

    def on_option_list_option_selected(self) -> None:
        if chosen := self._chooser.choices.chosen:
            self.dismiss()
            self.app.call_later(self.app.attempt, chosen.action)


def confirm(app: BaseApp, question: str, label: str, action: Action) -> None:
    """Ask before something that cannot be undone. Enter alone declines."""
    choices = [Choice("Go back", lambda: None, key="n"), Choice(label, action, key="y")]
    app.push_screen(Menu("CONFIRM", question, choices))
