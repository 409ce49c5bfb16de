"""The figures by which linkages that were fitted to targets are compared."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from psalm_tui.deck import Deck
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.designing.error_report import misses_of
from psalm_tui.steps.json_data import NOT_IN_JSON
from psalm_tui.steps.planar.result import DrawnLinkage, drawn_linkage
from psalm_tui.synthesis import Candidate, Target


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FitFigures:
    """Lengths are in the deck's unit, and angles in degrees."""

    objective: float
    """The weighted sum of the squared errors of all targets."""
    rms_error: float
    """Of the first target, without weights."""
    greatest_error: float
    """Of the first target."""
    transmission: float
    """The worst transmission angle over the inputs that the limits cover."""
    size: float
    """The longest span of any link."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FittedLinkage(FitFigures):
    """One of the ranked linkages: its figures, its input at each target, its sketch, and a deck that holds it."""

    input: Array = field(repr=False)
    linkage: DrawnLinkage | None = field(repr=False)
    deck: Deck = field(metadata=NOT_IN_JSON, repr=False)
    candidate: Candidate = field(metadata=NOT_IN_JSON, repr=False)


def fitted_fields(deck: Deck, candidate: Candidate, targets: Sequence[Target]) -> dict[str, Any]:
    """The arguments of a `FittedLinkage`, to which a step adds its own. `deck` holds the candidate's linkage."""
    miss = misses_of(deck, targets, candidate.errors)[0]
    return {
        "objective": candidate.objective,
        "rms_error": miss.rms,
        "greatest_error": miss.greatest,
        "transmission": candidate.transmission,
        "size": deck.linkage.size,
        "input": deck.inputs,
        "linkage": drawn_linkage(deck),
        "deck": deck,
        "candidate": candidate,
    }
