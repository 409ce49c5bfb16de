"""DESIGN FUNCTION: a planar or spherical four-bar whose output angle follows a function of its input."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.four_bars.function import design_function
from psalm_tui.design.four_bars.function_task import FunctionTask
from psalm_tui.linkage import LinkageError
from psalm_tui.report import Report, degrees
from psalm_tui.steps.four_bars.checks import design_faults
from psalm_tui.steps.four_bars.function_report import FunctionReport
from psalm_tui.steps.four_bars.function_targets import target_faults, task_of
from psalm_tui.steps.planar.transmission import POOR_TRANSMISSION, is_poor
from psalm_tui.steps.result import Alternative, StepResult, untyped_result
from psalm_tui.synthesis.driveable import DRIVEABLE_TRANSMISSION, accuracy_leads

_WORTH_TURNING = 100.0
"""The frame line leaves the x axis only to cut the objective by this factor: the error tenfold."""
_LIKE_TRANSMISSION = 3.0
"""Degrees. Linkages of like proportions that differ by less are twins."""


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    yield from target_faults(deck, step)
    yield from design_faults(deck, step, ("TRANSMISSION", "PROPORTION", "SCALE", "TRAVEL"))


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    task = task_of(deck, step)

    def keeping(angle: float) -> list[FunctionReport]:
        try:
            return [] if control.stopped else _designs(deck, step, replace(task, transmission=angle), control)
        except LinkageError:  # if the proportions allow no such linkage, there is none to offer
            return []

    reports, trade = _designs(deck, step, task, control), ""
    if not deck.has("TRANSMISSION"):
        if not _is_driveable(reports[0]):
            reports, trade = _traded(reports, keeping(DRIVEABLE_TRANSMISSION))
        if is_poor(reports[0].built.worst):
            reports += keeping(POOR_TRANSMISSION)[:1]
    best, *others = _without_twins(reports)
    data = best.data() | {"alternatives": [other.data() for other in others]}
    report = Report(step.name, list(best.items(others, trade)), list(best.warnings(others)))
    alternatives = [Alternative(other.label(), other.built.deck) for other in others]
    return untyped_result("design", data, report, best.built.deck, alternatives)


def _designs(deck: Deck, step: Entry, task: FunctionTask, control: Control) -> list[FunctionReport]:
    """With the frame line along x, and turned if that may help; the one to prefer first."""
    seed = deck.record("SEED")["seed"]
    is_fixed = task.spherical or deck.record("TIMING")["timing"] == "FRAME" or (task.free_input and task.free_output)
    level = design_function(task, seed, control)
    designs = [level]
    if not (is_fixed or control.stopped or level.objective < 1e-12 * task.weights.sum()):
        turned = design_function(replace(task, frame_may_turn=True), seed, control)
        if turned.objective * _WORTH_TURNING < level.objective:
            designs.insert(0, turned)
        elif turned.objective < 0.9 * level.objective:
            designs.append(turned)
    return [FunctionReport(deck, step, task, design) for design in designs]


def _is_driveable(report: FunctionReport) -> bool:
    return round(report.built.worst, 2) >= DRIVEABLE_TRANSMISSION


def _traded(accurate: list[FunctionReport], driveable: list[FunctionReport]) -> tuple[list[FunctionReport], str]:
    """The designs of both searches with the leader first, and what it gives up. Each list has its best first."""
    least = f"{DRIVEABLE_TRANSMISSION:g} deg"
    if not driveable:
        return accurate, f"No linkage was found that keeps a transmission angle of {least}."
    closest, size = accurate[0], float(np.ptp(accurate[0].task.wanted))
    close_enough = [
        each for each in driveable if each.is_exact or not accuracy_leads(each.rms_error, closest.rms_error, size)
    ]
    if not close_enough:
        second = min(driveable, key=lambda each: each.rms_error)
        return [closest, second, *accurate[1:]], (
            f"This is the most accurate linkage found ({_fit_and_angle(closest)}). It leads because keeping {least} "
            f"more than doubles the error. Alternative 1 is the best that does ({_fit_and_angle(second)})."
        )
    leader = close_enough[0]
    closer = [each for each in (*accurate, *driveable) if each.rms_error < leader.rms_error and not leader.is_exact]
    if not closer:
        return [leader], ""
    return [leader, *closer], (
        f"This is the best linkage found that keeps a transmission angle of {least} ({_fit_and_angle(leader)}). "
        f"A closer fit is possible ({_fit_and_angle(closer[0])}). TRANSMISSION sets another limit."
    )


def _fit_and_angle(report: FunctionReport) -> str:
    return f"{report.fit}, transmission {degrees(report.built.worst)} deg"


def _without_twins(reports: list[FunctionReport]) -> list[FunctionReport]:
    kept: list[FunctionReport] = []
    for report in reports:
        if not any(_are_twins(report, other) for other in kept):
            kept.append(report)
    return kept


def _are_twins(first: FunctionReport, second: FunctionReport) -> bool:
    return (
        first.design.shape.resembles(second.design.shape)
        and abs(first.built.worst - second.built.worst) < _LIKE_TRANSMISSION
        and _is_driveable(first) == _is_driveable(second)
    )
