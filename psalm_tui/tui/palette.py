"""The command palette, which finds any command of the screen by name."""

from functools import partial

from textual.command import CommandPalette, DiscoveryHit, Hit, Hits, Provider
from textual.content import Content
from textual.widgets import Input

from psalm_tui.tui.keys import Command, commands_of

_KEY_COLUMN = 8


class ScreenCommands(Provider):
    """The bindings of the screen, of its focused widget and of the application."""

    async def discover(self) -> Hits:
        for command in commands_of(self.screen):
            yield DiscoveryHit(_shown(command), partial(self._run, command), command.help)

    async def search(self, query: str) -> Hits:
        words = query.lower().split()
        for command in commands_of(self.screen):
            text = command.help.lower()
            if all(word in text for word in words):
                score = 1.0 if text.startswith(words[0]) else 0.5
                yield Hit(score, _shown(command), partial(self._run, command), command.help)

    async def _run(self, command: Command) -> None:
        await self.app.run_action(command.action, command.node)


def _shown(command: Command) -> Content:
    return Content.assemble((f" {command.key} ".ljust(_KEY_COLUMN), "bold"), command.help)


class Palette(CommandPalette):
    """Textual's palette with a steady cursor, so that an idle screen sends nothing."""

    def __init__(self) -> None:
        super().__init__(placeholder="Which command? Type a word of it. Enter chooses, and Esc goes back.")

    def on_mount(self) -> None:
        self.query_one(Input).cursor_blink = False
