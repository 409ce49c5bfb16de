"""A problem with goals as plain functions of a vector: the objective's pieces, and the clearances."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.constraints import Required
from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.solver.designs import Designs, in_order


class Scores(NamedTuple):
    """For a batch of designs. The objective is the greatest of `pieces`, and each of the others must be positive.

    `limits` are the clearances of every limit but REQUIRE, and `required` has those of each requirement.
    `residuals` are the weighted errors from the targets.
    """

    pieces: Array
    limits: Array
    required: list[Array]
    residuals: Array

    @property
    def objectives(self) -> Array:
        return np.asarray(self.pieces.max(axis=1))

    @property
    def clearances(self) -> Array:
        return np.hstack([self.limits, *self.required])


@dataclass(frozen=True)
class Programme:
    """A design's vector is the problem's unknowns and then, under free timing, its inner fractions."""

    problem: Problem

    @cached_property
    def requirements(self) -> list[Required]:
        return self.problem.constraints.of_kind(Required)

    @cached_property
    def allowed_squares(self) -> float:
        """About the sum of squared residuals that a requirement on ERROR allows; 0 if there is none."""
        values = [each.requirement.value for each in self.requirements if each.requirement.measure.uses_targets]
        return float(min(values, default=0.0) ** 2 * self.problem.objective.weights.sum())

    @cached_property
    def _unrequired(self) -> Problem:
        return self.problem.changed(constraints=self.problem.constraints.without(Required))

    @cached_property
    def _inner(self) -> int:
        return max(len(self.problem.positions) - 2, 0) if self.problem.timing == "FREE" else 0

    @cached_property
    def bounds(self) -> Array:
        return np.hstack([self.problem.bounds, np.outer([0.0, 1.0], np.ones(self._inner))])

    def vectors(self, designs: Designs) -> Array:
        return np.hstack([designs.values, designs.fractions[:, 1:-1]])

    def designs(self, vectors: Array, signs: Array) -> Designs:
        split = self.problem.bounds.shape[1]
        if self.problem.timing != "FREE":
            return Designs.of(vectors[:, :split].copy(), signs)
        fractions = np.pad(vectors[:, split:], ((0, 0), (1, 1)))
        return Designs(vectors[:, :split].copy(), signs, in_order(fractions))

    def scales(self, designs: Designs) -> Array:
        """A large step in each entry of the vectors."""
        return np.hstack([self.problem.scales(designs), np.ones((len(designs), self._inner))])

    def stations(self, designs: Designs, samples: int) -> Array:
        return self._unrequired.stations(designs, samples)

    def scores(self, designs: Designs, stations: Array) -> Scores:
        problem = self.problem
        residuals, limits = self._unrequired.evaluate(designs, stations)
        residuals = residuals.reshape(len(designs), residuals[0].size)
        with np.errstate(all="ignore"):
            measurements = problem.measurements(designs)
            squares = np.sum(residuals**2, axis=1, keepdims=True)
            if not measurements:
                return Scores(squares, limits, [], residuals)
            pieces = problem.aim.pieces(measurements) if problem.aim else squares
            return Scores(pieces, limits, [each.rooms(measurements) for each in self.requirements], residuals)

    def scored(self, designs: Designs, samples: int) -> Scores:
        """The scores, with the limits watched where so many samples a sector find them worst."""
        return self.scores(designs, self.stations(designs, samples))

    def sampled(self, samples: int, is_exact: bool = False) -> "Programme":
        return replace(self, problem=self.problem.sampled(samples, is_exact))
