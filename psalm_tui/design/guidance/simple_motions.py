"""Motions in which every point does equally well, so that gamma has no minima: translation and pure rotation."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from psalm_tui.design.guidance.assessment import POINTER_SHARE, Design, assessed, paired
from psalm_tui.design.guidance.chains import chain, lone_body
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.fits import circles, slider_at
from psalm_tui.design.guidance.limits import Limits
from psalm_tui.design.guidance.poses import CLOSE_ENOUGH, Poses
from psalm_tui.linkage.plane import dot, heading


def translators(poses: Poses, limits: Limits) -> Iterator[Design | None]:
    """A PP dyad keeps the angle but leaves two freedoms. One input confines the body to a line or a circle."""
    line, turn, pointer = slider_at(poses, 0j), complex(poses.turns[0]), POINTER_SHARE * poses.size
    travels = dot(line.way, poses.points - line.centre)
    points, slide = line.centre + line.way * travels, Dyad("PP", way=line.way, gamma=0.0)
    linkage = lone_body(slide, points[0], poses.angles[0], pointer)
    yield assessed((slide,), linkage, travels - travels[0], poses.distances(points, turn), poses, limits)
    if line.error < CLOSE_ENOUGH * poses.size:
        return
    _, centre, length = (each.item() for each in circles(poses, np.zeros(1, complex)))
    spokes = np.exp(1j * np.angle(poses.points - centre))
    points = centre + length * spokes

    def crank(pivot: complex) -> Dyad:
        return Dyad("RR", (pivot - centre) / turn, pivot, length, gamma=0.0).with_error(poses)

    # A parallelogram is at its best with its frame square to the cranks' middle direction.
    angles = np.unwrap(np.angle(spokes))
    across = (
        1j
        * np.exp(0.5j * (angles.min() + angles.max()))
        * np.clip(poses.size, limits.least("FRAME"), limits.greatest("FRAME"))
    )
    first = complex(limits.box("A").nearest(centre - across / 2))
    second = complex(limits.box("D").nearest(first + across))
    yield paired((crank(first), crank(second)), poses, limits, either=False)
    dyads = (crank(first), replace(slide, moving=crank(second).moving, way=1j))
    linkage = chain(dyads, points[0], turn, pointer)
    yield assessed(dyads, linkage, heading(spokes), poses.distances(points, turn), poses, limits)


def pivoted(pole: Dyad, poses: Poses, limits: Limits) -> Design | None:
    """The body alone, turning about its pole."""
    points = pole.centre - pole.moving * poses.turns
    linkage = lone_body(pole, points[0], poses.angles[0], POINTER_SHARE * poses.size)
    return assessed((pole,), linkage, poses.angles, poses.distances(points, poses.turns), poses, limits)
