"""Reading the BINDINGS, for the footer, the help and the palette.

A binding's description is its word in the footer, and its tooltip is its line in the help and the palette.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from textual.actions import parse
from textual.binding import Binding
from textual.dom import DOMNode
from textual.keys import format_key
from textual.screen import Screen

_KEY_NAMES = {"escape": "Esc", "pageup": "PgUp", "pagedown": "PgDn", "delete": "Del"}


class Command(NamedTuple):
    """An action of `node`, with its first key if it has one."""

    node: DOMNode
    action: str
    key: str
    help: str


def key_name(binding: Binding) -> str:
    key = binding.key.split(",")[0]
    if binding.key_display or len(key) == 1:
        return binding.key_display or key
    character = format_key(key)
    return character if len(character) == 1 and character.isascii() else _KEY_NAMES.get(key, key.title())


def commands_of(screen: Screen[Any]) -> Iterator[Command]:
    """All that can be done on a screen now, even while its letters would type. KEYLESS lists actions with no key."""
    for node in (screen.focused or screen).ancestors_with_self:
        for kind in type(node).__mro__:
            if not kind.__module__.startswith(__package__):
                continue  # Textual's own keys for moving and typing need no telling
            bindings = [each for each in vars(kind).get("BINDINGS", ()) if each.tooltip]
            commands = [Command(node, each.action, key_name(each), each.tooltip) for each in bindings]
            commands += [Command(node, action, "", help) for action, help in vars(kind).get("KEYLESS", {}).items()]
            yield from (each for each in commands if node.check_action(*parse(each.action)[1:]))
