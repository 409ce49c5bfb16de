"""What a designer asks first about a linkage's motion."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics import travel_of
from psalm_tui.kinematics.four_bar import FourBar, four_bar_of
from psalm_tui.kinematics.strokes import Stroke, strokes
from psalm_tui.kinematics.travel import worst_transmissions
from psalm_tui.linkage import listed
from psalm_tui.report import Facts, degrees, figure
from psalm_tui.steps.common import input_text, length_text, span_text
from psalm_tui.steps.topology import group_name, loop_numbers
from psalm_tui.steps.transmission import POOR_TRANSMISSION as POOR_TRANSMISSION
from psalm_tui.steps.travel_notes import listed_gaps, relevant_ranges, travel_warnings

_NEARLY_FLAT = 1.0


class MotionSummary:
    """Figures over the full turn if the input makes one, else over the listed travel."""

    def __init__(self, deck: Deck) -> None:
        self.deck, self.mechanism = deck, deck.mechanism
        self.travel, self.four_bar = travel_of(self.mechanism), four_bar_of(self.mechanism.plan)
        self.gaps = listed_gaps(deck, self.travel)
        self.listed = low, high = float(deck.inputs.min()), float(deck.inputs.max())
        if self.travel.rotates or high - low > self.mechanism.period > 0:
            high = low + self.mechanism.period
        dyads = [index for index, group in enumerate(self.mechanism.plan.groups) if group.is_dyad]
        self.transmissions = worst_transmissions(self.mechanism, dyads, low, high)
        # Neither a cylinder nor an endless slide is used right up to the linkage's own limits.
        self.is_partial = not self.travel.period or any(gap.condition == "parallel" for gap in self.travel.gaps)
        reach = (low, high) if self.travel.rotates else self._reach()
        self.strokes = strokes(self.mechanism, *reach, self.travel.rotates) if reach and reach[0] < reach[1] else []

    def _reach(self) -> tuple[float, float] | None:
        """The travel that the input has in POSITIONS without being taken apart: the drawn one, if they meet it."""
        ranges, (first, last) = relevant_ranges(self.deck, self.travel), self.listed
        spare = 1e-9 * self.mechanism.span
        met = [(low, high) for low, high in ranges if low - spare <= last and first <= high + spare]
        if not self.is_partial:
            return next(iter(met or ranges), None)
        inside = [(max(low, first), min(high, last)) for low, high in met]
        # Between two inputs at which slides come parallel, a stroke has no end.
        return next((each for each in inside if not self.travel.period or each == self.listed), None)

    def data(self) -> dict[str, object]:
        """The summary's JSON."""
        groups = self.mechanism.plan.groups
        return {
            "grashof": self.four_bar and self.four_bar.kind,
            "defect": self.four_bar.defect if self.four_bar and self.travel.rotates else None,
            "rotates": self.travel.rotates,
            "ranges": self._ranges(),
            "strokes": [vars(stroke) for stroke in self.strokes],
            "transmission": [
                {"links": groups[index].links, "angle": angle, "input": where}
                for index, (where, angle) in self.transmissions.items()
            ],
            "gaps": [
                {
                    "links": groups[gap.group].links,
                    "from": start,
                    "to": end,
                    "condition": gap.condition,
                    "shortfall": gap.shortfall if np.isfinite(end - start) else None,
                }
                for gap in self.gaps
                for start, end in [self.travel.endless(gap.start, gap.end)]
            ],
        }

    def _ranges(self) -> list[tuple[float, float]]:
        """A crank's are placed by POSITIONS, as in the listing, and not by where it happens to be drawn."""
        if self.travel.rotates:
            return [(self.listed[0], self.listed[0] + self.travel.period)]
        if self.travel.period:
            return sorted(relevant_ranges(self.deck, self.travel))
        return [self.travel.endless(*each) for each in self.travel.ranges]

    def facts(self) -> Facts:
        lines = [("Four-bar", self._grashof_text(self.four_bar))] if self.four_bar else []
        lines.append(("Input travel", self._travel_text()))
        for stroke in self.strokes:
            lines += self._stroke_lines(stroke)
        lines += [self._transmission_line(k) for k, (_, angle) in self.transmissions.items() if np.isfinite(angle)]
        if larger := [link for group in self.mechanism.plan.groups if group.kind == "group" for link in group.links]:
            lines.append(("Transmission", f"no one angle measures it for {listed(larger)}: see FORCES"))
        if self.four_bar and self.travel.rotates:
            lines.append(("Transmission defect", f"{figure(self.four_bar.defect)} (its mean cos^2; 0 is ideal)"))
        return Facts("SUMMARY", lines)

    def warnings(self) -> Iterator[str]:
        yield from travel_warnings(self.deck, self.travel)
        groups = self.mechanism.plan.groups
        changing = [group for group, _ in self.mechanism.change_points]
        told = changing + [groups[gap.group] for gap in self.gaps]
        for index, (where, angle) in self.transmissions.items():
            if angle < POOR_TRANSMISSION and groups[index] not in told:
                yield (
                    f"The transmission angle of {group_name(self.mechanism, groups[index])} falls to {degrees(angle)} "
                    f"deg at input {self._at(where)}. Below {POOR_TRANSMISSION:g} deg, forces and errors grow quickly."
                )
        for index, (_, angle) in self.transmissions.items():
            widths = [gap.end - gap.start for gap in self.gaps if gap.group == index]
            is_near = (
                min(widths) < 0.01 * self.mechanism.span
                if widths
                else self.travel.rotates and 1e-3 < angle < _NEARLY_FLAT
            )
            if is_near and self.travel.period and groups[index].kind == "RRR" and groups[index] not in changing:
                yield (
                    f"The lengths of {group_name(self.mechanism, groups[index])} come close to giving a change point. "
                    "If it is meant to stay a parallelogram, its opposite sides must be exactly equal."
                )

    def _at(self, value: float) -> str:
        return input_text(self.deck, value)

    def _grashof_text(self, four_bar: FourBar) -> str:
        excess = four_bar.grashof_excess
        difference = f"{length_text(self.deck, abs(excess))} {'more' if excess > 0 else 'less'} than"
        return f"{four_bar.kind}: shortest + longest link is {difference if excess else 'equal to'} the other two"

    def _travel_text(self) -> str:
        period = self.travel.period
        if self.travel.rotates:
            return "turns fully" + f"; the motion repeats every {period / 360:g} turns" * (period > 360)
        if not self.travel.ranges:
            return "none: the linkage closes nowhere"
        if not self.travel.gaps:
            return "not limited by the linkage"
        texts = []
        for low, high in relevant_ranges(self.deck, self.travel):
            text = f"{span_text(self.deck, low, high)} ({self._at(high - low)})"
            if np.isinf(high - low):
                text = f"up to {self._at(high)}" if np.isinf(low) else f"from {self._at(low)}"
            texts.append(text)
        return "limited: " + "; or, reassembled, ".join(texts)

    def _stroke_lines(self, stroke: Stroke) -> Iterator[tuple[str, str]]:
        if stroke.turns:
            yield stroke.link, "turns fully"
            return
        if stroke.greatest == stroke.least:
            yield stroke.link, "does not turn" if stroke.slide is None else "does not slide"
            return
        values = (stroke.greatest - stroke.least, stroke.least, stroke.greatest)
        if stroke.slide is None:
            label, (amount, least, greatest) = "Swing", [f"{degrees(value)} deg" for value in values]
        else:
            label, (amount, least, greatest) = "Stroke", [length_text(self.deck, value) for value in values]
            amount += f" along {self.deck.linkage.slides[stroke.slide].guide}"
        yield f"{label} of {stroke.link}", amount + " over the listed travel" * self.is_partial
        yield "  extremes" if self.is_partial else "  limit positions", f"{least} at input {self._at(stroke.least_at)}"
        yield "", f"{greatest} at input {self._at(stroke.greatest_at)}"
        if ratio := stroke.time_ratio:
            quick = self.mechanism.period / (1 + ratio)
            shares = f"{degrees(quick * ratio)} deg of input one way, {degrees(quick)} back"
            yield "  time ratio", f"{figure(ratio)} ({shares})"

    @cached_property
    def _listed_transmissions(self) -> dict[int, tuple[float, float]]:
        return worst_transmissions(self.mechanism, list(self.transmissions), *self.listed)

    def _transmission_line(self, index: int) -> tuple[str, str]:
        where, angle = self.transmissions[index]
        numbers = loop_numbers(self.mechanism, self.mechanism.plan.groups[index])
        is_only = sum(group.is_dyad or group.kind == "group" for group in self.mechanism.plan.groups) == 1
        label = f"Transmission, loop {numbers[-1]}" if numbers and not is_only else "Transmission angle"
        if any(gap.group == index for gap in self.gaps):
            return label, "falls to 0 where the loop stops closing"
        if angle > 89.999:
            return label, "always 90 deg"
        text = f"worst {degrees(angle)} deg at input {self._at(where)}"
        if not self.listed[0] <= where <= self.listed[1]:
            where, within = self._listed_transmissions[index]
            if degrees(within) == degrees(angle):
                return label, f"worst {degrees(angle)} deg at input {self._at(where)}"
            text += f"; over the listed travel, {degrees(within)} deg at {self._at(where)}"
        return label, text
