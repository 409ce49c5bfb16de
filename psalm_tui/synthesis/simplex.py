"""PSALM's own search: Oldham's section 6.4.

Nelder and Mead's simplex, with Box's random start and his way back from an infeasible point, and Parkinson and
Hutchinson's unlimited expansion and translation. Every vertex is feasible. SciPy's simplex has none of these.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from psalm_tui.linkage.plane import Array

_RETREATS = 12
_TRIES_AT_A_START = 300


class Vertex(NamedTuple):
    objective: float
    values: Array


Judge = Callable[[Array], Vertex | None]
"""Scores a set of values, mending them first if they break a constraint. None if they cannot be mended."""


@dataclass(frozen=True)
class Coefficients:
    """Equations 6.18 to 6.23, and the small constant of the convergence test, 6.24 (0 turns the test off)."""

    reflection: float = 2.0
    expansion: float = 2.0
    contraction: float = 0.5
    shrinkage: float = 0.5
    translation: float = 0.1
    tolerance: float = 1e-6


def power_residues(seed: int) -> Iterator[float]:
    """Random numbers between 0 and 1 by the power residue method, with Park and Miller's constants."""
    modulus = 2**31 - 1
    residue = pow(48271, 1000 * seed + 7919, modulus)
    while True:
        residue = residue * 48271 % modulus
        yield residue / modulus


def first_simplex(judge: Judge, given: Sequence[Array], bounds: Array, seed: int, count: int = 0) -> list[Vertex]:
    """The given vertices, then random ones within the bounds (equation 6.16). Empty if none is feasible.

    There are n + 1 for n unknowns, or `count` if that is more: Box's complex, which a bound flattens less easily.
    """
    random = power_residues(seed)
    lower, upper = bounds
    count = max(count, len(lower) + 1)
    vertices = [vertex for values in given[:count] if (vertex := judge(values))]
    for _ in range(_TRIES_AT_A_START + count - 1):
        if len(vertices) == count:
            break
        values = lower + np.array([next(random) for _ in lower]) * (upper - lower)
        vertex = _feasible(judge, values, min(vertices, key=_objective).values) if vertices else judge(values)
        # Mending can bring different draws to one point, which would leave the simplex without a dimension.
        if vertex and not any(np.allclose(vertex.values, each.values, rtol=1e-7, atol=0) for each in vertices):
            vertices.append(vertex)
    return vertices + vertices[:1] * (count - len(vertices))


def iterate(judge: Judge, vertices: list[Vertex], coefficients: Coefficients) -> str:
    """Replace the worst vertex, and leave the simplex sorted best first. Gives the operation's name."""
    vertices.sort(key=_objective)
    operation = _replace_worst(judge, vertices, coefficients)
    vertices.sort(key=_objective)
    return operation


def has_converged(vertices: Sequence[Vertex], tolerance: float) -> bool:
    """Section 6.4.4 (iii): the objectives agree, and so does each variable unless it is nearly zero."""
    best, worst = vertices[0], vertices[-1]
    if not tolerance or worst.objective - best.objective > tolerance * best.objective:
        return False
    size = np.abs(best.values)
    return bool(np.all((np.abs(worst.values - best.values) <= tolerance * size) | (size <= tolerance)))


def _objective(vertex: Vertex) -> float:
    return vertex.objective


def _feasible(judge: Judge, values: Array, refuge: Array | Callable[[], Array]) -> Vertex | None:
    """The values, moved half way to a feasible refuge as often as it takes."""
    for _ in range(_RETREATS):
        if vertex := judge(values):
            return vertex
        refuge = refuge() if callable(refuge) else refuge
        values = (values + refuge) / 2
    return None


def _replace_worst(judge: Judge, vertices: list[Vertex], by: Coefficients) -> str:
    best, worst = vertices[0], vertices[-1]
    centroid = np.mean([vertex.values for vertex in vertices[:-1]], axis=0)

    def refuge() -> Array:
        return centroid if judge(centroid) else best.values

    reflected = _feasible(judge, by.reflection * centroid + (1 - by.reflection) * worst.values, refuge) or worst
    if reflected.objective < best.objective:
        lowest = reflected
        while further := judge(centroid + by.expansion * (lowest.values - centroid)):
            if not further.objective < lowest.objective:
                break
            lowest = further
        vertices[-1] = lowest
        if lowest is reflected:
            return "reflection"
        if lowest.objective >= by.translation * best.objective:
            return "expansion"
        # Moving the whole simplex keeps it from growing long and thin.
        shift = lowest.values - reflected.values
        vertices[:-1] = [_feasible(judge, each.values + shift, lowest.values) or each for each in vertices[:-1]]
        return "translation"
    if reflected.objective < vertices[-2].objective:
        vertices[-1] = reflected
        return "reflection"
    outer = min(worst, reflected, key=_objective)
    contracted = _feasible(judge, centroid + by.contraction * (outer.values - centroid), refuge)
    if contracted and contracted.objective < worst.objective:
        vertices[-1] = contracted
        return "contraction"
    vertices[1:] = [
        _feasible(judge, best.values + by.shrinkage * (each.values - best.values), best.values) or best
        for each in vertices[1:]
    ]
    return "shrinkage"
