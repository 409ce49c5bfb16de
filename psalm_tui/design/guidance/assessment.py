"""What a linkage really does with the poses: its true errors, its defects and its transmission angle."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.design.guidance.chains import BODY, chain, inputs_at, kind_of, transmission_sines, nearest_poses
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.limits import TRACER, Breach, Limits, least_transmission, lengths_of
from psalm_tui.design.guidance.poses import CLOSE_ENOUGH, Poses
from psalm_tui.kinematics import Mechanism, travel_of
from psalm_tui.linkage import Linkage, LinkageError
from psalm_tui.linkage.plane import Array, Quantity, heading
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION

POINTER_SHARE = 0.25
FAR_OFF = 0.15
"""A linkage whose root mean square error is beyond this share of the task's size does not do the task."""

_EASY_TURN = 45.0
"""Degrees: a crank that keeps this transmission angle all the way round earns the whole credit for turning."""


@dataclass(frozen=True, eq=False)
class Design:
    """A linkage whose first dyad drives, and the pose that it takes at each input.

    `strays` are the poses that it could reach only through a dead centre or by being taken apart. `error` is the
    root mean square of `Poses.distances`. `transmission` is the worst over the travel, in degrees, and `whole_turn`
    the worst over a whole turn of the input: NaN if it cannot make one.
    """

    dyads: tuple[Dyad, ...]
    linkage: Linkage
    inputs: Array
    position_errors: Array
    angle_errors: Array
    error: float
    unreached_poses: tuple[int, ...]
    defects: tuple[str, ...]
    transmission: float
    rotates: bool
    whole_turn_transmission: float
    breaches: tuple[Breach, ...]
    cost: float

    @property
    def kind(self) -> str:
        return kind_of(self.dyads)

    @property
    def is_usable(self) -> bool:
        return not self.defects and not self.breaches

    @property
    def is_driveable(self) -> bool:
        return round(self.transmission, 3) >= DRIVEABLE_TRANSMISSION

    @property
    def rank(self) -> tuple[bool, bool, float]:
        return bool(self.breaches), bool(self.defects), round(self.cost, 4)


def cost(error: Quantity, transmission: Quantity, rotates: Quantity, longest: Quantity, shortest: Quantity) -> Quantity:
    """What ranks linkages; lengths are in the task's sizes. The error counts most, by its logarithm.

    Then come a poor transmission angle, an input that cannot turn fully, and very long or very short links.
    """
    stiffness = np.maximum(1 - transmission / 60, 0.0) ** 2
    bulk = np.log1p(longest / 2) + 2 * np.maximum(np.log(0.15 * longest / np.maximum(shortest, 1e-9)), 0.0).clip(max=2)
    return np.log(np.maximum(error, 1e-8)) + 1.5 * stiffness + 0.2 * (1 - rotates) + 0.3 * bulk


def turning_credit(whole_turn: Quantity) -> Quantity:
    """From 0 to 1, for `cost`: turning fully is worth little if the linkage all but locks on the way round."""
    return np.minimum(np.nan_to_num(whole_turn) / _EASY_TURN, 1.0)


def paired(dyads: Sequence[Dyad], poses: Poses, limits: Limits, either: bool = True) -> Design | None:
    """The linkage of these dyads, driven from its better side if `either` may drive; None if it cannot be built."""
    with np.errstate(all="ignore"):
        points, turns = nearest_poses(dyads, poses, poses.size)
        # The shorter link is the likelier crank, and a good crank makes trying the other side needless.
        first = (
            sorted(dyads, key=lambda dyad: round(np.nan_to_num(dyad.length / poses.size, nan=1e9), 6))
            if either
            else dyads
        )
        designs: list[Design] = []
        for side in (tuple(first), tuple(first[::-1]))[: 1 + either]:
            if not designs or any(_preference(designs[0])[:3]):
                designs += filter(None, [_driven(side, points, turns, poses, limits)])
    return min(designs, key=_preference, default=None)


def _preference(design: Design) -> tuple[bool, bool, bool, float]:
    """A crank that a motor can turn is the natural driver, unless it comes near to locking."""
    breaks_limits, has_defect, price = design.rank
    return breaks_limits, has_defect, not (design.rotates and design.transmission > 10), price


def _driven(dyads: tuple[Dyad, ...], points: Array, turns: Array, poses: Poses, limits: Limits) -> Design | None:
    clearances = np.nan_to_num(np.abs(transmission_sines(dyads[0], dyads[1], points, turns)))
    if clearances.max() < 1e-6:
        return None
    drawn = int(np.argmax(clearances >= min(1e-3, clearances.max())))
    try:
        linkage = chain(dyads, points[drawn], turns[drawn], POINTER_SHARE * poses.size)
        inputs = inputs_at(dyads[0], points, turns, drawn)
        return assessed(dyads, linkage, inputs, poses.distances(points, turns), poses, limits)
    except LinkageError:
        return None


def assessed(
    dyads: tuple[Dyad, ...], linkage: Linkage, inputs: Array, hoped: Array, poses: Poses, limits: Limits
) -> Design | None:
    """Move the linkage, as it is drawn, to inputs at which either closure would miss the poses by `hoped`."""
    mechanism = Mechanism(linkage)
    travel = travel_of(mechanism)
    if (reach := travel.range_at(linkage.assembly.input)) is None:
        return None
    if mechanism.period:
        inputs = reach[0] + (inputs - reach[0] + 1e-6) % 360 - 1e-6
    else:  # a ram that meets no gap can go on for ever
        low, high = mechanism.extent
        reach = (
            min(low, np.nanmin(inputs)) if reach[0] == low else reach[0],
            max(high, np.nanmax(inputs)) if reach[1] == high else reach[1],
        )
    slack = 1e-6 * poses.size
    is_met = poses.distances(*_reached(mechanism, inputs)) <= hoped + slack
    if not (is_met := is_met & (inputs >= reach[0] - 1e-5) & (inputs <= reach[1] + 1e-5)).all():
        inputs = np.where(is_met, inputs, _nearest_inputs(mechanism, poses, *reach))
    inputs, is_ordered = _ordered(inputs, mechanism.period if travel.rotates else 0.0)
    if mechanism.period:
        inputs = _within_a_turn(inputs, mechanism.period, travel.rotates)
    points, turns = _reached(mechanism, inputs)
    if not np.isfinite(distances := poses.distances(points, turns)).all():
        return None
    is_stray = (distances > 1.5 * np.nanmax(hoped) + slack) & (poses.weights > 0)
    error = float(poses.rms(distances))
    is_far = error > FAR_OFF * poses.size and not is_stray.any()
    flags = {"branch": is_stray.any(), "order": not is_ordered, "miss": is_far}
    defects = tuple(defect for defect, is_present in flags.items() if is_present)
    whole_turn = least_transmission(mechanism, 0.0, mechanism.period) if travel.rotates else np.nan
    transmission = least_transmission(mechanism, *limits.travel(mechanism, inputs))
    lengths = [
        length / poses.size for part, length, is_offset in lengths_of(linkage) if part != "ARM" and not is_offset
    ]
    longest = max([*lengths, *(abs(dyad.moving) / poses.size for dyad in dyads)])
    # Cranks fit any five poses, but a slide fits them only by design: it is what the designer had in mind.
    slides = sum(dyad.kind != "RR" for dyad in dyads) * (error < CLOSE_ENOUGH * poses.size and poses.distinct <= 5)
    share = 0.0 if slides else error / poses.size
    price = cost(share, transmission, turning_credit(whole_turn), longest, min(lengths, default=longest))
    return Design(
        dyads=dyads,
        linkage=_from_first_input(mechanism.linkage, float(inputs[0])),
        inputs=inputs - linkage.drive.counted_from(inputs[0])[1],
        position_errors=points - poses.points,
        angle_errors=heading(turns / poses.turns),
        error=error,
        unreached_poses=tuple(map(int, np.flatnonzero(is_stray))),
        defects=defects,
        transmission=transmission,
        rotates=travel.rotates,
        whole_turn_transmission=whole_turn,
        breaches=tuple(limits.breaches(mechanism, inputs, travel.rotates, transmission)),
        cost=float(price) - 3.0 * slides + len(dyads),
    )


def _within_a_turn(inputs: Array, period: float, rotates: bool) -> Array:
    """The same inputs, starting within half a turn of 0; or from 0 up, for a crank that then stays within one turn."""
    from_zero = inputs - period * np.floor(inputs[0] / period + 1e-9)
    if rotates and from_zero.max() <= period + 1e-6:
        return np.asarray(from_zero)
    return np.asarray(inputs - period * np.floor(inputs[0] / period + 0.5 + 1e-9))


def _reached(mechanism: Mechanism, inputs: Array) -> tuple[Array, Array]:
    place = mechanism.place(inputs.ravel())
    points, turns = (np.where(place.closes, each, np.nan) for each in (place.at(BODY, TRACER), place.turn(BODY)))
    return points.reshape(inputs.shape), turns.reshape(inputs.shape)


def _nearest_inputs(mechanism: Mechanism, poses: Poses, low: float, high: float) -> Array:
    """For each pose, the input between two limits at which the linkage comes nearest to it."""
    low, high = low + 1e-6 * (high - low), high - 1e-6 * (high - low)
    trials, step = np.linspace(low, high, 241)[:, None], (high - low) / 240
    for _ in range(7):
        distances = np.nan_to_num(poses.distances(*_reached(mechanism, trials)), nan=np.inf)
        best = np.take_along_axis(np.broadcast_to(trials, distances.shape), distances.argmin(axis=0)[None], 0)[0]
        trials, step = np.clip(best + step * np.linspace(-1, 1, 17)[:, None], low, high), step / 8
    return np.asarray(best)


def _ordered(inputs: Array, period: float) -> tuple[Array, bool]:
    """The inputs as they are met going one way, within one turn if the input turns; and whether that can be."""
    steps = np.diff(inputs)
    for way in (1, -1):
        onward = (way * steps + 1e-6) % period - 1e-6 if period else way * steps
        if np.all(onward >= -1e-6) and onward.sum() <= (period or np.inf) + 1e-4:
            return inputs[0] + way * np.concatenate([[0.0], np.cumsum(onward)]), True
    return (np.unwrap(inputs, period=period) if period else inputs), False


def _from_first_input(linkage: Linkage, first: float) -> Linkage:
    """A ram's travel is counted from the first pose."""
    drive, shift = linkage.drive.counted_from(first)
    return replace(linkage, drive=drive, assembly=replace(linkage.assembly, input=linkage.assembly.input - shift))
