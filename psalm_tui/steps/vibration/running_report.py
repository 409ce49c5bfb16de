"""The part of the report on the beam at the running speed."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.dynamics.vibration.model import MID_SPAN, STATIONS
from psalm_tui.dynamics.vibration.response import Response
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Item, Plot, Series, Table, figure
from psalm_tui.steps.dynamics.wording import amount, speed_text
from psalm_tui.steps.planar.wording import input_column, input_label, input_text, length_text
from psalm_tui.steps.vibration.beam_text import deflection_warnings, stress_warnings
from psalm_tui.steps.vibration.result import RunningState, VibrationResult
from psalm_tui.steps.vibration.task import SPARE_MODES, VibrationTask

_CONVERGED = 0.02
"""There are enough modes if the spare ones change the peaks by less than this share."""

_MILLION = 1e6


def running_facts(task: VibrationTask, running: RunningState) -> Facts:
    deck = task.deck
    response = running.response
    stability = "stable" if response.is_stable else "UNSTABLE: there is no steady state"
    if task.model.period:
        modulus = "over a million" if response.multiplier > _MILLION else f"{response.multiplier:.4f}"
        stability += f"; largest Floquet modulus {modulus}"
    lines = [("Stability", stability)]
    if response.is_stable:
        middle = response.deflection[:, MID_SPAN]
        lines += [
            ("Mid-span deflection", f"{length_text(deck, middle.min())} to {length_text(deck, middle.max())}"),
            ("Peak deflection", _peak_text(task, np.abs(response.deflection), "length")),
            ("Peak bending stress", _peak_text(task, np.abs(response.bending), "stress")),
            ("  with axial stress", _peak_text(task, response.stress, "stress")),
        ]
    if response.peak_compression:
        percent = figure(100 * response.peak_compression / task.beam.buckling_load, 3)
        lines += [
            ("Peak compression", _peak_text(task, -response.tension, "force")),
            ("", f"{percent}% of the buckling load"),
        ]
    else:
        lines.append(("Peak compression", "none"))
    if np.isfinite(running.change):
        effect = f"{SPARE_MODES} more change the peaks by {100 * running.change:.1f}%"
        lines.append(("Modes", f"{task.model.modes}; {effect}"))
    return Facts(f"AT {speed_text(deck, task.speed or 0.0)}", lines)


def _peak_text(task: VibrationTask, field: Array, quantity: str) -> str:
    """The greatest value of a field of shape (samples, STATIONS), and when and where it comes."""
    if not field.max():
        return "none"
    sample, station = np.unravel_index(field.argmax(), field.shape)
    at = task.model.inputs[sample]
    if task.model.period:
        at = round(at, 1)  # the samples lie off round inputs, and are too far apart for more digits
    start, end = task.beam.pins
    places = {0: f"at {start}", MID_SPAN: "at mid-span", len(STATIONS) - 1: f"at {end}"}
    place = places.get(int(station), f"{100 * STATIONS[station]:.0f}% along from {start}")
    return f"{amount(task.deck, field.max(), quantity)} at input {input_text(task.deck, at)}, {place}"


def running_items(result: VibrationResult, response: Response) -> Iterator[Item]:
    if not response.is_stable:
        return
    task = result.task
    label = task.deck.units.label
    if len(task.model.inputs) > 1:
        yield _mid_span_plot(task, "deflection", "length", response.deflection)
        yield _mid_span_plot(task, "bending stress", "stress", response.bending)
    columns = [
        input_column(task.deck),
        Column("DEFLECTION", label("length"), np.asarray(result.deflection)),
        Column("BENDING STRESS", label("stress"), np.asarray(result.stress)),
        Column("AXIAL TENSION", label("force"), np.asarray(result.tension)),
    ]
    yield Table("AT MID-SPAN, THROUGH THE CYCLE", columns, by_position=True)
    if result.harmonics:
        columns = [
            Column("HARMONIC", "a turn", np.array([each.order for each in result.harmonics])),
            Column("AMPLITUDE", label("length"), np.array([each.amplitude for each in result.harmonics])),
        ]
        yield Table("HARMONICS OF THE MID-SPAN DEFLECTION", columns)


def _mid_span_plot(task: VibrationTask, name: str, quantity: str, field: Array) -> Plot:
    units = task.deck.units
    curve = Series(name, task.model.inputs, field[:, MID_SPAN] / units.coherent(quantity))
    return Plot(f"MID-SPAN {name.upper()}", input_label(task.deck), f"{name}, {units.label(quantity)}", [curve])


def running_warnings(task: VibrationTask, running: RunningState) -> Iterator[str]:
    beam = task.beam
    response = running.response
    where = f"At {speed_text(task.deck, task.speed or 0.0)}"
    if not response.is_stable:
        fate = f"any vibration of {beam.link} grows without limit" if task.model.period else f"{beam.link} buckles"
        yield (
            f"The running speed is unstable. {where} {fate}, so there is no steady state to report. "
            "Change the speed or the section."
        )
    elif not np.isfinite(running.change):
        yield f"{where} {SPARE_MODES} more modes would make it unstable. Raise MODES."
    elif running.change >= _CONVERGED:
        yield f"{where} {SPARE_MODES} more modes would change the peaks by {100 * running.change:.0f}%. Raise MODES."
    yield from deflection_warnings(beam, response.peak_deflection, where)
    yield from stress_warnings(task.deck, beam, response.peak_stress, where)
    if response.peak_deflection > task.limits.deflection or response.peak_stress > task.limits.stress:
        yield f"{where} the present section goes beyond what is ALLOWED."
