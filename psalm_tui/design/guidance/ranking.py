"""Which design leads, and which others differ from it enough to be offered."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from psalm_tui.design.guidance.assessment import Design
from psalm_tui.design.guidance.limits import lengths_of
from psalm_tui.design.guidance.poses import CLOSE_ENOUGH
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.ranking import accuracy_leads

_VISIBLE = 0.2
"""Two linkages look alike if no length differs by this share of the longest."""

_SAME_ANGLE = 3.0
_SAME_SHARE = 0.1
"""Transmission angles within these degrees, and sizes or errors within this share, give nothing to choose by."""


class Trade(NamedTuple):
    """The most accurate design cannot be driven well, and the best one that can is less accurate."""

    accurate: Design
    driveable: Design


def ranked(designs: Iterable[Design | None]) -> list[Design]:
    return sorted(filter(None, designs), key=lambda design: design.rank)


def driveable_first(designs: Sequence[Design], size: float) -> tuple[list[Design], Trade | None]:
    """Ranked designs with the driveable ones first, unless they give up too much accuracy. A trade's two lead."""
    usable = [design for design in designs if design.is_usable]
    driveable = [design for design in usable if design.is_driveable]
    if not driveable:
        return list(designs), None
    accurate = min(usable, key=lambda design: max(design.error, CLOSE_ENOUGH * size))
    close = [design for design in driveable if not accuracy_leads(design.error, accurate.error, size)]
    trade = None
    if not close:
        trade = Trade(accurate, min(driveable, key=lambda design: design.error))
        leaders = [trade.accurate, trade.driveable]
    elif not accurate.is_driveable and _is_more_accurate(accurate, close[0], size):
        trade = Trade(accurate, close[0])
        leaders = [trade.driveable, trade.accurate]
    else:
        leaders = close
    return list(dict.fromkeys([*leaders, *close, *designs])), trade


def _is_more_accurate(design: Design, other: Design, size: float) -> bool:
    return design.error < (1 - _SAME_SHARE) * other.error and other.error > CLOSE_ENOUGH * size


def without_twins(designs: Sequence[Design], trade: Trade | None) -> list[Design]:
    """The first of each set of designs that look alike. Both sides of a trade stay, however alike."""
    kept: list[Design] = []
    for design in designs:
        if design in (trade or ()) or not any(are_twins(design, other) for other in kept):
            kept.append(design)
    return kept


def are_twins(design: Design, other: Design) -> bool:
    """Whether two designs look alike, or offer the same in every figure that a designer would choose by.

    Looks are judged by lengths alone, so a mirror image is a twin, as is the same chain driven from its other side.
    """
    if (design.kind, design.defects, design.is_usable) != (other.kind, other.defects, other.is_usable):
        return False
    if _perform_alike(design, other):
        return True
    first, second = _proportions(design), _proportions(other)
    return len(first) == len(second) and bool(are_alike(first, second))


def _perform_alike(design: Design, other: Design) -> bool:
    size = design.linkage.size
    return (
        abs(design.transmission - other.transmission) < _SAME_ANGLE
        and math.isclose(size, other.linkage.size, rel_tol=_SAME_SHARE)
        and math.isclose(design.error, other.error, rel_tol=_SAME_SHARE, abs_tol=CLOSE_ENOUGH * size)
    )


def _proportions(design: Design) -> Array:
    parts = [("CRANK" if part == "ROCKER" else part, length) for part, length, _ in lengths_of(design.linkage)]
    return np.array([length for _, length in sorted(parts)])


def are_alike(lengths: Array, others: Array, share: float = _VISIBLE) -> Array:
    """For linkages' lengths along the last axis."""
    longest = np.maximum(lengths, others).max(axis=-1, initial=0.0)
    return np.asarray(np.abs(lengths - others).max(axis=-1, initial=0.0) <= share * longest)
