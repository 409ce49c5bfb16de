"""What the solver needs to know of a problem. It knows nothing of linkages."""

from typing import Protocol

from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.solver.designs import Designs


class StoppedError(Exception):
    """Raised by a slow problem in the middle of a batch, when the work has been told to stop."""


class LeastSquares(Protocol):
    """Make the sum of squared residuals least, within bounds, and with no clearance below zero."""

    @property
    def bounds(self) -> Array:
        """The least and the greatest value of each unknown: (2, unknowns)."""

    @property
    def spread(self) -> float:
        """The objective of a design that is wholly wrong, against which small ones are judged."""

    def scales(self, designs: Designs) -> Array:
        """A large step in each unknown: (designs, unknowns)."""

    def slip_scales(self, designs: Designs) -> Array | None:
        """A large step in the designs' fractions, (designs, 1); None if they have none."""

    def stations(self, designs: Designs, samples: int) -> Array:
        """Where the clearances that are curves are lowest: (designs, stations). They stay put during a step."""

    def evaluate(self, designs: Designs, stations: Array) -> tuple[Array, Array]:
        """The residuals, (designs, targets, positions), and the clearances, (designs, constraints)."""
