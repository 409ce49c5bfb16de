"""How a result stands to each row of REQUIRE, and what each costs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from psalm_tui.deck import Deck
from psalm_tui.deck.measures import measure_unit
from psalm_tui.report import Item, Note, figure
from psalm_tui.steps.planar.measuring import Verdict, requirement_table, value_text, verdicts
from psalm_tui.synthesis import Candidate, Problem
from psalm_tui.synthesis.aims import MeasureAim
from psalm_tui.synthesis.constraints import Required
from psalm_tui.synthesis.goals.worth import ACTIVE, objective_slopes


@dataclass(frozen=True, kw_only=True)
class Standing(Verdict):
    """A requirement that is `active` has no margin left.

    `gain` is what the objective gains for each unit by which it is eased, for small changes; NaN if that is unknown.
    `ease` says whether to "raise" or "lower" its value, and is empty if neither gains anything.
    """

    active: bool
    gain: float
    ease: str


def standings(deck: Deck, problem: Problem, best: Candidate, is_optimum: bool) -> list[Standing]:
    """For the deck that holds the best candidate."""
    required = problem.constraints.of_kind(Required)
    if not required:
        return []
    found = verdicts(deck)
    is_active = [each.clearance(verdict.value) < ACTIVE for each, verdict in zip(required, found, strict=True)]
    slopes = objective_slopes(problem, best.design) if is_optimum and any(is_active) else [math.nan] * len(found)
    results = []
    for verdict, active, slope in zip(found, is_active, slopes, strict=True):
        slope = slope if active else 0.0
        ease = "raise" if slope < 0 else "lower" if slope > 0 else ""
        results.append(Standing(**vars(verdict), active=active, gain=abs(slope), ease=ease))
    return results


def objective_unit(deck: Deck, problem: Problem) -> str:
    return measure_unit(deck, problem.aim.goal.measure) if isinstance(problem.aim, MeasureAim) else ""


def requirement_items(deck: Deck, problem: Problem, found: Sequence[Standing]) -> Iterator[Item]:
    if not found:
        return
    yield requirement_table(found)
    active = [each for each in found if each.active]
    for each in active:
        yield Note(f"{each.name} is active{_worth(deck, problem, each)}.")
    if not active:
        yield Note("No requirement is active, so easing one would gain nothing.")
    elif any(each.ease for each in active):
        yield Note("These rates hold for small changes. For a large one, change the row and run the deck again.")


def _worth(deck: Deck, problem: Problem, standing: Standing) -> str:
    if math.isnan(standing.gain):
        return ""
    if not standing.ease:
        return ", but easing it a little would gain nothing"
    # A power of ten near a hundredth of the value is a change that the rate still holds for.
    step = 10.0 ** math.floor(math.log10(abs(standing.requirement.value) or 10.0) - 1.7)
    gain = f"{figure(standing.gain * step, 3)} {objective_unit(deck, problem)}".rstrip()
    subject = problem.aim.goal.measure if isinstance(problem.aim, MeasureAim) else "the objective"
    return f": {standing.ease} it by {value_text(step, standing.unit)}, and {subject} gains about {gain}"
