"""SYNTHESISE: change chosen dimensions so that the linkage meets its targets."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.kinematics.to_loops import loops_of
from psalm_tui.linkage import listed
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Facts, Item, Note, Report, figure
from psalm_tui.steps.designing import error_report as reporting
from psalm_tui.steps.designing import targets
from psalm_tui.steps.designing.dimension_faults import dimension_faults
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.planar.topology import group_name
from psalm_tui.steps.planar.wording import span_text
from psalm_tui.steps.result import StepError, StepResult, untyped_result
from psalm_tui.steps.synthesise import task
from psalm_tui.steps.synthesise import variables as dimensions
from psalm_tui.steps.synthesise.coverage import Coverage
from psalm_tui.steps.synthesise.obstacle import obstacle
from psalm_tui.steps.synthesise.offers import Cognates, Offer, deck_with, offers_table
from psalm_tui.steps.synthesise.resulting_deck import keeping_given, with_default_limits
from psalm_tui.synthesis import Candidate, Outcome, Problem, Settings, verified
from psalm_tui.synthesis.detours import longest_detour
from psalm_tui.synthesis.idle import idle_variables
from psalm_tui.synthesis.search import search
from psalm_tui.synthesis.simplex import Coefficients
from psalm_tui.synthesis.simplex_search import simplex_search, vertex_count
from psalm_tui.synthesis.targets import paths_of


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    timing, entries = deck.record("TIMING")["timing"], targets.target_entries(deck)
    wanted = {value for entry in entries for value in (*entry.values, *(v for row in entry.rows for v in row.values()))}
    if not entries:
        yield deck.fault("SYNTHESISE has no target", "Add TARGET PATH, ANGLE, DISTANCE or POSE", step)
    elif wanted == {None} and all(entry.is_sound for entry in entries):
        yield deck.fault("every value of the targets is free", "Give a number somewhere", entries[0])
    if not deck.has("VARY") and timing in ("FIXED", "FRAME") and deck.record("ITERATIONS").get("iterations") != 0:
        yield deck.fault("SYNTHESISE has nothing to change", "Add VARY ALL, or VARY with some dimensions", step)
    if deck.record("METHOD")["method"] not in ("AUTO", "SIMPLEX"):
        yield deck.fault("that METHOD serves only DESIGN PATH", "Use AUTO or SIMPLEX for SYNTHESISE", "METHOD")
    if deck.record("METHOD").get("vertices") and deck.record("METHOD")["method"] != "SIMPLEX":
        yield deck.fault("only METHOD SIMPLEX has vertices", "Remove the number", "METHOD")
    if timing == "FREE" and (travel := deck.record("TRAVEL")) and deck.is_sound("TRAVEL"):
        length = abs(travel["end"] - travel["start"])
        if length == 0 or length < (deck.record("SWEEP").get("angle") or 0):
            cause = "under free timing the targets are met within TRAVEL, which is too short for them"
            yield deck.fault(cause, "Lengthen TRAVEL, to SWEEP at least", "TRAVEL")
    if deck.has("SWEEP") and timing != "FREE":
        ignored = deck.fault("SWEEP counts only under free timing", "Add TIMING FREE, or remove it", "SWEEP")
        yield replace(ignored, is_warning=True)
    yield from targets.target_faults(deck)
    if deck.has_linkage:
        yield from _linkage_faults(deck, timing)


def _linkage_faults(deck: Deck, timing: str) -> Iterator[Fault]:
    yield from (faults := list(dimension_faults(deck, "VARY")))
    if not deck.mechanism.period:
        for name in ["ROTATABLE"] * deck.has("ROTATABLE") + ["TIMING"] * (timing == "FRAME"):
            yield deck.fault(f"this {name} is for a crank, and the input is a ram", "Remove it", name)
    for number in filter(None, deck.record("HOLD").get("loops", ())):
        if number > (count := len(loops_of(deck.mechanism))):
            yield deck.fault(f"HOLD names loop {number}, and the linkage has {count}", "Remove that number", "HOLD")
    if faults or deck.faults or not (vertices := deck.rows("VERTICES")):
        return
    count = len(task.variables_of(deck))
    for row in vertices:
        if len(row["values"]) != count:
            cause = f"a vertex has {len(row['values'])} values for {count} variables"
            yield deck.fault(cause, "Give one for each row of VARY", "VERTICES", row)


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    posed, settings = task.problem_of(deck), targets.settings_of(deck)
    is_idle = idle_variables(posed)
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
    offers = [
        Offer(
            f"alternative {rank}" if rank else "best",
            deck if each is given and is_timed else _deck_for(deck, problem, each),
            each,
        )
        for rank, each in enumerate(outcome.candidates)
    ]
    left, best = offers[0].deck, offers[0].candidate
    cognates, misses = Cognates(left, problem), reporting.misses_of(left, problem.targets, best.errors)
    coverage = Coverage.of(left, problem)
    active = list(dimensions.active_limits(left, problem, best))
    left_alone = [str(variable.dimension) for variable in compress(posed.variables, is_idle)]
    summary = [*_summary(left, problem, outcome, given), *coverage.facts(), *reporting.error_lines(left, misses)]
    summary.append(("Active limits", "; ".join(active) or "none"))
    if left_alone:
        summary.append(("Left alone", f"{listed(left_alone)}, on which no target or limit depends"))
    items: list[Item] = [
        Facts("SUMMARY", summary),
        *dimensions.dimension_tables(deck, problem, given, best),
        *reporting.fitted_drawing(left, problem.targets),
        *reporting.error_items(left, problem, best),
        *reporting.convergence_plot(outcome),
    ]
    if len(offers) > 1:
        key = f"Errors are of the {misses[0].name}, and size is the longest link. The JSON has every linkage in full"
        items += [offers_table("ALTERNATIVES", problem, offers), Note(f"{key}, and the application adopts any.")]
    values = posed.variation.values.copy()
    values[~is_idle] = dimensions.variable_values(problem, given, best)
    data = linkage_data(left) | {
        "objective": best.objective,
        "initial_objective": given.objective,
        "stopped": outcome.stopped,
        "errors": [{"target": m.name, "rms": m.rms, "greatest": m.greatest, "error": m.sizes} for m in misses],
        "transmission": best.transmission,
        **coverage.data(),
        "variables": {str(each.dimension): value for each, value in zip(posed.variables, values, strict=True)},
        "left_alone": left_alone,
        "active_limits": active,
        "alternatives": [offer.data(problem) for offer in offers],
        "cognates": cognates.data(problem),
    }
    report = Report("SYNTHESISE", [*items, *cognates.items()], [*_warnings(left, problem, given), *coverage.warnings()])
    return untyped_result(
        "synthesise", data, report, left, [each.alternative() for each in offers[1:] + cognates.offers]
    )


def _deck_for(deck: Deck, problem: Problem, candidate: Candidate) -> Deck:
    result = deck_with(deck, problem, candidate.linkage, candidate.inputs)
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


def _summary(deck: Deck, problem: Problem, outcome: Outcome, given: Candidate) -> Iterator[tuple[str, str]]:
    best, method, mechanism = outcome.candidates[0], deck.record("METHOD")["method"], problem.mechanism
    work = ""
    if method == "SIMPLEX" and outcome.history:
        work = f", {vertex_count(problem, targets.settings_of(deck))} vertices, {len(outcome.history) - 1} iterations"
    yield "Search", f"{method}, {len(problem.variables)} variables, seed {deck.record('SEED')['seed']}{work}"
    yield "Stopped because", outcome.stopped
    before = f"was {figure(given.objective, 6)}" if np.isfinite(given.objective) else "the given linkage did not close"
    if best is given and deck.record("ITERATIONS").get("iterations") != 0:
        before = "the given linkage is kept: nothing gains appreciably on it"
    yield "Objective", f"{figure(best.objective, 6)} ({before})"
    yield "Targets' inputs", f"{span_text(deck, deck.inputs[0], deck.inputs[-1])}, timing {problem.timing}"
    if flipped := np.flatnonzero(best.design.signs[0, :-1] != given.design.signs[0, :-1]).tolist():
        groups = listed([group_name(mechanism, mechanism.plan.groups[index]) for index in flipped])
        yield "Closure changed", f"in {groups}; HOLD CLOSURES would prevent that"


def _warnings(deck: Deck, problem: Problem, given: Candidate) -> Iterator[str]:
    if outside := dimensions.outside_limits(problem, given):
        yield f"The given {listed(outside)} lay outside the limits, and started from the nearest."
    for point, (x, y) in paths_of(problem.targets).items():
        if (found := longest_detour(deck.mechanism, point, deck.inputs, x + 1j * y, problem.timing)).is_detour:
            yield (
                f"Between targets {found.step + 1} and {found.step + 2}, {point} makes a detour, which the objective "
                "does not see. If that matters, add targets there, or keep it within a box by KEEP."
            )
