"""Motions in which every point does equally well, so that gamma has no minima: translation and pure rotation."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.design.guidance.assessment import Proposal, assessed
from psalm_tui.design.guidance.chains import POINTER_SHARE, chain, lone_body
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.fits import circles, slider_at
from psalm_tui.design.guidance.pairing import driven_by_first
from psalm_tui.design.guidance.poses import CLOSE_ENOUGH, Poses
from psalm_tui.linkage.plane import dot, heading
from psalm_tui.synthesis.constraints import Limits


def translators(poses: Poses, limits: Limits) -> Iterator[Proposal | None]:
    """A PP dyad keeps the angle but leaves two freedoms. One input confines the body to a line or a circle."""
    line = slider_at(poses, 0j)
    yield single_slider(line, poses, limits)
    if line.error >= CLOSE_ENOUGH * poses.size:
        yield from _on_a_circle(poses, limits)


def single_slider(line: Dyad, poses: Poses, limits: Limits) -> Proposal | None:
    """The body alone, sliding along this line."""
    travels = dot(line.way, poses.points - line.centre)
    points = line.centre + line.way * travels
    slide = Dyad("PP", way=line.way, gamma=0.0)
    linkage = lone_body(slide, points[0], poses.angles[0], POINTER_SHARE * poses.size)
    return assessed((slide,), linkage, travels - travels[0], poses.distances(points, poses.turns[0]), poses, limits)


def _on_a_circle(poses: Poses, limits: Limits) -> Iterator[Proposal | None]:
    """A parallelogram, and a crank with a cross-slide."""
    turn = complex(poses.turns[0])
    centre = circles(poses, np.zeros(1, complex)).centre.item()
    yield parallelogram(centre, poses, limits)

    driver, follower = _parallel_cranks(centre, poses, limits)
    spokes = np.exp(1j * np.angle(poses.points - centre))
    points = centre + driver.length * spokes
    dyads = (driver, Dyad("PP", follower.moving, way=1j, gamma=0.0))
    linkage = chain(dyads, points[0], turn, POINTER_SHARE * poses.size)
    yield assessed(dyads, linkage, heading(spokes), poses.distances(points, turn), poses, limits)


def parallelogram(centre: complex, poses: Poses, limits: Limits) -> Proposal | None:
    """One that carries the body's origin round this centre."""
    return driven_by_first(_parallel_cranks(centre, poses, limits), poses, limits)


def _parallel_cranks(centre: complex, poses: Poses, limits: Limits) -> list[Dyad]:
    """A parallelogram is at its best with its frame square to the cranks' middle direction."""
    radius = float(np.abs(poses.points - centre) @ poses.weights)
    angles = np.unwrap(np.angle(poses.points - centre))
    middle_direction = np.exp(0.5j * (angles.min() + angles.max()))
    frame = 1j * middle_direction * np.clip(poses.size, limits.least("FRAME"), limits.greatest("FRAME"))
    input_pivot = complex(limits.box("A").nearest(centre - frame / 2))
    output_pivot = complex(limits.box("D").nearest(input_pivot + frame))
    return [
        Dyad("RR", (pivot - centre) / complex(poses.turns[0]), pivot, radius, gamma=0.0).with_error(poses)
        for pivot in (input_pivot, output_pivot)
    ]


def pivoted(pole: Dyad, poses: Poses, limits: Limits) -> Proposal | None:
    """The body alone, turning about its pole."""
    points = pole.centre - pole.moving * poses.turns
    linkage = lone_body(pole, points[0], poses.angles[0], POINTER_SHARE * poses.size)
    return assessed((pole,), linkage, poses.angles, poses.distances(points, poses.turns), poses, limits)
