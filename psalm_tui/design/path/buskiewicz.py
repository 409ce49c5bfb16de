"""Buskiewicz's path synthesis: the coupler alone follows the path exactly, and the links are fitted to its pins."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from psalm_tui.control import Control
from psalm_tui.design.guidance import Dyad, Poses
from psalm_tui.design.guidance.chains import chain, nearest_poses
from psalm_tui.design.guidance.estimates import cosine_range
from psalm_tui.design.path import structural
from psalm_tui.design.path.evolution import evolve
from psalm_tui.design.path.structural import Guide
from psalm_tui.design.path.task import PathTask
from psalm_tui.linkage import Linkage
from psalm_tui.linkage.plane import Array, Quantity, cross, dot, heading

LEAST_SWEEP = 18.0
"""Without SWEEP, the least that he asks in any example: E can be made small just by hardly moving."""
GREATEST_RATIO = 5.0
"""His limit on the output link's length, or the slide's offset, over the crank's."""

_FEWEST_POINTS = 4
_MOST_POINTS = 14
_REJECTED = 1e3
"""More than any real E, so that an individual that breaks a constraint is worse than any that does not."""


class Couplers(NamedTuple):
    """A batch of couplers on the path: their x axes, their two pins, and what holds each."""

    turns: Array
    crank_pins: Array
    far_pins: Array
    crank: Guide
    output: Guide
    way: Quantity


@dataclass(frozen=True)
class Proposal:
    """A linkage that the method found, its inputs at the path's points, and its structural error E."""

    linkage: Linkage
    inputs: Array
    error: float


class FreeCoupler:
    """An individual's features are v1 to v4 of the sine law, then the arm l5, the angle beta, and the arm l6.

    The coupler's x axis runs from P to the crank pin. The other pin lies at beta from it; a slot has no l6, and
    runs through the crank pin at beta.
    """

    def __init__(self, task: PathTask, kind: str) -> None:
        self.task = task
        self.kind = kind
        self.rows = np.unique(np.linspace(0, len(task.points) - 1, _MOST_POINTS).round().astype(int))
        self.points = task.points[self.rows]
        ranges = [(0.0, 2 * np.pi)] * 4 + [task.bounds("ARM"), (0.0, 2 * np.pi), task.bounds("ARM")]
        self.ranges = np.array(ranges[: 6 if kind == "SLOTTED" else 7]).T

    @staticmethod
    def suits(task: PathTask) -> bool:
        return task.timing == "FREE" and task.is_complete and len(task.points) >= _FEWEST_POINTS

    def couplers(self, features: Array) -> Couplers:
        """For features of shape (individuals, 6 or 7)."""
        limits = self.task.limits
        law = features[:, :4].copy()
        if self.task.turn is not None:  # equation 21
            law[:, 0] = np.radians(self.task.turn) / (np.sin(law[:, 1] + law[:, 2]) - np.sin(law[:, 2]))
            if not self.task.turn:  # the sine must then end as it starts, whatever its amplitude
                law[:, 0], law[:, 2] = features[:, 0], (np.pi - law[:, 1]) / 2
        turns = np.exp(1j * structural.sine_law(law, len(self.points)))
        pins, ways = self.points + features[:, 4:5] * turns, turns * np.exp(1j * features[:, 5:6])
        crank = structural.circle(pins, limits.box("A"))
        if self.kind == "SLOTTED":
            return Couplers(turns, pins, pins, crank, structural.envelope(pins, ways, limits.box("D")), ways)
        far = self.points + features[:, 6:7] * ways
        if self.kind == "SLIDER-CRANK":
            return Couplers(turns, pins, far, crank, *structural.line(far, crank.centre))
        return Couplers(turns, pins, far, crank, structural.circle(far, limits.box("D")), 1.0)

    def errors(self, features: Array) -> Array:
        """E (equations 17 to 19); for an individual that breaks a constraint, a penalty that grows with the excess."""
        couplers = self.couplers(features)
        excess = sum(np.maximum(each, 0.0) for each in self._excesses(features, couplers))
        errors = np.where(
            excess == 0, np.minimum(couplers.crank.error + couplers.output.error, _REJECTED), _REJECTED + excess
        )
        return np.asarray(np.nan_to_num(errors[:, 0], nan=np.inf, posinf=np.inf))

    def _excesses(self, features: Array, couplers: Couplers) -> Iterator[Array]:
        """By how much each constraint is broken (sections 5.3 to 5.5), without units; negative where it holds."""
        task, limits = self.task, self.task.limits
        crank, output = couplers.crank, couplers.output
        spokes = couplers.crank_pins - crank.centre
        steps = np.angle(spokes[:, 1:] * spokes[:, :-1].conj())
        sweep = steps.sum(axis=1, keepdims=True)
        yield np.abs(steps).sum(axis=1, keepdims=True) - np.abs(sweep) - 1e-12
        yield np.radians(limits.sweep or LEAST_SWEEP) - np.abs(sweep)
        yield np.abs(sweep) - 2 * np.pi * (1.05 if task.is_closed else 1)
        yield np.abs(output.length) / crank.length - GREATEST_RATIO
        lengths = [("CRANK", crank.length), ("ARM", np.abs(features[:, 4:5]))]
        offset = "FRAME" if self.kind == "SLIDER-CRANK" else "ROCKER"
        yield np.abs(output.length) / task.bounds(offset)[1] - 1
        coupler = np.abs(couplers.far_pins - couplers.crank_pins)[:, :1]
        if self.kind != "SLOTTED":
            lengths += [("COUPLER", coupler), ("ARM", np.abs(features[:, 6:7]))]
        if self.kind != "SLIDER-CRANK":
            lengths.append(("FRAME", np.abs(output.centre - crank.centre)))
        if self.kind == "FOUR-BAR":
            lengths.append(("ROCKER", output.length))
        for part, length in lengths:
            least, greatest = task.bounds(part)
            yield np.maximum(least - length, length - greatest) / greatest
        for name, pins in (("B", couplers.crank_pins), ("C", couplers.far_pins)):
            if name in limits.boxes:
                yield limits.box(name).outside(pins).max(axis=1, keepdims=True) / task.size
        yield from self._locking(couplers, coupler, spokes[:, :1], sweep)

    def _locking(self, couplers: Couplers, coupler: Array, start: Array, sweep: Array) -> Iterator[Array]:
        """The loop must keep one closure and stay clear of locking: over a full turn, if the crank must make one."""
        crank, output, limits = couplers.crank, couplers.output, self.task.limits
        frame = 1j * couplers.way if self.kind == "SLIDER-CRANK" else output.centre - crank.centre
        cosines = np.array(cosine_range(np.angle(start / frame), 2 * np.pi if limits.rotatable else sweep))
        spans = crank.length**2 + np.abs(frame) ** 2 - 2 * crank.length * np.abs(frame) * cosines
        rods = couplers.far_pins - couplers.crank_pins
        if self.kind == "FOUR-BAR":
            worst = (coupler**2 + output.length**2 - spans) / (2 * coupler * output.length)
            sides = cross(rods, output.centre - couplers.far_pins)
        elif self.kind == "SLIDER-CRANK":
            worst, sides = (output.length - crank.length * cosines) / coupler, dot(rods, couplers.way)
        else:
            worst, sides = output.length / np.sqrt(spans), dot(output.centre - couplers.crank_pins, couplers.way)
        yield np.abs(worst).max(axis=0) - np.cos(np.radians(limits.transmission + 1))
        yield np.minimum((sides > 0).sum(axis=1), (sides < 0).sum(axis=1))[:, None] / len(self.points)

    def assembled(self, features: Array) -> Proposal | None:
        """One individual with its links joined on; None if they cannot be."""
        couplers = self.couplers(features[None])
        arm = features[4]
        way = complex(np.exp(1j * features[5]))
        pivot, length = couplers.crank.centre.item(), couplers.crank.length.item()
        centre, far_length = couplers.output.centre.item(), couplers.output.length.item()
        if self.kind == "SLOTTED":
            output = Dyad("RP", arm + 1j * way * far_length, centre, way=way)
        elif self.kind == "SLIDER-CRANK":
            output = Dyad("PR", features[6] * way, centre, way=couplers.way.item())
        else:
            output = Dyad("RR", features[6] * way, centre, far_length)
        dyads = (Dyad("RR", complex(arm), pivot, length), output)
        poses = Poses.of(self.points, heading(couplers.turns[0]))
        points, turns = nearest_poses(dyads, poses, poses.size)
        if not (closed := np.flatnonzero(np.isfinite(points))).size:
            return None
        drawn = closed[len(closed) // 2]
        angles = np.unwrap(heading(couplers.crank_pins[0] - pivot), period=360)
        inputs = np.interp(np.arange(len(self.task.points)), self.rows, angles)
        error = (couplers.crank.error + couplers.output.error).item()
        return Proposal(chain(dyads, points[drawn], turns[drawn]), inputs, error)


def buskiewicz(
    task: PathTask, kind: str, seed: int, populations: int, generations: int, acceptable: float, control: Control
) -> list[Proposal]:
    """The best linkage of each population that met every constraint, in order of E."""
    coupler = FreeCoupler(task, kind)

    def go_on(generation: int, error: float) -> bool:
        if generation % 25 == 0:
            control.report("Evolving", generation / generations)
        return error > acceptable and not control.stopped

    with np.errstate(all="ignore"):
        random = np.random.default_rng(seed)
        features, errors = evolve(coupler.errors, coupler.ranges, random, populations, generations, go_on)
        found = [coupler.assembled(features[row]) for row in np.argsort(errors) if errors[row] < _REJECTED]
    return list(filter(None, found))
