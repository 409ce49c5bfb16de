"""The key figures that say how far a linkage is from its targets."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.comparing.figure import Figure
from psalm_tui.steps.designing.target_errors import TargetErrors, why_no_error
from psalm_tui.steps.designing.targets import target_entries
from psalm_tui.steps.planar.wording import span_text


def error_figures(deck: Deck) -> Iterator[Figure]:
    """ERROR is the first target's RMS error, without weights. Any other's is named as in ERROR ANGLE OF COUPLER."""
    entries = target_entries(deck)
    if not entries:
        return
    if reason := why_no_error(deck):
        yield Figure("ERROR", "deg" if entries[0].name == "TARGET ANGLE" else "length", deck.units, note=reason)
        return
    errors = TargetErrors.of(deck, deck.mechanism)
    for index, miss in enumerate(errors.misses):
        name = f"ERROR {miss.target.upper()}" if index else "ERROR"
        quantity = "deg" if miss.unit == "deg" else "length"
        if errors.inputs is None:
            yield Figure(name, quantity, deck.units, note="the linkage cannot move through all its targets' inputs")
        elif np.isnan(miss.rms):
            yield Figure(name, quantity, deck.units, note="the target is free at every position")
        else:
            is_own = np.array_equal(errors.inputs, deck.inputs)
            note = "" if is_own else f"at its best timing, inputs {_timing_text(deck, errors.inputs)}"
            yield Figure(name, quantity, deck.units, miss.rms, note)


def _timing_text(deck: Deck, inputs: Array) -> str:
    """From the first to the last, in the cycle that lies nearest to POSITIONS."""
    period = deck.mechanism.period
    shift = period * round((inputs[0] - deck.inputs[0]) / period) if period and not deck.has("TRAVEL") else 0.0
    return span_text(deck, inputs[0] - shift, inputs[-1] - shift)
