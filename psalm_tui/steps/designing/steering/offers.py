"""One linkage of a DESIGN step: how it stands against the requirements, and its local repair and improvement."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Fault
from psalm_tui.deck.building import describes_linkage
from psalm_tui.deck.measures import measure_faults
from psalm_tui.linkage import Dimension, Linkage, LinkageError, Variation
from psalm_tui.linkage.dimensions import resolve
from psalm_tui.measures import Goal, Measure, Requirement
from psalm_tui.steps.designing.kept_goals import measuring_of
from psalm_tui.steps.designing.steering.descent import best_for_aim, most_accurate
from psalm_tui.steps.designing.steering.steerable import Design, Steerable
from psalm_tui.steps.designing.steering.task_met import EXACT, TaskMet
from psalm_tui.steps.designing.targets import target_entries, targets_of, weights_of
from psalm_tui.steps.designing.ties import leaders, tie_faults
from psalm_tui.steps.planar.measuring import measured
from psalm_tui.synthesis import Candidate, Objective, Problem, Settings, Variable, verified
from psalm_tui.synthesis.aims import MeasureAim
from psalm_tui.synthesis.constraints import Required, Rotatable, Tie, Transmission
from psalm_tui.synthesis.measuring import Measuring
from psalm_tui.synthesis.search import search

Demand = Requirement | Tie

BLOCKS = ("REQUIRE", "MINIMISE", "MAXIMISE", "TIE")
_AT_BOUND = 1e-3
_CLEAR_ANGLE = 1.0
"""Degrees. A least transmission angle that is kept by this much was not in the way."""


@dataclass(frozen=True)
class Terms:
    """What a changed linkage must keep: these `demands`, and at least this `transmission` angle in degrees."""

    demands: tuple[Demand, ...]
    transmission: float


@dataclass(frozen=True, eq=False)
class Offer(Generic[Design]):
    """A step's design. Whatever is made from it has passed the step's checks, and the terms on its resulting deck."""

    task: Steerable[Design]
    design: Design
    cornered: tuple[str, ...] = ()
    """The lengths that a goal has taken to a bound which is ours, and not the deck's."""

    @cached_property
    def deck(self) -> Deck:
        return self.task.deck_of(self.design)

    @cached_property
    def fault(self) -> Fault | None:
        """Why a requirement, a tie or the goal has no meaning for this linkage, on its line of the given deck."""
        deck = self.deck
        own = (
            (each for each in (*measure_faults(deck), *tie_faults(deck)) if each.keyword in BLOCKS)
            if not deck.faults
            else ()
        )
        fault = next((each for each in (*deck.faults, *own) if not each.is_warning), None)
        if fault is None:
            return None
        lines = dict(zip(_lines(deck, fault.keyword), _lines(self.task.deck, fault.keyword), strict=False))
        return replace(fault, source=self.task.deck.source, line=lines.get(fault.line, self.task.step.line))

    @cached_property
    def problem(self) -> Problem:
        """The deck's own POINTS only ride along."""
        problem = self.task.problem_of(self.design, self.deck)
        variables = [each for each in problem.variables if self._riders.isdisjoint(each.dimension.names)]
        return replace(problem, variables=variables)

    @cached_property
    def _riders(self) -> frozenset[str]:
        given = self.task.deck
        return frozenset(() if describes_linkage(given) else (row["name"] for row in given.rows("POINTS")))

    @cached_property
    def _as_it_is(self) -> Candidate:
        return verified(self.problem, self.problem.given())

    @property
    def error(self) -> float:
        """The root mean square, as a share of the task's size or of a radian; never less than EXACT."""
        return max(float(np.sqrt(self._as_it_is.objective / self.problem.spread)), EXACT)

    @property
    def transmission(self) -> float:
        return float(np.nan_to_num(self._as_it_is.transmission, nan=90.0))

    def value(self, measure: Measure) -> float:
        return measured(self.deck, [measure])[0].value

    def cost(self, goal: Goal) -> float:
        """The lower the better."""
        return float(np.nan_to_num(goal.sense * self.value(goal.measure), nan=np.inf))

    def keeps(self, demands: Collection[Demand]) -> bool:
        return all(
            each.clearance(self.deck.linkage) >= 0 if isinstance(each, Tie) else each.holds(self.value(each.measure))
            for each in demands
        )

    def repaired(
        self, demands: tuple[Demand, ...], angles: Sequence[float], control: Control
    ) -> "Offer[Design] | None":
        """The most accurate linkage nearby that keeps the demands, and the first transmission angle that it can."""
        if self.keeps(demands):
            return self
        for angle in angles:
            terms = Terms(demands, angle)
            if (problem := self._posed(terms)) is None:
                break
            candidate = most_accurate(problem, control)
            offer = self._offered(candidate, terms)
            if offer or candidate.transmission > angle + _CLEAR_ANGLE:
                return offer
        return None

    def searched(self, terms: Terms, settings: Settings, control: Control) -> list["Offer[Design]"]:
        """Accurate linkages of this kind that keep the terms, however unlike this one."""
        if (problem := self._posed(terms)) is None:
            return []
        candidates = search(problem, settings, replace(control, jobs=1)).candidates
        return list(filter(None, (self._offered(each, terms) for each in candidates)))

    def improved(self, terms: Terms, goal: Goal, error: float | None, control: Control) -> "Offer[Design] | None":
        """The linkage nearby that is best for the goal, with at most this `error` if one is given."""
        if (problem := self._posed(terms, goal, error)) is None:
            return None
        exact = self._posed(terms) if error is not None and error <= EXACT else None
        candidate = best_for_aim(problem, exact, control)
        offer = self._offered(candidate, terms)
        cornered = tuple(self._cornered(problem, candidate))
        return replace(offer, cornered=cornered) if offer and cornered else offer

    def _cornered(self, problem: Problem, candidate: Candidate) -> Iterator[str]:
        given = self.task.deck
        stated = [row["length"] for name in ("LONGEST", "SHORTEST") for row in given.rows(name)]
        stated += given.record("RANGE").values()
        for variable, value, bounds in zip(
            problem.variables, candidate.design.values[0], problem.bounds.T, strict=False
        ):
            is_at_bound = bounds[0] < bounds[1] and np.isclose(bounds[bounds > 0], value, rtol=_AT_BOUND, atol=0).any()
            if (
                variable.dimension.kind == "LENGTH"
                and is_at_bound
                and not np.isclose(stated, value, rtol=_AT_BOUND).any()
            ):
                yield str(variable.dimension)

    def _posed(self, terms: Terms, goal: Goal | None = None, error: float | None = None) -> Problem | None:
        """None if the linkage has no freedom, or none that the ties allow."""
        problem = self.problem
        linkage = self.deck.linkage
        if not problem.variables:
            return None
        ties = [each for each in terms.demands if isinstance(each, Tie)]
        try:
            variables = leaders(linkage, _with_tied(linkage, problem.variables, ties), ties)
        except LinkageError:
            return None
        added = [each if isinstance(each, Tie) else Required(each, self._measuring) for each in terms.demands]
        held = [] if error is None else [TaskMet(problem.objective, problem.spread, error)]
        limits = problem.constraints.replacing(Transmission(max(problem.constraints.transmission, terms.transmission)))
        if self.deck.working_travel.is_cycle:  # or the measures would have no value
            limits = limits.replacing(Rotatable())
        limits = replace(limits, constraints=(*limits.constraints, *added, *held))
        aim = MeasureAim(goal) if goal else None
        return replace(problem, variables=variables, constraints=limits, aim=aim, measuring=self._measuring)

    @cached_property
    def _measuring(self) -> Measuring:
        """ERROR means what it does in any deck, whatever weights the step's own objective has."""
        count = len(self.deck.inputs)
        entries = () if self.task.is_exact else target_entries(self.deck)
        targets = [target for entry in entries for target in targets_of(entry, count)]
        return measuring_of(self.deck, Objective(targets, weights_of(self.deck, count) if targets else np.ones(count)))

    def _offered(self, candidate: Candidate, terms: Terms) -> "Offer[Design] | None":
        if not candidate.is_usable:
            return None
        design = self.task.design_of(self.design, replace(candidate, linkage=_bare(candidate.linkage, self._riders)))
        offer = None if design is None else Offer(self.task, design)
        return offer if offer and not offer.fault and offer.keeps(terms.demands) else None


def _lines(deck: Deck, keyword: str) -> list[int]:
    return [
        line
        for entry in deck.entries
        if entry.name == keyword
        for line in (entry.line, *(row.line for row in entry.rows))
    ]


def _with_tied(linkage: Linkage, variables: Sequence[Variable], ties: Sequence[Tie]) -> list[Variable]:
    """The same freedom, in variables that include the tied dimensions: they displace those that they would fix."""
    own = {resolve(linkage, each.dimension): each for each in variables}
    subjects = {each.subject for each in own}
    wanted = []
    for dimension in dict.fromkeys(each for tie in ties for each in (tie.leader, tie.follower)):
        found = resolve(linkage, dimension)
        wanted.append(replace(own.get(found, Variable(dimension)), dimension=dimension))
        if found.subject not in subjects:  # the other half of a new arc, or of a pivot's place
            other = {"LENGTH": "ANGLE", "ANGLE": "LENGTH", "X": "Y", "Y": "X"}.get(dimension.kind, dimension.kind)
            wanted.append(Variable(Dimension(other, dimension.names)))
    tied = {each for tie in ties for each in (tie.leader, tie.follower)}
    chosen: list[Variable] = []
    for variable in sorted([*wanted, *variables], key=lambda each: each.dimension not in tied):
        with suppress(LinkageError):
            Variation(linkage, [each.dimension for each in (*chosen, variable)])
            chosen.append(variable)
    return chosen


def _bare(linkage: Linkage, riders: frozenset[str]) -> Linkage:
    """Without the points and masses that the deck adds to whatever is designed."""
    links = []
    for link in linkage.links:
        points = tuple(point for point in link.points if point not in riders)
        links.append(replace(link, points=points, places=tuple(map(link.at, points))))
    arcs = tuple(arc for arc in linkage.arcs if riders.isdisjoint((arc.start, arc.end)))
    assembly = replace(linkage.assembly, points=tuple(at for at in linkage.assembly.points if at[0] not in riders))
    return replace(linkage, links=tuple(links), arcs=arcs, assembly=assembly, masses=())
