"""Every dyad that the poses call for: the minima of gamma, each classed as a crank or a slide."""

from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.fits import Trammel, best_slider, best_trammel, burmester_points, slider_at
from psalm_tui.design.guidance.gamma import GammaField
from psalm_tui.design.guidance.poses import CLOSE_ENOUGH, Poses
from psalm_tui.linkage.plane import dot, heading

USUAL_REACH = 4.0
"""How far from the body's origin to look, in the task's sizes, unless a good dyad lies further out."""

_FARTHEST = 1e4
_STRAIGHT = 100.0


@dataclass(frozen=True)
class Survey:
    """Dyads, best first, whose moving pivots lie within `reach`. In a trammel's motion they are a choice."""

    dyads: tuple[Dyad, ...]
    reach: float
    is_trammel: bool = False


def survey(poses: Poses, reach: float | None) -> Survey:
    """For five or more poses. Without a `reach`, the search goes as far as the best dyads lie."""
    field, size = GammaField(poses), poses.size
    slider, swivel = best_slider(poses), best_slider(poses.inverse)
    seeds = np.append(burmester_points(poses), slider.moving)
    found = [_classed(field, place, slider) for place in field.minima(seeds, _FARTHEST * size)]
    # A slide on the body is a slider of the inverse motion. Its own moving pivot is infinitely far away.
    inverse = GammaField(poses.inverse)
    seeds = np.array([swivel.moving, *(dyad.centre - poses.middle for dyad in found if dyad.kind == "RR")])
    swivels = [_classed(inverse, place, swivel) for place in inverse.minima(seeds, _FARTHEST * size)]
    swivels = [dyad.inverted(poses) for dyad in swivels if dyad.kind == "PR"]
    found = _sifted(found + swivels, poses)
    # Rounding in the poses can move a slide's minimum far along its valley, so the best slides are also tried directly.
    noise = 5 * CLOSE_ENOUGH * size if poses.distinct == 5 else 3 * max((dyad.error for dyad in found[:2]), default=0.0)
    slides = (_rated(slider, field), _rated(swivel, inverse).inverted(poses))
    found = _sifted(found + [dyad for dyad in slides if dyad.error <= noise], poses)
    if family := _trammel_dyads(poses, found):
        found = [dyad for dyad in family if abs(dyad.moving) <= (reach or np.inf)]
        return Survey(tuple(found), reach or _reach_for(found, size), True)
    reach = reach or _reach_for(found, size)
    levels = np.geomspace(reach, min(reach, 1.5 * size), int(np.clip(np.log(reach / size), 1, 4)) + 1)
    seeds = np.concatenate([field.hollows(1.06 * level, 16) for level in np.unique(levels)])
    found += [_classed(field, place, slider) for place in field.minima(seeds, reach)]
    return Survey(tuple(dyad for dyad in _sifted(found, poses) if abs(dyad.moving) <= reach), reach)


def survey_of_few(poses: Poses, reach: float | None) -> Survey:
    """Three or four poses single out no dyad, unless four are a trammel's: its sliders are then no cranks at all."""
    family = _trammel_dyads(poses, []) if poses.distinct == 4 else []
    found = [dyad for dyad in family if abs(dyad.moving) <= (reach or np.inf)]
    return Survey(tuple(found), reach or _reach_for(found, poses.size), bool(family))


def _classed(field: GammaField, place: complex, slider: Dyad) -> Dyad:
    """The RR dyad at a minimum, or a PR if its circle is huge or fits hardly better than a line."""
    poses, places = field.poses, np.array([place])
    centre, gamma = complex(field.centres(places)[0]), float(field(places)[0])
    length = float(np.abs(poses.path(place) - centre) @ poses.weights)
    crank = Dyad("RR", complex(place), centre, length, gamma=gamma).judged(poses)
    scale = max(poses.size, abs(place))
    line = slider if abs(slider.moving - place) < 0.2 * scale else slider_at(poses, complex(place))
    if poses.distinct == 5:  # a circle then fits exactly, which says nothing for it
        is_straight = length > _STRAIGHT * scale and line.error < 1e-3 * poses.size
    else:
        allowed = 1000 if length > _STRAIGHT * scale else 3 if length > 10 * scale else 0
        is_straight = line.error < allowed * (crank.error + 1e-12 * scale)
    return replace(line, gamma=gamma) if is_straight or length > 1e7 * scale else crank


def _rated(dyad: Dyad, field: GammaField) -> Dyad:
    return replace(dyad, gamma=float(field(np.array([dyad.moving]))[0])).judged(field.poses)


def _sifted(dyads: list[Dyad], poses: Poses) -> list[Dyad]:
    """Best first, and each once. A slide stands for the long cranks that imitate it and fit no better."""

    def order(dyad: Dyad) -> tuple[float, ...]:
        error = max(dyad.error / poses.size, 1e-9)
        return round(np.log(error), 4), round(abs(dyad.moving) / poses.size, 4), -dyad.moving.imag

    def is_imitation(crank: Dyad, slide: Dyad) -> bool:
        fits_better = slide.error > 3 * crank.error + 1e-9 * poses.size and poses.distinct > 5
        return crank.length > 10 * poses.size and not fits_better and crank.difference(slide, poses) < 0.02

    kept: list[Dyad] = []
    for dyad in sorted(dyads, key=order):
        is_repeat = any(dyad.kind == other.kind and dyad.difference(other, poses) < 2e-3 for other in kept)
        if not is_repeat and not any(is_imitation(dyad, slide) for slide in dyads if slide.kind != "RR"):
            kept.append(dyad)
    return kept


def _reach_for(dyads: list[Dyad], size: float) -> float:
    """Far enough to hold each exact dyad, and those about as good as the best two unless they are remote."""
    good = 3 * max((dyad.error for dyad in dyads[:2]), default=0.0) + 1e-9 * size
    held = [
        abs(dyad.moving)
        for dyad in dyads
        if dyad.error <= good and abs(dyad.moving) < size * (_FARTHEST if dyad.error < 1e-4 * size else 25)
    ]
    return max([USUAL_REACH * size, *(1.25 * distance for distance in held)])


def _trammel_dyads(poses: Poses, isolated: list[Dyad]) -> list[Dyad]:
    """Two slides and the central crank, if the motion is a trammel's or its inverse (an Oldham coupling's)."""
    for motion in (poses, poses.inverse):
        trammel = best_trammel(motion)
        noise = isolated[1].error if len(isolated) > 1 else np.inf
        allowed = CLOSE_ENOUGH * poses.size if poses.distinct <= 5 else min(1e-3 * poses.size, 10 * noise)
        if trammel.error <= max(allowed, 1e-9 * poses.size):
            crank = Dyad("RR", trammel.moving, trammel.centre, abs(trammel.crank))
            field = GammaField(motion)
            dyads = [_rated(dyad, field) for dyad in (*_natural_sliders(trammel), crank)]
            return dyads if motion is poses else [dyad.inverted(poses) for dyad in dyads]
    return []


def _natural_sliders(trammel: Trammel) -> list[Dyad]:
    """Of the endless pairs of sliders, the one that the poses were most likely written for.

    That is the pair most in line with the body's axes and the machine's: a pin at the body's origin, pins on
    or parallel to its x axis, guides that are level or upright.
    """
    middle, radius = trammel.moving, abs(trammel.crank)
    half_chord = np.sqrt(max(radius**2 - middle.imag**2, 0.0))
    spokes = [radius * np.exp(1j * np.angle(middle)), radius + 0j, trammel.crank.conjugate()]
    pairs = [(middle - spoke, middle + spoke) for spoke in spokes]
    if 1e-2 * radius < half_chord:
        pairs.append((complex(middle.real - half_chord), complex(middle.real + half_chord)))

    def coincidences(sliders: list[Dyad]) -> int:
        first, second = (dyad.moving / radius for dyad in sliders)
        tests = [min(abs(first), abs(second)), (first - second).imag, (first * second.conjugate()).imag]
        tests += [(dyad.way**2).imag for dyad in sliders] + [dot(sliders[0].way, sliders[1].way)]
        return sum(abs(test) < 1e-3 for test in tests)

    choices = [[trammel.slider(complex(place)) for place in pair] for pair in pairs]
    return sorted(max(choices, key=coincidences), key=lambda dyad: round(abs(heading(dyad.way)), 1))
