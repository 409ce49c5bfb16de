"""Which function generator leads when the deck sets no TRANSMISSION, and which are too alike to list."""

import numpy as np

from psalm_tui.report import degrees
from psalm_tui.steps.design_function.report import fit_text
from psalm_tui.steps.design_function.result import FunctionGenerator
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION, accuracy_leads

Designs = list[FunctionGenerator]

_LIKE_TRANSMISSION = 3.0
"""Degrees. Linkages of like proportions that differ by less are twins."""


def is_driveable(design: FunctionGenerator) -> bool:
    return round(design.transmission, 2) >= DRIVEABLE_TRANSMISSION


def traded(accurate: Designs, driveable: Designs) -> tuple[Designs, str]:
    """The designs of both searches with the leader first, and what it gives up. Each list has its best first."""
    least = f"{DRIVEABLE_TRANSMISSION:g} deg"
    if not driveable:
        return accurate, f"No linkage was found that keeps a transmission angle of {least}."
    closest = accurate[0]
    output_range = float(np.ptp(closest.task.wanted))
    close_enough = [
        each
        for each in driveable
        if each.is_exact or not accuracy_leads(each.rms_error, closest.rms_error, output_range)
    ]
    if not close_enough:
        second = min(driveable, key=lambda each: each.rms_error)
        return [closest, second, *accurate[1:]], (
            f"This is the most accurate linkage found ({_fit_and_angle(closest)}). It leads because keeping {least} "
            f"more than doubles the error. Alternative 1 is the best that does ({_fit_and_angle(second)})."
        )
    leader = close_enough[0]
    closer = [each for each in (*accurate, *driveable) if each.rms_error < leader.rms_error]
    if leader.is_exact or not closer:
        return [leader], ""
    return [leader, *closer], (
        f"This is the best linkage found that keeps a transmission angle of {least} ({_fit_and_angle(leader)}). "
        f"A closer fit is possible ({_fit_and_angle(closer[0])}). TRANSMISSION sets another limit."
    )


def without_twins(designs: Designs) -> Designs:
    kept: Designs = []
    for design in designs:
        if not any(_are_twins(design, other) for other in kept):
            kept.append(design)
    return kept


def _fit_and_angle(design: FunctionGenerator) -> str:
    return f"{fit_text(design)}, transmission {degrees(design.transmission)} deg"


def _are_twins(first: FunctionGenerator, second: FunctionGenerator) -> bool:
    return (
        first.analysis.shape.resembles(second.analysis.shape)
        and abs(first.transmission - second.transmission) < _LIKE_TRANSMISSION
        and is_driveable(first) == is_driveable(second)
    )
