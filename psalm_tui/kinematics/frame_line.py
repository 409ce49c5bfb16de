"""The line from the input pivot to loop 1's last joint, from which PSALM measured its input angles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage import FRAME, Geometry, Linkage, Loop
from psalm_tui.linkage.plane import Quantity, half_turned, heading, unit, wrapped


def frame_line_angle(linkage: Linkage, loops: Sequence[Loop]) -> float:
    """The line's direction in the machine's axes. A guide of zero length gives its own direction."""
    frame = linkage.link(FRAME)
    end = loops[0].joints[-1]
    reach = frame.at(end) - frame.at(linkage.pivot)
    if abs(reach) <= linkage.zero_length:
        for arc in linkage.arcs:
            if {arc.start, arc.end} == {linkage.pivot, end}:
                return float(wrapped(half_turned(arc.angle, arc.start == end)))
    return float(heading(reach))


@dataclass(frozen=True)
class FrameLine:
    """A linkage's frame line, to be found again in a batch of designs. `angle` is the linkage's own."""

    linkage: Linkage
    end: str
    angle: float

    @classmethod
    def of(cls, linkage: Linkage, loops: Sequence[Loop]) -> "FrameLine":
        return cls(linkage, loops[0].joints[-1], frame_line_angle(linkage, loops))

    def angles(self, geometry: Geometry) -> Quantity:
        linkage = self.linkage
        reach = geometry.places[FRAME, self.end] - geometry.places[FRAME, linkage.pivot]
        if np.all(has_length := np.abs(reach) > linkage.zero_length):
            return heading(reach)
        # A guide of zero length turns with its slide.
        slides = [k for k, slide in enumerate(linkage.slides) if slide.origin == self.end and slide.square_to]
        turn = geometry.ways[slides[0]] / unit(linkage.slides[slides[0]].direction) if slides else 1.0
        return heading(np.where(has_length, reach, unit(self.angle) * turn))
