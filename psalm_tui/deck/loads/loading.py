"""A deck's masses, loads and beams in coherent units, in which force = mass x length / s^2."""

import math
from collections.abc import Iterator

from psalm_tui.deck.deck import Deck
from psalm_tui.deck.loads.beams import beams_of
from psalm_tui.deck.loads.springs import seats_of
from psalm_tui.deck.reading.entries import Entry
from psalm_tui.deck.reading.records import Record
from psalm_tui.deck.units import STANDARD_GRAVITY
from psalm_tui.dynamics.loads import Load, Loading, Schedule, Spring, Strut, bodies_of
from psalm_tui.linkage.plane import unit

VARYING = ("VARYING FORCE", "VARYING TORQUE")
_TURN_SLACK = 1e-9
"""A table that spans whole turns but for rounding does not start another."""


def loading_of(deck: Deck, without_beam: str = "") -> Loading:
    """All the deck's masses and loads at its SPEED, leaving out the BEAM of one link if it is named."""
    beams = tuple(beam.body for beam in beams_of(deck) if beam.link != without_beam)
    gravity = 0j
    if deck.has("GRAVITY"):
        gravity = STANDARD_GRAVITY / deck.units.in_si("length") * unit(deck.record("GRAVITY")["direction"])
    return Loading(bodies_of(deck.linkage) + beams, tuple(_loads(deck)), gravity, *deck.input_rates)


def _loads(deck: Deck) -> Iterator[Load | Spring | Strut]:
    force_unit = deck.units.coherent("force")
    for row in deck.rows("LOADS"):
        if row["load"] == "SPRING":
            yield Spring((row["p"], row["q"]), seats_of(deck, row), row["rate"], row["free-length"], force_unit)
        elif row["load"] == "STRUT":
            yield Strut((row["p"], row["q"]), seats_of(deck, row), row["force"], force_unit)
        else:
            yield Load(row["link"], row.get("point"), Schedule.constant(_load_value(deck, row)))
    for entry in varying_loads(deck):
        yield Load(entry.head["link"], entry.head.get("point"), schedule_of(deck, entry))


def _load_value(deck: Deck, row: Record) -> complex:
    if "fx" in row:
        return complex(row["fx"], row["fy"]) * deck.units.coherent("force")
    return complex(row["value"] * deck.units.coherent("torque"))


def varying_loads(deck: Deck) -> list[Entry]:
    """The sound blocks of VARYING FORCE and VARYING TORQUE."""
    return [entry for name in VARYING for entry in deck.all(name) if entry.is_sound]


def schedule_of(deck: Deck, entry: Entry) -> Schedule:
    """A crank's table repeats after the whole number of turns that holds it."""
    inputs = tuple(row["input"] for row in entry.rows)
    turns = max(math.ceil((inputs[-1] - inputs[0]) / 360 - _TURN_SLACK), 1)
    period = deck.linkage.drive.turn * turns
    return Schedule(inputs, tuple(_load_value(deck, row) for row in entry.rows), period)
