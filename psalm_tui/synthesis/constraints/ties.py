"""Dimensions that keep in proportion. A search varies one of each group, and the others follow it exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage import Dimension, Geometry, Linkage, LinkageError, Variation
from psalm_tui.linkage.dimensions import resolve
from psalm_tui.linkage.plane import Array, wrapped
from psalm_tui.synthesis.constraints.protocol import Constraint, Margin, Trial

_LEEWAY = 1e-8
"""The share of its size by which a tie may be out in a linkage whose coordinates are rounded."""


@dataclass(frozen=True)
class Tie(Constraint):
    """The `follower` is `factor` times the `leader`."""

    follower: Dimension
    factor: float
    leader: Dimension

    keyword = "TIE"
    finding = "its {subject} does not follow"
    remedy = "Remove that row"

    def __str__(self) -> str:
        factor = "" if self.factor == 1 else f"{self.factor:g} "
        return f"TIE {self.follower} = {factor}{self.leader}"

    def clearance(self, linkage: Linkage) -> float:
        """Positive only if the linkage keeps the tie."""
        try:
            follower, leader = (resolve(linkage, each).value for each in (self.follower, self.leader))
        except LinkageError:
            return -np.inf
        miss = follower - self.factor * leader
        share = np.radians(wrapped(miss)) if self.follower.is_angle else miss / max(linkage.size, abs(follower))
        return _LEEWAY - abs(float(share))

    def margins(self, trial: Trial) -> Iterator[Margin]:
        yield Margin(self, self.clearance(trial.mechanism.linkage), str(self.follower))


class TiedVariation:
    """A `Variation` of the chosen dimensions, which takes their followers along. Each leader must be chosen."""

    def __init__(self, linkage: Linkage, dimensions: Sequence[Dimension], ties: Sequence[Tie]) -> None:
        count = len(dimensions)
        self.whole = Variation(linkage, [*dimensions, *(tie.follower for tie in ties)])
        self.values = self.whole.values[:count]
        self.resolved = self.whole.resolved[:count]
        self._leaders = [dimensions.index(tie.leader) for tie in ties]
        self._factors = np.array([tie.factor for tie in ties])

    def expanded(self, values: Array) -> Array:
        """The chosen dimensions' values, and then their followers', along the last axis."""
        if not self._leaders:
            return values
        return np.concatenate([values, values[..., self._leaders] * self._factors], axis=-1)

    def geometry(self, values: Array) -> Geometry:
        return self.whole.geometry(self.expanded(values))

    def applied(self, values: Array) -> Linkage:
        return self.whole.applied(self.expanded(values))
