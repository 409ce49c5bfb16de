"""How far a linkage is from its deck's targets, under the deck's timing."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.analyse.figures import MotionFigures, Span
from psalm_tui.steps.comparing.figure import Figure
from psalm_tui.steps.comparing.timing import Fit
from psalm_tui.steps.designing.error_report import misses_of
from psalm_tui.steps.designing.targets import position_count, target_entries, target_faults, targets_of, weights_of
from psalm_tui.steps.planar.wording import span_text
from psalm_tui.synthesis import Target

_ROUNDING = 1e-6
"""Another timing replaces the deck's own only if it gains more than this share, so that the reports agree."""


def deck_targets(deck: Deck) -> list[Target]:
    """Those of a deck whose targets are sound."""
    return [target for entry in target_entries(deck) for target in targets_of(entry, position_count(deck))]


def why_no_error(deck: Deck) -> str:
    """What keeps the targets from being set against the linkage; empty if nothing does."""
    if fault := next(target_faults(deck), None):
        return fault.cause
    links = [link.name for link in deck.linkage.links]
    for target in deck_targets(deck):  # a deck that is yet to be designed may name what its linkage lacks
        for name in target.names:
            if name not in (links if target.kind == "angle" else deck.linkage.points):
                return f"the linkage has no {name}"
    return ""


def target_errors(motion: MotionFigures) -> Iterator[Figure]:
    """ERROR is the first target's RMS error, without weights. Any other's is named as in ERROR ANGLE OF COUPLER."""
    deck = motion.deck
    entries = target_entries(deck)
    if not entries:
        return
    if reason := why_no_error(deck):
        yield Figure("ERROR", "deg" if entries[0].name == "TARGET ANGLE" else "length", deck.units, note=reason)
        return
    targets = deck_targets(deck)
    fit = Fit(targets, weights_of(deck, position_count(deck)), deck.mechanism)
    inputs = _timed(motion, fit)
    errors = fit.errors_at(deck.inputs[:1].repeat(len(fit.weights))[None] if inputs is None else inputs[None])[0]
    errors[np.isnan([target.values for target in targets])] = np.nan
    for index, miss in enumerate(misses_of(deck, targets, errors)):
        name = f"ERROR {miss.target.upper()}" if index else "ERROR"
        quantity = "deg" if miss.unit == "deg" else "length"
        if inputs is None:
            yield Figure(name, quantity, deck.units, note="the linkage cannot move through all its targets' inputs")
        elif np.isnan(miss.rms):
            yield Figure(name, quantity, deck.units, note="the target is free at every position")
        else:
            is_own = np.array_equal(inputs, deck.inputs)
            note = "" if is_own else f"at its best timing, inputs {_timing_text(deck, inputs)}"
            yield Figure(name, quantity, deck.units, miss.rms, note)


def _timing_text(deck: Deck, inputs: Array) -> str:
    """From the first to the last, in the cycle that lies nearest to POSITIONS."""
    period = deck.mechanism.period
    shift = period * round((inputs[0] - deck.inputs[0]) / period) if period and not deck.has("TRAVEL") else 0.0
    return span_text(deck, inputs[0] - shift, inputs[-1] - shift)


def _timed(motion: MotionFigures, fit: Fit) -> Array | None:
    """The input at each target: the deck's own, or better ones if its TIMING allows. None if none can be reached."""
    deck = motion.deck
    timing = deck.record("TIMING")["timing"]
    choices = [deck.inputs] if len(deck.inputs) == len(fit.weights) else []
    if timing in ("RELATIVE", "FREE"):
        for reach in _reaches(motion):
            is_cycle = motion.travel.rotates and reach[1] - reach[0] >= motion.travel.period
            if timing == "RELATIVE":
                choices += fit.best_shift(deck.inputs, reach, is_cycle)
            else:
                sweep = deck.record("SWEEP")["angle"] if deck.has("SWEEP") else 0.0
                choices += [each for each in fit.best_order(reach, is_cycle, choices) if np.ptp(each) >= sweep]
    best = None
    for inputs in choices:
        is_usable = np.isfinite(fit.values_at(inputs[None])[0])
        is_usable = is_usable and not motion.travel.gaps_within(inputs.min(), inputs.max())
        if is_usable and (best is None or _is_better(deck, fit, inputs, best)):
            best = inputs
    return best


def _is_better(deck: Deck, fit: Fit, inputs: Array, other: Array) -> bool:
    """Neither lengths nor angles may suffer: each design step strikes its own balance between the two."""
    squares = np.sum((fit.errors_at(np.array([inputs, other])) * fit.root_weights) ** 2, axis=2)
    is_angle = np.array([target.kind == "angle" for target in fit.targets])
    rounding = _ROUNDING**2 * fit.spread(deck.linkage.size) + _ROUNDING * squares[1].sum()
    gains = [np.sum(squares[1, kind] - squares[0, kind]) for kind in (is_angle, ~is_angle)]
    return bool(sum(gains) > rounding and (other is not deck.inputs or min(gains) > -rounding))


def _reaches(motion: MotionFigures) -> list[Span]:
    """The inputs among which the targets may be met: TRAVEL, or else all that the linkage reaches as assembled."""
    moved = motion.working.moved
    if moved is None:
        return []
    if motion.deck.has("TRAVEL"):
        return [moved]
    if motion.travel.rotates:
        return [(moved[0], moved[0] + motion.travel.period)]
    return [motion.travel.range_at(sum(moved) / 2) or moved]
