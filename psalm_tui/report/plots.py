"""Plots and charts as characters."""

import textwrap
from dataclasses import replace

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.report.axes import Axis, axis_for, round_step
from psalm_tui.report.canvas import Canvas, TextRun, Window
from psalm_tui.report.model import Chart, Map, Plot
from psalm_tui.report.text import safe

MARKERS = "*+ox#@%="
_FURNITURE = 4
"""Rows beside the canvas: the y label, the x axis, its numbers and its label."""
_RIGHT_MARGIN = 4
"""Columns for the last number on the x axis to overhang."""
_FEWEST_ROWS = 3
_FEWEST_COLUMNS = 8
_ROWS_A_TICK = 3
_COLUMNS_A_TICK = 9
_LEAST_FILL = 0.6
"""Ticks are spaced evenly only if the plot then keeps this share of its room."""
_ROOM_FOR_ALL_LINES = 24
_FEW_LINES = 5
"""In fewer rows than that, more lines than these would run together, so a map shows every other one."""


def plotted_points(plot: Plot) -> list[Array]:
    """Each series as x + iy, with y in decades on a logarithmic plot."""
    with np.errstate(all="ignore"):
        heights = [np.log10(each.y) if plot.log_y else np.asarray(each.y, float) for each in plot.series]
        return [each.x + 1j * np.where(np.isfinite(y), y, np.nan) for each, y in zip(plot.series, heights, strict=True)]


def plot_runs(
    plot: Plot, width: int, height: int, braille: bool = False, cursor: float | None = None
) -> list[list[TextRun]]:
    """The plot within so many columns and rows. Series k has the role "series k"; `cursor` marks an x."""
    curves = plotted_points(plot)
    points = np.concatenate([np.empty(0, complex), *curves])
    across = np.concatenate([np.empty(0), *(each.x for each in plot.series)])
    named = [(MARKERS[k % len(MARKERS)], each.name) for k, each in enumerate(plot.series)]
    legend = _legend(named, width, "series") if len(named) > 1 else []
    rows = max(height - _FURNITURE - len(legend), _FEWEST_ROWS)
    y = axis_for(points.imag[np.isfinite(points)], max(rows // _ROWS_A_TICK, 2), plot.y_label, logarithmic=plot.log_y)
    columns = max(width - _gutter(y) - _RIGHT_MARGIN, _FEWEST_COLUMNS)
    if plot.true_aspect:
        columns = max(columns - 2, _FEWEST_COLUMNS)
        window = Window.around(points, columns, rows, margin=0)
        size = window.high - window.low
        # One step serves both axes, with ticks at least 10 columns and 2.5 rows apart.
        step = round_step(max(size.real * 10 / columns, size.imag * 2.5 / rows))
        x, y = Axis(window.low.real, window.high.real, step), Axis(window.low.imag, window.high.imag, step)
    else:
        x = axis_for(across, max(columns // _COLUMNS_A_TICK, 2), plot.x_label, widen=False)
        # Whole numbers of rows between ticks put each number exactly at its height.
        rows, columns = _evenly(rows, y), _evenly(columns, x)
    canvas = Canvas(columns, rows, Window(complex(x.low, y.low), complex(x.high, y.high)), braille)
    if y.low < 0 < y.high and not plot.log_y:
        canvas.marks(np.linspace(x.low, x.high, columns)[::2] + 0j, ".", "axis")
    if cursor is not None:
        canvas.marks(cursor + 1j * np.linspace(y.low, y.high, rows), "|", "cursor")
    for k, (each, curve) in enumerate(zip(plot.series, curves, strict=True)):
        marker, _ = named[k]
        role = f"series {k}"
        if each.joined:
            canvas.line(curve, role, marker)
        if not each.joined or not braille or len(curve) < 2:
            canvas.marks(curve, marker, role)
        elif len(named) > 1:
            # Dots alone cannot tell curves apart without colour: each gets four markers, staggered from the others'.
            first = (k + 1) * len(curve) // (4 * len(named))
            canvas.marks(curve[first :: len(curve) // 4 + 1], marker, role)
    return _framed(canvas, x, y, plot.x_label, plot.y_label) + legend


def chart_runs(chart: Chart, width: int, height: int, cursor: complex | None = None) -> list[list[TextRun]]:
    """The chart within so many columns and rows. A cell that covers several classes shows the highest."""
    if isinstance(chart, Map) and height < _ROOM_FOR_ALL_LINES and len(chart.contours) > _FEW_LINES:
        chart = replace(chart, contours=chart.contours[::2])
    legend = _map_legend(chart, width) if isinstance(chart, Map) else _legend(list(chart.legend), width, "class")
    rows = max(height - _FURNITURE - len(legend), _FEWEST_ROWS)
    y = axis_for(chart.y, max(rows // _ROWS_A_TICK, 2), chart.y_label, widen=False)
    columns = max(width - _gutter(y) - _RIGHT_MARGIN, _FEWEST_COLUMNS)
    x = axis_for(chart.x, max(columns // _COLUMNS_A_TICK, 2), chart.x_label, widen=False)
    canvas = Canvas(columns, rows, Window(complex(x.low, y.low), complex(x.high, y.high)))
    xs = np.union1d(chart.x, np.linspace(x.low, x.high, columns))
    ys = np.union1d(chart.y, np.linspace(y.low, y.high, rows))
    nearest = [np.abs(fine[:, None] - given).argmin(axis=1) for fine, given in ((ys, chart.y), (xs, chart.x))]
    classes = chart.classes[np.ix_(*nearest)]
    points = xs + 1j * ys[:, None]
    for index, (character, _) in enumerate(chart.legend):
        canvas.marks(points[classes == index], character, "dim" if isinstance(chart, Map) else f"class {index}")
    for index, line in enumerate(chart.contours if isinstance(chart, Map) else ()):
        canvas.line(line.x + 1j * line.y, f"series {index}", str(index + 1))
    for text, point in chart.marks:
        canvas.marks(point, text[0], "target")
    if cursor is not None:
        canvas.marks(cursor, "+", "cursor")
    return _framed(canvas, x, y, chart.x_label, chart.y_label) + legend


def _map_legend(chart: Map, width: int) -> list[list[TextRun]]:
    """Each line's digit and value; then the marks and shadings."""
    entries = [(f"{index + 1}={line.name}", f"series {index}") for index, line in enumerate(chart.contours)]
    entries += [(text, "target") for text, _ in chart.marks]
    entries += [(" ".join(chart.legend[index]), "") for index in np.unique(chart.classes) if index]
    rows: list[list[TextRun]] = []
    for text, role in entries:
        if not rows or sum(len(run[0]) for run in rows[-1]) + len(text) + 2 > width:
            rows.append([])
        rows[-1] += [("  " if rows[-1] else "", ""), (safe(text), role)]
    return rows


def _evenly(cells: int, axis: Axis) -> int:
    """The most of these cells that give each interval of the axis a whole number of them."""
    intervals = (axis.high - axis.low) / axis.step
    each = int((cells - 1) / intervals)
    return round(each * intervals) + 1 if each * intervals > _LEAST_FILL * cells else cells


def _gutter(y: Axis) -> int:
    """The columns that the y axis and its numbers take."""
    return max((len(text) for _, text in y.ticks), default=0) + 2


def _legend(entries: list[tuple[str, str]], width: int, role: str) -> list[list[TextRun]]:
    rows: list[list[TextRun]] = [[]]
    for index, (character, name) in enumerate(entries):
        text = textwrap.shorten(safe(name), max(width - 6, 8), placeholder="...")
        if rows[-1] and sum(len(run[0]) for run in rows[-1]) + len(text) + 5 > width:
            rows.append([])
        rows[-1] += [("   ", ""), (character, f"{role} {index}"), (f" {text}", "")]
    return rows


def _framed(canvas: Canvas, x: Axis, y: Axis, x_label: str, y_label: str) -> list[list[TextRun]]:
    gutter = _gutter(y)
    numbers = {round(canvas.cell(complex(x.low, value)).imag.item()): text for value, text in y.ticks}
    rows = [
        [(f"{numbers.get(row, '')} {'+' if row in numbers else '|'}".rjust(gutter), "axis"), *runs]
        for row, runs in enumerate(canvas.runs())
    ]
    rule = ["-"] * canvas.columns
    under = ""
    for value, text in x.ticks:
        column = min(max(round(canvas.cell(complex(value, y.low)).real.item()), 0), canvas.columns - 1)
        rule[column] = "+"
        start = min(gutter + column - len(text) // 2, gutter + canvas.columns + _RIGHT_MARGIN - len(text))
        if start > len(under):
            under = under.ljust(start) + text
    below = [
        " " * gutter + "".join(rule),
        under,
        " " * gutter + safe(x_label).center(canvas.columns).rstrip(),
    ]
    return [[(safe(y_label), "axis")], *rows, *([(line, "axis")] for line in below)]
