"""The part of the report on the beam over SPEEDS: its peaks, its unstable bands, and the stability chart."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.dynamics.vibration.chart import StabilityGrid
from psalm_tui.dynamics.vibration.survey import LEAST_DAMPING, SpeedSurvey
from psalm_tui.linkage import listed
from psalm_tui.report import Chart, Column, Facts, Item, Plot, Series, Table, figure
from psalm_tui.steps.dynamics.wording import amount, speed_text, speed_unit
from psalm_tui.steps.vibration.beam_text import LINEAR_LIMIT, deflection_warnings, stress_warnings
from psalm_tui.steps.vibration.result import SpeedSweep
from psalm_tui.steps.vibration.task import VibrationTask

_MOST_BANDS = 8
_GREATEST_MODULUS_PLOTTED = 2.0
_GREATEST_MODULUS_LISTED = 1e3
_CLEAR_OF_BAND = 0.95
"""Peaks are given up to this share of the first band's speed. Towards its edge they may grow without limit."""


def sweep_facts(task: VibrationTask, sweep: SpeedSweep) -> Facts:
    deck = task.deck
    survey = sweep.survey
    if survey.bands:
        bands = _bands_text(deck, survey.bands)
        top = _CLEAR_OF_BAND * survey.bands[0][0]
        proviso = ", below the first band"
    else:
        bands = "nowhere" if sweep.is_complete else "not known: the search was stopped"
        top = np.inf
        proviso = ""
    lines = [("Unstable" if task.model.period else "Buckled", bands)]
    peaks = (("Peak deflection", "length", survey.peaks.deflection), ("Peak stress", "stress", survey.peaks.stress))
    for name, quantity, values in peaks:
        value, speed = survey.worst(np.where(survey.speeds < top, values, np.nan))
        if np.isfinite(value):
            lines.append((name, f"{amount(deck, value, quantity)} at {speed_text(deck, speed)}{proviso}"))
    label, _ = speed_unit(deck)
    return Facts(f"FROM {_span_text(deck, task.speeds.min(), task.speeds.max()).upper()} {label}", lines)


def _span_text(deck: Deck, low: float, high: float) -> str:
    _, unit_speed = speed_unit(deck)
    return f"{figure(low / unit_speed)} to {figure(high / unit_speed)}"


def _bands_text(deck: Deck, bands: list[tuple[float, float]]) -> str:
    label, _ = speed_unit(deck)
    text = f"{listed([_span_text(deck, low, high) for low, high in bands[:_MOST_BANDS]])} {label}"
    if len(bands) > _MOST_BANDS:
        text += f", and {len(bands) - _MOST_BANDS} more bands"
    return text


def sweep_items(task: VibrationTask, sweep: SpeedSweep) -> Iterator[Item]:
    if len(sweep.survey.speeds) > 1:
        yield from _plots(task, sweep.survey)
    if sweep.grid:
        yield _chart(task, sweep.grid)
    yield _table(task, sweep.survey)


def _plots(task: VibrationTask, survey: SpeedSurvey) -> Iterator[Plot]:
    label, unit_speed = speed_unit(task.deck)
    x_label = f"speed, {label}"
    speeds = survey.speeds / unit_speed
    if np.any(survey.peaks.deflection > 0):
        curve = Series("deflection", speeds, survey.peaks.deflection)
        y_label = f"deflection, {task.deck.units.label('length')}"
        yield Plot("PEAK DEFLECTION OVER THE SPEEDS", x_label, y_label, [curve], log_y=bool(task.model.period))
    if task.model.period:
        curve = Series("modulus", speeds, np.minimum(survey.peaks.multiplier, _GREATEST_MODULUS_PLOTTED))
        limit = Series("limit of stability", speeds[[0, -1]], np.ones(2))
        y_label = f"modulus, cut off at {_GREATEST_MODULUS_PLOTTED:g}"
        yield Plot("LARGEST FLOQUET MODULUS", x_label, y_label, [curve, limit])


def _chart(task: VibrationTask, grid: StabilityGrid) -> Chart:
    classes = np.zeros(grid.is_unstable.shape, int)
    legend = [(".", "stable")]
    if grid.is_beyond is not None:
        classes[grid.is_beyond] = len(legend)
        legend.append(("o", "beyond what is allowed"))
    classes[grid.is_unstable] = len(legend)
    legend.append(("#", "unstable"))
    label, unit_speed = speed_unit(task.deck)
    section = task.beam.section
    title = "STABILITY CHART"
    marks = []
    if task.speed is not None and grid.speeds[0] <= task.speed <= grid.speeds[-1]:
        title += " (X IS THIS DESIGN)"
        marks.append(("X", complex(task.speed / unit_speed, section.depth)))
    y_label = f"{'depth' if section.width else 'diameter'}, {task.deck.units.label('length')}"
    depths = section.depth * grid.scales
    return Chart(title, f"speed, {label}", y_label, grid.speeds / unit_speed, depths, classes, legend, marks)


def _table(task: VibrationTask, survey: SpeedSurvey) -> Table:
    units = task.deck.units
    label, _ = speed_unit(task.deck)
    peaks = survey.at(task.speeds)
    columns = [
        Column("SPEED", label, np.array(task.deck.values("SPEEDS"), float)),
        Column("DEFLECTION", units.label("length"), peaks.deflection),
        Column("STRESS", units.label("stress"), peaks.stress / units.coherent("stress")),
    ]
    if task.model.period:
        moduli = np.where(peaks.multiplier < _GREATEST_MODULUS_LISTED, np.round(peaks.multiplier, 4), np.nan)
        columns.append(Column("FLOQUET MODULUS", "", moduli))
    columns.append(Column("STATE", "", [_state_text(each) for each in peaks.multiplier]))
    return Table("PEAKS AT EACH SPEED", columns)


def _state_text(multiplier: float) -> str:
    if np.isnan(multiplier):  # a stop left this speed undone
        return ""
    return "UNSTABLE" if multiplier > 1 else "stable"


def sweep_warnings(task: VibrationTask, survey: SpeedSurvey) -> Iterator[str]:
    deck = task.deck
    beam = task.beam
    if survey.bands:
        yield f"{beam.link} is unstable from {_bands_text(deck, survey.bands)}. Do not run at those speeds."
    deflection, _ = survey.worst(survey.peaks.deflection)
    first_too_large = survey.speeds[np.argmax(survey.peaks.deflection > LINEAR_LIMIT * beam.length)]
    yield from deflection_warnings(beam, deflection, f"At some speeds from {speed_text(deck, first_too_large)} up,")
    stress, _ = survey.worst(survey.peaks.stress)
    yield from stress_warnings(deck, beam, stress, "At some of the SPEEDS")
    if task.model.period and task.model.damping < LEAST_DAMPING:
        yield (
            f"With DAMPING below {LEAST_DAMPING:g}, a band or a resonance narrower than {100 * LEAST_DAMPING:g}% "
            "of its speed may be missed. With none, every critical speed is an unbounded resonance."
        )
