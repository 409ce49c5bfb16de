"""Luu and Hayes's measure of how nearly a point of the body moves on a circle or a line, and its minima."""

from dataclasses import replace

import numpy as np

from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.poses import TINY, Poses
from psalm_tui.linkage.plane import Array, squared

EXACT_GAMMA = 1e-13
"""A gamma below this is rounding."""

# Distances in a search are shares of a place's scale: the task's size, plus its distance from the body's origin.
_NEWTON_DIFFERENCE = 1e-5
_FLOOR_DIFFERENCE = 1e-6
_LONGEST_STEP = 0.5
_CONVERGED_STEP = 1e-5
_SAME_PLACE = 2e-3

_WIDE = 50
"""Second differences need steps this much wider than first ones, or rounding swamps them."""

_CENTRAL_STENCIL = np.array([0, 1, -1, 1j, -1j, *_WIDE * np.array([1, -1, 1j, -1j, 1 + 1j, -1 - 1j])])
_FORWARD_STENCIL = np.array([0, 1, 1j])
_STEP_SHARES = np.array([1, 1 / 3, 1 / 10, 1 / 50])
"""How much of Newton's step along a valley is tried."""

_ITERATIONS = 40
_OVERSHOOT = 1.5
"""A search may go this many times the reach from the origin, since a curved valley may lead it back."""

_SEED_GRID = 36
_LEAST_CURVATURE = 1e-30
"""Keeps the centre of a straight line finite."""


class GammaField:
    """Gamma is the least singular value, over the greatest, of the matrix with rows [X^2 + Y^2, 2X, 2Y, 1].

    (X, Y) is where the point is at each pose, from the task's `corner` in units of its `size`. Luu and Hayes,
    "Integrated Type and Dimensional Synthesis of Planar Four-Bar Mechanisms", equations 6 and 7.
    """

    def __init__(self, poses: Poses) -> None:
        self.poses = poses
        points = (poses.points - poses.corner) / poses.size
        turns = poses.turns
        mixed = points.conj() * turns
        terms = [squared(points), mixed.real, mixed.imag, points.real, points.imag, turns.real, turns.imag]
        columns = np.stack([*terms, np.ones(len(poses))], axis=1) * np.sqrt(poses.weights)[:, None]
        # Every point's matrix is these 8 columns times a small one, so any number of poses costs the same.
        self._terms = np.linalg.qr(np.vstack([columns, np.zeros((4, 8))])).R.T

    def _matrices(self, places: Array) -> Array:
        scaled = places[..., None] / self.poses.size
        x, y = scaled.real, scaled.imag
        square, mixed_x, mixed_y, point_x, point_y, cosine, sine, one = self._terms
        columns = (
            square + 2 * (x * mixed_x - y * mixed_y) + (x * x + y * y) * one,
            2 * (point_x + x * cosine - y * sine),
            2 * (point_y + x * sine + y * cosine),
            np.broadcast_to(one, (*places.shape, len(one))),
        )
        return np.stack(columns, axis=-1)

    def __call__(self, places: Array) -> Array:
        """Gamma at places on the body (x + iy), in an array of any shape."""
        values = np.linalg.svd(self._matrices(places), compute_uv=False)
        return np.asarray(values[..., -1] / values[..., 0])

    def rated(self, dyad: Dyad) -> Dyad:
        """The same dyad, with its gamma and its error."""
        return replace(dyad, gamma=float(self(np.array([dyad.moving]))[0])).with_error(self.poses)

    def centres(self, places: Array) -> Array:
        """The centre of the circle that the least singular vector gives (equation 3); very far for a line."""
        shape = np.linalg.svd(self._matrices(places), full_matrices=False)[2][..., -1, :]
        curvature = np.where(np.abs(shape[..., 0]) > _LEAST_CURVATURE, shape[..., 0], _LEAST_CURVATURE)
        return np.asarray(self.poses.corner - self.poses.size * (shape[..., 1] + 1j * shape[..., 2]) / curvature)

    def _residuals(self, places: Array) -> Array:
        """Vectors of length gamma, for rows of neighbouring places, that vary smoothly along each row."""
        left, values, right = np.linalg.svd(self._matrices(places), full_matrices=False)
        signs = np.sign(np.sum(right[..., -1, :] * right[:, :1, -1, :], axis=-1))
        return np.asarray(left[..., -1] * (signs * values[..., -1] / values[..., 0])[..., None])

    def _scales(self, places: Array) -> Array:
        return np.asarray(self.poses.size + np.abs(places))

    def _newton(self, places: Array) -> tuple[Array, Array]:
        """Newton's steps along the gentle and the steep axis of gamma^2, always downhill; and its curvatures."""
        spacing = _NEWTON_DIFFERENCE * self._scales(places)[:, None]
        residuals = self._residuals(places[:, None] + spacing * _CENTRAL_STENCIL).swapaxes(0, 1)
        here, east, west, north, south = residuals[:5]
        far_east, far_west, far_north, far_south, far_north_east, far_south_west = residuals[5:]
        slopes = np.stack([east - west, north - south], axis=1) / 2
        xx = far_east + far_west - 2 * here
        yy = far_north + far_south - 2 * here
        xy = (far_north_east + far_south_west - 2 * here - xx - yy) / 2
        second_order = np.einsum("ijnk,nk->nij", np.array([[xx, xy], [xy, yy]]), here) / _WIDE**2
        curvatures, axes = np.linalg.eigh(slopes @ slopes.swapaxes(1, 2) + second_order)
        lengths = -np.einsum("nik,nk,nij->nj", slopes, here, axes) / (np.abs(curvatures) + TINY)
        longest = _LONGEST_STEP / _NEWTON_DIFFERENCE
        return spacing * np.clip(lengths, -longest, longest) * (axes[:, 0] + 1j * axes[:, 1]), curvatures

    def _onto_valley_floor(self, places: Array) -> Array:
        """Each place after one Gauss-Newton step across its valley."""
        flat = places.ravel()
        spacing = _FLOOR_DIFFERENCE * self._scales(flat)
        here, east, north = self._residuals(flat[:, None] + spacing[:, None] * _FORWARD_STENCIL).swapaxes(0, 1)
        slopes = np.stack([east - here, north - here], axis=1)
        curvatures, axes = np.linalg.eigh(slopes @ slopes.swapaxes(1, 2))
        steep = axes[:, :, 1]
        lengths = -np.einsum("nik,nk,ni->n", slopes, here, steep) / (curvatures[:, 1] + TINY)
        longest = _LONGEST_STEP / _FLOOR_DIFFERENCE
        steps = spacing * np.clip(lengths, -longest, longest) * (steep[:, 0] + 1j * steep[:, 1])
        return np.asarray(places + steps.reshape(places.shape))

    def minima(self, seeds: Array, reach: float) -> Array:
        """The local minima that the seeds lead to within `reach` of the body's origin, perhaps with repeats.

        Newton's method is written out, not taken from SciPy, so that all the seeds descend as one batch.
        """
        places = seeds
        found = [np.empty(0, complex)]
        for _ in range(_ITERATIONS):
            if not len(places):
                break
            gammas = self(places)
            steps, curvatures = self._newton(places)
            along, across = steps[:, :1], steps[:, 1:]
            # The valleys are narrow and curved: each trial along one is brought back to its floor.
            trials = places[:, None] + across + along * _STEP_SHARES
            full_step = trials[:, 0]
            trials = np.hstack([full_step[:, None], self._onto_valley_floor(trials)])
            trial_gammas = self(trials)
            best = trials[np.arange(len(places)), trial_gammas.argmin(axis=1)]

            is_lower = trial_gammas.min(axis=1) < gammas * (1 - EXACT_GAMMA)
            is_done = (gammas < EXACT_GAMMA / 100) | ~is_lower
            is_step_short = np.abs(steps).sum(axis=1) < _CONVERGED_STEP * self._scales(places)
            is_converged = is_step_short & (curvatures[:, 0] > 0)
            is_exact = gammas < EXACT_GAMMA
            ends = np.where(is_converged & ~is_exact, full_step, places)
            found.append(ends[is_done & (is_converged | is_exact)])
            places = self._without_repeats(best[~is_done & (np.abs(best) < _OVERSHOOT * reach)])
        places = np.concatenate(found)
        return np.asarray(places[np.abs(places) <= reach])

    def _without_repeats(self, places: Array) -> Array:
        """Searches that have met go on as one."""
        is_close = np.abs(places[:, None] - places) < _SAME_PLACE * self._scales(places)
        return np.asarray(places[~np.tril(is_close, -1).any(axis=1)])

    def grid(self, reach: float, count: int) -> tuple[Array, Array]:
        """A square of places round the body's origin, rows of equal y, and gamma at each."""
        side = np.linspace(-reach, reach, count)
        places = side + 1j * side[:, None]
        return places, self(places)

    def chart(self, reach: float, count: int) -> tuple[Array, Array]:
        """Like `grid`, but with about the least gamma in each cell: a valley is often far narrower than one."""
        places, gammas = self.grid(reach, count)
        moves = self._onto_valley_floor(places) - places
        half_cell = reach / (count - 1)
        overshoot = np.maximum(np.abs(moves.real), np.abs(moves.imag)) / half_cell
        moves /= np.maximum(overshoot, 1.0)
        return places, np.minimum(gammas, self(places + moves))

    def grid_minima(self, reach: float, most: int) -> Array:
        """The lowest places of a grid that lie no higher than their four neighbours."""
        places, gammas = self.grid(reach, _SEED_GRID)
        inner = gammas[1:-1, 1:-1]
        around = np.minimum.reduce([gammas[2:, 1:-1], gammas[:-2, 1:-1], gammas[1:-1, 2:], gammas[1:-1, :-2]])
        is_minimum = inner <= around
        return np.asarray(places[1:-1, 1:-1][is_minimum][np.argsort(inner[is_minimum])[:most]])
