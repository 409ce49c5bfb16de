"""Every crank-rocker with a given swing and advance, built from its two dead centres, and scans of them all.

At a dead centre, crank and coupler are in line, so the rocker pin is coupler + crank ("stretched") or
coupler - crank ("folded") from the crank's pivot. The two lines are the advance apart, and the swing about the
rocker's pivot carries one place of the pin into the other. Angles are in degrees. Lengths run over LINKS along the
first axis, and are NaN where the two places would belong to different closures.

The scans are not SciPy's: they are batched and global, their costs jump at a limit, and one takes less time than
importing scipy.optimize.
"""

from collections.abc import Callable

import numpy as np

from psalm_tui.kinematics import scan
from psalm_tui.linkage.plane import Array, unit

Cost = Callable[[Array], Array]
"""Takes lengths, and gives a number for each linkage."""

SMALLEST_FRAME_ARC = 1.0

# A sphere's two free choices are scanned on a grid, and its best dips are then sampled on a shrinking stencil.
_GRID_SIDE = 72
_STENCIL_SIDE = 9
_DIPS = 3
_FINEST_STENCIL = 1e-8
_MOST_STENCILS = 100


def planar_minima(swing: float, advance: float, cost: Cost, longest_coupler: float) -> list[Array]:
    """The lengths of least cost, if any have one. The rocker is 1, and `longest_coupler` is in cranks."""
    low, high = _planar_shares(swing, advance)
    share, _ = scan.least(lambda at: cost(_planar(swing, advance, at)), max(low, 1 / longest_coupler), high)
    return [_planar(swing, advance, np.array(share))] if np.isfinite(share) else []


def planar_samples(swing: float, advance: float, longest_coupler: float, count: int) -> list[Array]:
    """The lengths of so many of the linkages, spread evenly through them all."""
    low, high = _planar_shares(swing, advance)
    shares = np.linspace(max(low, 1 / longest_coupler), high, count + 2)[1:-1]
    return [lengths for lengths in _planar(swing, advance, shares).T if np.isfinite(lengths).all()]


def swing_and_advance(lengths: Array) -> tuple[Array, Array]:
    """Of planar crank-rockers, from the triangles at their dead centres."""
    frame, crank, coupler, rocker = lengths
    reaches = np.array([coupler + crank, coupler - crank])
    at_rocker = np.arccos(np.clip((frame**2 + rocker**2 - reaches**2) / (2 * frame * rocker), -1, 1))
    at_crank = np.arccos(np.clip((frame**2 + reaches**2 - rocker**2) / (2 * frame * reaches), -1, 1))
    return np.degrees(at_rocker[0] - at_rocker[1]), np.degrees(at_crank[1] - at_crank[0])


def spherical_minima(swing: float, advance: float, cost: Cost) -> list[Array]:
    """The arcs at the cost's lowest local minima, best first."""

    def arcs_at(points: Array) -> Array:
        """The two free choices are x + iy in the unit square."""
        frame = SMALLEST_FRAME_ARC + (180 - 2 * SMALLEST_FRAME_ARC) * np.clip(points.real, 0, 1)
        stretched_at = max(advance, 0) + (180 - abs(advance)) * points.imag
        return _spherical(swing, advance, frame, stretched_at)

    def costs(points: Array) -> Array:
        return np.nan_to_num(cost(arcs_at(points)), nan=np.inf, posinf=np.inf)

    grid = _square((np.arange(_GRID_SIDE) + 0.5) / _GRID_SIDE)
    values = costs(grid)
    neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(values, 1, constant_values=np.inf), (3, 3))
    is_dip = np.isfinite(values) & (values <= neighbours.min(axis=(2, 3)))
    points = grid[is_dip][np.argsort(values[is_dip])[:_DIPS]]

    stencil = _square(np.linspace(-1, 1, _STENCIL_SIDE)).ravel()
    stencil = stencil[np.argsort(np.abs(stencil))]  # so that a tie makes the shorter move
    reach = np.full(len(points), 1 / _GRID_SIDE)
    for _ in range(_MOST_STENCILS):
        if np.all(reach < _FINEST_STENCIL):
            break
        moves = stencil[costs(points[:, None] + reach[:, None] * stencil).argmin(axis=1)]
        points = points + reach * moves
        is_at_edge = np.maximum(np.abs(moves.real), np.abs(moves.imag)) == 1
        reach = reach * np.where(is_at_edge, 1.5, 0.5)
    return list(arcs_at(points[np.argsort(costs(points))]).T)


def _square(side: Array) -> Array:
    return np.asarray(side + 1j * side[:, None])


def _rocker_pivot(swing: float, advance: float, share: Array) -> Array:
    """With the crank's pivot at 0, the stretched pin along +x, a coupler of 1 and a crank of `share`."""
    return np.asarray(((1 - share) * unit(advance) - (1 + share) * unit(swing)) / (1 - unit(swing)))


def _planar_shares(swing: float, advance: float) -> tuple[float, float]:
    """The range of crank / coupler that keeps the rocker's pivot to the right of both lines."""
    low, high = 0.0, 1.0
    for line in (0.0, advance):
        at_zero, at_one = (_rocker_pivot(swing, advance, np.array([0.0, 1.0])) / unit(line)).imag
        if at_zero < 0 <= at_one:
            high = min(high, float(at_zero / (at_zero - at_one)))
        elif at_one < 0 <= at_zero:
            low = max(low, float(at_zero / (at_zero - at_one)))
    return low, high


def _planar(swing: float, advance: float, share: Array) -> Array:
    """The one free choice is `share`, crank / coupler. The rocker is 1, and turns with the crank going forward."""
    pivot = _rocker_pivot(swing, advance, share)
    lengths = np.array([np.abs(pivot), share, np.ones_like(share), np.abs(1 + share - pivot)])
    is_sound = (pivot.imag < 0) & ((pivot / unit(advance)).imag < 0) & (share > 0)
    return np.where(is_sound, lengths / np.where(is_sound, lengths[3], 1), np.nan)


def _spherical(swing: float, advance: float, frame: Array, stretched_at: Array) -> Array:
    """The free choices are the frame's arc, and the crank's angle at the stretched dead centre.

    As in the paper's equation 44e, the crank takes 180 + advance from the folded dead centre to the stretched
    one, while the rocker turns against it.
    """
    # The crank's axis is z, so each dead centre lies in the plane of a meridian.
    tilt = unit(frame)
    rocker_axis = np.stack([tilt.imag, np.zeros_like(frame), tilt.real], axis=-1)
    folded_at = stretched_at - advance
    stretched_way, stretched_normal = _meridian(stretched_at)
    folded_way, folded_normal = _meridian(folded_at)
    pin = np.cross(stretched_normal, _turned(folded_normal, rocker_axis, -swing))
    pin *= np.sign(np.vecdot(pin, stretched_way))[..., None]
    stretched = _arc_from_pole(pin, stretched_way)
    folded = _arc_from_pole(_turned(pin, rocker_axis, swing), folded_way)
    rocker = np.degrees(np.arctan2(np.linalg.norm(np.cross(pin, rocker_axis), axis=-1), np.vecdot(pin, rocker_axis)))
    angles = np.array([frame, stretched_at, folded_at, folded, stretched - folded, rocker])
    is_sound = np.all((angles > 0) & (angles < 180), axis=0)
    return np.where(is_sound, np.array([frame, (stretched - folded) / 2, (stretched + folded) / 2, rocker]), np.nan)


def _meridian(longitude: Array) -> tuple[Array, Array]:
    """The unit vector at which a meridian crosses the equator, and the normal of its plane."""
    way = unit(longitude)
    zero = np.zeros_like(longitude)
    return np.stack([way.real, way.imag, zero], axis=-1), np.stack([-way.imag, way.real, zero], axis=-1)


def _arc_from_pole(point: Array, way: Array) -> Array:
    return np.asarray(np.degrees(np.arctan2(np.vecdot(point, way), point[..., 2])))


def _turned(vector: Array, axis: Array, angle: float) -> Array:
    """By Rodrigues's formula."""
    along = axis * np.vecdot(axis, vector)[..., None]
    turn = unit(angle)
    return np.asarray(along + turn.real * (vector - along) + turn.imag * np.cross(axis, vector))
