"""The forces in the joints that hold given efforts in equilibrium.

With J the Jacobian of the joints' equations and Q the efforts on each link, J^T lambda + Q = 0, and each
multiplier lambda is a joint's force along its equation. The groups are solved from the last placed to the first.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from psalm_tui.dynamics.loads import Effort
from psalm_tui.kinematics import Mechanism, Motion
from psalm_tui.kinematics.equations import jacobian, solved
from psalm_tui.kinematics.joints import Component, Configuration, Joint, equations_of
from psalm_tui.linkage import Linkage
from psalm_tui.linkage.plane import Array, cross

_SINGULAR = 1e-7
_NEGLIGIBLE = 1e-5
_MATRIX_ENTRIES = 2_000_000

_Share = tuple[float, Array]
"""A factor, and an equation's multiplier: (positions, columns), as `_general_solution` gives them."""


class Pair(NamedTuple):
    """A force's components in the machine's axes. Statics may fix one and leave the other open (NaN)."""

    x: Array
    y: Array

    @property
    def size(self) -> Array:
        return np.asarray(np.hypot(self.x, self.y))


class SlideForce(NamedTuple):
    """On a slider from its guide: a force through its point, to the left of the slide's direction, and a couple."""

    normal: Array
    couple: Array


@dataclass(frozen=True)
class Reactions:
    """`pins[point][link]` is the force on that link at that pin. What statics does not fix is NaN."""

    pins: dict[str, dict[str, Pair]]
    slides: list[SlideForce]


def reactions_to(efforts: Sequence[Effort], mechanism: Mechanism, motion: Motion) -> Reactions:
    linkage, count = mechanism.linkage, len(motion.inputs)
    poses = {link.name: motion.pose(link.name) for link in linkage.links}
    unbalanced = {link.name: np.zeros((count, 3)) for link in linkage.links}

    def add(link: str, force: Array, moment: Array) -> None:
        for column, part in enumerate((force.real, force.imag, moment / linkage.size)):
            unbalanced[link][:, column] += part

    for link, place, force, couple in efforts:
        add(link, force, cross(poses[link].turn * place, force) + couple)
    at = Configuration(linkage, mechanism.geometry, poses, motion.inputs)
    # A link at a compound pin has a share of several joints, which may be fixed although the shares are not.
    shares: dict[Component, list[_Share]] = defaultdict(list)
    for links, joints, is_regular in _stages(mechanism):
        rows = equations_of(joints, at)
        right = -np.hstack([unbalanced[link] for link in links])
        matrix = jacobian(rows, links, (count,)).mT
        matrix[:, 2::3] /= linkage.size
        multipliers = solved(matrix, right)[..., None] if is_regular else _general_solution(matrix, right)
        for index, row in enumerate(rows):
            for side, link in enumerate(row.links):
                if link not in links:
                    add(link, *(multipliers[:, index, 0] * part for part in row.gradient(side)))
        first_row = 0
        for joint in joints:
            for component, number, factor in joint.reactions(linkage):
                shares[component].append((factor, multipliers[:, first_row + number]))
            first_row += joint.equation_count
    return _reactions(shares, linkage)


def piece_length(mechanism: Mechanism) -> int:
    """How many positions to solve at once, so that the largest matrices stay small."""
    return max(1, _MATRIX_ENTRIES // max(3 * len(links) for links, _, _ in _stages(mechanism)) ** 2)


def _stages(mechanism: Mechanism) -> Iterator[tuple[tuple[str, ...], tuple[Joint, ...], bool]]:
    """The groups, last first. One that is redundant or passes a change point is solved with all before it."""
    groups, changing = mechanism.plan.groups, [group for group, _ in mechanism.change_points]
    together = max((k + 1 for k, group in enumerate(groups) if group.is_redundant or group in changing), default=0)
    for group in reversed(groups[together:]):
        yield group.links, group.joints, True
    if first := groups[:together]:
        yield sum((group.links for group in first), ()), sum((group.joints for group in first), ()), False


def _general_solution(matrix: Array, right: Array) -> Array:
    """Columns: a solution of matrix x = right (NaN if there is none), then the self-stresses that may be added."""
    usable = np.isfinite(matrix.sum(axis=(1, 2)) + right.sum(axis=1))
    left, strengths, ways = np.linalg.svd(np.where(usable[:, None, None], matrix, np.eye(*matrix.shape[1:])))
    holds = strengths > _SINGULAR
    shares = np.einsum("pij,pi->pj", left, np.where(usable[:, None], right, 0.0))
    solution = np.einsum("pj,pjk->pk", shares * holds / np.maximum(strengths, _SINGULAR), ways[:, : holds.shape[1]])
    unmet = np.abs(shares * ~holds).max(axis=1) > _NEGLIGIBLE * np.abs(shares).max(axis=1)
    solution[unmet | ~usable] = np.nan
    free = ~np.pad(holds, ((0, 0), (0, ways.shape[1] - holds.shape[1])))
    stresses = (ways * free[..., None])[:, free.any(axis=0)]
    return np.concatenate([solution[..., None], stresses.mT], axis=2)


def _reactions(shares: dict[Component, list[_Share]], linkage: Linkage) -> Reactions:
    def total(where: str | int, link: str, name: str) -> Array:
        return _fixed(shares[Component(where, link, name)])

    pins = {
        pin: {link: Pair(total(pin, link, "x"), total(pin, link, "y")) for link in linkage.holders[pin]}
        for pin in linkage.pins
    }
    slides = [
        SlideForce(total(index, slide.slider, "normal"), total(index, slide.slider, "couple"))
        for index, slide in enumerate(linkage.slides)
    ]
    return Reactions(pins, slides)


def _fixed(shares: list[_Share]) -> Array:
    """The sum of these multipliers, or NaN where a self-stress would change it."""
    total = sum(factor * columns[:, 0] for factor, columns in shares)
    if stresses := [np.sign(factor) * columns[:, 1:] for factor, columns in shares if columns.shape[1] > 1]:
        return np.where(np.abs(np.sum(stresses, axis=0)).max(axis=1) > _NEGLIGIBLE, np.nan, total)
    return np.asarray(total)
