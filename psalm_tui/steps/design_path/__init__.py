"""DESIGN PATH: linkages whose point P follows a given path."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.path import SIX_BAR, PathTask, design_path
from psalm_tui.design.path.buskiewicz import FreeCoupler
from psalm_tui.design.path.topologies import POINTS
from psalm_tui.report import Report, figure
from psalm_tui.steps.design_path.report import PathReport
from psalm_tui.steps.designing import limits
from psalm_tui.steps.designing.deck_limits import limit_faults, limits_are_readable, limits_of
from psalm_tui.steps.designing.dimensions import decks_for, freely_timed
from psalm_tui.steps.designing.targets import (
    row_count,
    settings_of,
    target_entries,
    target_faults,
    targets_of,
    weights_of,
)
from psalm_tui.steps.designing.violations import obstacle
from psalm_tui.steps.four_bars.checks import unused_travel
from psalm_tui.steps.result import Alternative, StepError, StepResult, untyped_result
from psalm_tui.synthesis.constraints import TRACER, Transmission
from psalm_tui.synthesis.targets import paths_of

_MOST_POINTS = 5000
_LEAST_TRANSMISSION = 5.0
"""Without TRANSMISSION, for the most accurate linkage. The least error often lies at the very edge of locking."""


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    paths = [*deck.all("TARGET PATH"), *deck.all("TARGET POSE")]
    if not paths:
        yield deck.fault("DESIGN PATH has no path", "Add TARGET PATH with a row for each point: x y", step)
        return
    faults = [*limits.name_faults(deck, step), *limit_faults(deck, POINTS[step.head["kind"] or "FOUR-BAR"])]
    faults += target_faults(freely_timed(deck) if _timing(deck) == "FREE" else deck, needs_names=False)
    for entry in paths[1:]:
        faults.append(deck.fault("DESIGN PATH traces one path", "Put every point in one TARGET PATH", entry))
    for entry in deck.all("TARGET DISTANCE"):
        faults.append(deck.fault("DESIGN PATH cannot meet a TARGET DISTANCE", "Remove it, or use SYNTHESISE", entry))
    yield from faults
    yield from limits.unused_warnings(deck, step, "RANGE", "VARY", "HOLD")
    yield from unused_travel(deck, step, "the crank's travel from the first target to the last, or its whole turn")
    is_readable = deck.is_sound("TARGET PATH", "TARGET POSE", "TARGET ANGLE", "WEIGHTS", "POSITIONS")
    if not faults and is_readable and limits_are_readable(deck):
        task = _task(deck)
        yield from list(_path_faults(deck, task, paths[0])) or [
            *_method_faults(deck, step, task),
            *_reach_faults(deck, step, task),
        ]


def _path_faults(deck: Deck, task: PathTask, entry: Entry) -> Iterator[Fault]:
    if len(task.weights) > _MOST_POINTS:
        yield deck.fault(f"the path has more than {_MOST_POINTS:,} points, the limit", "Use fewer", entry)
    elif not np.ptp(task.points.real) + np.ptp(task.points.imag):
        yield deck.fault("the path goes nowhere", "Give at least two different points", entry)
    elif not np.any(np.isfinite(paths_of(task.targets)[TRACER]) * task.weights):
        yield deck.fault("no point of the path has any weight", "Give some point a weight", "WEIGHTS")
    if task.positions is not None and not np.ptp(task.positions):
        yield deck.fault("the input does not move", "Give different POSITIONS, or none for free timing", "POSITIONS")
    if task.timing != "FREE" and deck.has("SWEEP"):
        yield deck.fault("SWEEP counts only under free timing", "Remove it, or POSITIONS and TIMING", "SWEEP")


def _method_faults(deck: Deck, step: Entry, task: PathTask) -> Iterator[Fault]:
    method, remedy = deck.record("METHOD")["method"], "Remove METHOD, so that the global search is used"
    if method == "SIMPLEX" and not any(each.name == "SYNTHESISE" for each in deck.steps):
        yield deck.fault("METHOD SIMPLEX needs a linkage to start from", "Use AUTO or BUSKIEWICZ", "METHOD")
    elif method == "BUSKIEWICZ" and step.head["kind"] == SIX_BAR:
        yield deck.fault("Buskiewicz's method designs only four-link mechanisms", remedy, "METHOD")
    elif method == "BUSKIEWICZ" and not (FreeCoupler.suits(task) and len(task.targets) == 2):
        cause = "Buskiewicz's method needs four or more whole points, free timing and no other target"
        yield deck.fault(cause, remedy, "METHOD")
    if deck.record("ITERATIONS").get("iterations") == 0 and not any(each.name == "SYNTHESISE" for each in deck.steps):
        yield deck.fault("ITERATIONS 0 only scores a linkage, and there is none yet", "Remove it", "ITERATIONS")


def _reach_faults(deck: Deck, step: Entry, task: PathTask) -> Iterator[Fault]:
    """Targets that no linkage within the limits could meet."""
    bounds, unit = task.limits, deck.units.label("length")
    if not task.is_complete:
        return
    distances, reach = bounds.box("A").outside(task.points), bounds.greatest("CRANK") + bounds.greatest("ARM")
    if step.head["kind"] != SIX_BAR and distances.max() > reach:
        cause = (
            f"point {distances.argmax() + 1} of the path is {figure(distances.max())} {unit} from the input pivot, "
            f"and the longest crank and arm reach only {figure(reach)} {unit}"
        )
        yield deck.fault(cause, "Raise LONGEST, or move the pivot", "LONGEST")
    if (outside := bounds.box(TRACER).outside(task.points)).any():
        cause = f"point {outside.argmax() + 1} of the path lies {figure(outside.max())} {unit} outside the box for P"
        yield limits.warning(deck.fault(cause, "Enlarge the box, or accept that much error", "KEEP"))


def _timing(deck: Deck) -> str:
    return str(deck.record("TIMING")["timing"]) if deck.has("POSITIONS") or deck.has("TIMING") else "FREE"


def _count(deck: Deck) -> int:
    return max(map(row_count, target_entries(deck))) if _timing(deck) == "FREE" else len(deck.values("POSITIONS"))


def _task(deck: Deck) -> PathTask:
    timing, count, given = _timing(deck), _count(deck), limits_of(deck)
    entries = sorted(target_entries(deck), key=lambda entry: entry.name == "TARGET ANGLE")
    return PathTask(
        targets=[target for entry in entries for target in targets_of(limits.named(entry), count)],
        weights=weights_of(deck, count),
        timing=timing,
        positions=None if timing == "FREE" else np.array(deck.values("POSITIONS"), float),
        limits=given if deck.has("TRANSMISSION") else given.replacing(Transmission(_LEAST_TRANSMISSION)),
        prefers_driveable=not deck.has("TRANSMISSION"),
    )


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    task, method = _task(deck), deck.record("METHOD")["method"]
    # SIMPLEX and ITERATIONS 0 can only be meant for a SYNTHESISE that follows, and BUSKIEWICZ never is.
    settings, is_published = settings_of(deck), method == "BUSKIEWICZ"
    settings = replace(settings, iterations=settings.iterations or None)
    outcome = design_path(task, step.head["kind"], method if is_published else "AUTO", settings, control)
    if is_published and sum(each.name == step.name for each in deck.steps) == 1:
        deck = deck.edited(deck.document.without("METHOD"))
    if not outcome.designs:
        if control.stopped:
            raise StepError("no usable linkage was found before the interruption", "Let it run for longer")
        if outcome.nearest:
            raise StepError(*obstacle(deck, outcome.nearest.violations))
        raise StepError("no linkage was found that keeps to every limit", "Ease the limits, or use METHOD AUTO")
    linkages = [(design.candidate.linkage, design.candidate.inputs) for design in outcome.designs]
    decks = decks_for(deck, step, linkages, task.timing == "FREE")
    kept = [(design, left) for design, left in zip(outcome.designs, decks, strict=True) if left]
    report = PathReport(outcome, [design for design, _ in kept], [left for _, left in kept])
    data = report.data[0] | {
        "active_limits": report.active_limits(),
        "buskiewicz": report.published_data(),
        "alternatives": report.data,
    }
    alternatives = [Alternative(report.label(row), left) for row, (_, left) in enumerate(kept) if row]
    whole = Report(step.name, list(report.items()), list(report.warnings()))
    return untyped_result("design", data, whole, report.deck, alternatives)
