"""What acts on a linkage from outside: forces, torques, springs and gravity."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from psalm_tui.kinematics import Course, Motion
from psalm_tui.linkage import FRAME, Linkage
from psalm_tui.linkage.plane import Array, Quantity

_JUST_BEFORE = 1e-9
"""How far before a table's row it is sampled for the value ahead of a jump, as a share of the travel."""


class Effort(NamedTuple):
    """A force (x + iy, machine axes) at a place on a link (link axes), and an anticlockwise couple."""

    link: str
    place: complex
    force: Quantity
    couple: Quantity = 0.0


@dataclass(frozen=True)
class Schedule:
    """A value that runs straight between rows of a table, and repeats every `period` unless that is 0.

    `inputs` never fall. One given twice is a jump, and has the later value.
    """

    inputs: tuple[float, ...]
    values: tuple[complex, ...]
    period: float = 0.0

    @classmethod
    def constant(cls, value: complex) -> "Schedule":
        return cls((0.0,), (value,))

    def at(self, inputs: Array) -> Array:
        first = self.inputs[0]
        if not self.period:
            return np.asarray(np.interp(inputs, self.inputs, self.values))
        within = first + (inputs - first) % self.period
        return np.asarray(np.interp(within, (*self.inputs, first + self.period), (*self.values, self.values[0])))

    def corners(self, low: float, high: float) -> Array:
        """The inputs of the rows that lie between two values, and just before each, where a jump has not come."""
        rows = np.array(self.inputs if len(self.inputs) > 1 else ())
        if self.period:
            rows = low + (rows - low) % self.period
            rows = np.add.outer(np.arange(0, high - low + 1, self.period), rows).ravel()
        rows = np.concatenate([rows, rows - _JUST_BEFORE * (high - low)])
        return rows[(low <= rows) & (rows <= high)]


@dataclass(frozen=True)
class Load:
    """A force at `point` of a link or, with no point, a torque on it."""

    link: str
    point: str | None
    schedule: Schedule

    def efforts(self, motion: Motion) -> Iterator[Effort]:
        value = self.schedule.at(motion.inputs)
        if self.point is None:
            yield Effort(self.link, 0j, 0j, value.real)
        else:
            yield Effort(self.link, motion.linkage.link(self.link).at(self.point), value)


@dataclass(frozen=True)
class Spring:
    """Its tension is rate x (length - free length). `seats` are the links on which its two ends bear."""

    ends: tuple[str, str]
    seats: tuple[str, str]
    rate: float
    free_length: float

    def efforts(self, motion: Motion) -> Iterator[Effort]:
        first, second = (motion.point(end).position for end in self.ends)
        span = second - first
        length = np.abs(span)
        direction = span * (1 / np.where(length > 0, length, 1.0))  # dividing a complex NaN would warn
        pull = self.rate * (span - self.free_length * direction)
        for end, link, force in zip(self.ends, self.seats, (pull, -pull), strict=True):
            yield Effort(link, motion.linkage.link(link).at(end), force)


@dataclass(frozen=True)
class Body:
    """A mass centred at a place on a link (link axes), with its inertia about that place."""

    link: str
    mass: float
    inertia: float
    place: complex


def bodies_of(linkage: Linkage) -> tuple[Body, ...]:
    """The linkage's own masses that move."""
    return tuple(
        Body(mass.link, mass.mass, mass.inertia, linkage.link(mass.link).at(mass.point))
        for mass in linkage.masses
        if mass.link != FRAME
    )


@dataclass(frozen=True)
class Loading:
    """All that the forces depend on besides the linkage's shape.

    `speed` and `acceleration` are the input's, in rad/s and rad/s^2 (a ram: length/s and length/s^2).
    """

    bodies: tuple[Body, ...] = ()
    loads: tuple[Load | Spring, ...] = ()
    gravity: complex = 0j
    speed: float = 0.0
    acceleration: float = 0.0

    @property
    def schedules(self) -> list[Schedule]:
        return [load.schedule for load in self.loads if isinstance(load, Load)]

    def period(self, of_motion: float) -> float:
        """The input travel after which both the motion and the loads repeat; 0 for a ram."""
        return float(math.lcm(round(of_motion), *(round(each.period) for each in self.schedules if each.period)))

    def acceleration_of(self, course: Course) -> Array:
        """The acceleration in time of a point or an angle whose rates are by the input."""
        return np.asarray(self.speed**2 * course.acceleration + self.acceleration * course.velocity)
