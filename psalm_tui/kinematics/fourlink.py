"""Five basic linkages and their one displacement equation.

The source is Freudenstein and Beigi, "On a computationally efficient microcomputer kinematic analysis of the
basic linkage mechanisms": equation 2, with the coefficients of their BASIC program.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage.plane import Array, unit

PLANE = "PLANE"
SPHERICAL = "SPHERICAL"
SKEW = "SKEW"
SLIDER = "SLIDER"
SKEW_SLIDER = "SKEW-SLIDER"

DIMENSIONS = {
    PLANE: ("a", "b", "c", "d"),
    SPHERICAL: ("a", "b", "c", "d"),
    SKEW: ("a", "b", "c", "d", "f", "xi", "g"),
    SLIDER: ("b", "c", "e"),
    SKEW_SLIDER: ("a", "b", "c", "f", "xi"),
}
"""The dimensions that each kind has, with the kinds in the order of the program's menu."""

MEANINGS = {
    "a": "frame",
    "b": "crank",
    "c": "coupler",
    "d": "output link",
    "e": "offset of the slide",
    "f": "offset along the input axis",
    "g": "offset along the output axis",
    "xi": "skew angle",
}

HALF_ANGLES = np.array([[1, -1, 0], [0, 0, 1], [1, 1, 0]]) / 2
"""sin^2, sin cos and cos^2 of half an angle, from 1 and the cosine and sine of the angle."""

_GREATEST_RATIO = 1e5
"""Of two lengths. The equation squares them, so beyond this the shorter is lost in rounding."""
_LEAST_SIZE = 1e-9
_SQUARE_AXES = 1e-6
"""A cosine of the skew angle below this means that the axes are at right angles."""


@dataclass(frozen=True)
class FourLink:
    """Angles, and the arcs of a spherical linkage, are in degrees. `c` is the coupler's true length.

    The crank turns about z, with its pin at (b cos input, b sin input, f). The output axis runs through (a, 0, 0)
    in the direction (0, sin xi, cos xi). A skew slider moves along that axis; an output link turns about it, `g`
    along it, with its angle measured from +x. A plane slider is at (output, e). On the sphere, both angles are
    measured from the frame arc produced beyond the output axis, anticlockwise as seen from outside.
    """

    kind: str
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    d: float = 0.0
    e: float = 0.0
    f: float = 0.0
    xi: float = 0.0
    g: float | None = None

    @property
    def slides(self) -> bool:
        return self.kind in (SLIDER, SKEW_SLIDER)

    @property
    def output_offset(self) -> float:
        """g. The paper's f / cos xi puts the centre of the output link's circle in the crank pin's plane."""
        if self.g is not None:
            return self.g
        return self.f / float(unit(self.xi).real) if self.kind == SKEW and self.f else 0.0

    @property
    def dimensions(self) -> dict[str, float]:
        return {name: self.output_offset if name == "g" else getattr(self, name) for name in DIMENSIONS[self.kind]}

    def faults(self) -> Iterator[tuple[str, str, str]]:
        """Each dimension that makes no linkage: its name, the cause and the remedy."""
        size = max(abs(self.a), abs(self.b), abs(self.c), abs(self.d), _LEAST_SIZE)
        is_skew = self.kind in (SKEW, SKEW_SLIDER)
        for name in "abcd":
            value = getattr(self, name)
            what = f"the {MEANINGS[name]}, {name},"
            is_allowed_frame = name == "a" and (value == 0 or is_skew)
            if name not in DIMENSIONS[self.kind] or is_allowed_frame:
                continue
            if value <= 0:
                yield name, f"{what} cannot be {value:g}", "Make it more than 0"
            elif self.kind == SPHERICAL and (value >= 360 or (value == 180 and name != "a")):
                yield name, f"{what} cannot be an arc of {value:g} deg", "Give an arc between 0 and 180 deg"
            elif name != "a" and value * _GREATEST_RATIO < size:
                yield name, f"{what} is {value:g}, too small to compute with", "Check the lengths' units"
        if self.kind == SKEW and self.g is None and self.f and abs(unit(self.xi).real) < _SQUARE_AXES:
            cause = "with the axes at right angles, the output link's offset g = f / cos xi is infinite"
            yield "xi", cause, "Make f 0, or give FOURLINK the offset g"

    def coefficients(self) -> tuple[float, ...]:
        """A1 to A10 of equation 2, where t = tan(input / 2), and u = tan(output / 2) or the slider's travel:

        A1 t^2 + A2 u^2 + A3 u^2 t^2 + A4 u t + A5 + A6 t (u^2 + 1) + (A7 + A10) u t^2 + (A7 + A8) u + A9 t = 0.
        """
        a, b, c, d, e, f, g = self.a, self.b, self.c, self.d, self.e, self.f, self.output_offset
        cos, sin = float(unit(self.xi).real), float(unit(self.xi).imag)
        spans = (a + b + d, a - b - d, a + b - d, a - b + d)
        if self.kind == SPHERICAL:
            a1, a2, a3, a5 = (_sine((span + c) / 2) * _sine((span - c) / 2) for span in spans)
            return a1, a2, a3, -2 * _sine(b) * _sine(d), a5, 0, 0, 0, 0, 0
        # The paper's reduced coupler length may be imaginary, but only its square enters.
        offsets = e**2 + f**2 + g**2 - 2 * f * g * cos
        a1, a2, a3, a5 = (((span + c) * (span - c) + offsets) / 4 for span in spans)
        if self.kind == SLIDER:
            return 4 * a1, 1, 1, 0, 4 * a5, 0, 0, -2 * b, -4 * e * b, 2 * b
        if self.kind == SKEW_SLIDER:
            return 4 * a1, 1, 1, -4 * b * sin, 4 * a5, 0, 0, -2 * f * cos, 0, -2 * f * cos
        return a1, a2, a3, -2 * b * d * cos, a5, -g * b * sin, f * d * sin, 0, 0, 0

    def terms(self) -> Array:
        """Equation 2 times cos^2(input / 2), which is finite at 180 deg of input.

        The rows multiply u^2, u and 1; the columns 1, cos input and sin input. It is scaled so that its
        discriminant in u is the squared sine of the transmission angle.
        """
        a1, a2, a3, a4, a5, a6, a7, a8, a9, a10 = self.coefficients()
        by_powers_of_t = np.array([[a3, a6, a2], [a7 + a10, a4, a7 + a8], [a1, a6 + a9, a5]], float)
        if self.kind == SPHERICAL:
            lever = abs(_sine(self.c) * _sine(self.d))
        else:
            lever = self.c * (2 if self.slides else self.d)
        return np.asarray(by_powers_of_t @ HALF_ANGLES / lever)


def _sine(degrees: float) -> float:
    return math.sin(math.radians(degrees))
