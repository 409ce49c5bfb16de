"""DESIGN QUICK-RETURN: the crank-rocker of least transmission defect for a swing and an advance."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.four_bars.function_task import LEAST_TRANSMISSION
from psalm_tui.design.four_bars.quick_return import (
    LONGEST_COUPLER,
    QuickReturn,
    QuickReturnDesign,
    advance_for,
    design_quick_return,
    time_ratio,
)
from psalm_tui.linkage.plane import wrapped
from psalm_tui.report import Facts, Note, Report, degrees, figure
from psalm_tui.steps.four_bars.checks import design_faults
from psalm_tui.steps.four_bars.designed_four_bar import DesignedFourBar, to_scale
from psalm_tui.steps.result import Alternative, StepResult, untyped_result

_WORTH_OFFERING = 1.0
"""Degrees by which an alternative's transmission angle differs. With less it is the same linkage to the eye."""


def _task(deck: Deck, step: Entry) -> QuickReturn:
    head = step.head
    return QuickReturn(
        head["swing"],
        advance_for(head["ratio"]) if "ratio" in head else head["advance"],
        arc_weight=(head["weight"] or 1.0) if head["spherical"] else None,
        transmission=deck.record("TRANSMISSION")["angle"] if deck.has("TRANSMISSION") else None,
        proportion=deck.record("PROPORTION").get("ratio"),
    )


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    if step.head["weight"] and not step.head["spherical"]:
        cause = f"{step.name}: {step.head['weight']:g} would be a weight, which only a spherical design has"
        yield deck.fault(cause, "Remove it, or write SPHERICAL before it", step, field="weight")
    task = _task(deck, step)
    if obstacle := task.obstacle():
        # A swing and an advance that are each sound make a sound deck, whose step will then fail.
        is_sound = task.swing < 180 and abs(task.advance) < 180
        yield replace(deck.fault(f"{step.name}: {obstacle[0]}", obstacle[1], step), is_warning=is_sound)
    yield from design_faults(deck, step, ("TRANSMISSION", "PROPORTION", "SCALE"))


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    task = _task(deck, step)
    design = design_quick_return(task)
    built = DesignedFourBar(deck, step, to_scale(deck, design.shape))
    stroke = built.stroke()
    start, end = (stroke.least_at, stroke.greatest_at)[:: -1 if task.spherical else 1]
    swing, advance = stroke.greatest - stroke.least, (end - start) % 360 - 180
    built.confirm(abs(swing - task.swing) < 1e-3 and abs(advance - task.advance) < 0.01, "give the swing and advance")
    low, high = wrapped(stroke.least), wrapped(stroke.least) + swing
    angles = (high, low) if task.spherical else (low, high)
    mean, amplitude = design.shape.terms
    lines = [
        ("Swing", f"{degrees(swing)} deg"),
        ("Time ratio", f"{figure(time_ratio(advance), 4)} (an advance of {degrees(advance)} deg)"),
        ("Forward stroke", f"{degrees(180 + advance)} deg of crank, turning anticlockwise"),
        ("  starts", f"at input {degrees(start)} deg, with the rocker at {degrees(angles[0])} deg"),
        ("  ends", f"at input {degrees(end)} deg, with the rocker at {degrees(angles[1])} deg"),
        ("Return stroke", f"{degrees(180 - advance)} deg of crank"),
        built.transmission_line(),
        ("Transmission defect", f"{figure(design.shape.defect)} (c1 = {mean:z.5f}, c2 = {amplitude:.5f})"),
    ]
    if task.spherical:
        lines.append(("", "on a sphere, c1 and c2 include the factor sin(coupler / 2)"))
        lines.append(("Objective", f"{figure(design.objective)} (2 x defect + {task.arc_weight:g} x sum of cos^2 arc)"))
    items = [built.dimensions(), Facts("AS ANALYSED", lines), *_notes(task, design), *built.full_turn_items()]
    data = built.data() | {
        "defect": design.shape.defect,
        "c1": mean,
        "c2": amplitude,
        "objective": design.objective,
        "swing": swing,
        "advance": advance,
        "time_ratio": time_ratio(advance),
        "forward_stroke": [start, end],
    }
    steadiest = DesignedFourBar(deck, step, to_scale(deck, design.steadiest))
    warnings = built.warnings(f"The best for this swing and advance is {degrees(steadiest.worst)} deg")
    others = [steadiest]
    if design.guard and design.unguarded.worst_angle > LEAST_TRANSMISSION:
        others.append(DesignedFourBar(deck, step, to_scale(deck, design.unguarded)))
    alternatives = [
        Alternative(f"{other.label()}, defect {figure(other.shape.defect, 3)}", other.deck)
        for other in others
        if abs(other.worst - built.worst) > _WORTH_OFFERING
    ]
    return untyped_result("design", data, Report(step.name, items, warnings), built.deck, alternatives)


def _notes(task: QuickReturn, design: QuickReturnDesign) -> Iterator[Note]:
    if design.is_capped:
        yield Note(
            "With a time ratio at or near 1, the defect goes on falling slightly as coupler and frame grow longer. "
            f"The coupler is held to {LONGEST_COUPLER:g} cranks; PROPORTION sets another limit."
        )
    if design.guard:
        measure = "objective" if task.spherical else "defect"
        least = float(task.objective(np.array(design.unguarded.lengths)))
        yield Note(
            f"This linkage has the least {measure}, {figure(design.objective)}, of those that keep a transmission "
            f"angle of {degrees(design.guard)} deg. The least of all is {figure(least)}, but there the angle falls to "
            f"{degrees(design.unguarded.worst_angle)} deg. TRANSMISSION sets another limit."
        )
    if task.spherical:
        frame, _, _, rocker = design.shape.lengths
        yield Note(
            "Seen from outside the sphere, the rocker turns against the crank in the forward stroke. To have it turn "
            f"with the crank, take its shaft from the opposite side: a frame of {figure(180 - frame, 6)} deg and a "
            f"rocker of {figure(180 - rocker, 6)} deg."
        )
