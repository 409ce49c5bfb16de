"""Dyads that linear algebra gives at once, with no search."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.poses import TINY, Poses
from psalm_tui.linkage.plane import Array, squared

_TIE_BREAK = 1e-12
"""Where every direction of a slide fits alike, this share of a squared length makes it level."""

_SINGULAR = 1e-16
"""The least relative determinant of a circle's fit: a straight path gets a huge circle, not an infinite one."""

_SKEW_ROTATION = np.linalg.qr(np.vander([0.3, 1.1, 2.3]))[0]
"""Any rotation in three dimensions that takes no axis to an axis."""


class Circles(NamedTuple):
    """A batch of RR dyads."""

    moving: Array
    centre: Array
    length: Array

    @classmethod
    def joined(cls, batches: Sequence["Circles"]) -> "Circles":
        """Along the last axis."""
        return cls(*(np.hstack(parts) for parts in zip(*batches, strict=True)))

    def part(self, chosen: Any) -> "Circles":
        """`chosen` is any NumPy index."""
        return Circles(*(each[chosen] for each in self))

    def in_rows(self, count: int) -> "Circles":
        return Circles(*(each.reshape(count, -1) for each in self))

    def broadcast_to(self, shape: tuple[int, ...]) -> "Circles":
        return Circles(*(np.broadcast_to(each, shape) for each in self))

    def stretches(self, poses: Poses) -> Array:
        """How much longer each link would have to be at each pose, along a new last axis."""
        return np.asarray(np.abs(poses.path(self.moving) - self.centre[..., None]) - self.length[..., None])


def circles(poses: Poses, places: Array) -> Circles:
    """For each place on the body, the circle that fits its path by least squares in the squared radius."""
    paths = poses.path(places)
    middles = paths @ poses.weights
    offsets = paths - middles[:, None]
    spread = squared(offsets) @ poses.weights
    skew = offsets**2 @ poses.weights
    moment = (squared(offsets) * offsets) @ poses.weights
    determinant = np.maximum(spread**2 - squared(skew), _SINGULAR * spread**2 + TINY)
    centres = (spread * moment - skew * moment.conj()) / determinant
    return Circles(places, middles + centres, np.abs(offsets - centres[:, None]) @ poses.weights)


def slider_at(poses: Poses, place: complex) -> Dyad:
    """The PR dyad whose line is nearest to the path of this place on the body."""
    path = poses.path(place)
    middle = complex(path @ poses.weights)
    way = np.exp(0.5j * np.angle((path - middle) ** 2 @ poses.weights + _TIE_BREAK * poses.size**2))
    return Dyad("PR", place, middle, way=complex(way)).with_error(poses)


def best_slider(poses: Poses) -> Dyad:
    """The point of the body whose path is straightest, with its line.

    A pin m on a line of normal n obeys Re(n* p) + Re(n* m e) = constant at each pose (p, e). That is linear in
    n* m and the constant, which leaves a 2 x 2 eigenproblem for n.
    """
    points = poses.points - poses.middle
    columns = [poses.turns.real, -poses.turns.imag, 1.0]
    coefficients, residuals = poses.fitted(columns, np.stack([points.real, points.imag], axis=1))
    _, axes = np.linalg.eigh(residuals.T * poses.weights @ residuals)
    normal = axes[:, 0]
    along_normal, across_normal, _ = -coefficients @ normal
    return slider_at(poses, complex(along_normal, across_normal) * complex(*normal))


class Trammel(NamedTuple):
    """Cardan's motion: the body's point `moving` is at `centre` + `crank` / e when its x axis is along e.

    Every point of the body at the crank's length from `moving` runs on a line through `centre`. `error` is the
    root mean square distance from the poses.
    """

    moving: complex
    centre: complex
    crank: complex
    error: float

    def slider(self, place: complex) -> Dyad:
        way = np.exp(0.5j * np.angle((place - self.moving) * self.crank + _TIE_BREAK * abs(self.crank) ** 2))
        return Dyad("PR", place, self.centre, way=complex(way))


def best_trammel(poses: Poses) -> Trammel:
    """The trammel's motion that is nearest to the poses."""
    columns = [-poses.turns, 1.0, poses.turns.conj()]
    (moving, centre, crank), residuals = poses.fitted(columns, poses.points - poses.middle)
    return Trammel(complex(moving), complex(centre) + poses.middle, complex(crank), float(poses.rms(residuals)))


def best_pole(poses: Poses) -> Dyad:
    """The point of the body that moves least, as an RR dyad of no length."""
    (moving, centre), _ = poses.fitted([-poses.turns, 1.0], poses.points - poses.middle)
    return Dyad("RR", complex(moving), complex(centre) + poses.middle, 0.0).with_error(poses)


def burmester_points(poses: Poses) -> Array:
    """Up to four places on the body: the exact moving pivots if there are any, and else good guesses.

    |p + m e - c|^2 = r^2 is linear in k = (1, m, c, c* m, a constant). The three-dimensional space of k that
    best fits the poses is cut by the two conics which say that the fourth part is the product of the others.
    """
    points = (poses.points - poses.middle) / poses.size
    turns = poses.turns
    mixed = points.conj() * turns
    terms = np.stack([squared(points) / 2, mixed.real, -mixed.imag, -points.real, -points.imag], axis=1)
    products, residuals = poses.fitted([turns.real, -turns.imag, 1.0], terms)
    _, _, directions = np.linalg.svd(residuals * np.sqrt(poses.weights)[:, None], full_matrices=False)
    basis = directions[2:].T @ _SKEW_ROTATION  # so that no solution lies along an axis
    one = basis[0]
    moving = basis[1] + 1j * basis[2]
    centre = basis[3] + 1j * basis[4]
    conics = np.outer(one, (products[0] + 1j * products[1]) @ basis) - np.outer(centre.conj(), moving)
    conics = conics + conics.T
    with np.errstate(all="ignore"):
        intersections = _conic_intersections(conics.real, conics.imag)
        places = poses.size * (intersections @ moving) / (intersections @ one)
    return np.asarray(places[np.isfinite(places)])


def _conic_intersections(first: Array, second: Array) -> Array:
    """The real parts of the points (x, y, 1) common to two conics, by eliminating y."""
    a, b, c = _quadratic_in_y(first)
    d, e, f = _quadratic_in_y(second)
    numerator = a * f - c * d
    denominator = b * d - a * e
    resultant = numerator**2 + denominator * (b * f - c * e)
    x = resultant.roots()
    y = numerator(x) / denominator(x)
    return np.stack([x.real, y.real, np.ones(len(x))], axis=1)


def _quadratic_in_y(conic: Array) -> tuple[Polynomial, Polynomial, Polynomial]:
    """A conic's symmetric 3 x 3 matrix as a y^2 + b y + c, where a, b and c are polynomials in x."""
    return (
        Polynomial([conic[1, 1]]),
        Polynomial([2 * conic[1, 2], 2 * conic[1, 0]]),
        Polynomial([conic[2, 2], 2 * conic[0, 2], conic[0, 0]]),
    )
