"""The progress of a search, with the best linkage so far."""

from dataclasses import dataclass

import numpy as np

from psalm_tui.control import Progress
from psalm_tui.kinematics import Motion
from psalm_tui.kinematics.posing import posed
from psalm_tui.synthesis.problem import Problem
from psalm_tui.synthesis.solver.designs import Designs

_POSITIONS = 91


@dataclass(frozen=True, eq=False)
class Leader:
    """A search's best design so far. It is not yet verified, and costs nothing until its motion is asked for."""

    problem: Problem
    design: Designs

    def motion(self) -> Motion:
        """Positions only: at the first target, and then through the travel that the limits cover."""
        problem = self.problem
        linkage = problem.variation.applied(self.design.values[0, : len(problem.variables)])
        return posed(linkage, problem.place(self.design, np.linspace(0, 1, _POSITIONS)[None], at_targets=False))


@dataclass(frozen=True)
class SearchProgress(Progress):
    """`leader` is the design whose objective is `best`. It stays the same object until a better one is found."""

    leader: Leader | None = None
