"""Designs together with how well they do."""

from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.least_squares import LeastSquares

MARGIN = 1e-6
"""The clearance that a search aims to leave: 0.08 degrees from locking, or a millionth of the task's size."""

FAILED = 1e300
"""The objective of a design that has none. It is finite, so that it can be sorted and divided by."""


@dataclass
class Scored:
    """Designs with their weighted errors, and their constraints' worst places and clearances there."""

    designs: Designs
    residuals: Array
    stations: Array
    clearances: Array

    @classmethod
    def of(cls, problem: LeastSquares, designs: Designs, samples: int) -> "Scored":
        stations = problem.stations(designs, samples)
        residuals, clearances = problem.evaluate(designs, stations)
        return cls(designs, residuals, stations, clearances - MARGIN)

    def __getitem__(self, rows: Array) -> "Scored":
        return Scored(self.designs[rows], self.residuals[rows], self.stations[rows], self.clearances[rows])

    def __setitem__(self, rows: Array, other: "Scored") -> None:
        self.designs[rows] = other.designs
        self.residuals[rows] = other.residuals
        self.stations[rows] = other.stations
        self.clearances[rows] = other.clearances

    @property
    def objectives(self) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(np.nan_to_num(np.einsum("dmn,dmn->d", self.residuals, self.residuals), nan=FAILED))

    def merits(self, stiffness: float, shifts: Array | float = 0.0) -> Array:
        """The objective plus the penalties; `shifts` ask for more clearance."""
        with np.errstate(all="ignore"):
            penalties = stiffness * np.sum(np.minimum(self.clearances - shifts, 0.0) ** 2, axis=1)
            return np.asarray(np.nan_to_num(self.objectives + penalties, nan=FAILED, posinf=FAILED))
