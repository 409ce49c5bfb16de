"""psalm example."""

import re
import textwrap
from argparse import Namespace

from psalm_tui.cli.terminal import BAD_INPUT, DONE, say, show, width
from psalm_tui.shipped import examples


def main(arguments: Namespace) -> int:
    decks = examples()
    if arguments.name is None:
        column = max(map(len, decks)) + 2
        for name, path in decks.items():
            found_title = re.search(r"^TITLE +(.*)", path.read_text("utf-8"), re.MULTILINE)
            title = found_title[1] if found_title else "-"
            show(textwrap.wrap(title, width(), initial_indent=name.ljust(column), subsequent_indent=" " * column))
        return DONE
    if found := decks.get(arguments.name.lower().removesuffix(".psalm")):
        show(found.read_text("utf-8").splitlines())
        return DONE
    from psalm_tui.deck.faults import suggestion

    say(f"There is no example '{arguments.name}'. {suggestion(arguments.name, decks, 'psalm example lists them.')}")
    return BAD_INPUT
