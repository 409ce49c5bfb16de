"""Joining dyads into a linkage, and choosing the side that drives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from psalm_tui.design.guidance.assessment import Proposal, assessed, preference
from psalm_tui.design.guidance.chains import POINTER_SHARE, POINTS, chain, inputs_at, nearest_poses, transmission_sines
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.fits import slider_at
from psalm_tui.design.guidance.gamma import GammaField
from psalm_tui.design.guidance.poses import Poses
from psalm_tui.design.guidance.timing import body_poses
from psalm_tui.kinematics import Mechanism
from psalm_tui.linkage import LinkageError
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.constraints import Limits, Sweep

_LOCKED_SINE = 1e-6
_CLEAR_SINE = 1e-3
"""A linkage is drawn in a pose whose transmission angle has at least this sine, so that its closure is plain."""

_NEARLY_LOCKED = 10.0
"""A transmission angle, in degrees."""

_SWEEP_ROUNDING = 1e-3
"""Degrees."""


def driven_by_first(dyads: Sequence[Dyad], poses: Poses, limits: Limits) -> Proposal | None:
    """The linkage of these dyads; None if it cannot be built."""
    return _linkage(tuple(dyads), *nearest_poses(dyads, poses, poses.size), poses, limits)


def driven_by_either(dyads: Sequence[Dyad], poses: Poses, limits: Limits) -> Proposal | None:
    """The linkage of two dyads, driven from its better side; None if it cannot be built."""
    points, turns = nearest_poses(dyads, poses, poses.size)
    # The shorter link is the likelier crank, and a good crank makes trying the other side needless.
    shorter, longer = sorted(
        dyads, key=lambda dyad: round(dyad.length / poses.size, 6) if dyad.kind == "RR" else np.inf
    )
    first = _linkage((shorter, longer), points, turns, poses, limits)
    if first and first.is_usable and _suits_a_motor(first):
        return first
    second = _linkage((longer, shorter), points, turns, poses, limits)
    return min(filter(None, (first, second)), key=_driver_preference, default=None)


def redimensioned(
    dyads: Sequence[Dyad], mechanism: Mechanism, inputs: Array, poses: Poses, limits: Limits
) -> Proposal | None:
    """The linkage of these dyads, once a search has changed it into `mechanism`, which meets the poses at `inputs`."""
    actual = Poses(*body_poses(mechanism, inputs), np.full(len(poses), 1 / len(poses)))
    place = mechanism.place(inputs[:1])
    field = GammaField(poses)

    def at(point: str) -> complex:
        return complex(np.ravel(place.point(point))[0])

    def changed(dyad: Dyad, pivot: str, pin: str) -> Dyad:
        if dyad.kind == "RP":
            return slider_at(actual.inverse, at(pivot) - actual.middle).inverted(actual)
        moving = complex((at(pivot if dyad.kind == "PP" else pin) - actual.points[0]) / actual.turns[0])
        if dyad.kind == "RR":
            return Dyad("RR", moving, at(pivot), abs(at(pin) - at(pivot)))
        return slider_at(actual, moving) if dyad.kind == "PR" else replace(dyad, moving=moving)

    found = (changed(dyad, *names) for dyad, names in zip(dyads, POINTS, strict=False))
    rated = tuple(dyad if dyad.kind == "PP" else field.rated(dyad) for dyad in found)
    if mechanism.period:  # or two poses might be met the other way round
        limits = limits.replacing(Sweep(max(limits.sweep, float(np.ptp(inputs)) - _SWEEP_ROUNDING)))
    return assessed(rated, mechanism.linkage, inputs, poses.distances(actual.points, actual.turns), poses, limits)


def _suits_a_motor(proposal: Proposal) -> bool:
    return proposal.rotates and proposal.transmission > _NEARLY_LOCKED


def _driver_preference(proposal: Proposal) -> tuple[bool, bool, bool, float]:
    breaks_limits, has_defects, cost = preference(proposal)
    return breaks_limits, has_defects, not _suits_a_motor(proposal), cost


def _linkage(dyads: tuple[Dyad, ...], points: Array, turns: Array, poses: Poses, limits: Limits) -> Proposal | None:
    """`points` and `turns` are the nearest poses that the dyads allow."""
    sines = np.nan_to_num(np.abs(transmission_sines(dyads[0], dyads[1], points, turns)))
    if sines.max() < _LOCKED_SINE:
        return None
    drawn = int(np.argmax(sines >= min(_CLEAR_SINE, sines.max())))
    try:
        linkage = chain(dyads, points[drawn], turns[drawn], POINTER_SHARE * poses.size)
        inputs = inputs_at(dyads[0], points, turns, drawn)
        return assessed(dyads, linkage, inputs, poses.distances(points, turns), poses, limits)
    except LinkageError:
        return None
