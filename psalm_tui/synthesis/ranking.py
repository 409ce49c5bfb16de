"""The one ranked result: which of the verified designs leads, and which others differ enough to be offered."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from psalm_tui.linkage import Linkage
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.constraints import TRACER, lengths_of

Design = TypeVar("Design")

DRIVEABLE_TRANSMISSION = 30.0
"""Degrees. A linkage whose worst transmission angle is this or more can be driven under load."""

_TOLERATED_ERROR_RATIO = 2.0
_NEGLIGIBLE_ERROR = 1e-3
"""As a share of the task's size."""
_LIKE_ANGLE = 3.0
_LIKE_SIZE = 0.1
"""Transmission angles within these degrees, and sizes within this share, give nothing to choose by."""
_ONE_ERROR = 1e-3
"""Errors that agree to this share belong to one curve, or to its mirror image."""


@dataclass(frozen=True, eq=False)
class Merits:
    """What a designer chooses by. Only designs of one `kind` can be twins.

    `error` is the root mean square, as a share of the task's size, and `transmission` the worst angle in degrees.
    `lengths` come in an order that twins share. Of twins that trace one curve, the least `awkwardness` stays.
    """

    error: float
    transmission: float
    lengths: Array
    kind: object = None
    is_usable: bool = True
    awkwardness: float = 0.0

    @property
    def is_driveable(self) -> bool:
        return is_driveable(self.transmission)

    @property
    def size(self) -> float:
        return float(self.lengths.max(initial=0.0))


@dataclass(frozen=True)
class Rules:
    """How fine a step's distinctions are. Errors below `exact` are all the same.

    Twins have lengths within `like_lengths` of the longest; or like transmission and size, and errors within the
    share `like_errors`, unless that is None. A design that cannot be driven comes second only if its error is less by
    the share `worthwhile_gain`. If `driveable_together`, the driveable designs that are accurate enough come first.
    """

    exact: float = 1e-8
    like_lengths: float = 0.05
    like_errors: float | None = 0.1
    worthwhile_gain: float = 0.0
    driveable_together: bool = False


class Trade(NamedTuple, Generic[Design]):
    """The most accurate design cannot be driven well, and the best one that can is less accurate."""

    accurate: Design
    driveable: Design


@dataclass(frozen=True)
class Ranking(Generic[Design]):
    """Designs that truly differ, the leader first. If there is a `trade`, its two sides are the first two."""

    designs: tuple[Design, ...]
    trade: Trade[Design] | None = None


def ranked(
    designs: Sequence[Design], merits_of: Callable[[Design], Merits], rules: Rules, prefer_driveable: bool = False
) -> Ranking[Design]:
    """`designs` are verified, and best first by the step's own measure. Twins and mirror copies are dropped.

    With `prefer_driveable`, for a deck that sets no TRANSMISSION, a design that can be driven leads unless it gives
    up too much accuracy.
    """
    by_merits = {merits_of(design): design for design in designs}
    order = _without_twins(list(by_merits), rules, prefer_driveable)
    trade = None
    if prefer_driveable:
        order, trade = _driveable_first(order, rules)
        # A design that cannot be driven was kept beside its driveable twin only in case it was a side of the trade.
        driveable = [each for each in order if each.is_driveable]
        order = [
            each
            for each in order
            if each.is_driveable or each in (trade or ()) or not any(are_twins(each, twin, rules) for twin in driveable)
        ]
    sides = Trade(by_merits[trade.accurate], by_merits[trade.driveable]) if trade else None
    return Ranking(tuple(by_merits[each] for each in order), sides)


def is_driveable(transmission: float) -> bool:
    """Judged as the angle is printed."""
    return round(transmission, 2) >= DRIVEABLE_TRANSMISSION


def accuracy_leads(driveable_error: float, least_error: float, task_size: float) -> bool:
    """Whether the best driveable design gives up too much accuracy to lead. All three are in one unit."""
    return driveable_error > max(_TOLERATED_ERROR_RATIO * least_error, _NEGLIGIBLE_ERROR * task_size)


def _driveable_first(order: list[Merits], rules: Rules) -> tuple[list[Merits], Trade[Merits] | None]:
    usable = [each for each in order if each.is_usable]
    driveable = [each for each in usable if each.is_driveable]
    if not driveable:
        return order, None
    accurate = min(usable, key=lambda each: max(each.error, rules.exact))
    close = [each for each in driveable if not accuracy_leads(each.error, accurate.error, task_size=1.0)]
    trade = None
    if not close:
        trade = Trade(accurate, min(driveable, key=lambda each: each.error))
        leaders = [trade.accurate, trade.driveable]
    elif not accurate.is_driveable and max(accurate.error / (1 - rules.worthwhile_gain), rules.exact) < close[0].error:
        trade = Trade(accurate, close[0])
        leaders = [trade.driveable, trade.accurate]
    else:
        leaders = close[:1]
    followers = close if rules.driveable_together else []
    return list(dict.fromkeys([*leaders, *followers, *order])), trade


def _without_twins(order: list[Merits], rules: Rules, prefer_driveable: bool) -> list[Merits]:
    """Both sides of a trade must stay, however alike they are."""
    kept: list[Merits] = []
    for each in order:
        rivals = [other for other in kept if not prefer_driveable or other.is_driveable == each.is_driveable]
        twin = next((other for other in rivals if are_twins(each, other, rules)), None)
        if twin is None:
            kept.append(each)
        elif _have_one_error(each, twin, rules) and each.awkwardness < twin.awkwardness:
            kept[kept.index(twin)] = each
    return kept


def are_twins(first: Merits, second: Merits, rules: Rules) -> bool:
    """Whether two designs look alike, or offer the same in every figure that a designer would choose by.

    Looks are judged by lengths alone, so a mirror copy is a twin wherever its pivots lie.
    """
    if (first.kind, first.is_usable) != (second.kind, second.is_usable):
        return False
    if len(first.lengths) == len(second.lengths) and are_alike(first.lengths, second.lengths, rules.like_lengths):
        return True
    if not abs(first.transmission - second.transmission) < _LIKE_ANGLE:
        return False
    if _have_one_error(first, second, rules):
        return True
    if rules.like_errors is None:
        return False
    like_errors = math.isclose(first.error, second.error, rel_tol=rules.like_errors, abs_tol=rules.exact)
    return like_errors and math.isclose(first.size, second.size, rel_tol=_LIKE_SIZE)


def _have_one_error(first: Merits, second: Merits, rules: Rules) -> bool:
    """Exact linkages have no error to compare: they share the targets, but not the curve between them."""
    return first.error > rules.exact and abs(first.error - second.error) < _ONE_ERROR * first.error


def are_alike(lengths: Array, others: Array, share: float) -> Array:
    """Whether no length differs by more than this share of the longest. Lengths lie along the last axis."""
    longest = np.maximum(lengths, others).max(axis=-1, initial=0.0)
    return np.asarray(np.abs(lengths - others).max(axis=-1, initial=0.0) <= share * longest)


def proportions(linkage: Linkage, outputs: tuple[str, ...] = (TRACER,)) -> Array:
    """A linkage's lengths, for `Merits`."""
    return np.array([length for _, length, _ in lengths_of(linkage, outputs)])
