"""From the deck's task to ranked linkages, each as a deck of its own."""

from dataclasses import fields

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry
from psalm_tui.design.guidance import Design, Guidance, design_guidance
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Report
from psalm_tui.steps.design_guidance.dyad_report import dyad_items
from psalm_tui.steps.design_guidance.result import DyadDimensions, GuidanceFigures, GuidanceResult, GuidingLinkage
from psalm_tui.steps.design_guidance.task import GuidanceTask, task_of
from psalm_tui.steps.design_guidance.wording import description
from psalm_tui.steps.designing.dimensions import decks_for
from psalm_tui.steps.designing.limits import breach_text, obstacle
from psalm_tui.steps.planar.result import drawn_linkage
from psalm_tui.steps.result import Alternative, StepError


def run(deck: Deck, step: Entry, control: Control) -> GuidanceResult:
    task = task_of(deck)
    guidance = design_guidance(task.poses, task.limits, task.reach, control, task.prefer_driveable)
    if not guidance.designs or guidance.designs[0].breaches:
        raise _failure(deck, step, task, guidance)
    decks = decks_for(deck, step, [(design.linkage, design.inputs) for design in guidance.designs], is_free=True)
    linkages = [
        _guiding_linkage(design, resulting_deck, task.weights)
        for design, resulting_deck in zip(guidance.designs, decks, strict=True)
        if resulting_deck
    ]
    best, *others = linkages
    best_figures = {each.name: getattr(best, each.name) for each in fields(GuidanceFigures)}
    return GuidanceResult(
        **best_figures,
        deck=best.deck,
        alternatives=[
            Alternative(f"{rank}: {description(other, task)}", other.deck) for rank, other in enumerate(others, start=2)
        ],
        dyads=[DyadDimensions.of(dyad) for dyad in guidance.dyads],
        range=guidance.reach,
        linkages=linkages,
        task=task,
        guidance=guidance,
    )


def _failure(deck: Deck, step: Entry, task: GuidanceTask, guidance: Guidance) -> StepError:
    if guidance.designs:
        cause, remedy = obstacle(deck, guidance.designs[0].breaches)
    else:
        cause = "no four-link mechanism was found that passes near these poses, in their order and on one closure"
        check = "Widen RANGE, check" if deck.has("RANGE") else "Check"
        remedy = f"{check} the poses' order and the signs of their angles, or drop a pose"
    return StepError(cause, remedy, Report(step.name, list(dyad_items(guidance, task))))


def _guiding_linkage(design: Design, deck: Deck, weights: Array) -> GuidingLinkage:
    distances = np.abs(design.position_errors)
    angles = np.abs(design.angle_errors)
    return GuidingLinkage(
        kind=design.kind,
        objective=float(weights @ (distances**2 + angles**2)),
        position_error=float(distances[weights > 0].max()),
        angle_error=float(angles[weights > 0].max()),
        transmission=design.transmission,
        rotates=design.rotates,
        whole_turn_transmission=design.whole_turn_transmission,
        size=design.linkage.size,
        branch_defect="branch" in design.defects,
        order_defect="order" in design.defects,
        defects=design.defects,
        breaches=[breach_text(deck, breach)[0] for breach in design.breaches],
        dyads=[DyadDimensions.of(dyad) for dyad in design.dyads],
        input=deck.inputs,
        linkage=drawn_linkage(deck),
        deck=deck,
        design=design,
    )
