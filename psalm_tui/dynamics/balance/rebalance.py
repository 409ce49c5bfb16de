"""Partial balance of a linkage that may have counterweights already, so that a saved result is a fixed point."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from psalm_tui.dynamics.balance.counterweights import (
    Allowance,
    Counterweight,
    Plate,
    with_counterweights,
    without_counterweights,
)
from psalm_tui.dynamics.balance.partial import PartialBalance
from psalm_tui.dynamics.cycle import Cycle
from psalm_tui.dynamics.forces import Forces
from psalm_tui.dynamics.loads import bodies_of

_SHARES = np.array([0.1, 0.25, 0.5, 0.75])
"""Of the best counterweights' mass: the lighter choices that the trade-off shows."""

_WORTHWHILE = 0.01
"""The share of the objective that further counterweights must remove: about 0.5% of the RMS shaking."""

_NO_SHAKING = 1e-8
"""An objective that leaves 0.01% of the bare linkage's shaking, which no one could measure."""


@dataclass(frozen=True)
class Rebalance:
    """`allowances` are for all a link's counterweights together, those that it has already included."""

    cycle: Cycle
    forces: Forces
    allowances: Sequence[Allowance]
    plate: Plate
    moment_weight: float

    def choices(self) -> list[list[Counterweight]]:
        """The counterweights to add: some lighter choices, and last the best."""
        fresh = PartialBalance(self.cycle, self._bare, self._bare, self.allowances, self.plate, self.moment_weight)
        (best,) = fresh.best()
        problem = fresh
        if self._bare.loading != self.forces.loading:
            problem = self._after([])
            best = self._further(fresh.objective(best))
        if not best:
            return [best]
        return [*problem.best((sum(each.mass for each in best) * _SHARES).tolist()), best]

    def _further(self, goal: float) -> list[Counterweight]:
        """Counterweights are added until they do as well as a fresh start would, or no more would help.

        Without the goal there would always be one more: two discs have less inertia than one of the same mass.
        """
        added: list[Counterweight] = []
        while True:
            problem = self._after(added)
            wanted = problem.objective() * (1 - _WORTHWHILE) - _NO_SHAKING
            if goal >= wanted:
                return added
            (more,) = problem.best()
            if problem.objective(more) >= wanted:
                return added
            added += more

    def _after(self, added: list[Counterweight]) -> PartialBalance:
        """The problem that is left once these are added."""
        linkage = self.forces.mechanism.linkage
        forces = self.forces.adding(each.body(linkage) for each in added)
        balanced, _ = with_counterweights(linkage, added)
        left = [each.left_on(balanced) for each in self.allowances]
        return PartialBalance(self.cycle, self._bare, forces, left, self.plate, self.moment_weight)

    @cached_property
    def _bare(self) -> Forces:
        """The forces without the counterweights of any earlier balance."""
        linkage = self.forces.mechanism.linkage
        loading = self.forces.loading
        earlier = set(bodies_of(linkage)) - set(bodies_of(without_counterweights(linkage)))
        bodies = tuple(body for body in loading.bodies if body not in earlier)
        return replace(self.forces, loading=replace(loading, bodies=bodies))
