"""The linear model of a batch of designs, and the best step that it allows."""

from dataclasses import replace

import numpy as np

from psalm_tui.kinematics.equations import solved
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.solver.designs import Designs, in_order, least_gap
from psalm_tui.synthesis.solver.least_squares import LeastSquares
from psalm_tui.synthesis.solver.scored import MARGIN, Scored

_DIFFERENCE = 1e-7
_LONGEST_STEP = 1.0
_WALL = 1e6
"""A bound acts as a spring, so many times stiffer than anything else."""


class LinearModel:
    """The errors and clearances as linear functions of a step, in unknowns scaled to be alike.

    `rows` says which design each of the `dampings` belongs to. A slip is a step of the targets' own inputs.
    """

    def __init__(self, problem: LeastSquares, scored: Scored, rows: Array, dampings: Array, stiffness: float) -> None:
        designs = scored.designs
        count, unknowns = designs.values.shape
        scales = problem.scales(designs)
        slip_scale = problem.slip_scales(designs)
        copies = unknowns if slip_scale is None else unknowns + 1
        nudged = designs.repeated(copies)
        nudged.values.reshape(count, -1, unknowns)[:, range(unknowns), range(unknowns)] += _DIFFERENCE * scales
        if slip_scale is not None:
            nudged.fractions[unknowns::copies, 1:-1] += _DIFFERENCE * slip_scale
        residuals, clearances = problem.evaluate(nudged, np.repeat(scored.stations, copies, axis=0))
        self.shape = scored.residuals.shape[1:]
        slopes = _slopes(residuals.reshape(count, -1, *self.shape), scored.residuals)
        gradients = _slopes(clearances.reshape(count, copies, -1) - MARGIN, scored.clearances)
        jacobian = slopes[:, :unknowns].reshape(count, unknowns, -1)
        normal = (jacobian @ jacobian.mT)[rows]
        self.jacobian = jacobian[rows]
        self.gradients = gradients[rows, :unknowns]
        self.scales = scales[rows]
        self.slip_scale = 0.0 if slip_scale is None else slip_scale[rows]
        self.stiffness = stiffness
        self.bounds = problem.bounds
        self.room = (problem.bounds[:, None] - designs.values[rows]) / self.scales
        strength = np.einsum("dii->d", normal)
        dampings = np.maximum(dampings, 1e-15 * strength + 1e-300)
        self.tangents = None
        if slip_scale is not None:
            may_slip = _may_slip(designs.fractions, slopes[:, unknowns], scored.residuals)
            tangents = slopes[:, unknowns] * may_slip[:, None]
            self.tangents = tangents[rows]
            self.coupling = np.einsum("dkmn,dmn->dkn", slopes[:, :unknowns], tangents)[rows]
            self.give = 1 / (np.sum(self.tangents**2, axis=1) + dampings[:, None] / self.shape[-1])
            normal -= (self.coupling * self.give[:, None]) @ self.coupling.mT
        normal[:, range(unknowns), range(unknowns)] += dampings[:, None]
        self.normal = normal
        self.wall = _WALL * (strength + dampings + stiffness)[:, None]
        self.pressed = scored.clearances[rows] < 0
        self.stop = np.zeros(self.scales.shape, int)

    def step(self, residuals: Array, clearances: Array, rounds: int) -> tuple[Array, Array]:
        """The best step and slip, re-solving as long as it meets other limits and constraints than assumed."""
        pull = -(self.jacobian @ residuals.reshape(len(residuals), -1, 1))[..., 0]
        if self.tangents is not None:
            along = np.sum(self.tangents * residuals, axis=1)
            pull += (self.coupling @ (self.give * along)[..., None])[..., 0]
        step, rows, diagonal = np.zeros(pull.shape), np.arange(len(pull)), np.arange(pull.shape[1])
        for _ in range(rounds):
            gradients, stop, (below, above) = self.gradients[rows], self.stop[rows], self.room[:, rows]
            springs = gradients * (self.stiffness * self.pressed[rows, None])
            walls = np.where(stop != 0, self.wall[rows], 0.0)
            matrix = self.normal[rows] + springs @ gradients.mT
            matrix[:, diagonal, diagonal] += walls
            right = pull[rows] - (springs @ clearances[rows, :, None])[..., 0]
            right += walls * np.where(stop < 0, below, np.where(stop > 0, above, 0.0))
            step[rows] = found = solved(matrix, right)
            pressed = clearances[rows] + (found[:, None] @ gradients)[:, 0] < 0
            stopped = (found >= above).astype(int) - ((found <= below) & (found < above))
            changed = (pressed != self.pressed[rows]).any(axis=1) | (stopped != stop).any(axis=1)
            self.pressed[rows], self.stop[rows] = pressed, stopped
            if not (rows := rows[changed]).size:
                break
        step = np.clip(np.nan_to_num(step), *self.room)
        step /= np.maximum(np.abs(step).max(axis=1, keepdims=True) / _LONGEST_STEP, 1.0)
        if self.tangents is None:
            return step, np.zeros((len(step), 0))
        slip = -self.give * (along + (step[:, None] @ self.coupling)[:, 0])
        return step, np.clip(np.nan_to_num(slip), -_LONGEST_STEP, _LONGEST_STEP)

    def changes(self, step: Array, slip: Array) -> tuple[Array, Array]:
        """What the model expects a step to add to the errors and to the clearances."""
        residuals = (step[:, None] @ self.jacobian).reshape(len(step), *self.shape)
        if self.tangents is not None:
            residuals = residuals + self.tangents * slip[:, None]
        return residuals, (step[:, None] @ self.gradients)[:, 0]

    def moved(self, designs: Designs, step: Array, slip: Array) -> Designs:
        values = np.clip(designs.values + step * self.scales, *self.bounds)
        return replace(designs, values=values, fractions=in_order(designs.fractions + slip * self.slip_scale))


def _slopes(nudged: Array, base: Array) -> Array:
    nudged -= base[:, None]
    nudged *= 1 / _DIFFERENCE
    nudged[~np.isfinite(nudged)] = 0.0
    return nudged


def _may_slip(fractions: Array, tangents: Array, residuals: Array) -> Array:
    """False for a target that is pressed against its neighbour in the order."""
    push = -np.sum(tangents * residuals, axis=1)
    touching = np.diff(fractions, axis=1) < 2 * least_gap(fractions.shape[1])
    blocked = np.zeros(push.shape, bool)
    blocked[:, :-1] |= touching & (push[:, :-1] > 0) & (push[:, 1:] <= 0)
    blocked[:, 1:] |= touching & (push[:, 1:] < 0) & (push[:, :-1] >= 0)
    return ~blocked
