"""From the deck to the result of DESIGN PATH."""

from dataclasses import replace

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry
from psalm_tui.steps.design_path.result import PathResult
from psalm_tui.steps.design_path.search import design_path
from psalm_tui.steps.design_path.task import task_of
from psalm_tui.steps.designing.proposal_decks import decks_for
from psalm_tui.steps.designing.targets import settings_of
from psalm_tui.steps.designing.violations import obstacle
from psalm_tui.steps.result import StepError


def run(deck: Deck, step: Entry, control: Control) -> PathResult:
    task = task_of(deck)
    # SIMPLEX and ITERATIONS 0 can only be meant for a SYNTHESISE that follows, and BUSKIEWICZ never is.
    method = "BUSKIEWICZ" if deck.record("METHOD")["method"] == "BUSKIEWICZ" else "AUTO"
    settings = settings_of(deck)
    settings = replace(settings, iterations=settings.iterations or None)
    outcome = design_path(task, step.head["kind"], method, settings, control)
    if not outcome.designs:
        if control.stopped:
            raise StepError("no usable linkage was found before the interruption", "Let it run for longer")
        if outcome.nearest:
            raise StepError(*obstacle(deck, outcome.nearest.violations))
        raise StepError("no linkage was found that keeps to every limit", "Ease the limits, or use METHOD AUTO")
    if method == "BUSKIEWICZ" and sum(each.name == step.name for each in deck.steps) == 1:
        deck = deck.edited(deck.document.without("METHOD"))
    linkages = [(design.candidate.linkage, design.candidate.inputs) for design in outcome.designs]
    return PathResult.of(outcome, decks_for(deck, step, linkages, task.timing == "FREE"))
