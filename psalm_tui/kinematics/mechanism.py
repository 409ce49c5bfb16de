"""A linkage compiled for motion."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from psalm_tui.kinematics.branches import Settlement
from psalm_tui.kinematics.interpolation import NODES, node_weights
from psalm_tui.kinematics.kernel import Branch, pieces, solve, tracked
from psalm_tui.kinematics.motion import Course, Motion
from psalm_tui.kinematics.placement import Placement
from psalm_tui.kinematics.plan import plan_of
from psalm_tui.kinematics.rates import link_rates
from psalm_tui.linkage import FRAME, Closure, Geometry, Linkage
from psalm_tui.linkage.plane import Array, heading

# The step between the nodes round a change point, as a share of the span.
_NODE_STEP = 1 / 720
_GREATEST_ANGLE_STEP = 5.0


class Mechanism:
    """A linkage with its assembly order and closures settled. Raises a LinkageError if it cannot move.

    `linkage` has every closure stated, even if it came from a sketch, so it keeps them when dimensions change.
    """

    def __init__(self, linkage: Linkage) -> None:
        self.plan, self.geometry = plan_of(linkage), Geometry.of(linkage)
        settled = Settlement(self.plan, self.geometry)
        self.branches, self.ambiguities = settled.branches, tuple(settled.ambiguities)
        self.period, self.extent, self.span = settled.period, settled.extent, settled.span
        self.change_points = tuple(settled.change_points)
        self.linkage = replace(linkage, closures=self.closures([branch.sign for branch in self.branches]))

    def closures(self, signs: Sequence[float]) -> tuple[Closure, ...]:
        """The closures that give each group of the plan its sign."""
        return tuple(
            Closure(tuple(dict.fromkeys(group.bodies + group.links)), int(sign))
            for group, sign in zip(self.plan.groups, signs, strict=True)
            if group.has_closure
        )

    @cached_property
    def free_branches(self) -> tuple[Branch, ...]:
        """The branches, ready for other dimensions than the linkage's own."""
        return tuple(replace(branch, track=None) for branch in self.branches)

    def place(self, inputs: ArrayLike) -> Placement:
        """Positions only, of shape (1, positions)."""
        return solve(self.plan, self.geometry, np.asarray(inputs, float), self.branches)

    def paths(self, points: Sequence[str], inputs: ArrayLike, geometry: Geometry | None = None) -> Array:
        """The points' positions as x + iy, of shape (points, designs, positions); NaN where a loop is open."""
        values = np.atleast_1d(np.asarray(inputs, float))
        designs = (geometry or self.geometry).designs
        paths = np.empty((len(points), designs, len(values)), complex)
        for rows, columns in pieces(designs, len(values)):
            if columns.start == 0:
                part = geometry.part(rows) if geometry else self.geometry
                branches = tracked(self.plan, part, self.free_branches) if geometry else self.branches
            place = solve(self.plan, part, values[columns], branches)
            with np.errstate(all="ignore"):
                for index, point in enumerate(points):
                    paths[index, rows, columns] = place.point(point)
            if not (closes := place.closes).all():
                paths[:, rows, columns][:, ~closes] = complex(np.nan, np.nan)
        if self.change_points and not geometry and len(missed := np.flatnonzero(np.isnan(paths[:, 0]).any(axis=0))):
            motion = self.move(values[missed])  # where a kite's pins meet, only its smooth motion places it
            paths[:, 0, missed] = [motion.point(point).position for point in points]
        return paths

    def move(self, inputs: ArrayLike, speed: float = 1.0, acceleration: float = 0.0) -> Motion:
        """The motion at these inputs (degrees, or a ram's travel).

        `speed` and `acceleration` are the input's, in rad/s and rad/s^2 (a ram: length/s and length/s^2).
        """
        values = np.atleast_1d(np.asarray(inputs, float))
        with np.errstate(all="ignore"):
            states, margins, closes = self._smooth_states(values)
            states[..., ~closes] = complex(np.nan, np.nan)
            angles = self._continuous(values, heading(states[:, 1]))
        origins, turning = {}, {}
        for link, (origin, _, velocity, omega, curving, alpha), angle in zip(self._order, states, angles, strict=True):
            origins[link] = Course(origin, speed * velocity, speed**2 * curving + acceleration * velocity)
            turning[link] = Course(angle, speed * omega.real, speed**2 * alpha.real + acceleration * omega.real)
        return Motion(self.linkage, values, closes, origins, turning, margins)

    @cached_property
    def _order(self) -> tuple[str, ...]:
        return (FRAME, *(link for group in self.plan.groups for link in group.links))

    def _states(self, inputs: Array) -> tuple[Array, Array, Array]:
        """Each link's origin, x axis and their rates: (links, 6, positions). Then the margins, and closure."""
        states = np.empty((len(self._order), 6, len(inputs)), complex)
        margins, closes = np.empty((len(self.branches), len(inputs))), np.empty(len(inputs), bool)
        for _, columns in pieces(1, len(inputs)):
            place = self.place(inputs[columns])
            velocities, accelerations = link_rates(place)
            for row, link in enumerate(self._order):
                for part, value in enumerate((*place.pose(link), *velocities[link], *accelerations[link])):
                    states[row, part, columns] = np.ravel(value)
            for row, fit in enumerate(place.fits):
                margins[row, columns] = np.ravel(fit.margin)
            closes[columns] = place.closes[0]
        return states, margins, closes

    def _smooth_states(self, inputs: Array) -> tuple[Array, Array, Array]:
        states, margins, closes = self._states(inputs)
        step = _NODE_STEP * self.span
        for _, change_point in self.change_points:
            offsets = inputs - change_point
            offsets = (offsets - self.period * np.round(offsets / self.period) if self.period else offsets) / step
            if not (near := np.abs(offsets) < 0.5).any():
                continue
            node_states, node_margins, node_closes = self._states(change_point + step * NODES)
            if node_closes.all():
                weights = node_weights(offsets[near])
                states[..., near], closes[near] = node_states @ weights, True
                margins[:, near] = np.where(np.isnan(margins[:, near]), node_margins @ weights, margins[:, near])
        return states, margins, closes

    def _continuous(self, inputs: Array, angles: Array) -> Array:
        """Add whole turns so that each angle is the one reached by really moving from input to input."""
        if not len(inputs):
            return angles
        steps = np.abs(np.diff(inputs)) * 360 / self.span
        parts = np.clip(np.ceil(steps / _GREATEST_ANGLE_STEP), 1, max(1, 200_000 // len(inputs))).astype(int)
        listed = np.concatenate([[0], np.cumsum(parts)])
        fine = np.full((len(angles), listed[-1] + 1), np.nan)
        if listed[-1] >= len(inputs):
            place = self.place(np.interp(np.arange(listed[-1] + 1), listed, inputs))
            for row, link in enumerate(self._order):
                fine[row] = np.where(place.closes, heading(place.turn(link)), np.nan)[0]
        fine[:, listed] = angles
        for series in fine:
            known = np.isfinite(series)
            series[known] = np.unwrap(series[known], period=360)
        angles = fine[:, listed]
        if np.isfinite(angles[0]).any():
            angles -= 360 * np.round(angles[:, [np.isfinite(angles[0]).argmax()]] / 360)
        for crank in self.linkage.drive.cranks:
            angles[self._order.index(crank)] = inputs + 0 * angles[0]
        return angles
