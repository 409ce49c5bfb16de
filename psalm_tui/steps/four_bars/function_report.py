"""A function generator's true error, by analysis of the designed linkage, and its report."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.deck.writing import with_shifted_travel
from psalm_tui.design.four_bars.function import FunctionDesign
from psalm_tui.design.four_bars.function_task import FunctionTask
from psalm_tui.design.four_bars.shape import LINKS, proportion
from psalm_tui.linkage.plane import wrapped
from psalm_tui.report import Column, Facts, Item, Note, Plot, Series, Table, degrees, figure
from psalm_tui.steps.four_bars.designed_four_bar import DesignedFourBar, to_scale
from psalm_tui.steps.planar.transmission import turns_fully_text

_POOR_FIT = 0.05
"""A greatest error above this share of the output's range means that the task is not really met."""
_NOISE = 1e-8
_EXACT = 1e-6
"""Degrees of error below which one linkage is as accurate as another."""


def _error_text(value: float) -> str:
    return f"{figure(value * (abs(value) > _NOISE), 4)} deg"


class FunctionReport:
    def __init__(self, deck: Deck, step: Entry, task: FunctionTask, design: FunctionDesign) -> None:
        self.task, self.design = task, design
        low, high = (end + design.input_offset for end in task.travel)
        positions = (task.inputs + design.input_offset).tolist()
        if task.stated_travel:  # it is on the scale of POSITIONS, and moves with them
            deck = deck.edited(with_shifted_travel(deck.document, deck, design.input_offset))
        self.built = DesignedFourBar(deck, step, to_scale(deck, design.shape), "OUTPUT", positions, (low, high))
        outputs, self.wanted = self.built.outputs(self.built.inputs), task.outputs + design.output_offset
        first = task.counted[0]
        self.outputs = outputs + 360 * np.round((self.wanted[first] - outputs[first]) / 360)
        self.errors = wrapped(self.outputs - self.wanted)
        errors, weights = self.errors[task.counted], task.weights[task.counted]
        self.objective = float(weights @ errors**2 + task.defect_weight * design.defect)
        self.rms_error = float(np.sqrt(np.average(errors**2, weights=weights)))
        self.worst = int(task.counted[np.abs(errors).argmax()])
        self.greatest_error = float(abs(self.errors[self.worst]))
        doubt = abs(np.sqrt(self.objective) - np.sqrt(design.objective)) / np.sqrt(weights.sum())
        self.built.confirm(doubt < 1e-5, "give the expected error")

    def data(self) -> dict[str, Any]:
        return self.built.data() | {
            "output": self.outputs,
            "error": self.errors,
            "objective": self.objective,
            "rms_error": self.rms_error,
            "greatest_error": self.greatest_error,
            "equation_error": self.design.equation_error,
            "defect": self.design.defect,
            "input_offset": self.design.input_offset,
            "output_offset": self.design.output_offset,
            "frame_angle": self.design.shape.frame_angle,
        }

    @property
    def is_exact(self) -> bool:
        return self.greatest_error < _EXACT

    @property
    def fit(self) -> str:
        return "exact" if self.is_exact else f"rms error {figure(self.rms_error, 3)} deg"

    def label(self) -> str:
        angle = self.design.shape.frame_angle
        frame = f", frame line at {angle:.0f} deg" if angle else ""
        return f"{self.built.label()}{frame}, {self.fit}"

    def warnings(self, others: Sequence["FunctionReport"]) -> Iterator[str]:
        task, wanted = self.task, self.task.wanted
        if self.greatest_error > max(_POOR_FIT * np.ptp(wanted), _EXACT):
            senses = np.sign(np.diff(wanted))
            reversals = np.count_nonzero(np.diff(senses[senses != 0]))
            freedoms = ["TIMING RELATIVE"] * (not task.free_input) + ["TARGET ANGLE RELATIVE"] * (not task.free_output)
            if reversals > 2 and np.ptp(task.inputs) <= 360:
                why = f"The target reverses {reversals} times, and a four-bar's output at most twice a turn."
            elif freedoms:
                why = f"If the links may be set at any angle on their shafts, add {' and '.join(freedoms)}."
            else:
                why = "Ease the limits, change the input's range, or use SYNTHESISE on a six-bar."
            yield f"The linkage misses its targets by up to {_error_text(self.greatest_error)}. {why}"
        remedy = "TRANSMISSION sets a least angle"
        if better := [row for row, other in enumerate(others) if other.built.worst > self.built.worst + 1]:
            remedy = f"Alternative {better[0] + 1} keeps {degrees(others[better[0]].built.worst)} deg; {remedy}"
        yield from self.built.warnings(remedy)

    def _facts(self) -> Facts:
        task, design, inputs = self.task, self.design, self.built.inputs
        lines = [("Inputs listed", f"{degrees(inputs.min())} to {degrees(inputs.max())} deg")]
        if task.rotatable:
            lines.append(("The crank", turns_fully_text(self.built.worst)))
        for name, is_free, offset, block in (
            ("Input", task.free_input, design.input_offset, "POSITIONS"),
            ("Output", task.free_output, design.output_offset, "TARGET ANGLE"),
        ):
            lines += [(f"{name} offset", f"{offset:z.4f} deg, added to your {block}")] * is_free
        at = f" at input {degrees(inputs[self.worst])} deg" * (self.greatest_error > _NOISE)
        lines += [("Greatest error", _error_text(self.greatest_error) + at), ("Rms error", _error_text(self.rms_error))]
        if design.equation_error is not None:
            plain = f"{_error_text(design.equation_error)} rms, before any limits and the polish"
            lines.append(("Fit to the equation", plain))
        lines += [
            self.built.transmission_line(),
            ("Transmission defect", f"{figure(design.defect)} (mean cos^2 over {self.built.covered})"),
            ("Objective", figure(self.objective * (self.objective > _NOISE**2))),
        ]
        return Facts("AS ANALYSED", lines)

    def _notes(self) -> Iterator[Note]:
        shape, limit = self.design.shape, self.task.proportion
        if shape.frame_angle:
            yield Note(
                "The frame line is turned from the x axis, because that cuts the error greatly. "
                "TIMING FRAME keeps it along x."
            )
        smallest = np.sin(np.radians(shape.lengths)).min() if shape.spherical else 1.0
        if max(proportion(np.array(shape.lengths), shape.spherical), 1 / smallest) > limit * (1 - 1e-4):
            yield Note(f"The links are at the greatest proportion allowed, {limit:g} to 1. PROPORTION sets the limit.")

    def items(self, others: Sequence["FunctionReport"], trade: str) -> Iterator[Item]:
        built, label = self.built, "input angle, deg"
        yield built.dimensions()
        yield self._facts()
        if trade:
            yield Note(trade)
        yield from self._notes()
        if others:
            yield _comparison([self, *others])
        yield from built.drawing()
        curve = np.linspace(built.inputs.min(), built.inputs.max(), 361)
        angles = built.outputs(curve)
        angles += 360 * np.round((self.outputs[built.inputs.argmin()] - angles[0]) / 360)
        series = [Series("output", curve, angles), Series("target", built.inputs, self.outputs - self.errors, False)]
        yield Plot("ANGLE OF OUTPUT", label, "angle, deg", series)
        if self.greatest_error > _NOISE:
            order = np.argsort(built.inputs)
            series = [Series("error", built.inputs[order], self.errors[order], joined=len(order) > 20)]
            yield Plot("ERROR AT THE TARGETS", label, "output - target, deg", series)
        yield built.transmission_plot()
        named = (("TARGET", self.wanted), ("OUTPUT", self.outputs), ("ERROR", self.errors))
        yield built.table([Column(name, "deg", values, _NOISE) for name, values in named])


def _comparison(reports: Sequence[FunctionReport]) -> Table:
    """The design beside its alternatives, one column each."""
    rows = [*LINKS[:3], "output", "frame line, deg", "input offset, deg", "output offset, deg"]
    columns = [Column("", "", [*rows, "rms error, deg", "transmission, deg"])]
    for number, report in enumerate(reports):
        design = report.design
        angles = map(degrees, (design.shape.frame_angle, design.input_offset, design.output_offset))
        error = _error_text(report.rms_error).split()[0]
        cells = [*map(figure, report.built.shape.lengths), *angles, error, degrees(report.built.worst)]
        columns.append(Column(f"ALTERNATIVE {number}" if number else "THIS DESIGN", "", cells))
    return Table("ALTERNATIVES", columns)
