"""Requirements that cannot all be met: which of them conflict, and the nearest design."""

import math

from psalm_tui.deck import Deck
from psalm_tui.linkage import listed
from psalm_tui.report import Facts, Report, figure
from psalm_tui.steps.designing.deck_problem import deck_with
from psalm_tui.steps.designing.error_report import fitted_drawing
from psalm_tui.steps.planar.measuring import requirement_table, value_text, verdicts
from psalm_tui.steps.result import StepError
from psalm_tui.steps.synthesise.variables import active_limits, dimension_tables, variable_values
from psalm_tui.synthesis import Candidate, Problem
from psalm_tui.synthesis.constraints import Required
from psalm_tui.synthesis.goals.worth import ACTIVE


def conflict_error(deck: Deck, problem: Problem, given: Candidate, nearest: Candidate, is_cut_short: bool) -> StepError:
    """For a design that keeps every limit but REQUIRE, with the least sum of squared shortfalls.

    That spreads the shortfall over just those requirements that pull against each other, or against a limit.
    """
    its_deck = deck_with(deck, problem, nearest.linkage, nearest.inputs, is_hurried=True)
    found = verdicts(its_deck)
    broken = [each.constraint for each in nearest.violations]
    pairs = list(zip(problem.constraints.of_kind(Required), found, strict=True))
    # One that is all but met is not part of the conflict: the search only had no reason to meet it exactly.
    failing = [verdict for each, verdict in pairs if each.clearance(verdict.value) < -ACTIVE]
    failing = failing or [verdict for each, verdict in pairs if any(each is other for other in broken)]
    names = listed([each.name for each in failing])
    limits = list(dict.fromkeys(active_limits(its_deck, problem, nearest)))
    finding = f"{names} conflict" if len(failing) > 1 else f"{names} is out of reach"
    if limits:
        finding += f", with these limits active: {'; '.join(limits)}"
    if not problem.bounds.size:
        finding = f"no dimension in VARY affects {names}"
    elif deck.record("ITERATIONS").get("iterations") == 0:
        finding = f"ITERATIONS 0 only scores the linkage, which breaks {names}"
    elif is_cut_short:
        finding = f"the search was interrupted before it met {names}"
    reached = listed(
        [
            f"{each.requirement.measure} {'undefined' if math.isnan(each.value) else value_text(each.value, each.unit)}"
            for each in failing
        ]
    )
    values = variable_values(problem, given, nearest)
    sizes = ", ".join(
        f"{each.dimension} {figure(value, 6)}" for each, value in zip(problem.variables, values, strict=True)
    )
    cause = f"no linkage was found that meets REQUIRE: {finding}. The nearest design, which FAILS, has {reached}"
    if sizes:
        cause += f" ({sizes})"
    items = [
        Facts("THE NEAREST DESIGN, WHICH FAILS REQUIRE", [("Cause", finding)]),
        requirement_table(found),
        *dimension_tables(deck, problem, given, nearest),
        *fitted_drawing(its_deck, problem.objective.targets),
    ]
    report = Report("SYNTHESISE: FAILED", items, ["This design does not meet REQUIRE, and is not saved."])
    ease = "one of them" if len(failing) > 1 else "it"
    return StepError(cause, f"Ease {ease}, widen the limits, vary more dimensions, or try EFFORT 4", report)
