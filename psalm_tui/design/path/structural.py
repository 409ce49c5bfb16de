"""Buskiewicz's structural errors: how far the pins of a free coupler stray from the circles or lines they need.

From "A method for optimal path synthesis of four-link planar mechanisms", section 3. Every function takes a
batch: paths are x + iy, of shape (designs, points).
"""

from typing import NamedTuple

import numpy as np

from psalm_tui.linkage.plane import Array, cross, dot, squared
from psalm_tui.synthesis.constraints import Box


class Guide(NamedTuple):
    """What holds a pin, of shape (designs, 1), and the spread of the distances that should equal `length`."""

    centre: Array
    length: Array
    spread: Array

    @property
    def error(self) -> Array:
        return np.asarray(self.spread / np.abs(self.length))


def sine_law(coefficients: Array, count: int) -> Array:
    """The coupler's angle v1 sin(v2 s + v3) + v4 in radians, as s goes evenly from 0 to 1 (equation 2)."""
    amplitude, rate, phase, mean = coefficients.T[..., None]
    return np.asarray(amplitude * np.sin(rate * np.linspace(0, 1, count) + phase) + mean)


def circle(path: Array, box: Box) -> Guide:
    """RR (equations 4 to 6): the mean of the circles through points spread along the path.

    A centre that is confined to a line comes from pairs of points instead (equation 20).
    """
    half = path.shape[1] // 2
    first, last = path[:, :half], path[:, half : 2 * half]
    if box.is_flat:
        way, start = (1j, box.xmin + 0j) if box.xmin == box.xmax else (1 + 0j, 1j * box.ymin)
        centres = start + way * (squared(first - start) - squared(last - start)) / (2 * dot(way, first - last))
    else:
        near, far = path[:, half // 2 : half // 2 + half] - first, last - first
        centres = first + 1j * (squared(far) * near - squared(near) * far) / (2 * cross(near, far))
    centre = box.nearest(np.nan_to_num(centres.mean(axis=1, keepdims=True)))
    radii = np.abs(path - centre)
    # His mean of the circles' radii is this to first order, and this is the length that the pins need.
    return Guide(centre, radii.mean(axis=1, keepdims=True), np.ptp(radii, axis=1, keepdims=True))


def line(path: Array, pivot: Array) -> tuple[Guide, Array]:
    """PR (equations 8 to 10): the least-squares line, its signed offset from the input pivot, and its direction.

    Distances are taken square to the line. His form, ax + by = 1, would depend on where the origin is.
    """
    middle = path.mean(axis=1, keepdims=True)
    way = np.exp(0.5j * np.angle(np.sum((path - middle) ** 2, axis=1, keepdims=True)))
    offsets = cross(way, path - pivot)
    return Guide(middle, offsets.mean(axis=1, keepdims=True), np.ptp(offsets, axis=1, keepdims=True)), way


def envelope(path: Array, ways: Array, box: Box) -> Guide:
    """RP (equations 13 to 16): the circle that the lines through `path` along `ways` most nearly touch.

    Its radius is positive if its centre lies to the left of the lines.
    """
    middle = path.mean(axis=1, keepdims=True)
    normals = 1j * ways
    heights = dot(normals, path - middle)
    tilts = normals - normals.mean(axis=1, keepdims=True)
    spread, skew, moment = (np.sum(each, axis=1, keepdims=True) for each in (squared(tilts), tilts**2, tilts * heights))
    centre = box.nearest(middle + 2 * (spread * moment - skew * moment.conj()) / (spread**2 - squared(skew)))
    radii = dot(normals, centre - path)
    return Guide(centre, radii.mean(axis=1, keepdims=True), np.ptp(radii, axis=1, keepdims=True))
