"""What SPEED, SPEEDS and ALLOWED each add to the result."""

from dataclasses import replace

import numpy as np

from psalm_tui.control import Control
from psalm_tui.dynamics.vibration.chart import stability_grid
from psalm_tui.dynamics.vibration.model import MID_SPAN, BeamModel
from psalm_tui.dynamics.vibration.resonance import harmonics
from psalm_tui.dynamics.vibration.response import Response, response_at
from psalm_tui.dynamics.vibration.sizing import lightest
from psalm_tui.dynamics.vibration.survey import survey_of
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.dynamics.wording import speed_unit
from psalm_tui.steps.vibration.result import (
    Harmonic,
    LightestSection,
    RunningPeaks,
    RunningState,
    SectionSearch,
    SpeedSweep,
    VibrationResult,
)
from psalm_tui.steps.vibration.task import VibrationTask

_MOST_HARMONICS = 12
_WEAKEST_HARMONIC = 1e-4
"""As a share of the strongest."""


def with_running_speed(result: VibrationResult, speed: float) -> VibrationResult:
    """The steady state through the cycle."""
    task = result.task
    units = task.deck.units
    response = response_at(task.model, speed)
    finer = response_at(task.finer_model, speed)
    change = max(
        _change(response.peak_deflection, finer.peak_deflection),
        _change(response.peak_stress, finer.peak_stress),
    )
    peaks = RunningPeaks(
        stable=response.is_stable,
        multiplier=response.multiplier if task.model.period else None,
        deflection=response.peak_deflection,
        bending_stress=float(np.abs(response.bending).max()) / units.coherent("stress"),
        stress=response.peak_stress / units.coherent("stress"),
        compression=response.peak_compression / units.coherent("force"),
    )
    return replace(
        result,
        deflection=_at_positions(task, response.deflection, "length"),
        stress=_at_positions(task, response.bending, "stress"),
        tension=_at_positions(task, response.tension, "force"),
        harmonics=_strongest_harmonics(task.model, response),
        summary=peaks,
        running=RunningState(response, change),
    )


def _change(coarse: float, fine: float) -> float:
    return abs(fine / coarse - 1) if coarse else 0.0


def _at_positions(task: VibrationTask, field: Array, quantity: str) -> Array:
    """The mid-span value at the listed positions, in the deck's unit; NaN outside TRAVEL."""
    deck = task.deck
    values = np.interp(deck.inputs, task.model.inputs, field[:, MID_SPAN], period=task.model.period or None)
    values[~deck.working_travel.holds(deck.inputs)] = np.nan
    return np.asarray(values / deck.units.coherent(quantity))


def _strongest_harmonics(model: BeamModel, response: Response) -> list[Harmonic]:
    if not model.period or not response.is_stable:
        return []
    orders, amplitudes = harmonics(model, response.deflection[:, MID_SPAN])
    sizes = np.abs(amplitudes)
    strongest = np.sort(np.argsort(-sizes)[:_MOST_HARMONICS])
    return [
        Harmonic(float(orders[index]), float(sizes[index] if index else amplitudes[0].real))
        for index in strongest
        if sizes[index] > _WEAKEST_HARMONIC * sizes.max()
    ]


def with_sweep(result: VibrationResult, control: Control) -> VibrationResult:
    """The peaks at each of SPEEDS, the unstable bands among them, and the stability chart."""
    task = result.task
    deck = task.deck
    survey = survey_of(task.model, task.speeds, control)
    grid = None
    if np.ptp(task.speeds):
        limits = task.limits if deck.has("ALLOWED") else None
        grid = stability_grid(task.model, task.speeds, survey.bands, limits, control)
    peaks = survey.at(task.speeds)
    _, unit_speed = speed_unit(deck)
    return replace(
        result,
        speeds=np.array(deck.values("SPEEDS"), float),
        multiplier=peaks.multiplier if task.model.period else np.full(len(task.speeds), np.nan),
        peak_deflection=peaks.deflection,
        peak_stress=peaks.stress / deck.units.coherent("stress"),
        unstable=np.array(survey.bands).reshape(-1, 2) / unit_speed,
        sweep=SpeedSweep(survey, grid, is_complete=not control.stopped),
    )


def with_lightest_section(result: VibrationResult, control: Control) -> VibrationResult:
    task = result.task
    sizing = lightest(task.model, task.limits, task.sizing_speeds, task.running_speeds, control)
    result = replace(result, search=SectionSearch(sizing, is_complete=not control.stopped))
    if sizing is None:
        return result
    beam = task.beam.scaled(sizing.scale)
    section = LightestSection(
        depth=float(beam.section.depth),
        width=beam.section.width,
        bore=float(beam.section.bore),
        mass=beam.body.mass,
        deflection=sizing.deflection,
        stress=sizing.stress / task.deck.units.coherent("stress"),
        buckling_factor=sizing.buckling.factor,
        governed_by=sizing.governed_by,
    )
    return replace(result, lightest=section)
