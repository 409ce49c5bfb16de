"""Whether a slightly different linkage still keeps every limit that a step's result keeps."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics.travel import worst_transmissions
from psalm_tui.linkage import LinkageError
from psalm_tui.linkage.dimensions import resolve
from psalm_tui.linkage.plane import Array, wrapped
from psalm_tui.steps.designing.deck_limits import limits_of
from psalm_tui.synthesis import Variable
from psalm_tui.synthesis.constraints import Parts, Rotatable, Tie, Transmission, Trial, lengths_of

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

    def __init__(self, result: Deck, given: Deck, variables: Sequence[Variable], ties: Sequence[Tie] = ()) -> None:
        self.variables = variables
        self.ties = ties
        self.given = given
        self.limits = limits_of(given)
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
        limits = (np.floor(before + _ANGLE_NOISE), self.limits.transmission, before / 2)
        least = max(limit for limit in limits if limit <= before + _ANGLE_NOISE)
        return bool(after >= min(least, before) - _NOISE)

    def _margins(self, deck: Deck) -> Array:
        """Positive where a limit holds."""
        sweep = float(np.ptp(deck.inputs))
        span = deck.mechanism.span
        timing = [1 - sweep / span]
        if deck.has("TRAVEL"):
            travel = deck.working_travel
            timing += [(deck.inputs.min() - travel.low) / span, (travel.high - deck.inputs.max()) / span]
        return np.array([*timing, *self._of_constraints(deck), *self._of_proportions(deck), *self._of_variables(deck)])

    def _of_constraints(self, deck: Deck) -> Iterator[float]:
        """Closure and transmission are left to `_keeps_transmission`."""
        parts = Parts(deck.linkage, self.limits.outputs)
        trials = [Trial(deck.mechanism, parts, deck.inputs, low, high) for low, high in _travels(deck)]
        for constraint in self.limits.without(Transmission, Rotatable).constraints:
            for trial in trials if constraint.varies_with_input else trials[:1]:
                yield from (margin.clearance for margin in constraint.margins(trial))

    def _of_proportions(self, deck: Deck) -> Iterator[float]:
        """Each length is held to SCALE, whichever part that names: it can only cost a digit."""
        lengths = [length for _, length, _ in lengths_of(deck.linkage)]
        if scale := self.given.record("SCALE"):
            yield from (_SCALE_TOLERANCE - abs(length / scale["length"] - 1) for length in lengths)
        if ratio := self.given.record("PROPORTION").get("ratio"):
            for first, second in permutations(lengths, 2):
                yield (ratio * second - first) / self.size

    def _of_variables(self, deck: Deck) -> Iterator[float]:
        yield from (tie.clearance(deck.linkage) for tie in self.ties)
        for variable in self.variables:
            try:
                value = resolve(deck.linkage, variable.dimension).value
            except LinkageError:  # a cognate lacks some of the points
                continue
            for bound, side in ((variable.lower, 1), (variable.upper, -1)):
                if bound is not None and np.isfinite(bound):
                    room = side * (value - bound)
                    yield np.radians(wrapped(room)) if variable.dimension.is_angle else room / self.size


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
