"""Keeping a search's batch varied: telling different designs from the same one found twice."""

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.solver.designs import Designs


def different(problem: Problem, designs: Designs, count: int, apart: float) -> Array:
    """The rows of up to so many designs, in their order, each unlike all those before it.

    Two are alike if their points, at three targets and scaled to one size, lie within `apart` of each other.
    """
    linkage, last = problem.mechanism.linkage, len(problem.positions) - 1
    names = dict.fromkeys(
        [*linkage.pins, *(each.names[0] for each in problem.objective.targets if each.kind != "angle")]
    )
    with np.errstate(all="ignore"):
        place = problem.place(designs)
        pivot = place.point(linkage.pivot)
        shapes = np.hstack(
            [np.broadcast_to(place.point(name) - pivot, place.shape)[:, [0, last // 2, last]] for name in names]
        )
        shapes = np.nan_to_num(shapes / np.linalg.norm(shapes, axis=1, keepdims=True))
    left = np.arange(len(designs))
    chosen: list[int] = []
    while left.size and len(chosen) < count:
        chosen.append(left[0])
        left = left[1:][np.linalg.norm(shapes[left[1:]] - shapes[left[0]], axis=1) > apart]
    return np.array(chosen, int)
