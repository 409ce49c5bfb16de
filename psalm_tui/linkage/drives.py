"""The kinds of input. Each says how its values are measured, so that other code need not ask which kind it is."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class Drive(ABC):
    """The input, which moves `link`. Its equation is in `kinematics.joints`."""

    link: str

    is_ram: ClassVar[bool]
    """For the readers and writers of files, whose formats tell the two kinds apart."""
    turn: ClassVar[float]
    """The input after which the driven link is back where it was, or 0 if it never is."""
    coordinate: ClassVar[str]
    """What the input is, in a word."""
    effort: ClassVar[str]
    """The quantity that drives it."""
    backwards: ClassVar[str]
    """What it does at a negative speed."""

    @property
    @abstractmethod
    def cranks(self) -> tuple[str, ...]:
        """The links whose angle is the input itself."""

    @abstractmethod
    def lever(self, size: float) -> float:
        """How far a unit of input (a radian or a length) moves a linkage of this size."""

    @abstractmethod
    def unit(self, length_unit: str) -> str:
        """The unit of the input's values."""

    @abstractmethod
    def speed_unit(self, length_unit: str) -> tuple[str, float]:
        """The unit in which a designer gives its speed, and that unit's size in rad/s or length/s."""

    @abstractmethod
    def description(self, pivot: str) -> str: ...

    @abstractmethod
    def drawn_input(self, link_angle: float) -> float:
        """The input of a sketch in which the driven link lies at this angle."""

    @abstractmethod
    def counted_from(self, value: float) -> tuple["Drive", float]:
        """The drive with its zero moved to this input, if its zero is arbitrary; and how far the zero moved."""


@dataclass(frozen=True)
class Crank(Drive):
    """A link pivoted to the frame. The input is the angle of its x axis, in degrees anticlockwise."""

    is_ram = False
    turn = 360.0
    coordinate = "angle"
    effort = "torque"
    backwards = "turns clockwise"

    @property
    def cranks(self) -> tuple[str, ...]:
        return (self.link,)

    def lever(self, size: float) -> float:
        return size

    def unit(self, length_unit: str) -> str:
        return "deg"

    def speed_unit(self, length_unit: str) -> tuple[str, float]:
        return "rev/min", math.pi / 30

    def description(self, pivot: str) -> str:
        return f"{self.link}, turning about {pivot}"

    def drawn_input(self, link_angle: float) -> float:
        return link_angle

    def counted_from(self, value: float) -> tuple[Drive, float]:
        return self, 0.0


@dataclass(frozen=True)
class Ram(Drive):
    """The slider of the linkage's slide number `slide`. Its sliding length is `datum` + the input."""

    slide: int
    datum: float = 0.0

    is_ram = True
    turn = 0.0
    coordinate = "travel"
    effort = "force"
    backwards = "moves backwards"

    @property
    def cranks(self) -> tuple[str, ...]:
        return ()

    def lever(self, size: float) -> float:
        return 1.0

    def unit(self, length_unit: str) -> str:
        return length_unit

    def speed_unit(self, length_unit: str) -> tuple[str, float]:
        return f"{length_unit}/s", 1.0

    def description(self, pivot: str) -> str:
        return f"the ram {self.link}"

    def drawn_input(self, link_angle: float) -> float:
        return 0.0

    def counted_from(self, value: float) -> tuple[Drive, float]:
        return Ram(self.link, self.slide, self.datum + value), value
