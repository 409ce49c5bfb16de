"""Another program's names as names that a deck can hold."""

import re
from collections.abc import Iterable

from psalm_tui.deck.cells import number
from psalm_tui.formats.naming import claim_name

_RESERVED = ("FRAME", "TO", "BY", "FROM")
_LONGEST = 60


def deck_names(names: Iterable[str], prefix: str) -> dict[str, str]:
    """One word for each, distinct whatever its case. `prefix` goes before one that would be read as a number."""
    found: dict[str, str] = {}
    taken = {word.casefold() for word in _RESERVED}
    for name in names:
        base = re.sub(r"[^\w.'-]+", "_", name)[:_LONGEST]
        if base.isascii():
            base = base.upper()
        if number(base) is not None or not base.strip(".-"):
            base = prefix + base
        found[name] = claim_name(base, taken, separator="_")
    return found
