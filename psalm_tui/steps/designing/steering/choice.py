"""From a DESIGN step's proposals to those that keep REQUIRE and TIE, the best for the goal first."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import sqrt
from typing import Generic

from psalm_tui.control import Control
from psalm_tui.deck import Deck
from psalm_tui.deck.measures import goal_of, requirements_of
from psalm_tui.measures import Goal, Measure, Requirement
from psalm_tui.steps.designing.steering.offers import BLOCKS, Demand, Offer, Terms
from psalm_tui.steps.designing.steering.outcome import EQUALLY_ACCURATE, Conflict, RowError, Steering
from psalm_tui.steps.designing.steering.steerable import Design, Steerable
from psalm_tui.steps.designing.steering.task_met import EXACT
from psalm_tui.steps.designing.targets import settings_of
from psalm_tui.steps.designing.ties import ties_of
from psalm_tui.steps.result import StepError
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION, are_alike, is_driveable, proportions

_WORTH_A_SEARCH = 1.5
"""If a local repair multiplies the error by more than this, quite another linkage may do better."""
_SEARCH_EFFORT = 0.5
_SEARCHED_ALTERNATIVES = 3
_LEAST_TRANSMISSION = 5.0
"""Degrees. Without TRANSMISSION, a changed linkage stays driveable if it can, and in any case this far from locking."""
_STARTS_FOR_A_CONFLICT = 2
_SAME_COST = 1e-6
"""As a share of the goal's measure, or of its unit."""
_SAME_LENGTHS = 0.02
"""As a share of the longest. Searches from different proposals often end at one linkage."""


def is_steered(deck: Deck) -> bool:
    return any(map(deck.has, BLOCKS))


def steered(task: Steerable[Design], designs: Sequence[Design], control: Control) -> tuple[Sequence[Design], Steering]:
    """The designs to offer, the leader first. They keep everything, unless there is a conflict and one nearest design.

    The given `designs` are usable and ranked. Raises a StepError if the deck's rows have no meaning for any of them.
    """
    if not is_steered(task.deck):
        return designs, Steering()
    offers = [Offer(task, design) for design in designs]
    faults = [each.fault for each in offers if each.fault]
    if len(faults) == len(offers):
        raise RowError(faults[0])
    proposed = [each for each in offers if not each.fault]
    chooser = _Chooser(task, proposed, control)
    chosen, conflict = chooser.choice()
    steering = Steering(
        goal=goal_of(task.deck),
        ties=tuple(ties_of(chosen[0].deck)),
        is_changed=chosen[0] is not offers[0],
        error_ratio=chosen[0].error / proposed[0].error,
        holds_error=chooser.stated_error is None and chosen[0].error > EXACT,
        passed_over=tuple(dict.fromkeys(fault.cause for fault in faults)),
        cornered=chosen[0].cornered,
        alternatives=tuple(each.deck for each in chosen[1:]),
        conflict=conflict,
    )
    return [each.design for each in chosen], steering


class _Chooser(Generic[Design]):
    def __init__(self, task: Steerable[Design], proposed: Sequence[Offer[Design]], control: Control) -> None:
        self.task = task
        self.proposed = proposed
        self.control = control
        self.repairs: dict[tuple[Offer[Design], frozenset[Demand]], Offer[Design] | None] = {}
        requirements = requirements_of(task.deck)
        self.demands: tuple[Demand, ...] = (*ties_of(proposed[0].deck), *requirements)
        goal = goal_of(task.deck)
        self.goal = None if goal and goal.measure.uses_targets else goal  # the error is the step's objective anyway
        errors = [each for each in requirements if each.measure == Measure("ERROR") and each.relation != ">="]
        self.stated_error = None if task.is_exact else min((each.value for each in errors), default=None)
        self.angles = [DRIVEABLE_TRANSMISSION, _LEAST_TRANSMISSION]
        if task.deck.has("TRANSMISSION"):
            self.angles = [0.0]
        elif any(each.measure.kind == "TRANSMISSION" for each in requirements):
            self.angles = [_LEAST_TRANSMISSION]

    def choice(self) -> tuple[list[Offer[Design]], Conflict | None]:
        leader = self.proposed[0]
        if leader.keeps(self.demands) and not self.goal:
            others = (self._repaired(each, self.demands) for each in self.proposed[1:])
            return _distinct([leader, *filter(None, others)]), None
        starts = [*self.proposed, *(Offer(self.task, each) for each in self.task.further_starts(leader.design))]
        kept = self._kept(starts)
        if not kept and self.control.stopped:
            raise StepError(
                "no linkage that keeps REQUIRE and TIE was found before the interruption", "Let it run for longer"
            )
        if not kept:
            nearest, conflict = self._nearest(starts)
            if conflict:
                return [nearest], conflict
            kept = [nearest]
        goal = self.goal or self.task.usual_goal
        return _distinct(self._best_for(goal, kept) if goal else kept), None

    def _kept(self, starts: Sequence[Offer[Design]]) -> list[Offer[Design]]:
        """Linkages that keep every demand, as the step ranks them."""
        kept: list[Offer[Design]] = []
        for number, start in enumerate(starts):
            self.control.report("Meeting the requirements", number / len(starts))
            kept += filter(None, [self._repaired(start, self.demands)])
        for angle in () if self.task.is_exact else self.angles:
            if self.control.stopped or any(each.error <= _WORTH_A_SEARCH * starts[0].error for each in kept):
                break
            given = settings_of(self.task.deck)
            effort = _SEARCH_EFFORT * given.effort
            settings = replace(given, effort=effort, iterations=None, alternatives=_SEARCHED_ALTERNATIVES)
            kept += starts[0].searched(Terms(self.demands, angle), settings, self.control)
            if kept:
                break
        by_design = {id(each.design): each for each in kept}
        return [by_design[id(design)] for design in self.task.ranked([each.design for each in kept])] if kept else []

    def _repaired(self, offer: Offer[Design], demands: Sequence[Demand]) -> Offer[Design] | None:
        key = (offer, frozenset(demands))
        if key not in self.repairs:
            self.repairs[key] = offer.repaired(tuple(demands), self.angles, self.control)
        return self.repairs[key]

    def _best_for(self, goal: Goal, kept: Sequence[Offer[Design]]) -> list[Offer[Design]]:
        """Those that meet the task as well as the leader, each improved, in the goal's order; and then the rest."""
        leader = kept[0]
        terms = self._terms(leader, self.demands)
        error = self._allowed_error(leader)
        equals = []
        others = []
        for number, offer in enumerate(kept):
            self.control.report(str(goal), number / len(kept))
            is_equal = error is None or offer.error <= error
            found = offer.improved(terms, goal, error, self.control) if is_equal and not self.control.stopped else None
            rivals = [found] if found else []
            if offer is leader or (is_equal and offer.transmission >= terms.transmission):
                rivals.insert(0, offer)
            if rivals:
                equals.append(min(rivals, key=lambda each: each.cost(goal)))
            else:
                others.append(offer)
        best = min(each.cost(goal) for each in equals)
        as_good = best + _SAME_COST * max(abs(best), 1.0)  # the step's own order decides among these
        return [*sorted(equals, key=lambda each: max(each.cost(goal), as_good)), *others]

    def _terms(self, start: Offer[Design], demands: Iterable[Demand]) -> Terms:
        """A linkage that can be driven stays so, and one that cannot gets no worse."""
        angle = self.angles[0]
        return Terms(tuple(demands), angle if is_driveable(start.transmission) else min(angle, start.transmission))

    def _allowed_error(self, start: Offer[Design]) -> float | None:
        """None if REQUIRE says all. ERROR is of the first target only, so a body's angle may then err as much again."""
        as_good = EXACT if start.error <= EXACT else EQUALLY_ACCURATE * start.error
        if self.stated_error is None:
            return as_good
        objective = start.problem.objective
        if len(objective.targets) == 1 or objective.targets[-1].kind != "angle":
            return None
        return max(as_good, self.stated_error * sqrt(2 * objective.weights.sum() / start.problem.spread))

    def _meeting(self, starts: Sequence[Offer[Design]], demands: Sequence[Demand]) -> Offer[Design] | None:
        return next(filter(None, (self._repaired(start, demands) for start in starts)), None)

    def _nearest(self, starts: Sequence[Offer[Design]]) -> tuple[Offer[Design], Conflict | None]:
        """The demands are taken up one at a time. The first that cannot join the rest is brought as near as it can."""
        self.control.report("Finding which requirements conflict", 0.0)
        starts = starts if self.task.is_exact else starts[:_STARTS_FOR_A_CONFLICT]
        best = starts[0]
        kept: list[Demand] = []
        failing = []
        for demand in self.demands:
            if found := self._meeting(list(dict.fromkeys([best, *starts])), [*kept, demand]):
                best = found
                kept.append(demand)
            else:
                failing.append(demand)
        if not failing:
            return best, None
        culprit = failing[0]
        rivals = list(kept)
        for rival in kept:  # one that can go without letting the culprit in is no part of the conflict
            fewer = [each for each in rivals if each is not rival]
            if not self._meeting(starts, [*fewer, culprit]):
                rivals = fewer
        if isinstance(culprit, Requirement):
            towards = Goal(culprit.measure, 1 if best.value(culprit.measure) > culprit.value else -1)
            nearer = best.improved(self._terms(best, kept), towards, self._allowed_error(best), self.control)
            if nearer and culprit.margin(nearer.value(culprit.measure)) > culprit.margin(best.value(culprit.measure)):
                best = nearer
        broken = tuple(each for each in failing if not best.keeps([each]))
        return best, Conflict((*rivals, culprit), broken, best.deck) if broken else None


def _distinct(offers: Sequence[Offer[Design]]) -> list[Offer[Design]]:
    kept: list[Offer[Design]] = []
    for offer in offers:
        lengths = proportions(offer.deck.linkage)
        others = (
            proportions(each.deck.linkage) for each in kept if each.deck.linkage.points == offer.deck.linkage.points
        )
        if not any(len(other) == len(lengths) and are_alike(lengths, other, _SAME_LENGTHS) for other in others):
            kept.append(offer)
    return kept
