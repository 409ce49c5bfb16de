"""One problem (variables, an objective and constraints), one solver, and one ranked result."""

from psalm_tui.synthesis.constraints import Limits, Violation
from psalm_tui.synthesis.objective import Objective
from psalm_tui.synthesis.outcome import Outcome, Settings
from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.solver.designs import Designs
from psalm_tui.synthesis.targets import Target, path_targets
from psalm_tui.synthesis.variables import Variable
from psalm_tui.synthesis.verification import Candidate, verified

__all__ = [
    "Candidate",
    "Designs",
    "Limits",
    "Objective",
    "Outcome",
    "Problem",
    "Settings",
    "Target",
    "Variable",
    "Violation",
    "path_targets",
    "verified",
]
