"""Why a synthesis found nothing."""

import math

from psalm_tui.deck import Deck
from psalm_tui.steps.designing.violations import violation_text
from psalm_tui.steps.planar.topology import group_name
from psalm_tui.steps.planar.wording import input_text
from psalm_tui.synthesis.constraints import Assembles, Violation


def obstacle(deck: Deck, violation: Violation) -> tuple[str, str]:
    """The limit that is in the way of the nearest design, and what to do about it."""
    mechanism = deck.mechanism
    group = "" if violation.group is None else group_name(mechanism, mechanism.plan.groups[violation.group])
    name, finding = violation_text(deck, violation)
    remedy = violation.constraint.remedy
    if isinstance(violation.constraint, Assembles):
        finding = Assembles.finding.format(subject=group)
        if deck.has("TRAVEL") and not deck.has("ROTATABLE"):
            name = "TRAVEL"
            remedy = "Shorten TRAVEL"
    elif group:
        finding += f" in {group}"
    if math.isfinite(violation.at):
        finding += f" at input {input_text(deck, violation.at)}"
    cause = f"{name} is in the way: in the nearest design, {finding}"
    return cause, f"{remedy}, widen the limits in VARY, or vary more dimensions"
