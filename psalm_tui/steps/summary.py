"""What a designer asks first about a linkage's motion."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics import Gap, travel_of
from psalm_tui.kinematics.four_bar import FourBar, four_bar_of
from psalm_tui.kinematics.plan import Group, GroupKind
from psalm_tui.kinematics.strokes import Stroke
from psalm_tui.linkage import listed
from psalm_tui.report import Facts, degrees, figure
from psalm_tui.steps.figures import Figures, WorstTransmission, reachable_figures, working_figures
from psalm_tui.steps.planar.topology import group_name, loop_numbers
from psalm_tui.steps.planar.transmission import POOR_TRANSMISSION, is_poor, turns_fully_text
from psalm_tui.steps.planar.travel_notes import (
    listed_gaps,
    ranges_from,
    travel_warnings,
    working_change_points,
    working_gaps,
)
from psalm_tui.steps.planar.wording import input_text, length_text, span_text

_NEARLY_FLAT = 1.0


class MotionSummary:
    """The listing covers the working travel. The JSON also has the figures for all that the input can reach."""

    def __init__(self, deck: Deck) -> None:
        self.deck, self.mechanism = deck, deck.mechanism
        self.travel, self.four_bar = travel_of(self.mechanism), four_bar_of(self.mechanism.plan)
        self.gaps = working_gaps(deck, self.travel)
        self.working = working_figures(deck, self.travel)

    @cached_property
    def reachable(self) -> Figures:
        return reachable_figures(self.deck, self.travel, self.working)

    def data(self) -> dict[str, object]:
        """The summary's JSON."""
        groups, working = self.mechanism.plan.groups, self.deck.working_travel
        return {
            "grashof": self.four_bar and self.four_bar.kind,
            "defect": self.four_bar.defect if self.four_bar and self.travel.rotates else None,
            "rotates": self.travel.rotates,
            "ranges": self._ranges(),
            **self.reachable.data(),
            "working": {"travel": (working.start, working.end), **self.working.data()},
            "gaps": [
                {
                    "links": groups[gap.group].links,
                    "from": start,
                    "to": end,
                    "condition": gap.condition,
                    "shortfall": gap.shortfall if np.isfinite(end - start) else None,
                }
                for gap in listed_gaps(self.deck, self.travel)
                for start, end in [self.travel.endless(gap.start, gap.end)]
            ],
        }

    def _ranges(self) -> list[tuple[float, float]]:
        """A crank's are placed by POSITIONS, and not by where it happens to be drawn."""
        first = float(self.deck.inputs.min())
        if self.travel.rotates:
            return [(first, first + self.travel.period)]
        if self.travel.period:
            return sorted(ranges_from(self.deck, self.travel, first))
        return [self.travel.endless(*each) for each in self.travel.ranges]

    def facts(self) -> Facts:
        lines = [("Four-bar", self._grashof_text(self.four_bar))] if self.four_bar else []
        lines.append(("Possible travel", self._possible_text()))
        lines.append(("Working travel", self._working_text()))
        for stroke in self.working.strokes:
            lines += self._stroke_lines(stroke)
        lines += [self._transmission_line(each) for each in self.working.transmissions if np.isfinite(each.angle)]
        if larger := [link for group in self.mechanism.plan.groups if group.is_large for link in group.links]:
            lines.append(("Transmission", f"no one angle measures it for {listed(larger)}: see FORCES"))
        if self.four_bar and self.working.is_full_turn:
            lines.append(("Transmission defect", f"{figure(self.four_bar.defect)} (its mean cos^2; 0 is ideal)"))
        return Facts("SUMMARY", lines)

    def warnings(self) -> Iterator[str]:
        yield from travel_warnings(self.deck, self.travel)
        yield from self._poor_transmission_warnings()
        changing = [group for group, _ in self.mechanism.change_points]
        for group, angle, _ in self.working.transmissions:
            widths = [gap.end - gap.start for gap in self._gaps_of(group)]
            is_near = (
                min(widths) < 0.01 * self.mechanism.span
                if widths
                else self.travel.rotates and 1e-3 < angle < _NEARLY_FLAT
            )
            if is_near and self.travel.period and group.kind is GroupKind.RRR and group not in changing:
                yield (
                    f"The lengths of {group_name(self.mechanism, group)} come close to giving a change point. "
                    "If it is meant to stay a parallelogram, its opposite sides must be exactly equal."
                )

    def _poor_transmission_warnings(self) -> Iterator[str]:
        """Gaps and change points have warnings of their own. A crank that can turn fully may well be turned."""
        changing = working_change_points(self.deck)
        whole = self.reachable if self.travel.rotates else self.working
        for used, anywhere in zip(self.working.transmissions, whole.transmissions, strict=True):
            if used.group in changing or self._gaps_of(used.group):
                continue
            if is_poor(used.angle):
                worst, where = used, ""
            elif is_poor(anywhere.angle):
                worst, where = anywhere, ", outside the working travel"
            else:
                continue
            yield (
                f"The transmission angle of {group_name(self.mechanism, worst.group)} falls to {degrees(worst.angle)} "
                f"deg at input {self._at(worst.input)}{where}. "
                f"Below {POOR_TRANSMISSION:g} deg, forces and errors grow quickly."
            )

    def _gaps_of(self, group: Group) -> list[Gap]:
        return [gap for gap in self.gaps if self.mechanism.plan.groups[gap.group] is group]

    def _at(self, value: float) -> str:
        return input_text(self.deck, value)

    def _grashof_text(self, four_bar: FourBar) -> str:
        excess = four_bar.grashof_excess
        difference = f"{length_text(self.deck, abs(excess))} {'more' if excess > 0 else 'less'} than"
        return f"{four_bar.kind}: shortest + longest link is {difference if excess else 'equal to'} the other two"

    def _working_text(self) -> str:
        working = self.deck.working_travel
        source = working.source if self.deck.has(working.source) else "by default"
        span = span_text(self.deck, working.start, working.end)
        if working.low == working.high:
            return f"the one position, {self._at(working.low)}"
        if not self.gaps:
            return f"{span} ({source}), as covered below"
        if self.working.moved is None:
            return f"{span} ({source}), which the linkage cannot cover"
        moved = span_text(self.deck, *self.working.moved)
        return f"{span} ({source}); the figures below cover {moved}, where the linkage closes"

    def _possible_text(self) -> str:
        period = self.travel.period
        if self.travel.rotates:
            angles = [each.angle for each in self.reachable.transmissions]
            text = turns_fully_text(min(angles, default=np.nan))
            return f"{text}; the motion repeats every {period / 360:g} turns" if period > 360 else text
        if not self.travel.ranges:
            return "none: the linkage closes nowhere"
        if not self.travel.gaps:
            return "not limited by the linkage"
        texts = []
        for low, high in ranges_from(self.deck, self.travel, self.deck.working_travel.low):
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
        yield f"{label} of {stroke.link}", amount
        yield (
            "  limit positions" if self.working.is_full_turn else "  extremes",
            f"{least} at input {self._at(stroke.least_at)}",
        )
        yield "", f"{greatest} at input {self._at(stroke.greatest_at)}"
        if ratio := stroke.time_ratio:
            quick = self.mechanism.period / (1 + ratio)
            shares = f"{degrees(quick * ratio)} deg of input one way, {degrees(quick)} back"
            yield "  time ratio", f"{figure(ratio)} ({shares})"

    def _transmission_line(self, worst: WorstTransmission) -> tuple[str, str]:
        numbers = loop_numbers(self.mechanism, worst.group)
        is_only = sum(group.is_dyad or group.is_large for group in self.mechanism.plan.groups) == 1
        label = f"Transmission, loop {numbers[-1]}" if numbers and not is_only else "Transmission angle"
        if any(gap.condition != "ram closed" for gap in self._gaps_of(worst.group)):
            return label, "falls to 0 where the loop stops closing"
        if worst.angle > 89.999:
            return label, "always 90 deg"
        return label, f"worst {degrees(worst.angle)} deg at input {self._at(worst.input)}"
