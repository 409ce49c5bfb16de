"""The other linkages that a synthesis offers: its alternatives, and the Roberts cognates of the best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.deck.cells import spelled
from psalm_tui.kinematics.four_bar import four_bar_names
from psalm_tui.linkage import FRAME, Linkage, LinkageError
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Item, Note, Table, figure
from psalm_tui.steps.designing.deck_limits import over_travel
from psalm_tui.steps.designing.deck_problem import deck_with
from psalm_tui.steps.designing.error_report import misses_of
from psalm_tui.steps.designing.fit_figures import FittedLinkage, fitted_fields
from psalm_tui.steps.designing.labels import figures
from psalm_tui.steps.json_data import NOT_IN_JSON
from psalm_tui.steps.planar.measuring import measured
from psalm_tui.steps.planar.result import drawn_linkage
from psalm_tui.steps.result import Alternative
from psalm_tui.synthesis import Candidate, Problem, verified
from psalm_tui.synthesis.aims import MeasureAim
from psalm_tui.synthesis.cognates import cognates
from psalm_tui.synthesis.constraints import Assembles, Rotatable, Tie
from psalm_tui.synthesis.verification import InOrder, WithinBounds

_NEGLIGIBLE_ERROR = 1e-7
"""An error below this share of the linkage's size, or of a radian, tells no two linkages apart."""
_TRAVEL_DECIMALS = 4

_REMARKS = {
    Assembles: "cannot turn fully",
    Rotatable: "cannot turn fully",
    InOrder: "meets the targets out of order",
    WithinBounds: "is outside the limits",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Offer(FittedLinkage):
    """A linkage that SYNTHESISE offers, under a `name` such as "alternative 2"."""

    name: str = field(metadata=NOT_IN_JSON)
    has_aim: bool = field(default=False, metadata=NOT_IN_JSON)

    @classmethod
    def of(cls, name: str, deck: Deck, candidate: Candidate, problem: Problem) -> "Offer":
        if not problem.aim:
            return cls(name=name, **fitted_fields(deck, candidate, problem.objective.targets))
        misses = misses_of(deck, problem.objective.targets, candidate.errors)
        objective = problem.aim.sense * candidate.objective
        if isinstance(problem.aim, MeasureAim):  # that of the deck as it is rounded
            objective = measured(deck, [problem.aim.goal.measure])[0].value
        return cls(
            name=name,
            has_aim=True,
            objective=objective,
            rms_error=misses[0].rms if misses else np.nan,
            greatest_error=misses[0].greatest if misses else np.nan,
            transmission=candidate.transmission,
            size=deck.linkage.size,
            input=deck.inputs,
            linkage=drawn_linkage(deck),
            deck=deck,
            candidate=candidate,
        )

    def alternative(self) -> Alternative:
        return Alternative(f"{self.name}: {figures(self.deck, self.transmission, self._fit())}", self.deck)

    def _fit(self) -> str:
        return "exact" if self.is_exact else f"objective {figure(self.objective, 4)}"

    @property
    def is_exact(self) -> bool:
        greatest = np.nanmax(np.abs(self.candidate.errors), initial=0.0)
        is_closed = np.isfinite(self.candidate.objective) and not self.has_aim
        return bool(is_closed and greatest < _NEGLIGIBLE_ERROR * min(self.deck.linkage.size, np.degrees(1)))


@dataclass(frozen=True, kw_only=True, eq=False)
class CognateOffer(Offer):
    """The `remark` says what the cognate fails to meet, if anything."""

    remark: str

    def _fit(self) -> str:
        return f"{super()._fit()}, but it {self.remark}" if self.remark else super()._fit()


def reverified(problem: Problem, deck: Deck) -> Candidate:
    """A deck's own linkage and POSITIONS, analysed afresh against the problem's targets and constraints."""
    positions = np.array(deck.values("POSITIONS"), float)
    constraints = over_travel(problem.constraints, deck)
    own = replace(problem, mechanism=deck.mechanism, positions=positions, constraints=constraints.without(Tie))
    candidate = verified(own, own.given())
    trial = constraints.trial(deck.mechanism, deck.inputs)
    broken = (violation for tie in constraints.of_kind(Tie) for violation in tie.violations(trial))
    return replace(candidate, violations=(*candidate.violations, *broken))


def offers_table(offers: Sequence[Offer], error_unit: str | None, objective_unit: str) -> Table:
    """`error_unit` is None if there are no targets."""
    is_exact = [each.is_exact for each in offers]
    columns = [
        Column("LINKAGE", "", [each.name for each in offers]),
        Column("OBJECTIVE", objective_unit, np.where(is_exact, 0.0, [each.objective for each in offers])),
        Column("TRANSMISSION", "deg", np.round([each.transmission for each in offers], 2)),
        Column("SIZE", offers[0].deck.units.label("length"), np.array([each.size for each in offers])),
    ]
    if error_unit is not None:
        columns[2:2] = [
            Column("RMS ERROR", error_unit, np.where(is_exact, 0.0, [each.rms_error for each in offers])),
            Column("GREATEST", error_unit, np.where(is_exact, 0.0, [each.greatest_error for each in offers])),
        ]
    return Table("ALTERNATIVES", columns)


def _with_travel(deck: Deck, inputs: Sequence[float]) -> Deck:
    """The deck with a TRAVEL between two real inputs."""
    offset = deck.inputs[0] - deck.values("POSITIONS")[0]
    ends = [spelled(round(float(end - offset), _TRAVEL_DECIMALS)) for end in inputs]
    return deck.edited(deck.document.with_only("TRAVEL", [ends]))


class Cognates:
    """The cognates of a four-bar that traces a path, as offers where one of their links can drive them."""

    def __init__(self, deck: Deck, problem: Problem) -> None:
        self.deck = deck
        self.offers: list[CognateOffer] = []
        self.remarks: list[str] = []
        is_path = [target.kind for target in problem.objective.targets] == ["x", "y"]
        is_path &= not problem.measuring  # a cognate has other links, so no measure carries over to it
        # Another link drives a cognate, so the ends of TRAVEL are carried over to it like the targets' inputs.
        ends = [deck.working_travel.start, deck.working_travel.end] if deck.has("TRAVEL") else []
        inputs = np.concatenate([deck.inputs, ends])
        self.found = cognates(deck.mechanism, problem.objective.targets[0].names[0], inputs) if is_path else []
        for number, cognate in enumerate(self.found, start=1):
            if cognate.inputs is None:
                self.remarks.append("has no link that drives it through the targets in one movement")
            elif offer := self._offer(f"cognate {number}", problem, cognate.linkage, cognate.inputs):
                self.offers.append(offer)
                self.remarks.append(offer.remark or "meets every constraint")
            else:
                self.remarks.append("lacks this deck's other points")

    def _offer(self, name: str, problem: Problem, linkage: Linkage, inputs_and_ends: Array) -> CognateOffer | None:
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
        fields = fitted_fields(deck, candidate, problem.objective.targets)
        return CognateOffer(name=name, remark=", ".join(dict.fromkeys(remarks)), **fields)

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
