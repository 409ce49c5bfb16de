"""Every dyad that the poses call for: the minima of gamma, each classed as a crank or a slide."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.fits import best_pole, best_slider, burmester_points, slider_at
from psalm_tui.design.guidance.gamma import GammaField
from psalm_tui.design.guidance.poses import BURMESTER_POSES, CLOSE_ENOUGH, ROUNDING, Poses
from psalm_tui.design.guidance.trammels import trammel_dyads
from psalm_tui.linkage.plane import Array

MotionKind = Literal["general", "trammel", "translation", "rotation", "few"]
"""With "few" poses, two to four, no dyad is singled out."""

ABOUT_AS_GOOD = 3.0
"""Errors within this ratio may differ only by the noise in the poses."""

# Distances from the body's origin, in the task's sizes.
_USUAL_REACH = 4.0
_REACH_FOR_GOOD_DYADS = 25.0
_REACH_FOR_EXACT_DYADS = 1e4
_FINEST_GRID_REACH = 1.5

_REACH_MARGIN = 1.25
_GRID_MARGIN = 1.06
"""A grid's edge holds no minima, so it lies a cell beyond the reach."""

_MOST_GRIDS = 5
_SEEDS_A_GRID = 16

# Errors, in the task's sizes.
_EXACT_DYAD = 1e-4
_STRAIGHT_LINE = 1e-3
_ROUNDED_SLIDE = 5 * CLOSE_ENOUGH
_LEAST_ERROR = 1e-12

# Lengths of a crank, in the task's sizes or its pin's distance from the origin, from which it may be a slide.
_LONG_CRANK = 10.0
_HUGE_CRANK = 100.0
_ENDLESS_CRANK = 1e7
_HUGE_CRANK_ADVANTAGE = 1000.0
"""A huge crank must fit this many times better than a slide to be kept."""

_NEAR_BEST_SLIDER = 0.2
"""In the same unit: a minimum this near to the straightest point is taken to be that point."""

# Values of `Dyad.difference`.
_SAME_DYAD = 2e-3
_SAME_EFFECT = 0.02


@dataclass(frozen=True)
class Survey:
    """The kind of motion, and the dyads that it singles out, best first. Their pins lie within `reach` of P."""

    motion: MotionKind
    dyads: tuple[Dyad, ...]
    reach: float


def survey(poses: Poses, reach: float | None) -> Survey:
    """Without a `reach`, the search goes as far from the body's origin as the best dyads lie."""
    usual_reach = reach or _USUAL_REACH * poses.size
    if poses.distinct == 2:
        return Survey("few", (), usual_reach)
    if poses.is_translation:
        return Survey("translation", (Dyad("PP", gamma=0.0),), usual_reach)
    with np.errstate(all="ignore"):
        pole = replace(best_pole(poses), gamma=0.0)
    if pole.error < CLOSE_ENOUGH * poses.size:
        return Survey("rotation", (pole,), usual_reach)

    field = GammaField(poses)
    is_few = poses.distinct < BURMESTER_POSES
    slider = best_slider(poses)
    dyads = [] if is_few else _algebraic_dyads(field, slider)
    trammel = trammel_dyads(poses, dyads)
    if trammel:
        dyads = [dyad for dyad in trammel if abs(dyad.moving) <= (reach or np.inf)]
        return Survey("trammel", tuple(dyads), reach or _reach_for(dyads, poses.size))
    if is_few:
        return Survey("few", (), usual_reach)

    reach = reach or _reach_for(dyads, poses.size)
    dyads += _dyads_at_minima(field, _grid_seeds(field, reach), reach, slider)
    within_reach = [dyad for dyad in _distinct(dyads, poses) if abs(dyad.moving) <= reach]
    return Survey("general", tuple(within_reach), reach)


def _algebraic_dyads(field: GammaField, slider: Dyad) -> list[Dyad]:
    """The minima nearest to Burmester's points and to the best `slider`, at any distance."""
    poses = field.poses
    reach = _REACH_FOR_EXACT_DYADS * poses.size
    dyads = _dyads_at_minima(field, np.append(burmester_points(poses), slider.moving), reach, slider)

    # A slide on the body is a slider of the inverse motion. Its own moving pivot is infinitely far away.
    inverse_field = GammaField(poses.inverse)
    swivel = best_slider(poses.inverse)
    pivots = [dyad.centre - poses.middle for dyad in dyads if dyad.kind == "RR"]
    inverse_dyads = _dyads_at_minima(inverse_field, np.array([swivel.moving, *pivots]), reach, swivel)
    dyads += [dyad.inverted(poses) for dyad in inverse_dyads if dyad.kind == "PR"]
    dyads = _distinct(dyads, poses)

    # Rounding in the poses can move a slide's minimum far along its valley, so the best slides are also tried directly.
    noise = _ROUNDED_SLIDE * poses.size if poses.distinct == BURMESTER_POSES else good_error(dyads)
    slides = (field.rated(slider), inverse_field.rated(swivel).inverted(poses))
    return _distinct(dyads + [slide for slide in slides if slide.error <= noise], poses)


def good_error(dyads: Sequence[Dyad]) -> float:
    """The greatest error that is about as good as that of the best two of these ranked dyads."""
    return ABOUT_AS_GOOD * max((dyad.error for dyad in dyads[:2]), default=0.0)


def _grid_seeds(field: GammaField, reach: float) -> Array:
    """The local minima of ever finer grids round the body's origin."""
    size = field.poses.size
    count = int(np.clip(np.log(reach / size), 1, _MOST_GRIDS - 1)) + 1
    reaches = np.unique(np.geomspace(reach, min(reach, _FINEST_GRID_REACH * size), count))
    return np.concatenate([field.grid_minima(_GRID_MARGIN * each, _SEEDS_A_GRID) for each in reaches])


def _dyads_at_minima(field: GammaField, seeds: Array, reach: float, slider: Dyad) -> list[Dyad]:
    return [_crank_or_slider(field, complex(place), slider) for place in field.minima(seeds, reach)]


def _crank_or_slider(field: GammaField, place: complex, best: Dyad) -> Dyad:
    """The RR dyad at a minimum, or a PR if its circle is huge or fits hardly better than a line."""
    poses = field.poses
    centre = complex(field.centres(np.array([place]))[0])
    length = float(np.abs(poses.path(place) - centre) @ poses.weights)
    crank = field.rated(Dyad("RR", place, centre, length))
    scale = max(poses.size, abs(place))
    slider = best if abs(best.moving - place) < _NEAR_BEST_SLIDER * scale else slider_at(poses, place)

    crank_error = crank.error + _LEAST_ERROR * scale
    if length > _ENDLESS_CRANK * scale:
        is_straight = True
    elif poses.distinct == BURMESTER_POSES:  # a circle then fits exactly, which says nothing for it
        is_straight = length > _HUGE_CRANK * scale and slider.error < _STRAIGHT_LINE * poses.size
    elif length > _HUGE_CRANK * scale:
        is_straight = slider.error < _HUGE_CRANK_ADVANTAGE * crank_error
    else:
        is_straight = length > _LONG_CRANK * scale and slider.error < ABOUT_AS_GOOD * crank_error
    return replace(slider, gamma=crank.gamma) if is_straight else crank


def _distinct(dyads: list[Dyad], poses: Poses) -> list[Dyad]:
    """Best first, and each once. A slide stands for the long cranks that imitate it and fit no better."""

    def order(dyad: Dyad) -> tuple[float, ...]:
        """Rounded, so that the last digits do not decide between the twin dyads of a symmetrical task."""
        error = max(dyad.error / poses.size, ROUNDING)
        return round(np.log(error), 4), round(abs(dyad.moving) / poses.size, 4), -dyad.moving.imag

    slides = [dyad for dyad in dyads if dyad.kind != "RR"]
    kept: list[Dyad] = []
    for dyad in sorted(dyads, key=order):
        is_repeat = any(dyad.kind == other.kind and dyad.difference(other, poses) < _SAME_DYAD for other in kept)
        if not is_repeat and not any(_imitates(dyad, slide, poses) for slide in slides):
            kept.append(dyad)
    return kept


def _imitates(crank: Dyad, slide: Dyad, poses: Poses) -> bool:
    if poses.distinct > BURMESTER_POSES and slide.error > ABOUT_AS_GOOD * crank.error + ROUNDING * poses.size:
        return False
    return crank.length > _LONG_CRANK * poses.size and crank.difference(slide, poses) < _SAME_EFFECT


def _reach_for(dyads: list[Dyad], size: float) -> float:
    """Far enough to hold each exact dyad, and those about as good as the best two unless they are remote."""
    reach = _USUAL_REACH * size
    for dyad in dyads:
        is_good = dyad.error <= good_error(dyads) + ROUNDING * size
        farthest = _REACH_FOR_EXACT_DYADS if dyad.error < _EXACT_DYAD * size else _REACH_FOR_GOOD_DYADS
        if is_good and abs(dyad.moving) < farthest * size:
            reach = max(reach, _REACH_MARGIN * abs(dyad.moving))
    return reach
