"""The report and the JSON of DESIGN PATH."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.design.path import PathDesign, PathOutcome
from psalm_tui.design.path.results import EXACT
from psalm_tui.linkage import FRAME, listed
from psalm_tui.report import Column, Facts, Item, Note, Table, degrees, figure
from psalm_tui.steps.designing import error_report as reporting
from psalm_tui.steps.designing.dimensions import NOTICEABLE, dimension_items
from psalm_tui.steps.planar.transmission import is_poor, poor_transmission_warning, turns_fully_text, whole_turn_angle
from psalm_tui.steps.planar.wording import span_text
from psalm_tui.steps.synthesise.offers import Offer
from psalm_tui.synthesis.constraints import lengths_of
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION

_NEAR = 1e-4
_WORTH_NAMING = 10.0
"""Degrees of transmission angle that another linkage must gain, to be named in a warning."""


class PathReport:
    """`decks` hold the `designs`, the leader first."""

    def __init__(self, outcome: PathOutcome, designs: Sequence[PathDesign], decks: Sequence[Deck]) -> None:
        self.outcome, self.task, self.designs, self.decks = outcome, outcome.task, designs, decks
        self.best, self.deck, self.unit = designs[0], decks[0], decks[0].units.label("length")
        self.data = [self._data(design, deck) for design, deck in zip(designs, decks, strict=True)]

    def _data(self, design: PathDesign, deck: Deck) -> dict[str, Any]:
        own = {"kind": design.kind, "turn": design.turn, "rotates": design.rotates}
        own["between_targets"] = design.detour.distance
        own["whole_turn_transmission"] = whole_turn_angle(design.problem.mechanism) if design.rotates else None
        found = Offer(design.kind, deck, design.candidate).data(design.problem)
        return own | {"structural_error": design.structural_error} | found

    def label(self, row: int) -> str:
        """What tells a linkage from the others."""
        design, data = self.designs[row], self.data[row]
        fit = "exact" if design.error < EXACT else f"greatest error {self._length(data['greatest_error'])}"
        angle = f"transmission {data['transmission']:.0f} deg"
        return f"{row + 1}: {design.kind}, {angle}, size {self._length(data['size'])}, {fit}"

    def _length(self, value: float) -> str:
        return f"{figure(value, 3)} {self.unit}"

    def published_data(self) -> dict[str, Any] | None:
        if (design := self.outcome.published) is None:
            return None
        miss = reporting.misses_of(self.deck, self.task.targets, design.candidate.errors)[0]
        numbers = {"structural_error": design.structural_error, "greatest_error": miss.greatest}
        return {"kind": design.kind, "objective": design.objective, **numbers}

    def items(self) -> Iterator[Item]:
        yield Facts("SUMMARY", list(self._summary()))
        if trade := self._trade():
            yield Note(trade)
        yield from reporting.fitted_drawing(self.deck, self.task.targets)
        yield from dimension_items(self.deck)
        yield from reporting.error_items(self.deck, self.best.problem, self.best.candidate)
        if len(self.designs) > 1:
            yield from self._ranking()

    def _summary(self) -> Iterator[tuple[str, str]]:
        deck, best, task = self.deck, self.best, self.task
        yield "Linkage", f"{best.kind}; P is on COUPLER"
        yield "Driven by", f"CRANK, from {span_text(deck, deck.inputs[0], deck.inputs[-1])}"
        if best.rotates:
            reason = "; a closed path needs that" if task.is_closed else ""
            yield "The crank", turns_fully_text(self.data[0]["whole_turn_transmission"]) + reason
        method = "AUTO" if best.structural_error is None else "BUSKIEWICZ"
        yield "Search", f"{method}, seed {deck.record('SEED')['seed']}, timing {task.timing}"
        yield "Objective", figure(best.objective, 6)
        yield from reporting.error_lines(deck, reporting.misses_of(deck, task.targets, best.candidate.errors))
        if task.is_complete:
            yield (
                "Between the targets",
                f"P is within {figure(best.detour.distance, 3)} {self.unit} of the straight lines joining them",
            )
        if best.structural_error is not None:
            yield "Structural error E", f"{figure(best.structural_error, 3)} (Buskiewicz's measure)"
        elif his := self.published_data():
            error = f"greatest error {figure(his['greatest_error'], 4)} {self.unit}"
            yield (
                "Before polishing",
                f"{error} by a short run of Buskiewicz's method (E {figure(his['structural_error'], 3)})",
            )
        yield "Turn of COUPLER", f"{degrees(best.turn)} deg from the first target to the last"
        yield "Transmission angle", f"worst {degrees(best.candidate.transmission)} deg over {self._covered()}"
        yield "Active limits", listed(self.active_limits()) or "none"

    def _covered(self) -> str:
        """The inputs over which the leader's transmission angle is the worst."""
        if self.task.limits.rotatable:
            return "the whole turn"
        return f"inputs {span_text(self.deck, self.deck.inputs.min(), self.deck.inputs.max())}"

    def _trade(self) -> str:
        """Where the deck leaves the choice to us: what the second linkage gains, and what it gives up."""
        if not self.task.prefers_driveable:
            return ""
        least = f"{DRIVEABLE_TRANSMISSION:g} deg"
        if not any(design.is_driveable for design in self.designs):
            return f"No linkage was found that keeps a transmission angle of {least}."
        if self.best.is_driveable and all(max(each.error, EXACT) >= self.best.error for each in self.designs[1:2]):
            return ""
        own, other = (self._fit_and_angle(row) for row in (0, 1))
        if self.best.is_driveable:
            return (
                f"This is the best linkage found that keeps a transmission angle of {least}: it {own}. "
                f"Linkage 2 is the most accurate: it {other}. TRANSMISSION sets another limit."
            )
        return (
            f"This is the most accurate linkage found: it {own}. It leads because keeping {least} more than doubles "
            f"the error. Linkage 2 is the best that does: it {other}."
        )

    def _fit_and_angle(self, row: int) -> str:
        data = self.data[row]
        fit = (
            "is exact" if self.designs[row].error < EXACT else f"has an rms error of {self._length(data['rms_error'])}"
        )
        return f"{fit}, at {degrees(data['transmission'])} deg"

    def active_limits(self) -> list[str]:
        """The limits that the best linkage stands on: easing one of them would lower the error."""
        task, limits, candidate, found = self.task, self.task.limits, self.best.candidate, []
        for part, length, is_offset in lengths_of(candidate.linkage):
            least, greatest = task.bounds(part)
            if abs(length - greatest) < _NEAR * greatest:
                found.append(f"LONGEST {figure(greatest)} {part}" + " (ours)" * (greatest != limits.greatest(part)))
            elif abs(length - least) < _NEAR * least and not is_offset:
                found.append(f"SHORTEST {figure(least)} {part}" + " (ours)" * (least != limits.least(part)))
        travel = np.linspace(*limits.travel(self.deck.mechanism, self.deck.inputs), 361)
        for point, box in limits.boxes.items():
            path = self.deck.mechanism.paths([point], travel)
            if box.outside(path[..., None] + _NEAR * task.size * np.array([1 + 1j, -1 - 1j])).any():
                found.append(f"the {'place' if FRAME in candidate.linkage.holders[point] else 'box'} of {point}")
        if limits.sweep and np.ptp(candidate.inputs) < limits.sweep + 0.01:
            found.append(f"SWEEP {limits.sweep:g}")
        if candidate.transmission < limits.transmission + 0.2:
            found.append(f"TRANSMISSION {limits.transmission:g}" + " (ours)" * (not self.deck.has("TRANSMISSION")))
        return list(dict.fromkeys(found))

    def _ranking(self) -> Iterator[Item]:
        def column(key: str, digits: int) -> Any:
            return np.array([float(f"{each[key]:.{digits}g}") for each in self.data])

        is_exact = np.array([design.error < EXACT for design in self.designs])
        whole_turns = [each["whole_turn_transmission"] for each in self.data]
        columns = [
            Column("LINKAGE", "", [f"{rank} {design.kind}" for rank, design in enumerate(self.designs, start=1)]),
            Column("TRANS.", "deg", np.round(column("transmission", 6), 1)),
            Column("TURN", "deg", ["no" if angle is None else f"{angle:.1f}" for angle in whole_turns]),
            Column("SIZE", self.unit, column("size", 3)),
            Column("RMS", self.unit, np.where(is_exact, 0.0, column("rms_error", 3))),
            Column("GREATEST", self.unit, np.where(is_exact, 0.0, column("greatest_error", 3))),
        ]
        if self.best.structural_error is not None:
            columns.append(Column("E", "", column("structural_error", 2)))
        yield Table("LINKAGES, BEST FIRST", columns)
        covered = "the whole turn" if self.task.limits.rotatable else "the travel from the first target to the last"
        yield Note(
            f"TRANS. is the worst transmission angle over {covered}. TURN is the worst over a whole turn, if the "
            "crank can make one. SIZE is the longest link. RMS and GREATEST are the errors at the targets."
        )

    def warnings(self) -> Iterator[str]:
        candidate = self.best.candidate
        misses = reporting.misses_of(self.deck, self.task.targets, candidate.errors)[0].sizes
        greatest = np.nanmax(misses[self.task.weights > 0])
        if greatest > 3 * NOTICEABLE * self.task.size:
            active = self.active_limits()
            remedies = [f"ease {listed(active, 'or')}"] * bool(active) + ["try SIX-BAR"] * ("six" not in self.best.kind)
            remedies += ["free the timing"] * (self.task.timing != "FREE") + ["round the path's corners"]
            yield (
                f"The best linkage found misses the path by up to {figure(greatest, 4)} {self.unit}, which is "
                f"{greatest / self.task.size:.0%} of the path's size. To come closer, "
                f"{'; or '.join(remedies)}."
            )
        if (detour := self.best.detour).is_detour:
            yield (
                f"Between targets {detour.step + 1} and {detour.step + 2}, P makes a detour. "
                "Look at the drawing; more targets there would hold it to the path."
            )
        yield from self._transmission_warnings()

    def _transmission_warnings(self) -> Iterator[str]:
        angle, whole_turn = self.best.candidate.transmission, self.data[0]["whole_turn_transmission"]
        if is_poor(angle):
            yield poor_transmission_warning(angle, self._covered(), self._transmission_remedy())
        if whole_turn is not None and is_poor(whole_turn) and round(whole_turn, 2) < round(angle, 2):
            remedy = "If the crank is to turn fully, add ROTATABLE"
            yield poor_transmission_warning(whole_turn, "the whole turn", remedy)

    def _transmission_remedy(self) -> str:
        angles = [design.candidate.transmission for design in self.designs]
        better = [row for row, angle in enumerate(angles) if not is_poor(angle) or angle > angles[0] + _WORTH_NAMING]
        if self.task.prefers_driveable and not self.best.is_driveable:
            better = [row for row, design in enumerate(self.designs) if design.is_driveable] or better
        if better:
            return f"Linkage {better[0] + 1} keeps {degrees(angles[better[0]])} deg; TRANSMISSION sets a least angle"
        return "TRANSMISSION sets a least angle"
