"""What is wrong with a deck's masses, loads, beams and counterweights."""

from collections.abc import Iterator

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.loads.beams import link_rows
from psalm_tui.deck.loads.checks import load_faults, repeated_links
from psalm_tui.linkage import FRAME, listed


def speed_fault(deck: Deck, step: Entry) -> Fault:
    unit = f"{deck.input_unit}/s" if deck.input_unit != "deg" else "rev/min"
    remedy = f"Add SPEED and the input's speed in {unit}; SPEED 0 gives the static forces"
    return deck.fault(f"{step.name} needs the input's speed, and the deck has no SPEED", remedy, step)


def mass_faults(deck: Deck, step: Entry) -> Iterator[Fault]:
    if not deck.has("MASSES") and not deck.has("BEAM"):
        links = f" for {listed(deck.linkage.moving_links[:8])}" if deck.has_linkage else ""
        remedy = f"Add MASSES, with a row of link, mass, inertia and mass centre{links}"
        yield deck.fault(f"{step.name} needs the links' masses, and the deck has no MASSES", remedy, step)


def loading_faults(deck: Deck) -> Iterator[Fault]:
    """Of every block that the forces depend on."""
    if not deck.has_linkage:
        return
    if not deck.mechanism.period and not deck.has("POSITIONS") and not deck.has("TRAVEL"):
        cause = "the input is a ram, and the default POSITIONS of 0 to 360 are meant for a crank"
        yield deck.fault(cause, "Give its travel in POSITIONS", "DRIVE")
    yield from load_faults(deck)


def counterweight_faults(deck: Deck) -> Iterator[Fault]:
    yield from repeated_links(deck, "COUNTERWEIGHTS")
    for row in link_rows(deck, "COUNTERWEIGHTS"):
        if row["link"] == FRAME or not deck.linkage.pins_of(row["link"]):
            cause = f"COUNTERWEIGHTS: {row['link']} does not turn about a pin, so a counterweight on it does nothing"
            yield deck.fault(cause, "Remove the row", "COUNTERWEIGHTS", row, "link")
