"""The exact measures of many designs, a piece at a time, so that a step can report its progress and be stopped."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from psalm_tui.kinematics.batch import families_of
from psalm_tui.linkage import Variation
from psalm_tui.linkage.plane import Array
from psalm_tui.measures import Batch, Machine, Measure, measure_designs

# Samples in a turn: as many as one design gets alone, until there are so many designs that they must share.
_MOST_SAMPLES = 720
_FEWEST_SAMPLES = 144
_SHARED_SAMPLES = 360_000
_CASES_A_PIECE = 200_000
"""Designs x samples. Peaks are refined in many short passes, whose fixed cost a large piece shares."""
_SLOW_PIECE = 50


class Piece(NamedTuple):
    """For the designs in these `rows`: their `values`, (measures, designs), and whether each assembles."""

    rows: Array
    values: Array
    assembles: Array


def is_slow(machine: Machine, measures: Sequence[Measure]) -> bool:
    """ERROR is found for one design at a time, and a group larger than a dyad is followed step by step."""
    groups = machine.mechanism.plan.groups
    return any(each.uses_targets for each in measures) or any(group.is_large for group in groups)


def measured_pieces(
    machine: Machine, variation: Variation, designs: Array, measures: Sequence[Measure]
) -> Iterator[Piece]:
    """`designs` has a row of the variation's dimensions for each. Every one is in just one piece, in any order."""
    samples = int(np.clip(_SHARED_SAMPLES // len(designs), _FEWEST_SAMPLES, _MOST_SAMPLES))
    for rows, batch in _batches(machine, variation, designs, samples, is_slow(machine, measures)):
        values = np.full((len(measures), len(rows)), np.nan)
        assembles = np.zeros(len(rows), bool)
        if batch:
            with np.errstate(all="ignore"):
                assembles = batch.sweep(is_exact=True).assembles
            for index, measure in enumerate(measures):
                if measure.uses_targets:
                    values[index] = measure_designs(machine, variation, designs[rows], [measure])[0]
                else:
                    values[index] = batch.exact(measure)
        yield Piece(rows, values, assembles)


def _batches(
    machine: Machine, variation: Variation, designs: Array, samples: int, slow: bool
) -> Iterator[tuple[Array, Batch | None]]:
    """Each with its rows. The designs that cannot even be built have no batch."""
    ends = np.array([machine.travel.low, machine.travel.high])
    turns = max(float(np.ptp(ends)) / 360, 1) if machine.mechanism.period else 1
    size = _SLOW_PIECE if slow else int(_CASES_A_PIECE / (samples * turns)) + 1
    for lot in _cut(np.arange(len(designs)), size if slow else len(designs)):
        is_built = np.zeros(len(lot), bool)
        for rows, family in families_of(
            machine.mechanism, variation, designs[lot], variation.geometry(designs[lot]), ends
        ):
            is_built[rows] = True
            for part in _cut(np.arange(len(rows)), size):
                yield lot[rows[part]], Batch(machine, samples=samples, family=family.part(part))
        if not is_built.all():
            yield lot[~is_built], None


def _cut(rows: Array, size: int) -> list[Array]:
    return [rows[start : start + size] for start in range(0, len(rows), size)]
