"""How the measures depend on the dimensions, how far the tolerances spread them, and how often REQUIRE is met."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck.measures import goal_of, measure_unit, measures_of, requirements_of
from psalm_tui.linkage import Variation
from psalm_tui.linkage.dimensions import scale_of
from psalm_tui.linkage.plane import Array
from psalm_tui.measures import Machine, Measure, measure_designs
from psalm_tui.measures.many_designs import is_slow, measured_pieces
from psalm_tui.steps.planar.measuring import machine_of
from psalm_tui.steps.sensitivity.result import MeasureSensitivity, RequirementShare, SensitivityResult, Spread
from psalm_tui.synthesis.sensitivity import COVERED, Sensitivities, random_parts, root_sum_square, scales, worst_case

_DIFFERENCE = 1e-5
"""The step of a difference, as a share of the dimension's usual size. It is well above the rounding of an extreme."""
_CORNER = 0.02
"""Slopes either side that differ by this share of the measure's steepest are those of a corner."""
_ROUNDING = 1e-11
"""A step that changes a measure by less than this share of its value does not change it."""
_SLOW_ASSEMBLIES = 400


def with_measures(result: SensitivityResult, model: Sensitivities, control: Control) -> SensitivityResult:
    """For the measures in MEASURES, then those that only REQUIRE or the objective names."""
    deck = result.deck
    goal = goal_of(deck)
    named = [*measures_of(deck), *(each.measure for each in requirements_of(deck)), *([goal.measure] if goal else [])]
    measures = list(dict.fromkeys(named))
    if not measures:
        return result
    machine = machine_of(deck)
    nominal = measure_designs(machine, model.toleranced, model.toleranced.values[None], measures, is_exact=True)[:, 0]
    slopes = model.by_dimension(lambda variation: _slopes(machine, variation, measures, nominal))
    sizes = np.array([scale_of(deck.linkage, each) for each in model.dimensions])
    names = list(map(str, model.dimensions))
    found = []
    for index, measure in enumerate(measures):
        derivatives, is_corner = _derivatives(slopes[:, index], sizes)
        order = np.argsort(-np.nan_to_num(np.abs(derivatives) * sizes), kind="stable")
        ranked = {names[row]: float(derivatives[row]) for row in order}
        corners = [names[row] for row in order if is_corner[row]]
        found.append(MeasureSensitivity(str(measure), nominal[index], ranked, corners, measure_unit(deck, measure)))
    result = replace(result, measure_sensitivities=found)
    return _with_trial(result, model, measures, control) if result.assemblies else result


def _slopes(machine: Machine, variation: Variation, measures: Sequence[Measure], nominal: Array) -> Array:
    """Below and above the nominal value: (dimensions, measures, 2)."""
    steps = _DIFFERENCE * scales(variation)
    sides = []
    for side in (-1, 1):
        values = measure_designs(machine, variation, variation.values + side * np.diag(steps), measures, is_exact=True)
        with np.errstate(invalid="ignore"):
            changes = values.T - nominal
        sides.append(np.where(np.abs(changes) < _ROUNDING * np.abs(nominal), 0, changes) / (side * steps[:, None]))
    return np.stack(sides, axis=-1)


def _derivatives(slopes: Array, sizes: Array) -> tuple[Array, Array]:
    """One measure's derivatives, and which are at a corner, from its (dimensions, 2) slopes.

    An optimised peak is mostly at a corner, where two peaks are level. The mean slope would hide half of the harm.
    """
    below, above = np.where(np.isfinite(slopes), slopes, np.nan).T
    steeper = np.where(np.abs(below) > np.abs(above), below, above)
    is_corner = np.abs(above - below) * sizes > _CORNER * np.nan_to_num(np.abs(steeper) * sizes).max()
    return np.where(is_corner, steeper, (below + above) / 2), is_corner


def _with_trial(
    result: SensitivityResult, model: Sensitivities, measures: Sequence[Measure], control: Control
) -> SensitivityResult:
    deck = result.deck
    machine = machine_of(deck)
    count = _SLOW_ASSEMBLIES if is_slow(machine, measures) else result.assemblies or 1
    parts = random_parts(model.toleranced, model.tolerances, count, deck.record("SEED")["seed"])
    pieces = []
    made = 0
    for piece in measured_pieces(machine, model.toleranced, parts, measures):
        pieces.append(piece)
        made += len(piece.rows)
        control.report("Measuring the assemblies", made / count)
        if control.stopped:
            break
    values = np.hstack([piece.values for piece in pieces])
    assembles = np.concatenate([piece.assembles for piece in pieces])
    spread = [
        replace(each, spread=_spread(model, each, row[assembles]))
        for each, row in zip(result.measure_sensitivities or (), values, strict=True)
    ]
    result = replace(result, measure_sensitivities=spread, measured_assemblies=made)
    holds = {str(each): assembles & each.holds(values[measures.index(each.measure)]) for each in requirements_of(deck)}
    if not holds:
        return result
    shares = [RequirementShare(name, float(each.mean())) for name, each in holds.items()]
    return replace(result, requirement_shares=shares, meeting_share=float(np.all(list(holds.values()), axis=0).mean()))


def _spread(model: Sensitivities, sensitivity: MeasureSensitivity, values: Array) -> Spread:
    effects = model.effects(np.array([[sensitivity.derivatives[str(each)]] for each in model.dimensions]))
    known = np.sort(values[~np.isnan(values)])
    beyond = int(len(known) * (1 - COVERED) / 2)
    low, high = (known[beyond], known[-1 - beyond]) if known.size else (np.nan, np.nan)
    return Spread(worst_case(effects)[0], root_sum_square(effects)[0], low, high)
