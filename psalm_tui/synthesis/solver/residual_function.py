"""Any batched function of a row of unknowns, as a problem for the solver."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.solver.designs import Designs


@dataclass(frozen=True)
class ResidualFunction:
    """`residuals` and `clearances` each take `Designs` and give one row of numbers a design.

    The `unknowns` should be scaled so that 1 is a large step, as with radians or the logarithms of lengths.
    """

    unknowns: int
    residuals: Callable[[Designs], Array]
    clearances: Callable[[Designs], Array] | None = None
    spread: float = 1.0

    @property
    def bounds(self) -> Array:
        return np.outer([-np.inf, np.inf], np.ones(self.unknowns))

    def scales(self, designs: Designs) -> Array:
        return np.ones(designs.values.shape)

    def slip_scales(self, designs: Designs) -> None:
        return None

    def stations(self, designs: Designs, samples: int) -> Array:
        return np.empty((len(designs), 0))

    def evaluate(self, designs: Designs, stations: Array) -> tuple[Array, Array]:
        with np.errstate(all="ignore"):
            clearances = self.clearances(designs) if self.clearances else np.empty((len(designs), 0))
            return self.residuals(designs)[:, None], clearances
