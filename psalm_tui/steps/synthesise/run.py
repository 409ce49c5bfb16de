"""From the deck to the result of SYNTHESISE."""

from dataclasses import replace
from itertools import compress

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.designing.error_report import misses_of
from psalm_tui.steps.designing.targets import settings_of
from psalm_tui.steps.result import StepError
from psalm_tui.steps.synthesise.coverage import Coverage
from psalm_tui.steps.synthesise.obstacle import obstacle
from psalm_tui.steps.synthesise.offers import Cognates, Offer, deck_with
from psalm_tui.steps.synthesise.result import SearchRecord, SynthesisResult, WorkingTransmission
from psalm_tui.steps.synthesise.resulting_deck import keeping_given, with_default_limits
from psalm_tui.steps.synthesise.task import problem_of
from psalm_tui.steps.synthesise.variables import active_limits, variable_values
from psalm_tui.synthesis import Candidate, Outcome, Problem, Settings, verified
from psalm_tui.synthesis.constraints import Tie
from psalm_tui.synthesis.idle import idle_variables
from psalm_tui.synthesis.search import search
from psalm_tui.synthesis.simplex import Coefficients
from psalm_tui.synthesis.simplex_search import simplex_search
from psalm_tui.synthesis.solver.least_squares import StoppedError


def run(deck: Deck, step: Entry, control: Control) -> SynthesisResult:
    posed = problem_of(deck)
    settings = settings_of(deck)
    try:
        is_idle = idle_variables(posed.stoppable(control.stop))
    except StoppedError:
        is_idle = np.zeros(len(posed.variables), bool)
    problem = replace(posed, variables=list(compress(posed.variables, ~is_idle)))
    is_timed = problem.timing != "FREE" or (deck.has("POSITIONS") and len(deck.inputs) == len(problem.positions))
    if not is_timed:
        problem = _best_timed(problem, settings, control)
    given = verified(problem, problem.given())
    outcome = keeping_given(_searched(deck, problem, settings, control, ~is_idle), problem, settings, given)
    if outcome.nearest:
        cause, remedy = obstacle(deck, outcome.nearest.violations[0])
        when = " before the interruption" if control.stopped else ""
        raise StepError(f"no usable linkage was found{when}; {cause}", remedy)

    is_as_given = is_timed and all(tie.clearance(deck.linkage) > 0 for tie in problem.constraints.of_kind(Tie))
    offers = []
    for rank, candidate in enumerate(outcome.candidates):
        its_deck = deck if candidate is given and is_as_given else _deck_for(deck, problem, candidate, control)
        offers.append(Offer.of(f"alternative {rank}" if rank else "best", its_deck, candidate, problem))
    resulting, best = offers[0].deck, offers[0].candidate
    cognates = Cognates(resulting, problem)
    coverage = Coverage.of(resulting, problem)
    travel = resulting.working_travel
    values = posed.variation.values.copy()
    values[~is_idle] = variable_values(problem, given, best)
    values = posed.variation.expanded(values)
    return SynthesisResult(
        deck=resulting,
        alternatives=[each.alternative() for each in (*offers[1:], *cognates.offers)],
        objective=best.objective,
        initial_objective=given.objective,
        stopped=outcome.stopped,
        errors=misses_of(resulting, problem.objective.targets, best.errors),
        transmission=best.transmission,
        working=WorkingTransmission([travel.start, travel.end], coverage.transmission),
        whole_turn_transmission=coverage.whole_turn,
        variables=dict(zip(map(str, posed.variation.whole.dimensions), values.tolist(), strict=True)),
        left_alone=[str(each.dimension) for each in compress(posed.variables, is_idle)],
        active_limits=list(dict.fromkeys(active_limits(resulting, problem, best))),
        linkages=offers,
        cognates=cognates.offers,
        search=SearchRecord(given, problem, outcome, coverage, cognates),
    )


def _deck_for(deck: Deck, problem: Problem, candidate: Candidate, control: Control) -> Deck:
    # Each rounding that is tried must follow a large group afresh, which is too slow for one who has cancelled.
    is_hurried = control.stopped and problem.has_large_group
    result = deck_with(deck, problem, candidate.linkage, candidate.inputs, is_hurried)
    return with_default_limits(result, problem, candidate)


def _best_timed(problem: Problem, settings: Settings, control: Control) -> Problem:
    """Under free timing with no inputs to start from, the given linkage is first timed as well as it can be."""
    held = frozenset(range(len(problem.branches)))
    alone = replace(problem, variables=[], constraints=replace(problem.constraints, held=held))
    quiet = Control(stop=control.stop, jobs=1)
    found = search(alone, Settings(settings.seed, iterations=6, effort=0.01, alternatives=1), quiet).candidates
    return replace(problem, positions=found[0].inputs) if found else problem


def _searched(deck: Deck, problem: Problem, settings: Settings, control: Control, is_varied: Array) -> Outcome:
    """`is_varied` says which of the deck's variables the problem has."""
    if deck.record("METHOD")["method"] == "AUTO":
        return search(problem, settings, control)
    coefficients = Coefficients(**deck.record("COEFFICIENTS"), tolerance=deck.record("CONVERGENCE")["tolerance"])
    starts = [np.array(row["values"])[is_varied] for row in deck.rows("VERTICES")]
    return simplex_search(problem, settings, coefficients, control, starts)
