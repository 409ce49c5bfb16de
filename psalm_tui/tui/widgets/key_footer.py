"""The keys that work now. Textual's own Footer has one line, and 80 columns need two."""

from psalm_tui.tui.keys import key_name
from psalm_tui.tui.lines import Line, flowed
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
        self.show(_laid_out(list(own.values()), list(common.values()), self.app.size.width))


def _laid_out(own: list[Line], common: list[Line], width: int) -> list[Line]:
    while True:
        lines = [*flowed(own, width), *flowed(common, width)]
        if len(lines) > _LINES:
            lines = flowed([*own, *common], width)
        if len(lines) <= _LINES or len(common) <= _ALWAYS_SHOWN:
            return lines
        del common[-_ALWAYS_SHOWN - 1]
