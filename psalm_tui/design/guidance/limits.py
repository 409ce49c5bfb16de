"""What a designed linkage must keep to, and how a linkage breaks it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from psalm_tui.kinematics import Mechanism, worst_transmission
from psalm_tui.linkage import FRAME, Linkage
from psalm_tui.linkage.plane import Array, Quantity, cross, unit

TRACER = "P"
PARTS = ("CRANK", "COUPLER", "ROCKER", FRAME, "ARM")
"""The lengths that can be limited. An ARM runs from the tracing point to a pin of its link."""

_SLACK = 1e-6


class Box(NamedTuple):
    """Its sides may be infinite, or coincide."""

    xmin: float = -np.inf
    xmax: float = np.inf
    ymin: float = -np.inf
    ymax: float = np.inf

    def nearest(self, points: Quantity) -> Quantity:
        return np.clip(points.real, self.xmin, self.xmax) + 1j * np.clip(points.imag, self.ymin, self.ymax)

    def outside(self, points: Quantity) -> Quantity:
        return np.abs(points - self.nearest(points))

    def within(self, other: "Box") -> "Box":
        low, high = np.maximum(self[::2], other[::2]), np.minimum(self[1::2], other[1::2])
        return Box(float(low[0]), float(high[0]), float(low[1]), float(high[1]))


class Breach(NamedTuple):
    """A limit that is not kept: its keyword, the part or point, what was asked and what the linkage has."""

    limit: str
    subject: str = ""
    wanted: float = np.nan
    actual: float = np.nan


@dataclass(frozen=True)
class Limits:
    """`longest` and `shortest` are by part; under "" they serve every part, except that an arm may be short.

    `boxes` hold named points. They and `transmission` apply over the travel: a full turn, if `rotatable`.
    """

    longest: Mapping[str, float] = field(default_factory=dict)
    shortest: Mapping[str, float] = field(default_factory=dict)
    boxes: Mapping[str, Box] = field(default_factory=dict)
    transmission: float = 0.0
    rotatable: bool = False
    sweep: float = 0.0

    def greatest(self, part: str) -> float:
        return self.longest.get(part, self.longest.get("", np.inf))

    def least(self, part: str) -> float:
        return self.shortest.get(part, 0.0 if part == "ARM" else self.shortest.get("", 0.0))

    def allows(self, part: str, lengths: Quantity) -> Quantity:
        return (lengths >= self.least(part)) & (lengths <= self.greatest(part))

    def box(self, point: str) -> Box:
        return self.boxes.get(point, Box())

    def travel(self, mechanism: Mechanism, inputs: Array) -> tuple[float, float]:
        low = float(inputs.min())
        return low, low + mechanism.period if self.rotatable and mechanism.period else float(inputs.max())

    def breaches(self, mechanism: Mechanism, inputs: Array, rotates: bool, transmission: float) -> Iterator[Breach]:
        linkage = mechanism.linkage
        for part, length, is_offset in lengths_of(linkage):
            if length > self.greatest(part) * (1 + _SLACK):
                yield Breach("LONGEST", part, self.greatest(part), length)
            elif length < self.least(part) * (1 - _SLACK) and not is_offset:
                yield Breach("SHORTEST", part, self.least(part), length)
        for point, box in self.boxes.items():
            if point not in linkage.holders:
                yield Breach("BOX", point)
                continue
            path = mechanism.paths([point], np.linspace(*self.travel(mechanism, inputs), 721))
            if (outside := float(np.nan_to_num(box.outside(path)).max())) > _SLACK * linkage.size:
                yield Breach("BOX", point, 0.0, outside)
        if self.rotatable and not rotates:
            yield Breach("ROTATABLE")
        elif transmission < self.transmission - 1e-4:
            yield Breach("TRANSMISSION", "", self.transmission, transmission)
        sweep = float(np.ptp(inputs)) if linkage.drive.turn else 0.0
        if sweep < self.sweep - 1e-4:
            yield Breach("SWEEP", "", self.sweep, sweep)


def lengths_of(linkage: Linkage) -> Iterator[tuple[str, float, bool]]:
    """Each length that can be limited: its part, its value, and whether it is only a slide's offset."""
    for link in linkage.links:
        pins = [link.at(point) for point in linkage.pins_of(link.name)]
        yield from ((link.name, abs(first - second), False) for first, second in combinations(pins, 2))
        if TRACER in link.points:
            yield from (("ARM", abs(link.at(TRACER) - pin), False) for pin in pins)
        for slide in linkage.slides:
            if slide.guide == link.name and pins:
                offset = abs(cross(unit(slide.direction), pins[0] - link.at(slide.origin)))
                yield FRAME if link.name == FRAME else "ROCKER", offset, True


def least_transmission(mechanism: Mechanism, low: float, high: float) -> float:
    """The nearest that any dyad comes to locking between two inputs, in degrees."""
    dyads = [index for index, group in enumerate(mechanism.plan.groups) if group.is_dyad]
    angles = (worst_transmission(mechanism, index, low, high)[1] for index in dyads)
    return float(np.nan_to_num(min(angles, default=90.0)))
