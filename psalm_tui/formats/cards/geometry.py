"""Lengths, and angles between common arcs, as the native arrays: where angles are in each link's own axes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from psalm_tui.formats.cards.images import Log
from psalm_tui.formats.cards.topology import Arc, Topology
from psalm_tui.formats.cards.values import Value
from psalm_tui.formats.loaded import Measurement
from psalm_tui.linkage import FRAME, LoopArrays
from psalm_tui.linkage.loop_rules import GUIDE_BEFORE
from psalm_tui.linkage.plane import heading, unit, wrapped

# A dimension that is punched twice may be rounded; as a share of the longest arc.
_UNNOTICED = 1e-7
_CONTRADICTORY = 1e-3

_DECIMALS = 11  # a sum of a few angles in degrees is good to this many


def denoised(value: float) -> float:
    """A sum without the rounding error that would be spelled out in a deck."""
    return round(value, _DECIMALS)


def tidy_angle(angle: float) -> float:
    """An angle in degrees from 0 up to 360, without the noise of adding others."""
    return denoised(angle % 360) % 360


@dataclass
class Geometry:
    """A topology with the values punched for its arcs."""

    topology: Topology
    lengths: Mapping[Arc, Value]
    angles: Mapping[Arc, Value]
    twists: Mapping[Arc, Value]
    log: Log
    _directions: dict[Arc, float] = field(default_factory=dict)
    _places: dict[tuple[str, str], complex] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._size = max(abs(value.number) for value in self.lengths.values()) or 1.0
        self._places[FRAME, self.topology.loops[0][0].start] = 0j
        for arc in self.topology.arcs:
            self._place(arc)

    def angle(self, arc: Arc) -> float:
        """The angle as punched: degrees anticlockwise from the arc's datum."""
        return self.angles[arc].number if self.angles else 0.0

    def direction(self, arc: Arc) -> float:
        """The way that the loop walks the arc, in degrees anticlockwise from its link's x axis."""
        if arc not in self._directions:
            self._directions[arc] = 0.0  # ends the search if arcs are measured from each other
            self._directions[arc] = tidy_angle(self._walked(arc))
        return self._directions[arc]

    def pointing(self, arc: Arc) -> float:
        """The way that the cards take the arc to point: a loop's last arc may point out from the input pivot."""
        return tidy_angle(self.direction(arc) + self._reversal(arc))

    def guide(self, arc: Arc) -> Arc | None:
        """The neighbour along which an arc slides, if it does."""
        arcs = self.topology.loops[arc.loop]
        index = arc.index + (-1 if arc.mark == GUIDE_BEFORE else 1)
        return arcs[index] if arc.mark and 0 <= index < len(arcs) else None

    def datum(self, arc: Arc) -> Arc | None:
        """The arc that this one's angle is measured from."""
        return self.guide(arc) if arc.mark else arc.common

    def _reversal(self, arc: Arc) -> float:
        is_last = arc is self.topology.loops[arc.loop][-1]
        return 180.0 if is_last and self.topology.layout.last_arc_outward else 0.0

    def _twist(self, arc: Arc) -> float:
        return self.twists[arc].number if self.twists else 0.0

    def _walked(self, arc: Arc) -> float:
        if arc.same:
            return self.direction(arc.same) + (0 if arc.start == arc.same.start else 180)
        if arc.is_placed and (reach := self._reach(arc)):
            return float(heading(reach))
        return self._punched_direction(arc)

    def _punched_direction(self, arc: Arc) -> float:
        if guide := self.guide(arc):
            square = self.direction(guide) + (90 if arc.mark == GUIDE_BEFORE else -90) - self._twist(arc)
            return square + self.angle(arc)
        return (self.pointing(arc.common) if arc.common else 0.0) + self.angle(arc) + self._reversal(arc)

    def _reach(self, arc: Arc) -> complex:
        return self._places.get((arc.link, arc.end), 0j) - self._places.get((arc.link, arc.start), 0j)

    def _place(self, arc: Arc) -> None:
        length = self.lengths[arc]
        start = (arc.link, arc.start)
        end = (arc.link, arc.end)
        direction = self.direction(arc)
        if self._twist(arc) and not arc.mark:
            self.twists[arc].fault(self.log, f"{arc} does not slide, so its axes cannot be turned", "Leave this blank")
        if arc.slides:
            if length.number:
                length.warn(self.log, f"{arc} slides, so its length is not used", "Leave it blank, or check its type")
        elif arc.is_placed:
            self._check_again(arc)
        elif end in self._places:
            self._places[start] = self._places[end] - length.number * unit(direction)
        else:
            self._places[end] = self._places.setdefault(start, 0j) + length.number * unit(direction)

    def _check_again(self, arc: Arc) -> None:
        """Earlier arcs have fixed both ends, so whatever is punched for this one must agree with them."""
        length = self.lengths[arc]
        reach = self._reach(arc)
        misses = []
        if length.number:
            cause = f"{arc} is punched {length.number:.10g} long, but earlier arcs make it {abs(reach):.10g}"
            misses.append((length, abs(abs(length.number) - abs(reach)), cause))
        if self.angle(arc) or (self.angles and length.number and arc.type != "repeated"):
            error = float(wrapped(self.direction(arc) - self._punched_direction(arc)))
            implied = tidy_angle(self.angle(arc) + error)
            cause = f"{arc} has the angle {self.angle(arc):.10g}, but earlier arcs make it {implied:.10g}"
            misses.append((self.angles[arc], abs(reach * (unit(error) - 1)), cause))
        for value, miss, cause in misses:
            if miss > _CONTRADICTORY * self._size:
                value.fault(self.log, cause, "Correct one of them, or leave this arc's length and angle blank")
            elif miss > _UNNOTICED * self._size:
                value.warn(self.log, cause, "The earlier arcs' value is used")

    def arrays(self) -> LoopArrays:
        loops = self.topology.loops
        driven = next((arc for arc in self.topology.arcs if arc.type == "input"), loops[0][0])
        slides = [(arc, guide) for arc in self.topology.arcs if (guide := self.guide(arc))]
        return LoopArrays(
            joints=[[arc.start for arc in arcs] for arcs in loops],
            links=[[arc.link for arc in arcs] for arcs in loops],
            lengths=[[self._native_length(arc) for arc in arcs] for arcs in loops],
            angles=[[self._native_angle(arc) for arc in arcs] for arcs in loops],
            closures=[self._closure(arcs) for arcs in loops],
            twists={(arc.link, guide.link): self._twist(arc) for arc, guide in slides if self._twist(arc)},
            drive=None if driven is loops[0][0] else driven.link,
        )

    def _native_length(self, arc: Arc) -> float | str | None:
        if arc.mark:
            return arc.mark
        return None if arc.is_placed else self.lengths[arc].number

    def _native_angle(self, arc: Arc) -> float | None:
        """None where a native deck assumes the same angle."""
        if arc.is_placed or (arc.mark and not self.angle(arc)):
            return None
        default = None
        if arc is self.topology.loops[0][-1]:
            default = 180.0
        elif arc.body is arc and arc.link != FRAME and not arc.mark:
            default = 0.0
        return None if self.direction(arc) == default else self.direction(arc)

    def _closure(self, arcs: list[Arc]) -> int | None:
        minus = self.topology.layout.closure_of_minus
        if any(arc.entry.number < 0 for arc in arcs):
            return minus
        has_input = any(arc.type == "input" for arc in self.topology.arcs)
        return None if has_input and sum(bool(arc.mark) for arc in arcs) > 1 else -minus

    def measurements(self) -> tuple[Measurement, ...]:
        """What the cards themselves say of each fixed arc, to hold a translation against."""

        def ends(arc: Arc) -> tuple[str, str]:
            is_backward = bool(self._reversal(arc)) != (self.lengths[arc.same or arc].number < 0)
            return (arc.end, arc.start) if is_backward else (arc.start, arc.end)

        def measurement(arc: Arc) -> Measurement:
            datum = ends(arc.common) if arc.common and not arc.common.slides else None
            return Measurement(ends(arc), abs(self.lengths[arc].number), datum, self.angle(arc))

        return tuple(measurement(arc) for arc in self.topology.arcs if not arc.slides and not arc.is_placed)
