"""Exact measures of one design, and those of many designs that each move as they would alone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.batch import families_of
from psalm_tui.kinematics.kernel import design_pieces, solve
from psalm_tui.linkage import LinkageError, Variation
from psalm_tui.linkage.plane import Array
from psalm_tui.measures.batch import QUICK_SAMPLES, Batch
from psalm_tui.measures.instants import centred_link
from psalm_tui.measures.machine import Machine
from psalm_tui.measures.measure import Measure
from psalm_tui.measures.outputs import Output
from psalm_tui.measures.table import timed_output

NO_TRAVEL = "the linkage cannot cover its working travel"

_EXACT_SAMPLES = 720
_FEW_DESIGNS = 200
"""So many are sampled as finely as one. More, and the samples are fewer, down to those of a quick look."""
_GLANCES = 13
_PLAINLY_OPEN = -1e-6


@dataclass(frozen=True)
class Reading:
    """A measure's `value`, and the inputs `at` which its extremes lie. If it is not finite, `note` says why."""

    value: float
    at: tuple[float, ...] = ()
    note: str = ""


def exact(machine: Machine, measure: Measure) -> Reading:
    """Refined between the samples, to about nine digits."""
    return exact_all(machine, [measure])[0]


def exact_all(machine: Machine, measures: Sequence[Measure]) -> list[Reading]:
    batch = Batch(machine, samples=_EXACT_SAMPLES)
    return [_reading(batch, measure) for measure in measures]


def measure_designs(
    machine: Machine, variation: Variation, values: Array, measures: Sequence[Measure], is_exact: bool = False
) -> Array:
    """(measures, designs) for the designs whose dimensions are the rows of `values`. NaN where there is none."""
    return survey(machine, variation, values, measures, is_exact)[0]


def assembling(machine: Machine, variation: Variation, values: Array) -> Array:
    """Whether each of these designs closes over the whole working travel."""
    return survey(machine, variation, values, [])[1]


def survey(
    machine: Machine, variation: Variation, values: Array, measures: Sequence[Measure], is_exact: bool = False
) -> tuple[Array, Array]:
    """`measure_designs` and `assembling`, for the cost of the first."""
    found = np.full((len(measures), len(values)), np.nan)
    assembles = np.zeros(len(values), bool)
    share = min(1.0, _FEW_DESIGNS / max(len(values), 1)) if is_exact else 0.0
    samples = max(round(share * _EXACT_SAMPLES), QUICK_SAMPLES)
    needs_all = any(each.is_fixed or each.between or each.uses_targets for each in measures)
    tried = np.arange(len(values)) if needs_all else _hopeful(machine, variation, values)
    ends = np.array([machine.travel.low, machine.travel.high])
    geometry = variation.geometry(values[tried])
    for members, family in families_of(machine.mechanism, variation, values[tried], geometry, ends):
        for piece in design_pieces(len(members), samples):
            rows = tried[members[piece]]
            batch = Batch(machine, samples=samples, family=family.part(piece))
            with np.errstate(all="ignore"):
                assembles[rows] = batch.sweep(is_exact=is_exact).assembles
            for index, measure in enumerate(measures):
                if measure.uses_targets:
                    found[index, rows] = [_error_of(machine, variation, values[row], measure) for row in rows]
                else:
                    found[index, rows] = batch.evaluated(measure, is_exact)[0]
    return found, assembles


def _hopeful(machine: Machine, variation: Variation, values: Array) -> Array:
    """The rows of the designs whose first dyad is not plainly open, as it would be on any branch."""
    mechanism = machine.mechanism
    last = next((index for index, group in enumerate(mechanism.plan.groups) if not group.is_input), 0)
    if not mechanism.plan.groups[last].is_dyad:
        return np.arange(len(values))
    inputs = np.linspace(machine.travel.low, machine.travel.high, _GLANCES)
    place = solve(mechanism.plan, variation.geometry(values), inputs, mechanism.free_branches[: last + 1])
    return np.flatnonzero(~np.any(place.all_margins()[last] < _PLAINLY_OPEN, axis=1))


def _error(machine: Machine, measure: Measure) -> float:
    span = machine.span(measure.between) if measure.between else None
    return machine.error(machine.mechanism, span) if machine.error else np.nan


def _error_of(machine: Machine, variation: Variation, values: Array, measure: Measure) -> float:
    try:
        return _error(machine.with_mechanism(Mechanism(variation.applied(values))), measure)
    except LinkageError:
        return np.nan


def _reading(batch: Batch, measure: Measure) -> Reading:
    if measure.uses_targets:
        error = _error(batch.machine, measure)
        return Reading(error, note="" if np.isfinite(error) else "the linkage reaches no targets to measure it by")
    values, inputs = batch.evaluated(measure, is_exact=True)
    value = float(values[0])
    with np.errstate(all="ignore"):
        note = "" if np.isfinite(value) else _why_none(batch, measure)
    return Reading(value, tuple(float(at[0]) for at in inputs), note)


def _why_none(batch: Batch, measure: Measure) -> str:
    sweep = batch.sweep(measure, is_exact=True)
    if not sweep.assembles[0]:
        return "the linkage does not close all the way between those inputs" if measure.between else NO_TRAVEL
    if measure.kind == "SWING" and Output(measure.names[0]).turns_fully(sweep)[0]:
        return "it turns fully"
    if measure.kind == "TIME-RATIO":
        output = timed_output(batch.machine.mechanism.linkage, *measure.names)
        if not sweep.is_cycle:
            return "the working travel is less than a turn"
        if output.turns_fully(sweep)[0]:
            return "it turns fully"
        return "it does not move" if output.is_at_rest(sweep)[0] else "it reverses more than twice a turn"
    if measure.quantity and np.isinf(batch.exact(Measure("PEAK", measure.quantity, measure.names, measure.between))[0]):
        return "it is unbounded"
    return "the centre is at infinity" if any(map(centred_link, measure.names)) else "it is indeterminate"
