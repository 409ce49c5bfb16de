"""The parts of a report on a linkage that was fitted to targets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Drawing, Item, Plot, Series, Table, figure
from psalm_tui.steps.json_data import NOT_IN_JSON
from psalm_tui.steps.planar.curves import motion_of
from psalm_tui.steps.planar.drawing import drawing_of
from psalm_tui.steps.planar.overlays import whole_overlay
from psalm_tui.steps.planar.wording import input_column, input_label, input_text, span_text
from psalm_tui.synthesis import Candidate, Outcome, Problem, Target
from psalm_tui.synthesis.targets import paths_of


@dataclass(frozen=True)
class Miss:
    """How far a path, an angle or a distance is from its target. `error` is at each position, and NaN where it is free.

    `rows` are its targets' places in the problem.
    """

    target: str
    rms: float
    greatest: float
    error: Array
    unit: str = field(metadata=NOT_IN_JSON)
    rows: tuple[int, ...] = field(metadata=NOT_IN_JSON)


def misses_of(deck: Deck, targets: Sequence[Target], errors: Array) -> list[Miss]:
    """One for each path, angle and distance. The errors are not weighted."""
    misses = []
    for row, target in enumerate(targets):
        if target.kind != "y":
            rows = (row, row + 1) if target.kind == "x" else (row,)
            part = errors[list(rows)]
            sizes = np.where(np.isnan(part).all(axis=0), np.nan, np.sqrt(np.nansum(part**2, axis=0)))
            name = f"{'path' if target.kind == 'x' else target.kind} of {' to '.join(target.names)}"
            known = sizes[np.isfinite(sizes)]
            rms = float(np.sqrt(np.mean(known**2))) if known.size else np.nan
            unit = "deg" if target.kind == "angle" else deck.units.label("length")
            misses.append(Miss(name, rms, float(np.fmax.reduce(sizes)), sizes, unit, rows))
    return misses


def error_lines(deck: Deck, misses: Sequence[Miss]) -> Iterator[tuple[str, str]]:
    for miss in misses:
        if np.isfinite(miss.greatest):
            at = input_text(deck, deck.inputs[np.nanargmax(miss.error)])
            text = (
                f"RMS {figure(miss.rms, 4)} {miss.unit}, greatest {figure(miss.greatest, 4)} {miss.unit} at input {at}"
            )
            yield f"Error, {miss.target}", text


def error_items(deck: Deck, problem: Problem, candidate: Candidate) -> Iterator[Item]:
    """For the deck that holds the candidate: a plot and a table of the error at each position."""
    constants = dict(zip(problem.objective.floating, candidate.design.values[0, problem.first_constant :], strict=True))
    for miss in misses_of(deck, problem.objective.targets, candidate.errors):
        columns = [input_column(deck)]
        for row in miss.rows:
            wanted = problem.objective.targets[row].values + constants.get(row, 0.0)
            suffix = f" {problem.objective.targets[row].kind.upper()}" if len(miss.rows) > 1 else ""
            columns += [
                Column(f"WANTED{suffix}", miss.unit, wanted),
                Column(f"ACTUAL{suffix}", miss.unit, wanted + candidate.errors[row]),
            ]
        error = miss.error if len(miss.rows) > 1 else candidate.errors[miss.rows[0]]
        columns.append(Column("ERROR", miss.unit, error))
        if np.ptp(problem.objective.weights):
            columns.append(Column("WEIGHT", "", problem.objective.weights))
        if len(error) > 2:
            series = [Series("error", deck.inputs, error, joined=bool(np.isfinite(error).all()))]
            yield Plot(f"ERROR IN THE {miss.target.upper()}", input_label(deck), f"error, {miss.unit}", series)
        yield Table(f"{miss.target.upper()}, WANTED AND ACTUAL", columns, by_position=True)


def fitted_drawing(deck: Deck, targets: Sequence[Target]) -> Iterator[Drawing | Plot]:
    """The mechanism with its paths and targets; and the paths alone if they are lost in it."""
    paths = paths_of(targets)
    drawing = drawing_of(deck, motion_of(deck), list(paths) or None, whole_overlay(deck, deck.linkage))
    yield drawing
    unit, travel = deck.units.label("length"), deck.working_travel
    for name, path in drawing.paths if paths else ():
        x, y = paths[name]
        if np.abs(path - path[0]).max() < 0.6 * deck.linkage.size:
            series = [Series("path", path.real, path.imag), Series("target", x, y, joined=False)]
            title = f"PATH OF {name}, INPUT {span_text(deck, travel.low, travel.high)}"
            yield Plot(title, f"x, {unit}", f"y, {unit}", series, true_aspect=True)


def convergence_plot(outcome: Outcome) -> Iterator[Plot]:
    history = np.array(outcome.history)
    if len(history) > 10 and history[0] > history[-1]:
        series = [Series("objective", np.arange(len(history), dtype=float), history)]
        yield Plot("CONVERGENCE", outcome.work, "best objective", series, log_y=history[0] > 10 * history[-1])
