"""The one least-squares solver. It is written by hand because it works on a whole batch of designs at once."""

from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.solver.least_squares import LeastSquares
from psalm_tui.synthesis.solver.refine import Refinement, refine, refine_to_constraints
from psalm_tui.synthesis.solver.residual_function import ResidualFunction
from psalm_tui.synthesis.solver.scored import MARGIN, Scored

__all__ = [
    "MARGIN",
    "Designs",
    "LeastSquares",
    "Refinement",
    "ResidualFunction",
    "Scored",
    "refine",
    "refine_to_constraints",
]
