"""The rates of a large batch, by eliminating unknowns across the whole batch at once.

LAPACK takes about a microsecond for each small matrix, which is many times what the positions cost. Most of a group's
coefficients are 0 or 1 in every case, so a few array operations leave no more than two unknowns of a dyad.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from psalm_tui.kinematics.equations import Equation, Rate, solved, stacked
from psalm_tui.linkage.plane import Quantity

# A pivot is at least this share of its coefficient's natural size, so that elimination loses no digits.
_LEAST_PIVOT = 0.5


class _Unknown(NamedTuple):
    link: str
    coordinate: str


_Row = dict[_Unknown, Quantity]


class EliminatedSystem:
    """A group's linear equations, with Gaussian elimination done on each pivot that is the same in every case."""

    def __init__(self, equations: Sequence[Equation], links: Sequence[str], size: float) -> None:
        self._links = links
        self._rows = [_coefficients(equation, links) for equation in equations]
        self._free_rows = list(range(len(equations)))
        self._free = [_Unknown(link, coordinate) for link in links for coordinate in ("x", "y", "angle")]
        self._pivots: list[tuple[int, _Unknown]] = []
        self._subtractions: list[tuple[int, int, Quantity]] = []
        while pivot := self._next_pivot(size):
            self._eliminate(*pivot)

    def _next_pivot(self, size: float) -> tuple[int, _Unknown] | None:
        for index in self._free_rows:
            for unknown, coefficient in self._rows[index].items():
                natural = size if unknown.coordinate == "angle" else 1.0
                if not np.ndim(coefficient) and abs(coefficient) >= _LEAST_PIVOT * natural:
                    return index, unknown
        return None

    def _eliminate(self, index: int, unknown: _Unknown) -> None:
        self._pivots.append((index, unknown))
        self._free_rows.remove(index)
        self._free.remove(unknown)
        pivot_row = self._rows[index]
        for other in self._free_rows:
            row = self._rows[other]
            if unknown in row:
                factor = row.pop(unknown) / pivot_row[unknown]
                self._subtractions.append((other, index, factor))
                for each in pivot_row:
                    if each != unknown:
                        row[each] = row.get(each, 0.0) - factor * pivot_row[each]

    def solve(self, right: Sequence[Quantity]) -> dict[str, Rate]:
        """Each link's rate, for one right-hand side an equation."""
        right = list(right)
        for other, index, factor in self._subtractions:
            right[other] = right[other] - factor * right[index]
        matrix = [[self._rows[index].get(unknown, 0.0) for unknown in self._free] for index in self._free_rows]
        found = _solution(matrix, [right[index] for index in self._free_rows]) if self._free else []
        values = dict(zip(self._free, found, strict=True))
        for index, unknown in reversed(self._pivots):
            row = self._rows[index]
            rest = sum(row[each] * values[each] for each in row if each != unknown)
            values[unknown] = (right[index] - rest) / row[unknown]
        return {
            link: Rate(values[_Unknown(link, "x")] + 1j * values[_Unknown(link, "y")], values[_Unknown(link, "angle")])
            for link in self._links
        }


def _coefficients(equation: Equation, links: Sequence[str]) -> _Row:
    """The equation's coefficients, without those that are zero in every case."""
    row: _Row = {}
    for side, link in enumerate(equation.links):
        if link in links:
            linear, angular = equation.gradient(side)
            for coordinate, coefficient in (("x", linear.real), ("y", linear.imag), ("angle", angular)):
                if np.ndim(coefficient) or coefficient:
                    row[_Unknown(link, coordinate)] = coefficient
    return row


def _solution(matrix: list[list[Quantity]], right: list[Quantity]) -> list[Quantity]:
    """By Cramer's rule for what a dyad leaves, and otherwise by LAPACK."""
    match matrix:
        case [[only]]:
            return [np.divide(right[0], only)]
        case [[a, b], [c, d]]:
            inverse = np.divide(1, a * d - b * c)
            return [(d * right[0] - b * right[1]) * inverse, (a * right[1] - c * right[0]) * inverse]
    shape = np.broadcast_shapes(*(np.shape(each) for row in (*matrix, right) for each in row))
    whole = np.stack([stacked(row, shape) for row in matrix], axis=-2)
    return list(np.moveaxis(solved(whole, stacked(right, shape)), -1, 0))
