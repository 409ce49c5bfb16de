"""A designed four-bar, and the measures of its quality."""

from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.kinematics.four_bar import FourBar
from psalm_tui.kinematics.fourlink import PLANE, SPHERICAL, FourLink
from psalm_tui.kinematics.fourlink_motion import FourLinkMotion
from psalm_tui.linkage import FRAME, Linkage, LinkageError, LinkageFault, Sketch, from_sketch
from psalm_tui.linkage.plane import Array, Quantity, unit

LINKS = ("frame", "crank", "coupler", "rocker")
LEAST_TRANSMISSION = 2.0
"""Degrees. Any nearer to locking, and which way the linkage goes on is a matter of its clearances."""

_LIKE_LENGTHS = 0.05
"""As a share of the longest link."""


def cannot(cause: str, remedy: str) -> LinkageError:
    return LinkageError(LinkageFault(cause, remedy))


def cosine_terms(lengths: Array, spherical: bool) -> tuple[Quantity, Quantity]:
    """The mean and amplitude in cos(transmission angle) = mean + amplitude cos(crank angle from the frame).

    The first axis of `lengths` runs over LINKS. Arcs are in degrees.
    """
    if not spherical:
        return FourBar(*lengths).cosine_terms
    frame, crank, coupler, rocker = unit(lengths)
    product = coupler.imag * rocker.imag
    return (frame.real * crank.real - coupler.real * rocker.real) / product, frame.imag * crank.imag / product


def worst_angle(lengths: Array, spherical: bool) -> Array:
    """How near to locking the linkage comes over a full turn, in degrees."""
    mean, amplitude = cosine_terms(lengths, spherical)
    return np.asarray(np.degrees(np.arccos(np.minimum(np.abs(mean) + amplitude, 1))))


def _index_factor(lengths: Array, spherical: bool) -> Quantity:
    """What the paper multiplies that cosine by: on the sphere sin(coupler / 2), from its equation 11."""
    return unit(lengths[2] / 2).imag if spherical else 1.0


def defect(lengths: Array, spherical: bool) -> Quantity:
    """The transmission defect z' = c1^2 + c2^2 / 2: the mean square of the cosine over a turn (equation 3)."""
    mean, amplitude = cosine_terms(lengths, spherical)
    return _index_factor(lengths, spherical) ** 2 * (mean**2 + amplitude**2 / 2)


def proportion(lengths: Array, spherical: bool) -> Quantity:
    """The longest link over the shortest. An arc counts by its sine, as 170 deg is as cramped as 10."""
    sizes = unit(lengths).imag if spherical else lengths
    return sizes.max(axis=0) / sizes.min(axis=0)


@dataclass(frozen=True)
class Shape:
    """Lengths, or degrees of arc, in the order of LINKS, and which of the equation's solutions is meant.

    `frame_angle` is the direction of a planar linkage's frame line in the machine's axes.
    """

    lengths: tuple[float, ...]
    spherical: bool = False
    solution: int = 2
    frame_angle: float = 0.0

    @property
    def defect(self) -> float:
        return float(defect(np.array(self.lengths), self.spherical))

    @property
    def worst_angle(self) -> float:
        return float(worst_angle(np.array(self.lengths), self.spherical))

    @property
    def terms(self) -> tuple[float, float]:
        """The paper's c1 and c2."""
        lengths = np.array(self.lengths)
        factor, (mean, amplitude) = _index_factor(lengths, self.spherical), cosine_terms(lengths, self.spherical)
        return float(factor * mean), float(factor * amplitude)

    def resembles(self, other: "Shape") -> bool:
        """Whether the two would be hard to tell apart, at one size: mirror copies are."""
        own, others = (np.array(each.lengths) / max(each.lengths) for each in (self, other))
        return bool(np.abs(own - others).max() < _LIKE_LENGTHS)

    def scaled(self, link: str, length: float) -> "Shape":
        factor = length / self.lengths[LINKS.index(link)]
        return replace(self, lengths=tuple(factor * each for each in self.lengths))

    def motion(self, first: float = 0.0) -> FourLinkMotion:
        """The motion by the generalised equation, whose angles are measured from the frame line."""
        frame, crank, coupler, rocker = self.lengths
        return FourLinkMotion(FourLink(SPHERICAL if self.spherical else PLANE, frame, crank, coupler, rocker), first)

    def linkage(self, drawn_at: float, output: str) -> Linkage:
        """The planar linkage, drawn at an input that closes. The x axis of link `output` runs from pivot to pin."""
        motion = self.motion(turned := drawn_at - self.frame_angle)
        angle = float(motion.move(self.solution, turned).position[0])
        return ordinary_linkage(motion.linkage, turned, angle, output, self.frame_angle)


def ordinary_linkage(planar: FourLink, input: float, output: float, name: str = "OUTPUT", turn: float = 0.0) -> Linkage:
    """A PLANE or SLIDER linkage, drawn at this input and output and then turned as a whole."""
    joints = {"A": 0j, "B": planar.b * unit(input)}
    members: dict[str, tuple[str, ...]] = {
        FRAME: ("A", "D"),
        "CRANK": ("A", "B"),
        "COUPLER": ("B", "C"),
        name: ("D", "C"),
    }
    if planar.slides:
        members |= {FRAME: ("A",), name: ("C",)}
        joints["C"] = complex(output, planar.e)
    else:
        joints |= {"C": planar.a + planar.d * unit(output), "D": planar.a}
    joints = {point: at * unit(turn) for point, at in joints.items()}
    return from_sketch(Sketch(joints, members, "CRANK", [(name, FRAME, "C", turn)] * planar.slides))
