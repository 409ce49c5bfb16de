"""Asking for a file."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding

from psalm_tui.deck.editing.errors import EditError
from psalm_tui.tui.dialogs.prompt import Prompt
from psalm_tui.tui.lines import padded, text_line
from psalm_tui.tui.widgets.text_lines import TextLines

_OTHER_LINES = 10


class PathPrompt(Prompt):
    """Lists the files that the typed name could be, and completes it."""

    TITLE = "FILES"
    BINDINGS: ClassVar = [Binding("tab", "complete", "complete")]

    def __init__(self, question: str, text: str, answer: Callable[[Path], object]) -> None:
        def as_path(name: str) -> None:
            if not name:
                raise EditError("Type a name, or press Esc to go back.")
            answer(Path(os.path.expanduser(name)))

        super().__init__(question, text, as_path)
        self._path_answer = answer

    def with_text(self, text: str) -> "PathPrompt":
        return PathPrompt(self._question, text, self._path_answer)

    def compose_body(self) -> ComposeResult:
        yield TextLines(id="files")

    def update_body(self) -> None:
        width, height = self.app.size
        folder = os.path.dirname(self._input.value)
        names = _matches(os.path.join(folder, "") if self._input.selected_text else self._input.value)
        column = max(map(len, names), default=0) + 3
        across = max((width - 1) // column, 1)
        rows = ["".join(padded(name, column) for name in names[k : k + across]) for k in range(0, len(names), across)]
        if len(rows) > height - _OTHER_LINES:
            rows[height - _OTHER_LINES :] = ["..."]
        place = text_line(f" In {os.path.abspath(os.path.expanduser(folder))}", "title")
        self.query_one("#files", TextLines).show([place, [], *(text_line(f" {row}") for row in rows)])

    def action_complete(self) -> None:
        text = self._input.value
        self._input.value = text + os.path.commonprefix(_matches(text))[len(os.path.basename(text)) :]  # noqa: RUF071
        self._input.action_end()


def _matches(text: str) -> list[str]:
    folder, start = os.path.split(os.path.expanduser(text))
    try:
        with os.scandir(folder or ".") as entries:
            found = [entry for entry in entries if entry.name.startswith(start)]
    except (OSError, ValueError):
        return []
    names = [f"{entry.name}/" if os.path.isdir(entry) else entry.name for entry in found]
    return sorted(name for name in names if start or not name.startswith("."))
