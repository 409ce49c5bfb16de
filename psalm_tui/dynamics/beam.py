"""A uniform link between two pins: its section, its mass and its natural frequencies."""

import math
from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.dynamics.loads import Body
from psalm_tui.dynamics.materials import Material
from psalm_tui.linkage import Linkage
from psalm_tui.linkage.plane import Array, Quantity

BUCKLING_FACTOR = 3.0
"""The usual margin on Euler's load, which only a perfectly straight bar under a central load can bear."""


@dataclass(frozen=True)
class Section:
    """A rectangle if it has a `width`, or else round, with a `bore` if it is a tube.

    `depth` is its size in the plane of motion. It may be an array, for many sections at once.
    """

    depth: Quantity
    width: float | None = None
    bore: Quantity = 0.0

    @property
    def area(self) -> Quantity:
        return self.width * self.depth if self.width else math.pi / 4 * (self.depth**2 - self.bore**2)

    @property
    def second_moment(self) -> Quantity:
        """For bending in the plane of motion."""
        return self.width * self.depth**3 / 12 if self.width else math.pi / 64 * (self.depth**4 - self.bore**4)

    @property
    def sideways_second_moment(self) -> Quantity:
        return self.depth * self.width**3 / 12 if self.width else self.second_moment


@dataclass(frozen=True)
class Beam:
    """`pins` are its ends and `places` their places on the link, in the order of the link's x axis."""

    link: str
    pins: tuple[str, str]
    places: tuple[complex, complex]
    section: Section
    material: Material

    @classmethod
    def on(cls, linkage: Linkage, link: str, section: Section, material: Material) -> "Beam":
        """The beam that is this link, which must have two pins."""
        at = linkage.link(link).at
        start, end = sorted(linkage.pins_of(link), key=lambda pin: at(pin).real)
        return cls(link, (start, end), (at(start), at(end)), section, material)

    @property
    def length(self) -> float:
        return abs(self.places[1] - self.places[0])

    @property
    def line_mass(self) -> Quantity:
        return self.material.density * self.section.area

    @property
    def body(self) -> Body:
        """The beam as a rigid slender rod."""
        mass = self.line_mass * self.length
        return Body(self.link, mass, mass * self.length**2 / 12, sum(self.places) / 2, self.pins, self.length)

    @property
    def buckling_load(self) -> Quantity:
        """Euler's load for pinned ends: pi^2 E I / L^2."""
        return math.pi**2 * self.material.modulus * self.section.second_moment / self.length**2

    @property
    def sideways_buckling_load(self) -> Quantity:
        """Euler's load out of the plane of motion, where the pins hold both ends square: 4 pi^2 E I / L^2."""
        return 4 * math.pi**2 * self.material.modulus * self.section.sideways_second_moment / self.length**2

    def frequencies(self, modes: int) -> Array:
        """In rad/s and with no axial load, along a new first axis: (j pi / L)^2 sqrt(E I / mass per length)."""
        first = math.pi / self.length * np.sqrt(self.buckling_load / self.line_mass)
        return np.asarray(np.multiply.outer(np.arange(1, modes + 1) ** 2, first))

    def scaled(self, factor: Quantity) -> "Beam":
        """With its depth multiplied. A rectangle keeps its width, and a tube its proportions."""
        section = self.section
        return replace(self, section=replace(section, depth=section.depth * factor, bore=section.bore * factor))
