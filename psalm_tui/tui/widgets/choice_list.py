"""A list of things to choose from."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.segment import Segment
from textual import events
from textual.strip import Strip
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from psalm_tui.deck import Deck
from psalm_tui.tui.lines import Line, line_width, padded, text_line
from psalm_tui.tui.styles import content_of, style_of

_MARK = " > "
_WIDEST_LABEL = 56


class Choice(NamedTuple):
    """`aside` follows the label and `about` goes in the notes. `picture` is a sketch, a deck, or what makes one."""

    label: str
    action: Callable[[], object]
    aside: str = ""
    about: str = ""
    key: str = ""
    group: str = ""
    picture: str | Deck | Callable[[], Deck] = ""


class ChoiceList(OptionList):
    """One line a choice, under the heading of its group. A choice's own key selects it."""

    _choices: Sequence[Choice | None] = ()
    needed_width = 0

    def show(self, choices: Sequence[Choice], index: int = 0) -> None:
        """List these, with the cursor on number `index`."""
        column = min(max((len(each.label) for each in choices if each.aside), default=0), _WIDEST_LABEL)
        has_keys = any(each.key for each in choices)
        rows: list[tuple[Line, Choice | None]] = []
        for number, choice in enumerate(choices):
            if choice.group and (not number or choice.group != choices[number - 1].group):
                rows.append((text_line(f" {choice.group}", "title"), None))
            key = f"{choice.key or ' '}  " if has_keys else ""
            aside = f"  {choice.aside}" if choice.aside else ""
            line = [(" " * len(_MARK), ""), (key, "key"), (padded(choice.label, column), ""), (aside, "dim")]
            rows.append((line, choice))
        rows = rows or [(text_line("   Nothing matches.", "dim"), None)]
        self._choices = [choice for _, choice in rows]
        self.needed_width = max(line_width(line) for line, _ in rows) + 1
        self.set_options(Option(content_of([line]), disabled=choice is None) for line, choice in rows)
        if choices:
            self.go_to(index)

    def go_to(self, index: int) -> None:
        self.highlighted = [row for row, choice in enumerate(self._choices) if choice][index]

    def on_resize(self) -> None:
        self.scroll_to_highlight()

    @property
    def chosen(self) -> Choice | None:
        return None if self.highlighted is None else self._choices[self.highlighted]

    @property
    def position(self) -> str:
        """Such as "3 of 80", if the list is longer than its window."""
        choices = [each for each in self._choices if each]
        if not self.chosen or len(self._choices) <= self.size.height or not self.size.height:
            return ""
        return f"{choices.index(self.chosen) + 1} of {len(choices)}"

    def on_key(self, event: events.Key) -> None:
        for row, choice in enumerate(self._choices):
            if choice and choice.key and choice.key == event.character:
                event.stop()
                self.highlighted = row
                self.action_select()
                return

    def render_line(self, y: int) -> Strip:
        """The cursor's line is marked and reversed, which an OptionList cannot do by its styles."""
        line = super().render_line(y)
        if self.scroll_offset.y + y != self.highlighted:
            return line
        return Strip.join(
            [
                Strip([Segment(_MARK, style_of("").rich_style)]),
                line.crop(len(_MARK)).apply_style(style_of("cursor").rich_style),
            ]
        )
