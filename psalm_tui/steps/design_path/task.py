"""The task of DESIGN PATH, from a deck."""

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.design.path import PathTask
from psalm_tui.steps.designing import design_checks
from psalm_tui.steps.designing.deck_limits import limits_of
from psalm_tui.steps.designing.targets import (
    row_count,
    target_entries,
    targets_of,
    weights_of,
)
from psalm_tui.synthesis.constraints import Transmission

_LEAST_TRANSMISSION = 5.0
"""Without TRANSMISSION, for the most accurate linkage. The least error often lies at the very edge of locking."""


def timing_of(deck: Deck) -> str:
    """Unlike other steps, this one has free timing unless the deck says otherwise."""
    return str(deck.record("TIMING")["timing"]) if deck.has("POSITIONS") or deck.has("TIMING") else "FREE"


def _count(deck: Deck) -> int:
    return max(map(row_count, target_entries(deck))) if timing_of(deck) == "FREE" else len(deck.values("POSITIONS"))


def task_of(deck: Deck) -> PathTask:
    timing = timing_of(deck)
    count = _count(deck)
    given = limits_of(deck)
    entries = sorted(target_entries(deck), key=lambda entry: entry.name == "TARGET ANGLE")
    return PathTask(
        targets=[target for entry in entries for target in targets_of(design_checks.named(entry), count)],
        weights=weights_of(deck, count),
        timing=timing,
        positions=None if timing == "FREE" else np.array(deck.values("POSITIONS"), float),
        limits=given if deck.has("TRANSMISSION") else given.replacing(Transmission(_LEAST_TRANSMISSION)),
        prefers_driveable=not deck.has("TRANSMISSION"),
    )
