"""A batch of candidate designs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage.plane import Array, Quantity


@dataclass(frozen=True)
class Designs:
    """One row a design. `values` are the problem's unknowns.

    `signs` has each group's closure, then the sense in which the input travels. Under free timing,
    `fractions` say how far along that travel each target is met, from 0 to 1; otherwise it has no columns.
    """

    values: Array
    signs: Array
    fractions: Array

    @classmethod
    def of(cls, values: Array, signs: Array) -> "Designs":
        """Designs without fractions. `signs` may hold anything that goes with a design and is not to be changed."""
        return cls(values, signs, np.empty((len(values), 0)))

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, rows: Quantity) -> "Designs":
        return Designs(self.values[rows], self.signs[rows], self.fractions[rows])

    def __setitem__(self, rows: Quantity, other: "Designs") -> None:
        self.values[rows] = other.values
        self.signs[rows] = other.signs
        self.fractions[rows] = other.fractions

    def repeated(self, count: int) -> "Designs":
        """A copy with each design so many times in a row."""
        return self[np.repeat(np.arange(len(self)), count)]

    @staticmethod
    def joined(batches: Sequence["Designs"]) -> "Designs":
        parts = [(each.values, each.signs, each.fractions) for each in batches]
        return Designs(*map(np.concatenate, zip(*parts, strict=True)))


def in_order(fractions: Array) -> Array:
    """Fractions near these that rise strictly from 0 to 1."""
    count = fractions.shape[1]
    if count < 2:
        return np.zeros_like(fractions)
    rise = least_gap(count) * np.arange(count)
    slack = np.clip(np.nan_to_num(fractions) - rise, 0.0, 1 - rise[-1])
    slack[:, 0] = 0.0
    slack[:, -1] = 1 - rise[-1]
    from_below = np.maximum.accumulate(slack, axis=1)
    from_above = np.minimum.accumulate(slack[:, ::-1], axis=1)[:, ::-1]
    return np.asarray((from_below + from_above) / 2 + rise)


def least_gap(count: int) -> float:
    """The least step between so many fractions, which keeps their order strict."""
    return 1e-4 / count
