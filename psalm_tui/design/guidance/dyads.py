"""The four dyads that can hold a body, each named by its joints from the frame outwards."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from psalm_tui.design.guidance.poses import Poses
from psalm_tui.linkage.plane import Array, cross, dot, heading

_ANGLE_ROUNDING = 1e-7
"""Degrees: a slide that is this little short of 180 is called level."""


class Strain(NamedTuple):
    """How far a dyad would be stretched at each pose, and the line along which it pulls: `way`, through `at`."""

    stretch: Array
    way: Array
    at: Array


@dataclass(frozen=True)
class Dyad:
    """`moving` is in the body's axes and `centre` in the machine's; `way` is a unit vector.

    RR: a link of `length` joins the pin `moving` to the fixed pivot `centre`.
    PR: the pin `moving` slides on the fixed line through `centre` along `way`.
    RP: the body's line through `moving` along `way` slides through the fixed pivot `centre`.
    PP: the body slides along `way` on a carriage that slides square to it, so it only keeps its angle.
    `error` is the root mean square of the stretch over the poses.
    """

    kind: str
    moving: complex = 0j
    centre: complex = 0j
    length: float = np.nan
    way: complex = 1 + 0j
    gamma: float = np.nan
    error: float = 0.0

    @property
    def has_fixed_pivot(self) -> bool:
        return self.kind in ("RR", "RP")

    @property
    def has_moving_pin(self) -> bool:
        return self.kind in ("RR", "PR")

    @property
    def slide_angle(self) -> float:
        """The direction of a PR or RP dyad's slide, in degrees from 0 to 180; NaN for the others."""
        if self.kind not in ("PR", "RP"):
            return np.nan
        return float(heading(self.way) + _ANGLE_ROUNDING) % 180 - _ANGLE_ROUNDING

    def strain(self, points: Array, turns: Array) -> Strain:
        """For the body's origin at `points` and its x axis along `turns`. A PP dyad has none."""
        pin = points + turns * self.moving
        from_centre = pin - self.centre
        if self.kind == "RR":
            return Strain(np.abs(from_centre) - self.length, np.exp(1j * np.angle(from_centre)), pin)
        if self.kind == "PR":
            normal = np.full_like(turns, 1j * self.way)
            return Strain(dot(normal, from_centre), normal, pin)
        normal = 1j * self.way * turns
        return Strain(dot(normal, from_centre), normal, pin - from_centre)

    def with_error(self, poses: Poses) -> "Dyad":
        """The same dyad, with its `error` over these poses."""
        return replace(self, error=float(poses.rms(self.strain(poses.points, poses.turns).stretch)))

    def inverted(self, poses: Poses) -> "Dyad":
        """This dyad of `poses.inverse` as one of `poses`: the body and the frame change places."""
        moving = self.centre if self.kind == "RR" else self.centre - self.way * dot(self.way, self.centre)
        return replace(self, kind=self.kind[::-1], moving=moving, centre=self.moving + poses.middle)

    def difference(self, other: "Dyad", poses: Poses) -> float:
        """How far apart the two dyads' lines of pull ever lie, about in radians: near 0, they do the same job."""
        first, second = (dyad.strain(poses.points, poses.turns) for dyad in (self, other))
        moments = [cross(at - poses.points, way) / poses.size for _, way, at in (first, second)]
        shared = dot(first.way, second.way) + moments[0] * moments[1]
        cosines = shared**2 / ((1 + moments[0] ** 2) * (1 + moments[1] ** 2))
        return float(np.sqrt(max(1 - cosines.min(), 0.0)))
