"""What a proposed linkage really does with the poses: its true errors, its defects and its transmission angle."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from psalm_tui.design.guidance.chains import kind_of
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.poses import BURMESTER_POSES, CLOSE_ENOUGH, ROUNDING, Poses
from psalm_tui.design.guidance.timing import body_poses, timing_of
from psalm_tui.kinematics import Mechanism, travel_of
from psalm_tui.linkage import Linkage
from psalm_tui.linkage.plane import Array, Quantity, heading
from psalm_tui.synthesis.constraints import Limits, Trial, Violation, lengths_of
from psalm_tui.synthesis.ranking import Merits, Rules

RULES = Rules(exact=CLOSE_ENOUGH, like_lengths=0.2, worthwhile_gain=0.1, driveable_together=True)
"""Few poses have endless exact answers, so only those that look quite different are worth offering."""

_MISS = 0.15
"""A linkage whose root mean square error is beyond this share of the task's size does not do the task."""

_SLACK = 1e-6
_UNREACHED = 1.5
"""A pose is out of reach if it is missed by this many times the greatest error that the dyads promise."""

# The terms of a cost. A cost of 1 is worth a factor of e in the error.
_LEAST_ERROR = 1e-8
_GOOD_TRANSMISSION = 60.0
_LOCKING_COST = 1.5
_NO_FULL_TURN_COST = 0.2
_PROPORTIONS_COST = 0.3
_SHORT_LINK = 0.15
"""As a share of the longest link."""
_DYAD_COST = 1.0
_EXACT_SLIDE_CREDIT = 3.0

_EASY_TURN = 45.0
"""Degrees: a crank that keeps this transmission angle all the way round earns the whole credit for turning."""


@dataclass(frozen=True, eq=False)
class Proposal:
    """A linkage whose first dyad drives, and how it meets the poses. Angles are in degrees."""

    dyads: tuple[Dyad, ...]
    linkage: Linkage
    inputs: Array
    """One for each pose."""
    position_errors: Array
    """Actual less wanted at each pose, as x + iy."""
    angle_errors: Array
    error: float
    """The root mean square of `Poses.distances`, as a share of the task's size."""
    unreached_poses: tuple[int, ...]
    """The indices of those that it could reach only through a dead centre, or by being taken apart."""
    defects: tuple[str, ...]
    transmission: float
    """The worst over the travel that the limits cover."""
    rotates: bool
    whole_turn_transmission: float
    """NaN if the input cannot turn fully."""
    violations: tuple[Violation, ...]
    cost: float

    @property
    def kind(self) -> str:
        return kind_of(self.dyads)

    @property
    def is_usable(self) -> bool:
        return not self.defects and not self.violations

    @cached_property
    def merits(self) -> Merits:
        """Crank and rocker count alike, so that one chain driven from its other side is a twin."""
        parts = [("CRANK" if part == "ROCKER" else part, length) for part, length, _ in lengths_of(self.linkage)]
        lengths = np.array([length for _, length in sorted(parts)])
        return Merits(self.error, self.transmission, lengths, (self.kind, self.defects), self.is_usable)


class Preference(NamedTuple):
    """The order of proposals, the least first."""

    breaks_limits: bool
    has_defects: bool
    cost: float


def preference(proposal: Proposal) -> Preference:
    """The cost is rounded, so that its last digits do not decide between mirror images."""
    return Preference(bool(proposal.violations), bool(proposal.defects), round(proposal.cost, 4))


def cost(error: Quantity, transmission: Quantity, rotates: Quantity, longest: Quantity, shortest: Quantity) -> Quantity:
    """The lower the better. The error and lengths are in the task's sizes, and `rotates` is from 0 to 1.

    The error counts most, by its logarithm. Then come a poor transmission angle (degrees), an input that cannot turn
    fully, and very long or very short links.
    """
    locking = np.maximum(1 - transmission / _GOOD_TRANSMISSION, 0.0) ** 2
    too_long = np.log1p(longest / 2)
    too_short = 2 * np.log(np.maximum(_SHORT_LINK * longest / np.maximum(shortest, ROUNDING), 1.0)).clip(max=2)
    return (
        np.log(np.maximum(error, _LEAST_ERROR))
        + _LOCKING_COST * locking
        + _NO_FULL_TURN_COST * (1 - rotates)
        + _PROPORTIONS_COST * (too_long + too_short)
    )


def turning_credit(whole_turn_transmission: Quantity) -> Quantity:
    """From 0 to 1, for `cost`: turning fully is worth little if the linkage all but locks on the way round."""
    return np.minimum(np.nan_to_num(whole_turn_transmission) / _EASY_TURN, 1.0)


def assessed(
    dyads: tuple[Dyad, ...], linkage: Linkage, guesses: Array, promised: Array, poses: Poses, limits: Limits
) -> Proposal | None:
    """Move the linkage, as it is drawn, through the poses; None if it does not close on the way.

    At the inputs `guesses`, one closure or the other misses the poses by the distances `promised`.
    """
    mechanism = Mechanism(linkage)
    travel = travel_of(mechanism)
    slack = _SLACK * poses.size
    timing = timing_of(mechanism, travel, poses, guesses, promised + slack, limits.sweep)
    if timing is None:
        return None
    points, turns = body_poses(mechanism, timing.inputs)
    distances = poses.distances(points, turns)
    if not np.isfinite(distances).all():
        return None

    error = float(poses.rms(distances)) / poses.size
    is_unreached = (distances > _UNREACHED * np.nanmax(promised) + slack) & (poses.weights > 0)
    has_defect = {
        "branch": is_unreached.any(),
        "order": not timing.is_in_order,
        "miss": error > _MISS and not is_unreached.any(),
    }
    trial = limits.trial(mechanism, timing.inputs)
    transmission = _worst_transmission(trial)
    whole_turn = _worst_transmission(replace(trial, low=0.0, high=mechanism.period)) if travel.rotates else np.nan
    drive, shift = linkage.drive.counted_from(float(timing.inputs[0]))  # a ram's travel starts at the first pose
    assembly = mechanism.linkage.assembly
    return Proposal(
        dyads=dyads,
        linkage=replace(mechanism.linkage, drive=drive, assembly=replace(assembly, input=assembly.input - shift)),
        inputs=timing.inputs - shift,
        position_errors=points - poses.points,
        angle_errors=heading(turns / poses.turns),
        error=error,
        unreached_poses=tuple(np.flatnonzero(is_unreached).tolist()),
        defects=tuple(defect for defect, is_present in has_defect.items() if is_present),
        transmission=transmission,
        rotates=travel.rotates,
        whole_turn_transmission=whole_turn,
        violations=limits.violations(trial),
        cost=_linkage_cost(dyads, linkage, poses, error, transmission, whole_turn),
    )


def _worst_transmission(trial: Trial) -> float:
    """A body on one pivot or slide has no dyad that could lock."""
    return float(np.nan_to_num(trial.transmission)) if trial.angles else 90.0


def _linkage_cost(
    dyads: tuple[Dyad, ...], linkage: Linkage, poses: Poses, error: float, transmission: float, whole_turn: float
) -> float:
    links = [length for part, length, is_offset in lengths_of(linkage) if part != "ARM" and not is_offset]
    longest = max([*links, *(abs(dyad.moving) for dyad in dyads)])
    shortest = min(links, default=longest)
    joints_cost = _DYAD_COST * len(dyads)
    slides = sum(dyad.kind != "RR" for dyad in dyads)
    if slides and error < CLOSE_ENOUGH and poses.distinct <= BURMESTER_POSES:
        # Cranks fit any five poses, but a slide fits them only by design: it is what the designer had in mind.
        error = 0.0
        joints_cost -= _EXACT_SLIDE_CREDIT * slides
    credit = turning_credit(whole_turn)
    return joints_cost + float(cost(error, transmission, credit, longest / poses.size, shortest / poses.size))
