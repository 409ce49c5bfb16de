"""The report of DESIGN FUNCTION."""

from collections.abc import Iterator, Sequence

import numpy as np

from psalm_tui.design.four_bars.shape import LINKS, proportion
from psalm_tui.report import Column, Facts, Item, Note, Plot, Report, Series, Table, degrees, figure
from psalm_tui.steps.design_function.result import EXACT, FunctionGenerator, FunctionResult
from psalm_tui.steps.four_bars import report as shared
from psalm_tui.steps.planar.transmission import turns_fully_text

_POOR_FIT = 0.05
"""A greatest error above this share of the output's range means that the task is not really met."""
_NOISE = 1e-8
"""Degrees of error that are only rounding."""
_ACTIVE = 1e-4
"""A limit is active if the design is within this share of it."""
_WORTH_NAMING = 1.0
"""Degrees of transmission angle that an alternative must gain, to be the remedy for a poor one."""
_MOST_UNJOINED_POINTS = 20


def report(result: FunctionResult) -> Report:
    return shared.completed(
        Report("DESIGN FUNCTION", list(_items(result)), list(_warnings(result))), result.analysis, result.steering
    )


def fit_text(design: FunctionGenerator) -> str:
    return "exact" if design.is_exact else f"rms error {figure(design.rms_error, 3)} deg"


def label(design: FunctionGenerator) -> str:
    """What tells an alternative from the others."""
    frame = f", frame line at {design.frame_angle:.0f} deg" if design.frame_angle else ""
    return f"{shared.label(design.analysis)}{frame}, {fit_text(design)}"


def _error_text(error: float) -> str:
    return figure(error if abs(error) > _NOISE else 0.0, 4)


def _items(result: FunctionResult) -> Iterator[Item]:
    four_bar = result.analysis
    yield shared.dimension_facts(four_bar)
    yield _facts(result)
    yield from _notes(result)
    if result.other_designs:
        yield _comparison([result, *result.other_designs])
    yield from shared.drawings(four_bar)
    yield from _plots(result)
    yield shared.transmission_plot(four_bar)
    columns = {"TARGET": result.task.outputs + result.output_offset, "OUTPUT": result.output, "ERROR": result.error}
    yield shared.motion_table(four_bar, [Column(name, "deg", values, _NOISE) for name, values in columns.items()])


def _facts(result: FunctionResult) -> Facts:
    task = result.task
    lines = [("Inputs listed", f"{degrees(result.input.min())} to {degrees(result.input.max())} deg")]
    if task.limits.rotatable:
        lines.append(("The crank", turns_fully_text(result.transmission)))
    if task.free_input:
        lines.append(("Input offset", f"{result.input_offset:z.4f} deg, added to your POSITIONS"))
    if task.free_output:
        lines.append(("Output offset", f"{result.output_offset:z.4f} deg, added to your TARGET ANGLE"))
    greatest = f"{_error_text(result.greatest_error)} deg"
    if result.greatest_error > _NOISE:
        worst = task.counted[np.abs(result.error[task.counted]).argmax()]
        greatest += f" at input {degrees(result.input[worst])} deg"
    lines.append(("Greatest error", greatest))
    lines.append(("Rms error", f"{_error_text(result.rms_error)} deg"))
    if result.equation_error is not None:
        linear_fit = f"{_error_text(result.equation_error)} deg rms, before any limits and the polish"
        lines.append(("Fit to the equation", linear_fit))
    lines += [
        shared.transmission_line(result.analysis),
        ("Transmission defect", f"{figure(result.defect)} (mean cos^2 over {shared.travel_text(result.analysis)})"),
        ("Objective", figure(result.objective if result.objective > _NOISE**2 else 0.0)),
    ]
    return Facts("AS ANALYSED", lines)


def _notes(result: FunctionResult) -> Iterator[Note]:
    if result.trade_off:
        yield Note(result.trade_off)
    if result.frame_angle and not result.task.limits.boxes:
        yield Note(
            "The frame line is turned from the x axis, because that cuts the error greatly. "
            "TIMING FRAME keeps it along x."
        )
    limit = result.task.proportion
    smallest = np.sin(np.radians(result.lengths)).min() if result.spherical else 1.0
    if max(proportion(np.array(result.lengths), result.spherical), 1 / smallest) > limit * (1 - _ACTIVE):
        yield Note(f"The links are at the greatest proportion allowed, {limit:g} to 1. PROPORTION sets the limit.")


def _comparison(designs: Sequence[FunctionGenerator]) -> Table:
    """The design beside its alternatives, one column each."""
    rows = [*LINKS[:3], "output", "frame line, deg", "input offset, deg", "output offset, deg"]
    columns = [Column("", "", [*rows, "rms error, deg", "transmission, deg"])]
    for number, design in enumerate(designs):
        angles = map(degrees, (design.frame_angle, design.input_offset, design.output_offset))
        cells = [*map(figure, design.lengths), *angles, _error_text(design.rms_error), degrees(design.transmission)]
        columns.append(Column(f"ALTERNATIVE {number}" if number else "THIS DESIGN", "", cells))
    return Table("ALTERNATIVES", columns)


def _plots(result: FunctionResult) -> Iterator[Plot]:
    inputs = np.linspace(result.input.min(), result.input.max(), shared.CURVE_POINTS)
    outputs = result.analysis.outputs(inputs)
    outputs += 360 * np.round((result.output[result.input.argmin()] - outputs[0]) / 360)
    targets = Series("target", result.input, result.output - result.error, joined=False)
    yield Plot("ANGLE OF OUTPUT", shared.INPUT_AXIS, "angle, deg", [Series("output", inputs, outputs), targets])
    if result.greatest_error > _NOISE:
        order = np.argsort(result.input)
        errors = Series("error", result.input[order], result.error[order], joined=len(order) > _MOST_UNJOINED_POINTS)
        yield Plot("ERROR AT THE TARGETS", shared.INPUT_AXIS, "output - target, deg", [errors])


def _warnings(result: FunctionResult) -> Iterator[str]:
    if result.greatest_error > max(_POOR_FIT * np.ptp(result.task.wanted), EXACT):
        miss = _error_text(result.greatest_error)
        yield f"The linkage misses its targets by up to {miss} deg. {_poor_fit_advice(result)}"
    remedy = "TRANSMISSION sets a least angle"
    for number, other in enumerate(result.other_designs, 1):
        if other.transmission > result.transmission + _WORTH_NAMING:
            remedy = f"Alternative {number} keeps {degrees(other.transmission)} deg; {remedy}"
            break
    yield from shared.four_bar_warnings(result.analysis, remedy)


def _poor_fit_advice(result: FunctionResult) -> str:
    task = result.task
    senses = np.sign(np.diff(task.wanted))
    reversals = np.count_nonzero(np.diff(senses[senses != 0]))
    if reversals > 2 and np.ptp(task.inputs) <= 360:
        return f"The target reverses {reversals} times, and a four-bar's output at most twice a turn."
    unused = []
    if not task.free_input:
        unused.append("TIMING RELATIVE")
    if not task.free_output:
        unused.append("TARGET ANGLE RELATIVE")
    if unused:
        return f"If the links may be set at any angle on their shafts, add {' and '.join(unused)}."
    return "Ease the limits, change the input's range, or use SYNTHESISE on a six-bar."
