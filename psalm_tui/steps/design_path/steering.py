"""DESIGN PATH's task, for the requirements and the goal to steer."""

from collections.abc import Sequence
from dataclasses import replace

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.path import PathTask
from psalm_tui.steps.design_path.candidates import PathDesign, checked
from psalm_tui.steps.design_path.problem import shape_problem
from psalm_tui.steps.design_path.shortlist import shortlist
from psalm_tui.steps.designing.proposal_decks import decks_for
from psalm_tui.steps.designing.steering import Steerable
from psalm_tui.synthesis import Candidate, Problem
from psalm_tui.synthesis.constraints import Turn


class SteerablePath(Steerable[PathDesign]):
    """Every dimension may change, within the same bounds as in the step's own search. It offers at `most` so many."""

    def __init__(self, deck: Deck, step: Entry, task: PathTask, most: int) -> None:
        super().__init__(deck, step)
        self.task = task
        self.most = most

    def deck_of(self, design: PathDesign) -> Deck:
        linkages = [(design.candidate.linkage, design.candidate.inputs)]
        (deck,) = decks_for(self.deck, self.step, linkages, self.task.timing == "FREE")
        assert deck  # the first is always made
        return deck

    def problem_of(self, design: PathDesign, deck: Deck) -> Problem:
        task = replace(self.task, positions=deck.inputs) if self.task.timing == "RELATIVE" else self.task
        problem = shape_problem(task, deck.linkage, deck.inputs)
        for turn in task.limits.of_kind(Turn):  # as an error alone, it would give way to a goal
            problem = replace(problem, constraints=problem.constraints.replacing(turn))
        return problem

    def design_of(self, like: PathDesign, candidate: Candidate) -> PathDesign | None:
        design = checked(like.kind, candidate, self.task)
        return design if design and not design.violations and (design.is_sound or not like.is_sound) else None

    def ranked(self, designs: Sequence[PathDesign]) -> Sequence[PathDesign]:
        return shortlist(designs, self.most, self.task.prefers_driveable).designs
