"""Keys typed ahead are dealt with strictly in order.

Textual hands each key at once to whatever has the focus. Over a slow line keys arrive in bursts, so those after a
key that opens another screen would go to the old one. Here they wait until the key before has had its whole effect.
"""

import asyncio
from collections.abc import Sequence
from contextlib import suppress

from textual import events
from textual.app import App
from textual.message_pump import MessagePump
from textual.worker import WorkerError

from psalm_tui.report import safe

Typed = events.Key | events.Paste

_PATIENCE_SECONDS = 2.0
"""A widget that is removed meanwhile may never answer."""


class TypedAheadApp(App[None]):
    """An application that feeds keys and pastes to its screens one at a time."""

    def __init__(self) -> None:
        super().__init__(ansi_color=True)
        self.typed: asyncio.Queue[Typed] = asyncio.Queue()
        self._is_delivering = False
        self._laid_out: MessagePump | None = None

    @property
    def has_keys_waiting(self) -> bool:
        """Whether any key has not yet had its whole effect."""
        return self._is_delivering or not self.typed.empty()

    def on_mount(self) -> None:
        self.run_worker(self._feed(), "keys")

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key) and not event.is_forwarded:
            for key in _separated(event):
                self.typed.put_nowait(key)
        elif isinstance(event, events.Paste) and not event.is_forwarded:
            self.typed.put_nowait(events.Paste(_plain(event.text)))
        elif not isinstance(event, events.AppBlur):  # the focus stays where it is while another window is in front
            await super().on_event(event)

    def update_screen(self) -> None:
        """Called after each key has had its effect."""

    async def deliver(self, event: Typed) -> None:
        """Hand over one key or paste, and wait until all that it caused is done."""
        await super().on_event(event)
        await self.settle()

    async def settle(self) -> None:
        """Wait until the screen on top is mounted, and no message is on its way to it or from it."""
        while True:
            screen = self.screen
            await _caught_up([screen, self])
            nodes = [self, screen, *screen.walk_children()]
            if screen is self.screen and not any(node.message_queue_size for node in nodes):
                return

    async def _feed(self) -> None:
        await self.settle()
        while True:
            event = await self.typed.get()
            self._is_delivering = True
            if isinstance(event, events.Key) and not event.is_printable:
                await self._finish_search()
                await self._finish_layout()
            await self.deliver(event)
            self._is_delivering = False
            self.update_screen()

    async def _finish_layout(self) -> None:
        """Scrolling needs the sizes of a new screen's widgets, and then of the text that they fit to those sizes."""
        if self.screen is not self._laid_out:
            self._laid_out = self.screen
            with suppress(TimeoutError):
                async with asyncio.timeout(_PATIENCE_SECONDS):
                    for _ in range(2):
                        await self.screen.wait_for_refresh()
                        await self.settle()

    async def _finish_search(self) -> None:
        """The palette lists its commands in a worker, and Enter must not overtake it."""
        for worker in [each for each in self.workers if each.node is self.screen]:
            with suppress(WorkerError):
                await worker.wait()


async def _caught_up(nodes: Sequence[MessagePump]) -> None:
    """Wait until each of these in turn has dealt with the messages that it has now."""
    for node in nodes:
        reached = asyncio.Event()
        if node.call_later(reached.set):
            with suppress(TimeoutError):
                async with asyncio.timeout(_PATIENCE_SECONDS):
                    await reached.wait()
        else:
            await asyncio.sleep(0)


def _separated(event: events.Key) -> list[events.Key]:
    """Esc and the next key, arriving together over a slow line, look like Alt with that key."""
    if not event.key.startswith("alt+"):
        return [event]
    return [events.Key("escape", None), events.Key(event.key.removeprefix("alt+"), event.character)]


def _plain(text: str) -> str:
    """Pasted text with its lines and tabs, and no other control character."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return "\n".join("\t".join(map(safe, line.split("\t"))) for line in lines)
