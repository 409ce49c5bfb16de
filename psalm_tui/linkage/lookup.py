"""Looking things up by name, with an error that gives the choices."""

from collections.abc import Collection, Mapping
from typing import TypeVar

from psalm_tui.linkage.errors import listed

Value = TypeVar("Value")


class UnknownNameError(KeyError, ValueError):
    """There is nothing of this name. The message gives the names that there are."""

    def __str__(self) -> str:
        return str(self.args[0])  # a KeyError would put it in quotes


def known_name(name: object, choices: Collection[str], what: str) -> str:
    """The choice that `name` means, whatever its case, or an UnknownNameError. `what` is a noun, such as "point"."""
    if isinstance(name, str):
        if name in choices:
            return name
        for choice in choices:
            if str(choice).casefold() == name.casefold():
                return choice
    remedy = f"Use {listed([repr(choice) for choice in choices], 'or')}" if choices else "There are none"
    raise UnknownNameError(f"There is no {what} {name!r}. {remedy}.")


class ByName(dict[str, Value]):
    """A dict that answers a wrong key with the right ones. `what` is a noun for them."""

    def __init__(self, items: Mapping[str, Value], what: str = "key") -> None:
        super().__init__(items)
        self._what = what

    def __missing__(self, name: str) -> Value:
        return self[known_name(name, self.keys(), self._what)]
