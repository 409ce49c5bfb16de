"""The other linkages that a synthesis offers: its alternatives, and the Roberts cognates of the best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.deck.cells import spelled
from psalm_tui.deck.writing import retimed, with_linkage
from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.four_bar import four_bar_names
from psalm_tui.kinematics.frame_line import frame_line_angle
from psalm_tui.kinematics.to_loops import loops_of
from psalm_tui.linkage import FRAME, Linkage, LinkageError
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Item, Note, Table, degrees, figure
from psalm_tui.steps.designing.deck_limits import over_travel
from psalm_tui.steps.designing.error_report import misses_of
from psalm_tui.steps.designing.tidying import Fidelity, tidied
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.result import Alternative
from psalm_tui.synthesis import Candidate, Problem, verified
from psalm_tui.synthesis.cognates import cognates
from psalm_tui.synthesis.constraints import Assembles, Rotatable
from psalm_tui.synthesis.verification import InOrder, WithinBounds

_FIDELITY = Fidelity(objective=5e-10, exact=1e-14)
_NEGLIGIBLE_ERROR = 1e-7
"""An error below this share of the linkage's size, or of a radian, tells no two linkages apart."""
_TRAVEL_DECIMALS = 4

_REMARKS = {
    Assembles: "cannot turn fully",
    Rotatable: "cannot turn fully",
    InOrder: "meets the targets out of order",
    WithinBounds: "is outside the limits",
}


@dataclass(frozen=True)
class Offer:
    """A linkage as a deck, with what the fine analysis found. A `remark` says what it fails to meet."""

    label: str
    deck: Deck
    candidate: Candidate
    remark: str = ""

    def data(self, problem: Problem) -> dict[str, Any]:
        miss = misses_of(self.deck, problem.targets, self.candidate.errors)[0]
        return {
            "objective": self.candidate.objective,
            "rms_error": miss.rms,
            "greatest_error": miss.greatest,
            "transmission": self.candidate.transmission,
            "size": self.deck.linkage.size,
            **linkage_data(self.deck),
        }

    def alternative(self) -> Alternative:
        """Labelled by what tells it from the others: its transmission angle, its size, and any real error."""
        candidate, size = self.candidate, self.deck.linkage.size
        facts = [f"size {figure(size, 4)} {self.deck.units.label('length')}"]
        if np.isfinite(candidate.transmission):
            facts.insert(0, f"transmission {degrees(candidate.transmission)} deg")
        if self.is_exact:
            facts.append("exact")
        else:
            facts.append(f"objective {figure(candidate.objective, 4)}")
        if self.remark:
            facts.append(f"but it {self.remark}")
        return Alternative(f"{self.label}: {', '.join(facts)}", self.deck)

    @property
    def is_exact(self) -> bool:
        greatest = np.nanmax(np.abs(self.candidate.errors), initial=0.0)
        is_closed = np.isfinite(self.candidate.objective)
        return bool(is_closed and greatest < _NEGLIGIBLE_ERROR * min(self.deck.linkage.size, np.degrees(1)))


def deck_with(deck: Deck, problem: Problem, linkage: Linkage, inputs: Array) -> Deck:
    """The deck with this linkage in tidy numbers, and with POSITIONS that bring it to these inputs."""
    form = "loops" if deck.linkage.loops else "sketch"
    if problem.timing == "FRAME":
        inputs = inputs - frame_line_angle(linkage, linkage.loops or loops_of(Mechanism(linkage)))
    is_same = problem.timing in ("FIXED", "FRAME") and np.allclose(inputs, problem.positions, rtol=0, atol=1e-10)
    timed, positions = (deck, None) if is_same else retimed(deck, inputs.tolist(), Mechanism(linkage).period)
    bounded = [
        replace(variable, lower=lower, upper=upper)
        for variable, (lower, upper) in zip(problem.variables, problem.bounds.T, strict=False)
    ]
    return tidied(with_linkage(timed, linkage, form, positions), deck, _FIDELITY, bounded)


def reverified(problem: Problem, deck: Deck) -> Candidate:
    """A deck's own linkage and POSITIONS, analysed afresh against the problem's targets and constraints."""
    positions, constraints = np.array(deck.values("POSITIONS"), float), over_travel(problem.constraints, deck)
    own = replace(problem, mechanism=deck.mechanism, positions=positions, constraints=constraints)
    return verified(own, own.given())


def offers_table(title: str, problem: Problem, offers: Sequence[Offer]) -> Table:
    misses = [misses_of(each.deck, problem.targets, each.candidate.errors)[0] for each in offers]
    is_exact = [each.is_exact for each in offers]
    columns = [
        Column("LINKAGE", "", [each.label for each in offers]),
        Column("OBJECTIVE", "", np.where(is_exact, 0.0, [each.candidate.objective for each in offers])),
        Column("RMS ERROR", misses[0].unit, np.where(is_exact, 0.0, [miss.rms for miss in misses])),
        Column("GREATEST", misses[0].unit, np.where(is_exact, 0.0, [miss.greatest for miss in misses])),
        Column("TRANSMISSION", "deg", np.round([each.candidate.transmission for each in offers], 2)),
        Column("SIZE", offers[0].deck.units.label("length"), np.array([each.deck.linkage.size for each in offers])),
    ]
    return Table(title, columns)


def _with_travel(deck: Deck, inputs: Sequence[float]) -> Deck:
    """The deck with a TRAVEL between two real inputs."""
    offset = deck.inputs[0] - deck.values("POSITIONS")[0]
    ends = [spelled(round(float(end - offset), _TRAVEL_DECIMALS)) for end in inputs]
    return deck.edited(deck.document.with_only("TRAVEL", [ends]))


class Cognates:
    """The cognates of a four-bar that traces a path, as offers where one of their links can drive them."""

    def __init__(self, deck: Deck, problem: Problem) -> None:
        self.deck = deck
        self.offers: list[Offer] = []
        self.remarks: list[str] = []
        is_path = [target.kind for target in problem.targets] == ["x", "y"]
        # Another link drives a cognate, so the ends of TRAVEL are carried over to it like the targets' inputs.
        ends = [deck.working_travel.start, deck.working_travel.end] if deck.has("TRAVEL") else []
        inputs = np.concatenate([deck.inputs, ends])
        self.found = cognates(deck.mechanism, problem.targets[0].names[0], inputs) if is_path else []
        for number, cognate in enumerate(self.found, start=1):
            if cognate.inputs is None:
                self.remarks.append("has no link that drives it through the targets in one movement")
            elif offer := self._offer(f"cognate {number}", problem, cognate.linkage, cognate.inputs):
                self.offers.append(offer)
                self.remarks.append(offer.remark or "meets every constraint")
            else:
                self.remarks.append("lacks this deck's other points")

    def _offer(self, label: str, problem: Problem, linkage: Linkage, inputs_and_ends: Array) -> Offer | None:
        count = len(self.deck.inputs)
        inputs, travel = inputs_and_ends[:count], inputs_and_ends[count:].tolist()
        try:
            deck = deck_with(self.deck, problem, linkage, inputs)
            if deck.faults:
                return None
            if travel:
                deck = _with_travel(deck, [end + deck.inputs[0] - inputs[0] for end in travel])
            candidate = reverified(problem, deck)
        except LinkageError:
            return None
        remarks = [
            _REMARKS.get(type(each.constraint), f"breaks {each.constraint.keyword}") for each in candidate.violations
        ]
        shifts = np.array(deck.values("POSITIONS"), float) - problem.positions
        drift = np.ptp(shifts) if problem.timing == "RELATIVE" else np.abs(shifts).max()
        if problem.timing != "FREE" and drift > 1e-6:
            remarks.append("has another timing")
        return Offer(label, deck, candidate, ", ".join(dict.fromkeys(remarks)))

    def data(self, problem: Problem) -> list[dict[str, Any]]:
        return [each.data(problem) | {"remark": each.remark} for each in self.offers]

    def items(self) -> Iterator[Item]:
        if not self.found:
            return
        names = four_bar_names(self.deck.mechanism.plan)
        assert names
        rows = []
        for linkage in (self.deck.linkage, *(each.linkage for each in self.found)):
            links = map(linkage.link, (linkage.drive.link, names.coupler, names.rocker))
            lengths = [abs(link.at(names.pins[k + 1]) - link.at(names.pins[k])) for k, link in enumerate(links)]
            first, last = (linkage.link(FRAME).at(pin) for pin in names.pins[::3])
            rows.append([*lengths, first.real, first.imag, last.real, last.imag])
        headings = [f"{names.pins[k]}-{names.pins[k + 1]}" for k in range(3)]
        headings += [f"{axis} {pin}" for pin in names.pins[::3] for axis in "XY"]
        unit = self.deck.units.label("length")
        columns = [Column("LINKAGE", "", ["best", "cognate 1", "cognate 2"])]
        columns += [Column(name, unit, values) for name, values in zip(headings, np.array(rows).T, strict=True)]
        yield Table("ROBERTS COGNATES: OTHER FOUR-BARS THAT TRACE THE SAME CURVE", columns)
        yield Note(" ".join(f"Cognate {k} {remark}." for k, remark in enumerate(self.remarks, start=1)))
