"""Sampled four-bars judged in bulk, by closed formulas: what each would cost, and how far it is from the limits.

These are estimates that steer the search. What it proposes is then assembled and moved (see `assessment`).
"""

from typing import NamedTuple

import numpy as np

from psalm_tui.design.guidance.assessment import POINTER_SHARE, cost, turning_credit
from psalm_tui.design.guidance.chains import POINTER
from psalm_tui.design.guidance.dyad_samples import PINS
from psalm_tui.design.guidance.fits import Circles
from psalm_tui.design.guidance.limits import TRACER, Limits
from psalm_tui.design.guidance.poses import Poses
from psalm_tui.linkage.plane import Array, Quantity, cross, dot

_LEAST_TRANSMISSION = 5.0
"""Degrees: nearer to locking than this, a four-bar is proposed only if there is no other."""

_ROUNDING = 1e-7
_LEAST_MARGIN = np.radians(0.02)
"""Kept in hand on a limited angle, so that it still holds when the dimensions are rounded."""

_ANGLE_MARGIN = 0.3
"""Radians kept in hand on a limited angle, for each task's size of error: the estimates are only of first order."""

_TRANSMISSION_WEIGHT = 0.3
"""Low, so that where the limits conflict it is the transmission angle that gives way."""

_PATH_POINTS = 41
_MOST_PATHS = 3000
_UNTRACED = 1.0
"""The shortfall put down for the paths of a four-bar that is not promising enough to trace."""


class Estimates(NamedTuple):
    """`shortfall` adds up by how much each limit is missed, as a share: it is 0 within them all.

    `cost` is infinite for a defect. `lengths` has a last axis: crank, rocker, frame, coupler and the two arms.
    """

    cost: Array
    shortfall: Array
    lengths: Array

    def penalised(self, weight: Quantity) -> Array:
        return np.asarray(self.cost + weight * self.shortfall)


def cosine_range(start: Quantity, sweep: Quantity) -> tuple[Quantity, Quantity]:
    """The least and greatest cosine as an angle goes on from `start` through `sweep`, of either sign (radians)."""
    low, ends = np.minimum(start, start + sweep), (np.cos(start), np.cos(start + sweep))
    passes = [(at - low) % (2 * np.pi) <= np.abs(sweep) for at in (np.pi, 0.0)]
    return np.where(passes[0], -1.0, np.minimum(*ends)), np.where(passes[1], 1.0, np.maximum(*ends))


class Estimator:
    """Judges dyads, and pairs of them, against one task. Moving pivots must lie within `reach` of P."""

    def __init__(self, poses: Poses, limits: Limits, reach: float) -> None:
        self.poses = poses
        self.limits = limits
        self.reach = reach

    def of_dyads(self, pivot: str, dyads: Circles) -> tuple[Array, Array]:
        """The cost and the shortfall that dyads at pivot A or D have, whatever their partners."""
        poses, limits = self.poses, self.limits
        shortfall = self._dyad_shortfall(pivot, dyads)
        shortfall += limits.box(PINS[pivot]).outside(poses.path(dyads.moving)).max(axis=-1) / poses.size
        costs = np.log(np.maximum(poses.rms(dyads.stretches(poses)) / poses.size, _ROUNDING))
        if pivot == "A":
            shortfall += np.maximum(np.radians(limits.sweep) - np.abs(self._sweeps(dyads)), 0.0)
        return np.where(np.isfinite(costs + shortfall), costs, np.inf), np.nan_to_num(shortfall)

    def of_pairs(self, drivers: Circles, followers: Circles) -> Estimates:
        """For batches whose shapes broadcast together."""
        limits, size = self.limits, self.poses.size
        frame = followers.centre - drivers.centre
        coupler = followers.moving - drivers.moving
        sides = (drivers.length, followers.length, frame, coupler, drivers.moving, followers.moving)
        lengths = np.stack(np.broadcast_arrays(*map(np.abs, sides)), axis=-1)
        errors, closures, starts, sweeps = self._nearest_motion(drivers, followers)
        margins = _LEAST_MARGIN + _ANGLE_MARGIN * errors / size

        whole_turn = _worst_cosine(lengths, (-1.0, 1.0))
        worst = whole_turn
        if not limits.rotatable:
            worst = _worst_cosine(lengths, cosine_range(starts - np.angle(frame), sweeps))
        allowed = np.cos(np.radians(max(limits.transmission, _LEAST_TRANSMISSION)) + margins)
        shortfall = _TRANSMISSION_WEIGHT * np.maximum(worst - allowed, 0.0)
        shortfall += self._dyad_shortfall("A", drivers) + self._dyad_shortfall("D", followers)
        shortfall += self._length_shortfall("FRAME", np.abs(frame)) + self._length_shortfall("COUPLER", np.abs(coupler))
        if limits.sweep:
            shortfall += np.maximum(np.radians(limits.sweep) + margins - np.abs(sweeps), 0.0)

        angles, whole_angles = (np.degrees(np.arccos(np.minimum(each, 1.0))) for each in (worst, whole_turn))
        longest = lengths.max(axis=-1) / size
        shortest = lengths[..., :4].min(axis=-1) / size
        costs = cost(errors / size, angles, turning_credit(whole_angles), longest, shortest)
        costs = np.where((closures != 0) & np.isfinite(costs + shortfall + sweeps), costs, np.inf)

        if limits.boxes.keys() - PINS.keys():
            promise = np.where(np.isfinite(costs), shortfall + costs / 100, np.inf)
            chosen = np.unravel_index(np.argsort(promise, axis=None)[:_MOST_PATHS], costs.shape)
            travels = np.full(costs.shape, 2 * np.pi) if limits.rotatable else sweeps
            angles = starts[chosen][:, None] + travels[chosen][:, None] * np.linspace(0, 1, _PATH_POINTS)
            first, second = (each.broadcast_to(costs.shape).part((*chosen, None)) for each in (drivers, followers))
            strays = np.full(costs.shape, _UNTRACED)
            strays[chosen] = self._path_shortfall(first, second, closures[chosen][:, None], angles)
            shortfall += strays
        return Estimates(costs, np.nan_to_num(shortfall), lengths)

    def _length_shortfall(self, part: str, lengths: Array, longest: float = np.inf) -> Array:
        allowed = np.clip(lengths, self.limits.least(part), min(longest, self.limits.greatest(part)))
        shares = np.abs(lengths - allowed) / np.maximum(allowed, _ROUNDING * self.poses.size)
        return np.asarray(np.maximum(shares - _ROUNDING, 0.0))

    def _dyad_shortfall(self, pivot: str, dyads: Circles) -> Array:
        link = self._length_shortfall("CRANK" if pivot == "A" else "ROCKER", dyads.length)
        arm = self._length_shortfall("ARM", np.abs(dyads.moving), self.reach)
        return np.asarray(link + arm + self._box_shortfall(pivot, dyads.centre))

    def _box_shortfall(self, point: str, places: Array) -> Array:
        return np.asarray(np.maximum(self.limits.box(point).outside(places) / self.poses.size - _ROUNDING, 0.0))

    def _path_shortfall(self, drivers: Circles, followers: Circles, closures: Array, angles: Array) -> Array:
        """How far the moving points leave their boxes, for a column of four-bars, each with a row of crank angles."""
        crank_pin = drivers.centre + drivers.length * np.exp(1j * angles)
        coupler = followers.moving - drivers.moving
        diagonal = followers.centre - crank_pin
        span, length = np.abs(diagonal), np.abs(coupler)
        cosine = np.clip((length**2 + span**2 - followers.length**2) / (2 * length * span), -1.0, 1.0)
        turns = diagonal / span * (cosine + 1j * closures * np.sqrt(1 - cosine**2)) * length / coupler
        places = {"B": drivers.moving, "C": followers.moving, TRACER: 0.0, POINTER: POINTER_SHARE * self.poses.size}
        shortfall = np.zeros(len(angles))
        for point in filter(self.limits.boxes.__contains__, places):
            path = crank_pin + turns * (places[point] - drivers.moving)
            shortfall += self._box_shortfall(point, _hull(path)).max(axis=-1)
        return shortfall

    def _sweeps(self, cranks: Circles) -> Array:
        """The signed angle through which each crank turns to meet the poses in order; NaN beyond one turn."""
        steps = np.diff(np.angle(self.poses.path(cranks.moving) - cranks.centre[..., None]))
        onward, back = (((way * steps + 1e-9) % (2 * np.pi) - 1e-9).sum(axis=-1) for way in (1, -1))
        sweeps = np.where(onward <= back, onward, -back)
        return np.where(np.abs(sweeps) <= 2 * np.pi + 1e-6, sweeps, np.nan)

    def _nearest_motion(self, drivers: Circles, followers: Circles) -> tuple[Array, Array, Array, Array]:
        """One step of `nearest_poses`: each pair's error, closure, first crank angle and sweep (radians).

        The closure is 1 or -1, or 0 if it changes between poses.
        """
        poses = self.poses
        first, second = _Pull.of(drivers, poses), _Pull.of(followers, poses)
        own, other = 1 + first.moment**2, 1 + second.moment**2
        shared = dot(first.way, second.way) + first.moment * second.moment
        determinant = own * other - shared**2
        # The body moves back along each dyad's line of pull by these amounts.
        along_first = (other * first.stretch - shared * second.stretch) / determinant
        along_second = (own * second.stretch - shared * first.stretch) / determinant
        errors = np.sqrt(np.abs(along_first * first.stretch + along_second * second.stretch) @ poses.weights)
        is_left = cross(second.arm - first.arm, second.way) > 0
        closures = is_left.all(axis=-1).astype(int) - (~is_left).all(axis=-1)

        def crank_shift(pose: int) -> Array:
            at = np.s_[..., pose]
            twist = (along_first[at] * first.moment[at] + along_second[at] * second.moment[at]) / poses.size
            move = along_second[at] * second.way[at] + 1j * twist * first.arm[at]
            return np.asarray(-cross(first.way[at], move) / drivers.length)

        shift = crank_shift(0)
        return errors, closures, np.angle(first.way[..., 0]) + shift, self._sweeps(drivers) + crank_shift(-1) - shift


class _Pull(NamedTuple):
    """Dyads at each pose (last axis): the stretch, the link's direction, its moment about P, and the arm from P."""

    stretch: Array
    way: Array
    moment: Array
    arm: Array

    @classmethod
    def of(cls, dyads: Circles, poses: Poses) -> "_Pull":
        arms = dyads.moving[..., None] * poses.turns
        links = poses.points + arms - dyads.centre[..., None]
        spans = np.abs(links)
        return cls(spans - dyads.length[..., None], links / spans, cross(arms, links) / spans / poses.size, arms)


def _worst_cosine(lengths: Array, crank_cosines: tuple[Quantity, Quantity]) -> Array:
    """Of the transmission angle, for the crank's extreme cosines from the frame line. Above 1 it does not close."""
    crank, rocker, frame, coupler = (lengths[..., side] for side in range(4))
    diagonals = (crank**2 + frame**2 - 2 * crank * frame * cosine for cosine in crank_cosines)
    worst = np.maximum(*(np.abs(coupler**2 + rocker**2 - diagonal) for diagonal in diagonals))
    return np.asarray(worst / (2 * coupler * rocker))


def _hull(paths: Array) -> Array:
    """Points that enclose smooth paths between their samples too: the ends, and half a step along each tangent."""
    half_steps = (paths[:, 2:] - paths[:, :-2]) / 4
    return np.hstack([paths[:, [0, -1]], paths[:, 1:-1] - half_steps, paths[:, 1:-1] + half_steps])
