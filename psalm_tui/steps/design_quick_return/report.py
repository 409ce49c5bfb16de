"""The report of DESIGN QUICK-RETURN."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.design.four_bars.quick_return import LONGEST_COUPLER
from psalm_tui.report import Facts, Note, Report, degrees, figure
from psalm_tui.steps.design_quick_return.result import QuickReturnResult
from psalm_tui.steps.four_bars.report import (
    completed,
    dimension_facts,
    four_bar_warnings,
    full_turn_items,
    transmission_line,
)


def report(result: QuickReturnResult) -> Report:
    four_bar = result.analysis
    items = [dimension_facts(four_bar), _facts(result), *_notes(result), *full_turn_items(four_bar)]
    remedy = f"The best for this swing and advance is {degrees(result.design.steadiest.worst_angle)} deg"
    return completed(
        Report("DESIGN QUICK-RETURN", items, four_bar_warnings(four_bar, remedy)), result.analysis, result.steering
    )


def _facts(result: QuickReturnResult) -> Facts:
    start, end = (
        f"at input {degrees(crank)} deg, with the rocker at {degrees(rocker)} deg"
        for crank, rocker in zip(result.forward_stroke, result.rocker_angles, strict=True)
    )
    lines = [
        ("Swing", f"{degrees(result.swing)} deg"),
        ("Time ratio", f"{figure(result.time_ratio, 4)} (an advance of {degrees(result.advance)} deg)"),
        ("Forward stroke", f"{degrees(180 + result.advance)} deg of crank, turning anticlockwise"),
        ("  starts", start),
        ("  ends", end),
        ("Return stroke", f"{degrees(180 - result.advance)} deg of crank"),
        transmission_line(result.analysis),
        ("Transmission defect", f"{figure(result.defect)} (c1 = {result.c1:z.5f}, c2 = {result.c2:.5f})"),
    ]
    if result.spherical:
        formula = f"2 x defect + {result.task.arc_weight:g} x sum of cos^2 arc"
        lines.append(("", "on a sphere, c1 and c2 include the factor sin(coupler / 2)"))
        lines.append(("Objective", f"{figure(result.objective)} ({formula})"))
    return Facts("AS ANALYSED", lines)


def _notes(result: QuickReturnResult) -> Iterator[Note]:
    design = result.design
    if result.steering.is_changed:
        return
    if design.is_capped:
        yield Note(
            "With a time ratio at or near 1, the defect goes on falling slightly as coupler and frame grow longer. "
            f"The coupler is held to {LONGEST_COUPLER:g} cranks; PROPORTION sets another limit."
        )
    if design.guard:
        measure = "objective" if result.spherical else "defect"
        least = float(result.task.objective(np.array(design.unguarded.lengths)))
        yield Note(
            f"This linkage has the least {measure}, {figure(design.objective)}, of those that keep a transmission "
            f"angle of {degrees(design.guard)} deg. The least of all is {figure(least)}, but there the angle falls to "
            f"{degrees(design.unguarded.worst_angle)} deg. TRANSMISSION sets another limit."
        )
    if result.spherical:
        frame, _, _, rocker = result.lengths
        yield Note(
            "Seen from outside the sphere, the rocker turns against the crank in the forward stroke. To have it turn "
            f"with the crank, take its shaft from the opposite side: a frame of {figure(180 - frame, 6)} deg and a "
            f"rocker of {figure(180 - rocker, 6)} deg."
        )
