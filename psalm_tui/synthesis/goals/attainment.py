"""A programme as a problem for the batched solver, which takes many rough designs downhill at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.goals.programme import Programme
from psalm_tui.synthesis.solver.designs import Designs

_DATUM = 50.0
"""No level lies so far below zero, so the solver's residual is real, and its square is the level plus this."""
_WEIGHT_OF_LIMITS = 4.0
"""Beyond locking a design has no measures at all, so limits must bite before requirements do."""
_WEIGHT_OF_ERRORS = 0.1
"""Under a requirement on ERROR, the errors are residuals too: they show the solver the valley that it must follow."""


@dataclass(frozen=True)
class Attainment:
    """The unknowns are a design's vector and then its level, which no piece of the objective may exceed.

    Levels are logarithmic for objectives above `floor`, and so alike in any units and at every stage of a search.
    """

    programme: Programme
    floor: float
    spread: float = 1.0

    @cached_property
    def bounds(self) -> Array:
        return np.hstack([self.programme.bounds, [[1 - _DATUM], [np.inf]]])

    def level(self, objectives: Array) -> Array:
        return np.asarray(np.arcsinh(objectives / self.floor))

    def levelled(self, designs: Designs, objectives: Array) -> Designs:
        """The problem's designs as the solver's."""
        return Designs.of(np.column_stack([self.programme.vectors(designs), self.level(objectives)]), designs.signs)

    def plain(self, designs: Designs) -> Designs:
        """The solver's designs as the problem's."""
        return self.programme.designs(designs.values[:, :-1], designs.signs)

    def scales(self, designs: Designs) -> Array:
        # The level must be free to follow a steep objective, however short the step in the dimensions.
        return np.column_stack([self.programme.scales(self.plain(designs)), np.full(len(designs), 3.0)])

    def slip_scales(self, designs: Designs) -> None:
        return None

    def stations(self, designs: Designs, samples: int) -> Array:
        return self.programme.stations(self.plain(designs), samples)

    def evaluate(self, designs: Designs, stations: Array) -> tuple[Array, Array]:
        scores = self.programme.scores(self.plain(designs), stations)
        level = designs.values[:, -1:]
        clearances = [_WEIGHT_OF_LIMITS * scores.limits, *scores.required, level - self.level(scores.pieces)]
        residuals = np.sqrt(level + _DATUM)
        if allowed := self.programme.allowed_squares:
            residuals = np.hstack([residuals, scores.residuals * np.sqrt(_WEIGHT_OF_ERRORS / allowed)])
        return residuals[:, None], np.hstack(clearances)
