"""Motions that are only to be drawn: they have positions, and no rates."""

import numpy as np

from psalm_tui.kinematics.motion import Course, Motion
from psalm_tui.kinematics.placement import CLOSING_TOLERANCE, Placement
from psalm_tui.linkage import FRAME, Crank, Link, Linkage, Sketch, Slide
from psalm_tui.linkage.plane import Array, heading


def posed(linkage: Linkage, place: Placement) -> Motion:
    """The first design of a placement. A link is NaN only where its own group, or an earlier one, is open."""
    inputs = np.broadcast_to(place.inputs, place.shape)[0]
    closes = np.ones(len(inputs), bool)
    origins = {FRAME: _without_rates(np.zeros(len(inputs), complex))}
    angles = {FRAME: _without_rates(np.zeros(len(inputs)))}
    margins = []
    with np.errstate(all="ignore"):
        for group, fit in zip(place.plan.groups, place.fits, strict=True):
            margins.append(np.where(closes, np.broadcast_to(fit.margin, place.shape)[0], np.nan))
            closes = closes & (margins[-1] >= -CLOSING_TOLERANCE)
            for link in group.links:
                origin, turn = (np.broadcast_to(part, place.shape)[0] for part in place.pose(link))
                origins[link] = _without_rates(np.where(closes, origin, np.nan))
                angles[link] = _without_rates(np.where(closes, heading(turn), np.nan))
    return Motion(linkage, inputs, closes, origins, angles, np.array(margins))


def at_rest(sketch: Sketch) -> Motion:
    """A sketch just as it is drawn, whether or not it could move. It may be half made, or empty."""
    drawn = {link: {point: sketch.joints[point] for point in points} for link, points in sketch.members.items()}
    held = {point for points in drawn.values() for point in points}
    drawn |= {f"loose {point}": {point: at} for point, at in sketch.joints.items() if point not in held}
    # A point of the frame is a pivot, even before a link is pinned to it.
    drawn |= {f"stand {point}": {point: at} for point, at in drawn.get(FRAME, {}).items()}
    drawn[FRAME] = drawn.get(FRAME) or {"the origin": 0j}
    slides = []
    for number, (slider, guide, point, direction) in enumerate(sketch.slides):
        origin = f"slide {number + 1}"
        drawn[guide][origin] = sketch.joints[point]
        slides.append(Slide(slider, guide, point, origin, direction))
    links = tuple(Link(name, tuple(at), tuple(at.values())) for name, at in drawn.items())
    linkage = Linkage(links, (), tuple(slides), Crank(sketch.drive), next(iter(drawn[FRAME])))
    origins = dict.fromkeys(drawn, _without_rates(np.zeros(1, complex)))
    angles = dict.fromkeys(drawn, _without_rates(np.zeros(1)))
    return Motion(linkage, np.zeros(1), np.ones(1, bool), origins, angles, np.empty((0, 1)))


def _without_rates(positions: Array) -> Course:
    unknown = np.full(len(positions), np.nan)
    return Course(positions, unknown, unknown)
