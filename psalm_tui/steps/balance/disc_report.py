"""The counterweights as they are to be made: their tables, and advice on a disc that covers its pivot."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.linkage.plane import heading
from psalm_tui.report import Column, Item, Note, Table, degrees
from psalm_tui.steps.balance.result import AddedCounterweight
from psalm_tui.steps.dynamics.wording import amount

_RIM_CLEARANCE = 0.8
"""A disc that is advised reaches this share of the way from its centre to its pin, which leaves room for the pin."""

_THICKEST_DISC = 2
"""In diameters. Anything thicker is a rod, and is not advised."""

_ANGLE_ROUNDING = 1e-9


def counterweight_tables(deck: Deck, weights: Sequence[AddedCounterweight]) -> Iterator[Item]:
    if not weights:
        return

    def column(name: str, quantity: str, values: list[float], noise: float = 0.0) -> Column:
        return Column(name, deck.units.label(quantity), np.array(values), noise)

    points = Column("POINT", "", [each.point for each in weights])
    yield Table(
        "COUNTERWEIGHTS",
        [
            points,
            Column("LINK", "", [each.link for each in weights]),
            Column("PIN", "", [each.pin for each in weights]),
            column("MASS x RADIUS", "unbalance", [each.mass * each.radius for each in weights]),
            column("ANGLE", "deg", [each.angle for each in weights], _ANGLE_ROUNDING),
            column("MASS", "mass", [each.mass for each in weights]),
            column("RADIUS", "length", [each.radius for each in weights]),
        ],
    )
    bearings = "".join(_bearing_text(deck, each) for each in weights)
    yield Note(f"Each centre lies at that radius from its pin, and at that angle from the link's x axis.{bearings}")
    plate = weights[0].disc.plate
    material = deck.record("DISCS").get("material", "" if deck.has("DISCS") else "STEEL")
    yield Table(
        f"AS DISCS OF {material or 'DENSITY ' + amount(deck, plate.density, 'density')}",
        [
            points,
            column("DIAMETER", "length", [each.diameter for each in weights]),
            column("THICKNESS", "length", [each.thickness for each in weights]),
            column("OWN INERTIA", "inertia", [plate.inertia(each.mass) for each in weights]),
        ],
    )


def _bearing_text(deck: Deck, weight: AddedCounterweight) -> str:
    """The angle from a line that can be found on the metal, if the link has another pin."""
    link = deck.linkage.link(weight.link)
    for other in deck.linkage.pins_of(weight.link):
        line = link.at(other) - link.at(weight.pin)
        if line:
            angle = float(heading(weight.disc.offset / line))
            side = "anticlockwise" if angle >= 0 else "clockwise"
            return f" {weight.point} is {degrees(abs(angle))} deg {side} from the line from {weight.pin} to {other}."
    return ""


def disc_warnings(deck: Deck, weights: Sequence[AddedCounterweight]) -> Iterator[str]:
    """Each disc that covers its own pin, and the radius or the plate that would clear it."""
    for weight in weights:
        if not weight.covers_pin:
            continue
        radius = _rounded_up(weight.disc.radius_for_reach(_RIM_CLEARANCE))
        mass = weight.mass * weight.radius / radius
        cure = f"{amount(deck, mass, 'mass')} at a radius of {amount(deck, radius, 'length')} (see COUNTERWEIGHTS)"
        narrowing = weight.disc.reach / _RIM_CLEARANCE
        thickness = _rounded_up(weight.thickness * narrowing**2)
        if thickness <= _THICKEST_DISC * weight.diameter / narrowing:
            cure += f", or as a disc {amount(deck, thickness, 'length')} thick at this radius (see DISCS)"
        yield (
            f"The disc {weight.point} on {weight.link} covers its own pivot, {weight.pin}: it is "
            f"{amount(deck, weight.diameter, 'length')} across, and its centre is only "
            f"{amount(deck, weight.radius, 'length')} from {weight.pin}. The same mass x radius would clear it as "
            f"{cure}. Otherwise bore it for the pivot, and allow for the hole."
        )


def _rounded_up(value: float) -> float:
    """To two digits."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return math.ceil(value / step) * step
