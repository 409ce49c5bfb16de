"""The task of a DESIGN step as a constraint, for when a goal has taken its place as the objective."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from psalm_tui.kinematics.placement import Placement
from psalm_tui.linkage.plane import Array, Quantity
from psalm_tui.synthesis import Objective
from psalm_tui.synthesis.constraints import Batch, Constraint, Margin, Trial

EXACT = 5e-6
"""An error below this share of the task's size, or of a radian, is none."""
_MOST_HELD_SINGLY = 40
"""An exact fit to more numbers than this has no freedom to spend."""


@dataclass(frozen=True, eq=False)
class TaskMet(Constraint):
    """The root mean square error is at most `error`, as a share of the root of the objective's `spread`.

    An exact fit is held by each of its errors, since the sum of their squares has no slope there to steer by.
    """

    objective: Objective
    spread: float
    error: float

    keyword = "the task"
    finding = "it is less accurate"
    remedy = "Allow more with REQUIRE ERROR"

    def _room(self, place: Placement) -> Array:
        """(designs, any number), positive where the task is met."""
        objective = self.objective
        constants = np.zeros((place.shape[0], len(objective.floating)))
        if objective.floating:
            constants = objective.best_constants(place, constants)
        weighted = objective.errors(place, constants) * objective.root_weights / np.sqrt(self.spread)
        shares = weighted[:, objective.root_weights > 0]
        if self.error <= EXACT and shares.shape[1] <= _MOST_HELD_SINGLY:
            return np.hstack([EXACT - shares, EXACT + shares])
        return np.asarray(1 - np.linalg.norm(shares, axis=1, keepdims=True) / max(self.error, EXACT))

    def clearances(self, batch: Batch) -> Iterator[Quantity]:
        yield from self._room(batch.place).T[..., None]

    def margins(self, trial: Trial) -> Iterator[Margin]:
        yield Margin(self, float(self._room(trial.mechanism.place(trial.inputs)).min()))
