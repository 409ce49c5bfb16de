"""Whether a slightly different linkage still keeps every limit that a step's result keeps."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.design.guidance.limits import lengths_of
from psalm_tui.kinematics import scan
from psalm_tui.kinematics.travel import worst_transmissions
from psalm_tui.linkage import FRAME, LinkageError
from psalm_tui.linkage.dimensions import resolve
from psalm_tui.linkage.plane import Array, wrapped
from psalm_tui.steps.synthesis.task import constraints_of
from psalm_tui.synthesis import Box, Variable

_NOISE = 1e-13
"""Margins are shares of the linkage's size, or radians. One that falls by less than this has not changed."""
_SEARCH_SLACK = 1e-5
"""No search oversteps a limit by this much."""
_ANGLE_NOISE = 1e-4
"""Degrees. A transmission angle near 0 or 90 has few good digits."""
_SCALE_TOLERANCE = 1e-7
"""A sketch can give the length that SCALE asks for only to so many digits."""


class KeptLimits:
    """The limits of the `given` deck and of the search's `variables`, and how well the `result` keeps them.

    A limit that the result is far from keeping did not bind its step, and is passed over.
    """

    def __init__(self, result: Deck, given: Deck, variables: Sequence[Variable]) -> None:
        self.variables = variables
        self.given = given
        self.constraints = constraints_of(given)
        self.size = result.linkage.size
        margins = self._margins(result)
        self.least_margins = np.where(margins < -_SEARCH_SLACK, -np.inf, np.minimum(margins, 0.0) - _NOISE)
        self.angles = _transmission_angles(result)

    def are_kept_by(self, trial: Deck) -> bool:
        margins = self._margins(trial)
        if margins.shape != self.least_margins.shape or np.any(margins < self.least_margins):
            return False
        return all(map(self._keeps_transmission, self.angles, _transmission_angles(trial)))

    def _keeps_transmission(self, before: float, after: float) -> bool:
        """Steps have least angles of their own, all in whole degrees, so no whole degree may be lost either."""
        if not _ANGLE_NOISE < before < 90 - _ANGLE_NOISE:
            return True
        limits = (np.floor(before + _ANGLE_NOISE), self.constraints.transmission, before / 2)
        least = max(limit for limit in limits if limit <= before + _ANGLE_NOISE)
        return bool(after >= min(least, before) - _NOISE)

    def _margins(self, deck: Deck) -> Array:
        """Positive where a limit holds."""
        sweep = float(np.ptp(deck.inputs))
        span = deck.mechanism.span
        timing = [(sweep - (self.constraints.sweep or 0.0)) / span, 1 - sweep / span]
        if deck.has("TRAVEL"):
            travel = deck.working_travel
            timing += [(deck.inputs.min() - travel.low) / span, (travel.high - deck.inputs.max()) / span]
        places = [*self._of_pivots(deck), *self._of_boxes(deck)]
        return np.array([*timing, *self._of_lengths(deck), *self._of_variables(deck), *places])

    def _of_lengths(self, deck: Deck) -> Iterator[float]:
        """Each length is held to every row, whichever part the row names: that can only cost a digit."""
        lengths = [length for _, length, _ in lengths_of(deck.linkage)]
        for length in lengths:
            yield from ((row["length"] - length) / self.size for row in self.given.rows("LONGEST"))
            yield from ((length - row["length"]) / self.size for row in self.given.rows("SHORTEST"))
            if scale := self.given.record("SCALE"):
                yield _SCALE_TOLERANCE - abs(length / scale["length"] - 1)
        if ratio := self.given.record("PROPORTION").get("ratio"):
            for first, second in permutations(lengths, 2):
                yield (ratio * second - first) / self.size

    def _of_variables(self, deck: Deck) -> Iterator[float]:
        for variable in self.variables:
            try:
                value = resolve(deck.linkage, variable.dimension).value
            except LinkageError:  # a cognate lacks some of the points
                continue
            for bound, side in ((variable.lower, 1), (variable.upper, -1)):
                if bound is not None and np.isfinite(bound):
                    room = side * (value - bound)
                    yield np.radians(wrapped(room)) if variable.dimension.is_angle else room / self.size

    def _of_pivots(self, deck: Deck) -> Iterator[float]:
        for row in self.given.rows("GROUND"):
            for pivot in deck.linkage.link(FRAME).places:
                for axis, value in (("x", pivot.real), ("y", pivot.imag)):
                    low, high = (row[axis], row[axis]) if axis in row else (row[f"{axis}min"], row[f"{axis}max"])
                    yield min(value - low, high - value) / self.size

    def _of_boxes(self, deck: Deck) -> Iterator[float]:
        def room(box: Box, inputs: Array) -> Array:
            path = deck.mechanism.paths([box.point], inputs)[0, 0]
            return np.asarray(np.minimum(np.minimum(box.room(path, 0), box.room(path, 1)) / self.size, 1.0))

        for box in self.constraints.boxes:
            for low, high in _travels(deck) if box.point in deck.linkage.holders else ():
                yield scan.least(partial(room, box), low, high)[1]


def _travels(deck: Deck) -> list[tuple[float, float]]:
    """Every span of the input that a step's limits or report may cover."""
    low, high = float(deck.inputs.min()), float(deck.inputs.max())
    travels = [(low, high)]
    if deck.has("TRAVEL"):
        travels.append((deck.working_travel.low, deck.working_travel.high))
    if deck.mechanism.period:
        travels.append((low, low + deck.mechanism.period))
    return travels


def _transmission_angles(deck: Deck) -> list[float]:
    """The worst over each of the travels, in degrees."""
    dyads = [index for index, group in enumerate(deck.mechanism.plan.groups) if group.is_dyad]
    worst = (worst_transmissions(deck.mechanism, dyads, low, high).values() for low, high in _travels(deck))
    return [min((angle for _, angle in each if np.isfinite(angle)), default=0.0) for each in worst]
