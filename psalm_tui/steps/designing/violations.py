"""The limits that a linkage does not keep, in words."""

from collections.abc import Collection

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.deck.measures import measure_unit
from psalm_tui.linkage import listed
from psalm_tui.report import degrees, figure
from psalm_tui.steps.designing.deck_limits import LIMIT_KEYWORDS
from psalm_tui.steps.planar.measuring import value_text
from psalm_tui.synthesis.constraints import Assembles, Required, Rotatable, Violation


def violation_text(deck: Deck, violation: Violation, subject: str = "the linkage") -> tuple[str, str]:
    """The limit, and how the linkage falls short of it. `subject` stands in where the violation names no part."""
    constraint = violation.constraint
    name = str(constraint)
    if isinstance(constraint, Rotatable) and not deck.has("ROTATABLE"):
        name = "the full turn that a closed path needs"
    if violation.clearance == -np.inf:
        return name, f"it has no {violation.subject}"
    if isinstance(constraint, Required):
        measured = value_text(violation.value, measure_unit(deck, constraint.requirement.measure))
        return name, constraint.finding.format(measured="no such value" if np.isnan(violation.value) else measured)
    return name, constraint.finding.format(
        subject=violation.subject or subject,
        length=f"{figure(violation.value)} {deck.units.label('length')}",
        angle=f"{degrees(violation.value)} deg",
    )


def obstacle(deck: Deck, violations: Collection[Violation]) -> tuple[str, str]:
    """The cause and remedy of a DESIGN step's failure, from the violations of the linkage that came nearest."""
    texts = dict(violation_text(deck, violation) for violation in violations)
    blocks = listed(list(texts))
    if Assembles.keyword in texts:  # no one limit is to blame
        blocks = listed([name for name in (*LIMIT_KEYWORDS, "POSITIONS") if deck.has(name)]) or "the task"
    cause = f"no linkage was found that keeps to {blocks}: in the nearest, {listed(list(texts.values()))}"
    return cause, f"Ease {blocks}, or the other limits"
