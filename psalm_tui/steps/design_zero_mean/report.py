"""The report of a zero-mean linkage."""

from psalm_tui.report import Facts, Report, degrees, figure
from psalm_tui.steps.design_zero_mean.result import ZeroMeanResult
from psalm_tui.steps.four_bars.report import completed, dimension_facts, four_bar_warnings, full_turn_items


def report(result: ZeroMeanResult, title: str = "DESIGN ZERO-MEAN") -> Report:
    if result.swing is None:
        motion = "the output turns fully"
    else:
        motion = f"a swing of {degrees(result.swing)} deg, with a time ratio of 1"
    angles = f"from {degrees(result.transmission)} to {degrees(180 - result.transmission)} deg"
    lines = [
        ("Mobility class", f"{result.mobility}: {motion}"),
        ("Transmission angle", f"{angles} over the whole turn"),
        ("Transmission defect", f"{figure(result.defect)} (c1 = 0, c2 = {result.c2:.5f})"),
    ]
    if result.balance is not None:
        lines.append(("Dimensional balance", figure(result.balance)))
    items = [dimension_facts(result.analysis), Facts("AS ANALYSED", lines), *full_turn_items(result.analysis)]
    return completed(Report(title, items, four_bar_warnings(result.analysis)), result.analysis, result.steering)
