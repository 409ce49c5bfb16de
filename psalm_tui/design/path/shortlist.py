"""Which of the linkages found are shown, and in what order."""

from collections.abc import Sequence

import numpy as np

from psalm_tui.design.path.results import EXACT, PathDesign
from psalm_tui.synthesis.constraints import lengths_of
from psalm_tui.synthesis.ranking import accuracy_leads

_SAME_ERROR = 1e-3
"""Errors that agree to this share belong to one curve, or to its mirror image."""
_LIKE_LENGTHS = 0.1
"""As a share of the longest link."""
_LIKE_TRANSMISSION = 3.0
"""Degrees."""


def usable(designs: Sequence[PathDesign]) -> list[PathDesign]:
    """Those that keep to every limit, best first. One that makes a detour is a last resort."""
    ranked = sorted(designs, key=lambda design: design.rank)
    return [design for design in ranked if design.is_sound] or [design for design in ranked if not design.violations]


def shortlist(ranked: Sequence[PathDesign], most: int, prefers_driveable: bool) -> tuple[PathDesign, ...]:
    """So many visibly different designs, with the best of every kind and the farthest from locking among them."""
    designs = _without_twins(ranked)
    leaders = _leaders(designs) if prefers_driveable else designs[:1]
    others = [design for design in designs if not any(design is leader for leader in leaders)]
    kinds = [design.kind for design in (*leaders, *others)]
    best_angle = max((design.candidate.transmission for design in designs), default=0.0)

    def claim(row: int) -> tuple[bool, bool]:
        design = others[row]
        stands_out = kinds.index(design.kind) == len(leaders) + row or design.candidate.transmission == best_angle
        return not stands_out, prefers_driveable and not design.is_driveable

    rows = sorted(range(len(others)), key=claim)[: max(most - len(leaders), 0)]
    return (*leaders, *(others[row] for row in sorted(rows)))


def _leaders(ranked: Sequence[PathDesign]) -> list[PathDesign]:
    """The best design that can be driven and the most accurate one, in the order in which they are offered."""
    driveable = next((design for design in ranked if design.is_driveable), None)
    if driveable is None:
        return list(ranked[:1])
    accurate = ranked[0]
    if driveable is accurate or driveable.error < EXACT:
        return [driveable]
    if accuracy_leads(driveable.error, accurate.error, task_size=1.0):
        return [accurate, driveable]
    return [driveable, accurate]


def _without_twins(ranked: Sequence[PathDesign]) -> list[PathDesign]:
    """Of the linkages that trace one curve, the best proportioned stands for them all."""
    kept: list[PathDesign] = []
    for design in ranked:
        row = next((row for row, other in enumerate(kept) if _are_twins(design, other)), None)
        if row is None:
            kept.append(design)
        elif _have_one_error(design, kept[row]) and design.awkwardness < kept[row].awkwardness:
            kept[row] = design
    return kept


def _are_twins(first: PathDesign, second: PathDesign) -> bool:
    """A mirror copy has the same lengths, and a Roberts cognate the same curve, wherever their pivots lie."""
    if first.kind != second.kind or first.is_driveable != second.is_driveable:
        return False
    own, other = (np.array([each[1] for each in lengths_of(design.candidate.linkage)]) for design in (first, second))
    tolerance = _LIKE_LENGTHS * max(own.max(), other.max())
    if np.abs(own - other).max() < tolerance / 2:
        return True
    transmits_alike = abs(first.candidate.transmission - second.candidate.transmission) < _LIKE_TRANSMISSION
    return transmits_alike and (_have_one_error(first, second) or abs(own.max() - other.max()) < tolerance)


def _have_one_error(first: PathDesign, second: PathDesign) -> bool:
    """Exact linkages have no error to compare: they share the targets, but not the curve between them."""
    return first.error > EXACT and abs(first.error - second.error) < _SAME_ERROR * first.error
