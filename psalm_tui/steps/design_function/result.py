"""The result of DESIGN FUNCTION. Every error in it comes from analysing the resulting deck."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.deck.writing import with_shifted_travel
from psalm_tui.design.four_bars.function import FunctionDesign
from psalm_tui.design.four_bars.function_task import FunctionTask
from psalm_tui.linkage.plane import Array, wrapped
from psalm_tui.steps.designing.steering import Steering
from psalm_tui.steps.four_bars.analysis import FourBarAnalysis, confirm
from psalm_tui.steps.four_bars.result import DesignedFourBar, designed_four_bar
from psalm_tui.steps.json_data import NOT_IN_JSON, json_key
from psalm_tui.steps.result import StepResult

EXACT = 1e-6
"""Degrees of error below which one linkage is as accurate as another."""
_AGREEMENT = 1e-5
"""Degrees of rms error within which the analysis must bear out the search."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FunctionGenerator(DesignedFourBar):
    """A four-bar whose output follows a function of its input. All angles are in degrees."""

    output: Array
    """The output link's angle at each position."""
    error: Array
    """The output less its target, at each position; NaN where there is no target."""
    objective: float
    """The weighted sum of squared errors + the step's weight x the defect."""
    rms_error: float
    """Weighted as the objective is."""
    greatest_error: float
    equation_error: float | None
    """The true rms error of the best linear fit to the input-output equation; None if no such fit closes."""
    defect: float
    """The mean of cos^2(transmission angle) over the travel."""
    input_offset: float
    """What was added to POSITIONS."""
    output_offset: float
    """What was added to TARGET ANGLE."""
    frame_angle: float
    """The direction of the frame line, from the crank's pivot to the output's."""
    task: FunctionTask = field(metadata=NOT_IN_JSON)

    @property
    def is_exact(self) -> bool:
        return self.greatest_error < EXACT


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FunctionResult(FunctionGenerator, StepResult):
    """The leading function generator, and others that are worth a look."""

    step: ClassVar[str] = "design"

    other_designs: Sequence[FunctionGenerator] = field(metadata=json_key("alternatives"))
    """The figures of each of `alternatives`."""
    trade_off: str = field(metadata=NOT_IN_JSON)
    """What the leader gives up in accuracy or transmission angle, if anything."""
    steering: Steering = field(metadata=NOT_IN_JSON)


def analysed(deck: Deck, step: Entry, task: FunctionTask, design: FunctionDesign) -> FunctionGenerator:
    """Raises a StepError if the analysis does not bear out the search."""
    low, high = (end + design.input_offset for end in task.travel)
    positions = (task.inputs + design.input_offset).tolist()
    if task.stated_travel:  # it is on the scale of POSITIONS, and moves with them
        deck = deck.edited(with_shifted_travel(deck.document, deck, design.input_offset))
    analysis = FourBarAnalysis(deck, step, design.shape, "OUTPUT", positions, (low, high))

    targets = task.outputs + design.output_offset
    outputs = analysis.outputs(analysis.inputs)
    first = task.counted[0]
    outputs = outputs + 360 * np.round((targets[first] - outputs[first]) / 360)
    errors = wrapped(outputs - targets)
    counted_errors = errors[task.counted]
    weights = task.weights[task.counted]
    objective = float(weights @ counted_errors**2 + task.defect_weight * design.defect)
    disagreement = abs(np.sqrt(objective) - np.sqrt(design.objective)) / np.sqrt(weights.sum())
    confirm(disagreement < _AGREEMENT, "give the expected error")
    return FunctionGenerator(
        **vars(designed_four_bar(analysis)),
        output=outputs,
        error=errors,
        objective=objective,
        rms_error=float(np.sqrt(np.average(counted_errors**2, weights=weights))),
        greatest_error=float(np.abs(counted_errors).max()),
        equation_error=design.equation_error,
        defect=design.defect,
        input_offset=design.input_offset,
        output_offset=design.output_offset,
        frame_angle=design.shape.frame_angle,
        task=task,
    )
