"""psalm help."""

from argparse import Namespace

from psalm_tui import manual
from psalm_tui.cli.terminal import BAD_INPUT, DONE, say, show, width
from psalm_tui.deck.faults import suggestion

_WIDEST = 100  # columns; longer lines of prose are hard to read


def main(arguments: Namespace) -> int:
    topic = " ".join(arguments.topic)
    if (source := manual.page_source(topic)) is None:
        say(f"There is no help on '{topic}'. {suggestion(topic, manual.topics(), 'psalm help lists the topics.')}")
        return BAD_INPUT
    show(manual.plain_text(source, min(width(), _WIDEST)))
    return DONE
