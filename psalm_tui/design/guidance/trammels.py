"""The motion of an elliptic trammel (Cardan's motion), which a whole circle of sliders fits."""

from collections.abc import Sequence

import numpy as np

from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.fits import Trammel, best_trammel
from psalm_tui.design.guidance.gamma import GammaField
from psalm_tui.design.guidance.poses import BURMESTER_POSES, CLOSE_ENOUGH, ROUNDING, Poses
from psalm_tui.linkage.plane import dot, heading

_FEWEST_POSES = 4
"""Any three poses are some trammel's."""

_GREATEST_ERROR = 1e-3
_GREATEST_ERROR_RATIO = 10.0
"""A trammel must fit within this share of the task's size, and this ratio of the second best dyad's error."""

_SHORTEST_CHORD = 1e-2
_IN_LINE = 1e-3
"""As shares of the central crank's length."""


def trammel_dyads(poses: Poses, ranked_dyads: Sequence[Dyad]) -> list[Dyad]:
    """Two slides and the central crank, if the motion is a trammel's or its inverse (an Oldham coupling's).

    The errors of `ranked_dyads`, found in other ways, tell how much noise the poses have.
    """
    if poses.distinct < _FEWEST_POSES:
        return []
    for motion in (poses, poses.inverse):
        trammel = best_trammel(motion)
        if trammel.error <= _allowed_error(poses, ranked_dyads):
            crank = Dyad("RR", trammel.moving, trammel.centre, abs(trammel.crank))
            field = GammaField(motion)
            dyads = [field.rated(dyad) for dyad in (*_natural_sliders(trammel), crank)]
            return dyads if motion is poses else [dyad.inverted(poses) for dyad in dyads]
    return []


def _allowed_error(poses: Poses, ranked_dyads: Sequence[Dyad]) -> float:
    if poses.distinct <= BURMESTER_POSES:
        return CLOSE_ENOUGH * poses.size
    noise = ranked_dyads[1].error if len(ranked_dyads) > 1 else np.inf
    return float(np.clip(_GREATEST_ERROR_RATIO * noise, ROUNDING * poses.size, _GREATEST_ERROR * poses.size))


def _natural_sliders(trammel: Trammel) -> list[Dyad]:
    """Of the endless pairs of sliders, the one that the poses were most likely written for."""
    middle = trammel.moving
    radius = abs(trammel.crank)
    spokes = [radius * np.exp(1j * np.angle(middle)), radius + 0j, trammel.crank.conjugate()]
    pin_pairs = [(middle - spoke, middle + spoke) for spoke in spokes]
    half_chord = np.sqrt(max(radius**2 - middle.imag**2, 0.0))
    if half_chord > _SHORTEST_CHORD * radius:  # the body's x axis cuts the circle of pins
        pin_pairs.append((complex(middle.real - half_chord), complex(middle.real + half_chord)))
    slider_pairs = [[trammel.slider(complex(pin)) for pin in pins] for pins in pin_pairs]
    best = max(slider_pairs, key=lambda sliders: _alignments(sliders, radius))
    return sorted(best, key=lambda slider: round(abs(heading(slider.way)), 1))


def _alignments(sliders: Sequence[Dyad], radius: float) -> int:
    """In how many ways two sliders line up with the body's axes and the machine's."""
    first, second = sliders
    first_pin = first.moving / radius
    second_pin = second.moving / radius
    departures = [
        min(abs(first_pin), abs(second_pin)),  # a pin at the body's origin
        (first_pin - second_pin).imag,  # pins parallel to its x axis
        (first_pin * second_pin.conjugate()).imag,  # pins in line with its origin
        (first.way**2).imag,  # a guide that is level or upright
        (second.way**2).imag,
        dot(first.way, second.way),  # guides square to each other
    ]
    return sum(abs(departure) < _IN_LINE for departure in departures)
