"""What FOURLINK says of a linkage: its summary, warnings, plots and tables."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics import Course, scan
from psalm_tui.kinematics.fourlink import MEANINGS, SPHERICAL
from psalm_tui.kinematics.fourlink_motion import SOLUTIONS, FourLinkMotion
from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.kinematics.strokes import Stroke
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage import listed
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Plot, Series, Table, degrees, figure
from psalm_tui.steps.planar.curves import without_spikes
from psalm_tui.steps.planar.transmission import is_poor, poor_transmission_warning, turns_fully_text

_ROUNDING = 1e-6
"""Degrees of input."""
_CROSSING = 1e-3
"""Degrees of input to which a change point is known."""


def travel_text(motion: FourLinkMotion) -> str:
    """The inputs over which the linkage could move."""
    if motion.rotates:
        repeats = "; the motion repeats every 2 turns" if motion.period > 360 else ""
        return turns_fully_text(_worst_transmission(motion, 0.0, 360.0)[1]) + repeats
    spans = (f"{degrees(low)} to {degrees(high)} deg ({degrees(high - low)} deg)" for low, high in motion.ranges)
    return "limited: " + "; or, reassembled, ".join(spans)


def _in_turn(value: float) -> str:
    return f"{degrees(round(value, 2) % 360)} deg"


def _worst_transmission(motion: FourLinkMotion, low: float, high: float) -> tuple[float, float]:
    """The input at which the transmission angle is worst between two inputs, and the angle."""
    where, margin = scan.least(motion.margin, low, high)
    return where, float(transmission_angle(np.array(max(margin, 0.0))))


def _stroke_data(stroke: Stroke) -> dict[str, Any]:
    return {key: value for key, value in vars(stroke).items() if key not in ("link", "slide")}


class FourLinkReport:
    """The summary covers the `reached` part of the `working` travel: None if the linkage closes nowhere in it.

    `strokes` are over all that the linkage could do: a full turn, or the range of the first input that closes.
    """

    def __init__(self, deck: Deck, motion: FourLinkMotion, inputs: Array, working: WorkingTravel) -> None:
        self.deck, self.motion, self.inputs = deck, motion, inputs
        self.courses = {solution: motion.move(solution, inputs) for solution in SOLUTIONS}
        self.closes = motion.closes(inputs)
        self.first = float(inputs[self.closes][0])
        reach = (0.0, motion.period) if motion.rotates else motion.range_at(self.first)
        self.strokes = {solution: motion.stroke(solution, *reach) for solution in SOLUTIONS if reach}
        self.transmission = np.where(self.closes, transmission_angle(motion.margin(inputs)), np.nan)
        self.length = deck.units.label("length")
        self.unit, self.rate_unit = (self.length, self.length) if motion.linkage.slides else ("deg", "rad")
        self.working = working
        self.reached = self._reached()
        self.working_strokes = {each: motion.stroke(each, *self.reached) for each in SOLUTIONS if self.reached}
        self.worst_at, self.worst = _worst_transmission(motion, *self.reached) if self.reached else (np.nan, np.nan)

    def _reached(self) -> tuple[float, float] | None:
        motion, low, high = self.motion, self.working.low, self.working.high
        if motion.rotates:
            return low, min(high, low + motion.period)
        listed_inside = self.inputs[self.closes & (self.inputs >= low) & (self.inputs <= high)]
        range_starts = [low + (start - low) % 360 for start, _ in motion.ranges]
        for value in (*listed_inside[:1], low, *sorted(range_starts)):
            if value <= high and (reach := motion.range_at(float(value))):
                return reach if self.working.is_cycle else (max(low, reach[0]), max(min(high, reach[1]), low))
        return None

    @property
    def _is_whole_turn(self) -> bool:
        return self.motion.rotates and self.working.is_cycle

    @property
    def _is_cut_short(self) -> bool:
        """Whether the linkage locks, or does not close, somewhere in the working travel."""
        if self.reached is None:
            return True
        shortfall = (self.working.high - self.working.low) - (self.reached[1] - self.reached[0])
        return not self.motion.rotates and shortfall > _ROUNDING

    def _covered(self) -> str:
        if self._is_whole_turn:
            return "the whole turn"
        low, high = self.reached or (self.working.low, self.working.high)
        return f"inputs {degrees(low)} to {degrees(high)} deg"

    def timed(self, course: Course) -> dict[str, Array]:
        """The rates in time, if the deck gives a SPEED."""
        speed, acceleration = self.deck.input_rates
        rates = {
            "velocity_at_speed": speed * course.velocity,
            "acceleration_at_speed": speed**2 * course.acceleration + acceleration * course.velocity,
        }
        return rates if self.deck.has("SPEED") else {}

    def data(self) -> dict[str, Any]:
        solutions: list[dict[str, Any]] = []
        for solution, course in self.courses.items():
            solutions.append(
                dict(zip(("output", "velocity", "acceleration"), course, strict=True)) | self.timed(course)
            )
            if stroke := self.strokes.get(solution):
                solutions[-1]["stroke"] = _stroke_data(stroke)
        return {
            "input": self.inputs,
            "kind": self.motion.linkage.kind,
            "dimensions": self.motion.linkage.dimensions,
            "solutions": solutions,
            "transmission": self.transmission,
            "rotates": self.motion.rotates,
            "ranges": self.motion.ranges,
            "change_points": sorted(np.round(self.motion.change_points, 4) % 360),
            "whole_turn_transmission": _worst_transmission(self.motion, 0.0, 360.0)[1] if self.motion.rotates else None,
            "working": {
                "travel": [self.working.start, self.working.end],
                "reached": self.reached,
                "strokes": [_stroke_data(stroke) for stroke in self.working_strokes.values()],
                "transmission": {"angle": self.worst, "at": self.worst_at},
            },
        }

    def facts(self) -> Iterator[Facts]:
        linkage, lines = self.motion.linkage, []
        for name, value in linkage.dimensions.items():
            unit = "deg" if name == "xi" or linkage.kind == SPHERICAL else self.length
            lines.append((name, f"{figure(value, 7)} {unit} ({MEANINGS[name]})"))
        yield Facts("DIMENSIONS", lines)
        yield Facts(f"SUMMARY, OVER {self._covered().upper()}", list(self._working_lines()))
        lines = [("Input", travel_text(self.motion))]
        if not self._is_whole_turn and self.strokes != self.working_strokes:
            for solution, stroke in self.strokes.items():
                lines += self._stroke_lines(solution, stroke)
        yield Facts("THE RANGE OVER WHICH IT COULD MOVE", lines)

    def _working_lines(self) -> Iterator[tuple[str, str]]:
        working = self.working
        yield "Working travel", f"{degrees(working.start)} to {degrees(working.end)} deg, from {working.source}"
        if self._is_cut_short:
            yield (
                "",
                f"the linkage reaches only {self._covered()}" if self.reached else "the linkage closes nowhere in it",
            )
        for solution, stroke in self.working_strokes.items():
            yield from self._stroke_lines(solution, stroke)
        if self.reached:
            yield "Transmission angle", f"worst {degrees(self.worst)} deg at input {degrees(self.worst_at)} deg"

    def _stroke_lines(self, solution: int, stroke: Stroke) -> Iterator[tuple[str, str]]:
        slides = self.motion.linkage.slides
        if stroke.turns:
            yield f"Solution {solution}", "the output turns fully"
            return
        noise = 1e-9 * self.motion.linkage.c
        amount, least, greatest = (
            f"{figure(value * (abs(value) > noise)) if slides else degrees(value)} {self.unit}"
            for value in (stroke.greatest - stroke.least, stroke.least, stroke.greatest)
        )
        yield f"Solution {solution}", f"a {'stroke' if slides else 'swing'} of {amount}"
        yield "  extremes", f"{least} at input {degrees(stroke.least_at)} deg"
        yield "", f"{greatest} at input {degrees(stroke.greatest_at)} deg"
        if stroke.time_ratio:
            rising = (stroke.greatest_at - stroke.least_at) % self.motion.period
            shares = f"rises in {degrees(rising)} deg of input, falls in {degrees(self.motion.period - rising)}"
            yield "  time ratio", f"{figure(stroke.time_ratio)} ({shares})"

    def warnings(self) -> Iterator[str]:
        motion, (low, high) = self.motion, (self.inputs.min(), self.inputs.max())
        reach = motion.range_at(self.first) or (self.first, self.first)
        if not motion.rotates and (low < reach[0] - 1e-6 or high > reach[1] + 1e-6):
            count = f"{np.sum(~self.closes)} of the {len(self.inputs)} positions do not close, and have no values. "
            start = "The input cannot move from one position to the next. " if self.closes.all() else count
            yield f"{start}The input's range is {travel_text(motion)}."
        elif self._is_cut_short:
            travel = f"{degrees(self.working.start)} to {degrees(self.working.end)} deg"
            yield f"The input cannot cross its working travel, {travel}. Its range is {travel_text(motion)}."
        yield from self._transmission_warnings()
        if (locked := self.inputs[self.closes & np.isnan(self.courses[1].velocity)]).size:
            places = listed([f"{degrees(value)} deg" for value in locked[:6]])
            yield f"At input {places} the linkage is at a limit of travel: its rates are unbounded and are left out."

    def _transmission_warnings(self) -> Iterator[str]:
        """A lock or a crossing is told as such, and not as a transmission angle of zero."""
        motion = self.motion
        if self.reached is None:
            return
        low, high = self.reached
        crossings = motion.change_points[(motion.change_points - low + _CROSSING) % 360 <= high - low + 2 * _CROSSING]
        if crossings.size:
            places = listed([_in_turn(value) for value in sorted(np.round(crossings, 2) % 360)])
            yield (
                f"The two solutions cross at input {places}. Each is followed smoothly through, but a real linkage "
                "may take either way unless it is guided."
            )
            return
        if is_poor(self.worst) and not self._is_cut_short:
            yield poor_transmission_warning(self.worst, self._covered())
        if motion.rotates:
            _, whole_turn = _worst_transmission(motion, 0.0, 360.0)
            if is_poor(whole_turn) and round(whole_turn, 2) < round(self.worst, 2):
                yield poor_transmission_warning(whole_turn, "the whole turn")

    def _units(self) -> tuple[str, str, str]:
        return self.unit, f"{self.rate_unit}/rad", f"{self.rate_unit}/rad^2"

    def plots(self) -> Iterator[Plot]:
        if self.reached is None or self.working.low == self.working.high:
            return
        curve = np.linspace(self.working.low, self.working.high, 721)
        courses = [np.array(self.motion.move(solution, [self.first, *curve]))[:, 1:] for solution in SOLUTIONS]
        for name, unit, values in zip(
            ("output", "velocity", "acceleration"), self._units(), np.stack(courses, axis=1), strict=True
        ):
            if name != "output" and not self.motion.rotates:
                values = without_spikes(values)
            series = [Series(f"solution {solution}", curve, values[solution - 1]) for solution in SOLUTIONS]
            yield Plot(name.upper(), "input angle, deg", f"{name}, {unit}", series)

    def tables(self) -> Iterator[Table]:
        scale = self.motion.linkage.c if self.motion.linkage.slides else 1.0
        for solution, course in self.courses.items():
            named = zip(("OUTPUT", "VELOCITY", "ACCELERATION"), self._units(), course, strict=True)
            columns = [Column("INPUT", "deg", self.inputs), *(Column(*each, 1e-8 * scale) for each in named)]
            yield Table(f"SOLUTION {solution}", [*columns, Column("TRANSMISSION", "deg", self.transmission, 1e-4)])
            if timed := self.timed(course):
                units = (f"{self.rate_unit}/s", f"{self.rate_unit}/s^2")
                rates = map(Column, ("VELOCITY", "ACCELERATION"), units, timed.values())
                yield Table(f"SOLUTION {solution} AT SPEED", [columns[0], *rates])
