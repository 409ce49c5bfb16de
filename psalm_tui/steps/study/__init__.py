"""STUDY: the measures at each value of one dimension, or over a map of two."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, DeckError, Entry
from psalm_tui.deck.measures import goal_of, measure_unit, measures_of, requirements_of
from psalm_tui.kinematics.frame_line import FrameLine
from psalm_tui.kinematics.to_loops import loops_of
from psalm_tui.linkage import FRAME, Variation
from psalm_tui.linkage.plane import Array
from psalm_tui.measures import Machine, Measure, lack
from psalm_tui.measures.many_designs import measured_pieces
from psalm_tui.steps.designing.targets import target_entries
from psalm_tui.steps.planar.measuring import machine_of
from psalm_tui.steps.study.report import report
from psalm_tui.steps.study.result import Studied, StudyResult
from psalm_tui.steps.study.task import StudyTask, check, task_of

__all__ = ["check", "report", "run"]

_MOST_UNASKED_ERRORS = 200
"""ERROR is worked out for one design at a time, so a longer study has it only if it is asked for."""
_DEGREE_DIGITS = 9


def run(deck: Deck, step: Entry, control: Control) -> StudyResult:
    task = task_of(deck, step, [])
    requirements = requirements_of(deck)
    goal = goal_of(deck)
    bearing = [*([goal.measure] if goal else []), *(each.measure for each in requirements)]
    asked = measures_of(deck) or list(dict.fromkeys(bearing))
    usual = [] if measures_of(deck) else [each for each in _usual_measures(deck, task) if each not in asked]
    measures = list(dict.fromkeys([*asked, *bearing, *usual]))
    values, assembles, tried = _measured(deck, task, measures, control)
    series = dict(zip(measures, values.reshape(-1, *task.shape), strict=True))
    assembles = assembles.reshape(task.shape)
    holds = {each: np.asarray(each.holds(series[each.measure])) for each in requirements}
    meets = np.logical_and.reduce([assembles, *holds.values()])
    shown = [*asked, *(each for each in usual if not np.isnan(series[each]).all())] or usual
    return StudyResult(
        deck=deck,
        dimensions=list(map(str, task.dimensions)),
        values=task.values[0],
        second_values=task.values[1] if len(task.values) > 1 else None,
        studied=[Studied(str(each), series[each], measure_unit(deck, each)) for each in shown],
        assembles=assembles,
        meets=meets,
        tried=tried.reshape(task.shape),
        best=_least(np.where(meets, goal.sense * series[goal.measure], np.nan)) if goal else None,
        goal=goal,
        holds=holds,
        task=task,
    )


def _least(values: Array) -> tuple[int, ...] | None:
    if np.isnan(values).all():
        return None
    return tuple(map(int, np.unravel_index(np.nanargmin(values), values.shape)))


def _usual_measures(deck: Deck, task: StudyTask) -> list[Measure]:
    """The transmission, the last output's travel and timing, and the error and effort if the deck has them."""
    linkage = deck.linkage
    machine = machine_of(deck)
    placed = [link for group in deck.mechanism.plan.groups for link in group.links]
    pivoted = {link for pin in linkage.pins_of(FRAME) for link in linkage.holders[pin]}
    sliders = {slide.slider for slide in linkage.slides if slide.guide == FRAME}
    outputs = [link for link in placed if link in pivoted | sliders and link != linkage.drive.link]
    usual = [Measure("TRANSMISSION")]
    for link in outputs[-1:]:
        usual += [Measure(kind, names=(link,)) for kind in ("STROKE" if link in sliders else "SWING", "TIME-RATIO")]
    if target_entries(deck) and len(task.designs) <= _MOST_UNASKED_ERRORS:
        usual.append(Measure("ERROR"))
    usual.append(Measure("PEAK", "TORQUE"))
    return [each for each in usual if not lack(each, machine)] or [Measure("WIDTH"), Measure("HEIGHT")]


def _measured(deck: Deck, task: StudyTask, measures: Sequence[Measure], control: Control) -> tuple[Array, Array, Array]:
    """The values as (measures, designs), whether each design assembles, and whether it was tried before any stop."""
    count = len(task.designs)
    values = np.full((len(measures), count), np.nan)
    assembles = np.zeros(count, bool)
    tried = np.zeros(count, bool)
    for rows, machine in _machines(deck, task):
        variation = Variation(machine.mechanism.linkage, task.changing)
        for piece in measured_pieces(machine, variation, task.designs[rows], measures):
            done = rows[piece.rows]
            values[:, done] = piece.values
            assembles[done] = piece.assembles
            tried[done] = True
            control.report("Measuring the designs", tried.mean())
            if control.stopped:
                return values, assembles, tried
    return values, assembles, np.ones(count, bool)


def _machines(deck: Deck, task: StudyTask) -> Iterator[tuple[Array, Machine]]:
    """The designs, in sets that share a working travel: under TIMING FRAME it turns with the frame line."""
    rows = np.arange(len(task.designs))
    if deck.record("TIMING")["timing"] != "FRAME":
        yield rows, machine_of(deck)
        return
    line = FrameLine.of(deck.linkage, loops_of(deck.mechanism))
    angles = line.angles(Variation(deck.linkage, task.changing).geometry(task.designs))
    turns = np.broadcast_to(np.round(np.ravel(angles) - line.angle, _DEGREE_DIGITS), rows.shape)
    for turn in np.unique(turns[np.isfinite(turns)]):
        alike = rows[turns == turn]
        for row in alike:
            with suppress(DeckError):
                yield alike, machine_of(task.deck_of(deck, row) if turn else deck)
                break
