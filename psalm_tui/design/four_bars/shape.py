"""A designed four-bar, and the measures of its quality."""

from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.kinematics.four_bar import FourBar
from psalm_tui.kinematics.fourlink import PLANE, FourLink
from psalm_tui.kinematics.fourlink_motion import FourLinkMotion
from psalm_tui.linkage import FRAME, Linkage, LinkageError, LinkageFault, Sketch, from_sketch
from psalm_tui.linkage.plane import Array, Quantity, unit, wrapped

LINKS = ("frame", "crank", "coupler", "rocker")
LEAST_TRANSMISSION = 2.0
"""Degrees. Any nearer to locking, and which way the linkage goes on is a matter of its clearances."""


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


def greatest_cosine(low: Quantity, high: Quantity) -> Quantity:
    """Of any angle between these two, in degrees."""
    nearest_to_zero = np.abs(wrapped((low + high) / 2)) - (high - low) / 2
    return unit(np.maximum(nearest_to_zero, 0.0)).real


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

    A planar linkage has its crank's pivot at `origin`, and its frame line at `frame_angle` degrees from +x.
    """

    lengths: tuple[float, ...]
    spherical: bool = False
    solution: int = 2
    frame_angle: float = 0.0
    origin: complex = 0j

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
        factor = _index_factor(lengths, self.spherical)
        mean, amplitude = cosine_terms(lengths, self.spherical)
        return float(factor * mean), float(factor * amplitude)

    def scaled(self, link: str, length: float) -> "Shape":
        """The same shape, with this one of LINKS so long."""
        factor = length / self.lengths[LINKS.index(link)]
        return replace(self, lengths=tuple(factor * each for each in self.lengths))

    def linkage(self, drawn_at: float, output_link: str) -> Linkage:
        """The planar linkage, drawn at an input that closes. The output link's x axis runs from pivot to pin."""
        frame, crank, coupler, rocker = self.lengths
        planar = FourLink(PLANE, frame, crank, coupler, rocker)
        crank_angle = drawn_at - self.frame_angle
        output = float(FourLinkMotion(planar, crank_angle).move(self.solution, crank_angle).position[0])
        return ordinary_linkage(planar, crank_angle, output, output_link, self.frame_angle, self.origin)


def ordinary_linkage(
    planar: FourLink, input: float, output: float, name: str = "OUTPUT", turn: float = 0.0, origin: complex = 0j
) -> Linkage:
    """A PLANE or SLIDER linkage, drawn at this input and output, turned by `turn` degrees and moved to `origin`."""
    joints = {"A": 0j, "B": planar.b * unit(input)}
    members: dict[str, tuple[str, ...]] = {
        FRAME: ("A", "D"),
        "CRANK": ("A", "B"),
        "COUPLER": ("B", "C"),
        name: ("D", "C"),
    }
    slides = []
    if planar.slides:
        members |= {FRAME: ("A",), name: ("C",)}
        joints["C"] = complex(output, planar.e)
        slides.append((name, FRAME, "C", turn))
    else:
        joints |= {"C": planar.a + planar.d * unit(output), "D": planar.a}
    joints = {point: origin + at * unit(turn) for point, at in joints.items()}
    return from_sketch(Sketch(joints, members, "CRANK", slides))
