"""The keys that work now. Textual's own Footer has one line, and 80 columns need two."""

from psalm_tui.tui.keys import key_name
from psalm_tui.tui.lines import Line, line_width
from psalm_tui.tui.widgets.text_lines import TextLines

_LINES = 2
_ALWAYS_SHOWN = 3
"""Help, the palette and quitting come last. The keys before them give way if there is no room."""


class KeyFooter(TextLines):
    """The screen's own keys, then the application's."""

    def show_keys(self) -> None:
        own: dict[str, Line] = {}
        common: dict[str, Line] = {}
        for node, binding, _, _ in self.screen.active_bindings.values():
            if binding.show and binding.description:
                group = common if node is self.app else own
                group.setdefault(binding.action, [(key_name(binding), "key"), (f" {binding.description}", "")])
        groups = [list(own.values()), list(common.values())]
        while len(lines := _flowed(groups, self.app.size.width)) > _LINES and len(groups[1]) > _ALWAYS_SHOWN:
            del groups[1][-_ALWAYS_SHOWN - 1]
        self.show(lines)


def _flowed(groups: list[list[Line]], width: int) -> list[Line]:
    lines: list[Line] = []
    for group in groups:
        for index, key in enumerate(group):
            starts_line = index == 0 and len(lines) < _LINES
            if starts_line or line_width([*lines[-1], *key]) + 2 > width:
                lines.append(key)
            else:
                lines[-1] = [*lines[-1], ("  ", ""), *key]
    return lines
