"""Whether a rounded linkage still meets the requirements that a step's result meets, and is as good."""

from psalm_tui.deck import Deck
from psalm_tui.deck.measures import goal_of, machine_without_targets, measure_faults, requirements_of
from psalm_tui.steps.planar.measuring import measured
from psalm_tui.synthesis import Objective
from psalm_tui.synthesis.constraints import Required
from psalm_tui.synthesis.measuring import Measuring

_NOISE = 1e-12
_LOSS = 2e-6
"""The share of its goal's measure that a linkage may lose."""
_LEAST_LOSS = 1e-9
"""In the measure's own unit: for one that is exactly zero."""


def measuring_of(deck: Deck, objective: Objective) -> Measuring:
    is_window = deck.record("TIMING")["timing"] == "FREE"
    return Measuring(machine_without_targets(deck), objective, None if is_window else float(deck.inputs[0]))


class KeptGoals:
    """The goal and the requirements of a resulting deck, and their values in it."""

    def __init__(self, result: Deck, objective: Objective) -> None:
        self.goal = goal_of(result)
        requirements = requirements_of(result)
        self.measures = [each.measure for each in requirements] + ([self.goal.measure] if self.goal else [])
        if not self.measures or any(measure_faults(result)):
            self.measures = []
            return
        self.required = [Required(each, measuring_of(result, objective)) for each in requirements]
        self.values = self._values(result)

    def _values(self, deck: Deck) -> list[float]:
        return [each.value for each in measured(deck, self.measures)]

    def are_kept_by(self, trial: Deck) -> bool:
        if not self.measures:
            return True
        values = self._values(trial)
        for required, before, after in zip(self.required, self.values, values, strict=False):
            least = -required.tolerance() if required.is_equality else 0.0
            least = min(least, required.clearance(before) - _NOISE)
            if required.requirement.holds(before) and required.clearance(after) < least:
                return False
        return True

    def is_as_good(self, trial: Deck) -> bool:
        if not self.measures or not self.goal:
            return True
        before, after = self.values[-1], self._values(trial)[-1]
        return not self.goal.sense * (after - before) > _LOSS * abs(before) + _LEAST_LOSS
