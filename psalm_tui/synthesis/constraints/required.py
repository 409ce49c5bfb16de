"""A row of REQUIRE, as a limit."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.measures import Requirement
from psalm_tui.synthesis.constraints.protocol import SLACK, Batch, Constraint, Margin, Trial
from psalm_tui.synthesis.measuring import Measurements, Measuring

_WIDENING = 1.5 * SLACK
"""A search aims a little inside each limit, so it must see some width in an equality."""
_EQUAL = 3 * SLACK
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Required(Constraint):
    """A measure has a value, or keeps to one side of it."""

    requirement: Requirement
    measuring: Measuring

    keyword = "REQUIRE"
    finding = "it has {measured}"
    remedy = "Ease it"

    def __str__(self) -> str:
        return f"REQUIRE {self.requirement}"

    @property
    def is_equality(self) -> bool:
        return self.requirement.relation == "="

    @property
    def scale(self) -> float:
        """A large miss, in the measure's unit."""
        return abs(self.requirement.value) or 1.0

    def rooms(self, measurements: Measurements) -> Array:
        """Clearances, (designs, columns). They grow only as the logarithm, so that one far miss cannot hide another."""
        measure, value = self.requirement.measure, self.requirement.value
        if self.is_equality:
            below = np.arcsinh((value - measurements.values_of(measure)) / self.scale)
            return np.asarray(np.column_stack([below, -below]) + _WIDENING)
        sense = 1 if self.requirement.relation == "<=" else -1
        return np.asarray(np.arcsinh((sense * value - measurements.pieces(measure, sense)) / self.scale))

    def misses(self, rooms: Array) -> Array:
        """Of an equality: how far each design is below its value, (designs, 1)."""
        return np.asarray(rooms[:, :1] - _WIDENING)

    def easing(self, columns: int) -> Array:
        """For each column of the rooms, 1 if a greater value would widen it, and else -1."""
        if self.is_equality:
            return np.array([1.0, -1.0])
        return np.full(columns, 1.0 if self.requirement.relation == "<=" else -1.0)

    def clearances(self, batch: Batch) -> Iterator[Array]:
        if batch.measurements:
            yield from self.rooms(batch.measurements).T[..., None]

    def margins(self, trial: Trial) -> Iterator[Margin]:
        value = self.measuring.exact(self.requirement.measure, trial.mechanism, trial.inputs)
        yield Margin(self, self.clearance(value), value=value)

    def clearance(self, value: float) -> float:
        """That of a linkage whose measure has this value."""
        return float(np.nan_to_num(self.requirement.margin(np.array(value)) / self.scale, nan=-1.0, neginf=-1.0))

    def tolerance(self, trial: Trial | None = None) -> float:
        return min(_EQUAL if self.is_equality else _ROUNDING, self.requirement.tolerance / self.scale)
