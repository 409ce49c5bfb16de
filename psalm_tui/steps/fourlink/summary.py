"""A four-link mechanism's figures: its solutions at the positions, and its extremes over the working travel."""

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics import scan
from psalm_tui.kinematics.fourlink_motion import SOLUTIONS, FourLinkMotion
from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.fourlink.result import FourLinkSolution, OutputRange, WorkingSummary, WorstAngle


def worst_transmission(motion: FourLinkMotion, low: float, high: float) -> WorstAngle:
    """Between two inputs, in degrees."""
    at, margin = scan.least(motion.margin, low, high)
    return WorstAngle(float(transmission_angle(np.array(max(margin, 0.0)))), at)


def solution_of(deck: Deck, motion: FourLinkMotion, solution: int, inputs: Array) -> FourLinkSolution:
    """Solution 1 or 2 at these inputs, at least one of which closes."""
    output, velocity, acceleration = motion.move(solution, inputs)
    speed, speeding_up = deck.input_rates
    has_speed = deck.has("SPEED")
    first = float(inputs[motion.closes(inputs)][0])
    reach = (0.0, motion.period) if motion.rotates else motion.range_at(first)
    return FourLinkSolution(
        output=output,
        velocity=velocity,
        acceleration=acceleration,
        velocity_at_speed=speed * velocity if has_speed else None,
        acceleration_at_speed=speed**2 * acceleration + speeding_up * velocity if has_speed else None,
        stroke=_output_range(motion, solution, *reach) if reach else None,
    )


def working_summary(motion: FourLinkMotion, inputs: Array, working: WorkingTravel) -> WorkingSummary:
    travel = [working.start, working.end]
    reached = _reached(motion, inputs, working)
    if reached is None:
        return WorkingSummary(travel, None, [], WorstAngle(np.nan, np.nan))
    strokes = [_output_range(motion, solution, *reached) for solution in SOLUTIONS]
    return WorkingSummary(travel, reached, strokes, worst_transmission(motion, *reached))


def _output_range(motion: FourLinkMotion, solution: int, low: float, high: float) -> OutputRange:
    stroke = motion.stroke(solution, low, high)
    return OutputRange(
        stroke.least, stroke.greatest, stroke.least_at, stroke.greatest_at, stroke.turns, stroke.time_ratio
    )


def _reached(motion: FourLinkMotion, inputs: Array, working: WorkingTravel) -> tuple[float, float] | None:
    """The part of the working travel that the linkage can cross, from its first position there if it has one."""
    low, high = working.low, working.high
    if motion.rotates:
        return low, min(high, low + motion.period)
    listed_inside = inputs[motion.closes(inputs) & (inputs >= low) & (inputs <= high)]
    range_starts = [low + (start - low) % 360 for start, _ in motion.ranges]
    for value in (*listed_inside[:1], low, *sorted(range_starts)):
        reach = motion.range_at(float(value))
        if reach and value <= high:
            return reach if working.is_cycle else (max(low, reach[0]), max(min(high, reach[1]), low))
    return None
