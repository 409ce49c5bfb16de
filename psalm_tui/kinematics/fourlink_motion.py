"""The two solutions of the generalised displacement equation, each followed continuously."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from psalm_tui.kinematics import scan
from psalm_tui.kinematics.fourlink import HALF_ANGLES, FourLink
from psalm_tui.kinematics.interpolation import NODES, node_weights
from psalm_tui.kinematics.motion import Course
from psalm_tui.kinematics.strokes import Stroke, time_ratio
from psalm_tui.linkage.plane import Array, Quantity, heading, unit, wrapped

SOLUTIONS = (1, 2)

_NODE_STEP = 0.25
"""The longest step between the nodes round a change point, in degrees."""
_NODE_STEPS_TO_A_LIMIT = 40
"""The nodes stay well clear of a limit of travel, where the output is too steep to interpolate."""
_LEAST_ROUNDING = 1e-13
_RELATIVE_ROUNDING = 4e-15
"""What rounding may do to the margin: at least, and as a share of the terms that cancel in it."""
_INPUT_ROUNDING = 1e-6
_JUST_AFTER = 1e-3
"""Degrees of input: further than a change point is in doubt."""
_RANGE_CENTRE = 0.24
"""In turns. A range is moved by whole turns to lie near this: below 1/4, so that one round -90 deg stays there."""


def root_sign(solution: Quantity) -> Quantity:
    """The sign of the square root: +1 in solution 1, and -1 in solution 2."""
    return 3 - 2 * solution


def _harmonics(degrees: Array) -> Array:
    """1, cos and sin, then their first and second derivatives: (3 orders, 3, positions)."""
    direction = unit(degrees)
    cos, sin = direction.real, direction.imag
    zero = np.zeros_like(degrees)
    return np.array([[zero + 1, cos, sin], [zero, -sin, cos], [zero, -cos, -sin]])


class FourLinkMotion:
    """A linkage's travel and its solutions. Inputs are degrees.

    Solution 1 takes the positive square root of the discriminant, as the program's "A+B" does. Where the two
    solutions cross, each goes on smoothly, and is numbered as it is just after the input `first`.
    `ranges` are the stretches of input that close: none if the linkage cannot move.
    """

    def __init__(self, linkage: FourLink, first: float = 0.0) -> None:
        self.linkage = linkage
        self._terms = linkage.terms()
        square, linear, constant = np.abs(self._terms).sum(axis=1)
        self._rounding = max(_LEAST_ROUNDING, _RELATIVE_ROUNDING * (linear**2 + 4 * square * constant))
        lowest_at, lowest = self._extreme_margin(1)
        highest_at, highest = self._extreme_margin(-1)
        self.rotates = bool(lowest >= -self._rounding and highest > self._rounding)
        # One turn is cut where nothing happens: in a gap, or where the linkage is furthest from locking.
        self._start = highest_at if self.rotates else lowest_at
        grid = scan.grid(self._start, self._start + 360)
        dips, depths = scan.dips(self.margin, grid, self.margin(grid))
        peaks, heights = scan.dips(lambda at: -self.margin(at), grid, -self.margin(grid))
        self.change_points = dips[np.abs(depths) <= self._rounding] if highest > self._rounding else np.empty(0)
        self._gaps = dips[depths < -self._rounding]
        self._grid = np.unique(np.concatenate([grid, dips, peaks[-heights > self._rounding]]))
        self.ranges = [(0.0, 360.0)] if self.rotates else self._ranges()
        self.period = 720.0 if self.rotates and len(self.change_points) % 2 else 360.0
        self._first_sign = float(self._signs(np.array([first + _JUST_AFTER]))[0])
        self._tracks = {solution: self._track(solution) for solution in SOLUTIONS}

    def margin(self, inputs: Array) -> Array:
        """The squared sine of the transmission angle: negative where the linkage does not close."""
        square, linear, constant = self._terms @ _harmonics(inputs % 360)[0]
        return np.asarray(linear**2 - 4 * square * constant)

    def closes(self, inputs: Array) -> Array:
        return np.asarray(self.margin(inputs) >= -self._rounding)

    @property
    def is_coupler_short(self) -> bool:
        """For a linkage that closes nowhere: whether its coupler is too short, rather than too long."""
        return self.linkage.slides or bool(self._terms[0, 0] + self._terms[2, 0] > 0)

    def range_at(self, value: float) -> tuple[float, float] | None:
        """The stretch of a limited travel that holds this input, moved by whole turns to lie round it."""
        for low, high in self.ranges:
            shift = 360 * np.floor((value - low + _INPUT_ROUNDING) / 360)
            if value <= high + shift + _INPUT_ROUNDING:
                return low + shift, high + shift
        return None

    def move(self, solution: int, inputs: ArrayLike) -> Course:
        """The output (degrees, or a length) and its rates per radian of input (radians, or a length).

        All are NaN where the linkage does not close, and the rates are at a limit of travel too. An angle
        starts between -180 and 180, and then changes as the link really turns.
        """
        values = np.atleast_1d(np.asarray(inputs, float))
        output, velocity, acceleration = self._course(solution, values)
        known = np.isfinite(output)
        if not self.linkage.slides and known.any():
            angles = output[known]
            first_turns = np.ceil((angles[0] - 180) / 360 - 1e-9)  # 180 deg stays 180, despite rounding
            # The link cannot be followed across a gap in the travel, so it is taken the shorter way round.
            gaps_passed = np.floor((values[known, None] - self._gaps) / 360).sum(axis=1)
            jumps = np.where(np.diff(gaps_passed) != 0, np.round(np.diff(angles) / 360), 0)
            output[known] -= 360 * np.cumsum([first_turns, *jumps])
        return Course(output, velocity, acceleration)

    def stroke(self, solution: int, low: float, high: float) -> Stroke:
        """The output's limits between two inputs. Only over a whole `period` can it turn or have a time ratio."""

        def output(inputs: Array) -> Array:
            return self._course(solution, inputs).position

        least_at, least = scan.least(output, low, high)
        greatest_at, negated = scan.least(lambda at: -output(at), low, high)
        greatest = -negated
        values = output(scan.grid(low, high))
        is_cycle = self.rotates and round(high - low, 6) >= self.period
        turns = is_cycle and not self.linkage.slides and abs(values[-1] - values[0]) > 180
        senses = np.sign(np.diff(values))
        reversals = np.sum(senses != np.roll(senses, 1))
        has_two_strokes = is_cycle and not turns and reversals == 2
        ratio = time_ratio(least_at, greatest_at, self.period) if has_two_strokes else None
        shift = 0.0 if self.linkage.slides else 360 * round((least + greatest) / 720)
        return Stroke("OUTPUT", None, least - shift, greatest - shift, least_at, greatest_at, bool(turns), ratio)

    def _extreme_margin(self, side: int) -> tuple[float, float]:
        where, value = scan.least(lambda at: side * self.margin(at), 0.0, 360.0)
        return where, side * value

    def _ranges(self) -> list[tuple[float, float]]:
        closes = self.closes(self._grid)
        found = []
        for before, last in pairwise(np.flatnonzero(np.diff(closes))):
            if closes[last] and self.margin(self._grid[before : last + 1]).max() > self._rounding:
                low, high = scan.edges(self.closes, self._grid[[before + 1, last]], self._grid[[before, last + 1]])
                shift = 360 * np.round((low + high) / 720 - _RANGE_CENTRE)
                found.append((float(low - shift), float(high - shift)))
        return sorted(found, reverse=True)

    def _signs(self, inputs: Array) -> Array:
        """A solution that runs smoothly through a change point changes the sign of its square root there."""
        turns, within = np.divmod(inputs - self._start, 360)
        passed = np.searchsorted(self.change_points, self._start + within)
        if self.rotates:
            passed = passed + turns * len(self.change_points)
        return np.where(passed % 2, -1, 1)

    def _track(self, solution: int) -> tuple[Array, Array]:
        """The output angle over a period, finely enough to count its turns."""
        inputs = np.concatenate([self._grid + turn for turn in np.arange(0, self.period, 360)])
        angles = self._smooth(solution, inputs)[0]
        known = np.isfinite(angles)
        return inputs[known], np.unwrap(angles[known], period=360)

    def _course(self, solution: int, inputs: Array) -> Course:
        output, velocity, acceleration = self._smooth(solution, inputs)
        along, angles = self._tracks[solution]
        if not self.linkage.slides and angles.size:
            periods, within = np.divmod(inputs - self._start, self.period)
            near = np.interp(self._start + within, along, angles)
            if self.rotates:
                near += periods * (angles[-1] - angles[0])
            output += 360 * np.round((near - output) / 360)
        return Course(output, velocity, acceleration)

    def _smooth(self, solution: int, inputs: Array) -> Array:
        """`_states`, interpolated near each change point, where the rates are 0 / 0."""
        states = self._states(solution, inputs)
        for change_point in self.change_points:
            room = np.abs(wrapped(np.ravel([] if self.rotates else self.ranges) - change_point))
            step = min(_NODE_STEP, room.min(initial=360) / _NODE_STEPS_TO_A_LIMIT)
            offsets = wrapped(inputs - change_point) / step
            near = np.abs(offsets) < 0.5
            around = (inputs[near] - offsets[near] * step)[:, None] + step * NODES
            nodes = self._states(solution, around.ravel()).reshape(3, *around.shape)
            if not self.linkage.slides:
                nodes[0] = np.unwrap(nodes[0], period=360)
            weights = node_weights(offsets[near]).T
            states[:, near] = (nodes * weights).sum(axis=-1)
        return states

    def _states(self, solution: int, inputs: Array) -> Array:
        """The equation F(input, output) = 0 solved, and differentiated twice."""
        by_input = self._terms @ _harmonics(inputs % 360)
        square, linear, constant = by_input[0]
        margin = linear**2 - 4 * square * constant
        root = root_sign(solution) * self._first_sign * self._signs(inputs) * np.sqrt(np.maximum(margin, 0))
        if self.linkage.slides:
            output = (root - linear) / (2 * square)
            one, zero = np.ones_like(inputs), np.zeros_like(inputs)
            by_output = np.array([[output**2, output, one], [2 * output, one, zero], [2 * one, zero, zero]])
        else:
            # The same root as an angle, which has no pole at 180 deg of output.
            output = heading((constant - square + 1j * linear) * (-square - constant - 1j * root))
            by_output = HALF_ANGLES @ _harmonics(output)
        partials = np.einsum("ikn,jkn->ijn", by_input, by_output)
        slope = np.where(margin > self._rounding, partials[0, 1], np.nan)
        velocity = -partials[1, 0] / slope
        acceleration = -(partials[2, 0] + 2 * partials[1, 1] * velocity + partials[0, 2] * velocity**2) / slope
        return np.array([np.where(margin >= -self._rounding, output, np.nan), velocity, acceleration])
