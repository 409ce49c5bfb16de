"""psalm check."""

from argparse import Namespace

from psalm_tui.cli.inputs import load_argument, report_faults
from psalm_tui.cli.terminal import BAD_INPUT, DONE, say, show
from psalm_tui.deck import DeckError
from psalm_tui.report.text import counted, safe


def main(arguments: Namespace) -> int:
    status = DONE
    for name in arguments.decks:
        try:
            decks = load_argument(name, arguments.layout)
        except DeckError as error:
            say(error)
            status = BAD_INPUT
            continue
        for loaded in decks:
            faults = report_faults(loaded)
            show([f"{safe(loaded.deck.source)}: {counted(len(faults), 'fault') if faults else 'no faults'}"])
            if faults:
                status = BAD_INPUT
    return status
