"""A beam's section and margin as text, and warnings where its figures go beyond the theory or the material."""

import math
from collections.abc import Iterator

from psalm_tui.deck import Deck
from psalm_tui.dynamics.beam import Beam, Section
from psalm_tui.dynamics.vibration.buckling import BucklingMargin
from psalm_tui.report import figure
from psalm_tui.steps.dynamics.wording import amount, speed_text

LINEAR_LIMIT = 0.02
"""The deflection, as a share of the length, beyond which linear theory is not to be trusted."""

_STUBBY = 10.0
"""The length over the depth below which shear, which beam theory leaves out, matters."""


def section_text(deck: Deck, section: Section) -> str:
    unit = deck.units.label("length")
    if section.width:
        return f"{figure(section.width)} wide by {figure(section.depth)} {unit} deep"
    if section.bore:
        return f"tube of {figure(section.depth)} {unit} with a bore of {figure(section.bore)}"
    return f"round bar of {figure(section.depth)} {unit}"


def margin_text(deck: Deck, margin: BucklingMargin) -> str:
    if not math.isfinite(margin.factor):
        return "no limit: the link is never compressed"
    return f"{_factor_text(margin)}, {_plane_text(margin)}, at {speed_text(deck, margin.speed)}"


def buckling_warnings(deck: Deck, link: str, margin: BucklingMargin, least_factor: float) -> Iterator[str]:
    where = f"At {speed_text(deck, margin.speed)}"
    load = f"the load that buckles {link} {_plane_text(margin)}"
    if margin.factor < 1:
        yield f"{where} the peak compression is {figure(1 / margin.factor, 3)} times {load}."
    elif margin.factor < least_factor:
        yield (
            f"{where} {load} is only {_factor_text(margin)} times its peak compression, and ALLOWED BUCKLING "
            f"asks for {least_factor:g}. Use a stiffer section."
        )


def deflection_warnings(beam: Beam, deflection: float, where: str) -> Iterator[str]:
    """`where` opens the sentence."""
    if deflection > LINEAR_LIMIT * beam.length:
        yield (
            f"{where} the deflection is more than {100 * LINEAR_LIMIT:g}% of the link's length, which is too large "
            "for linear theory. The figures there show only that the link is far too flexible."
        )


def stress_warnings(deck: Deck, beam: Beam, stress: float, where: str) -> Iterator[str]:
    """The stress is in coherent units, and `where` opens the sentence."""
    if beam.material.strength and stress > beam.material.strength:
        strength = amount(deck, beam.material.strength, "stress")
        yield f"{where} the stress is above the material's tensile strength of about {strength}."


def slenderness_warnings(beam: Beam, name: str) -> Iterator[str]:
    slenderness = beam.length / beam.section.depth
    if slenderness < _STUBBY:
        yield (
            f"{name} is only {figure(slenderness, 3)} times as long as it is deep, which is too stubby for beam "
            "theory. Shear makes its real frequencies lower, and its deflection greater, than those given."
        )


def _factor_text(margin: BucklingMargin) -> str:
    """Rounded down, so that a factor just short of its limit does not seem to meet it."""
    return figure(math.floor(100 * margin.factor) / 100 or margin.factor)


def _plane_text(margin: BucklingMargin) -> str:
    return f"{'out of' if margin.is_sideways else 'in'} the plane of motion"
