"""DESIGN QUICK-RETURN's task, for the requirements and the goal to steer."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars import dead_centres
from psalm_tui.design.four_bars.quick_return import LONGEST_COUPLER, QuickReturn
from psalm_tui.design.four_bars.shape import Shape
from psalm_tui.linkage.plane import Array
from psalm_tui.measures import Goal, Measure
from psalm_tui.steps.four_bars.analysis import FourBarAnalysis, confirm
from psalm_tui.steps.four_bars.steering import SteerableCrank

SWING_TOLERANCE = 1e-3
"""Degrees."""
_STARTS = 3


class SteerableQuickReturn(SteerableCrank):
    """A swing and an advance leave one freedom of shape, besides size and place."""

    usual_goal = Goal(Measure("DEFECT"), 1)
    unit_link = "rocker"

    def __init__(self, deck: Deck, step: Entry, task: QuickReturn) -> None:
        super().__init__(deck, step)
        self.task = task

    def misses(self, lengths: Array) -> Array:
        swing, advance = dead_centres.swing_and_advance(lengths)
        return np.array([swing - self.task.swing, advance - self.task.advance])

    def built(self, like: FourBarAnalysis, shape: Shape, inputs: Array) -> FourBarAnalysis:
        confirm(np.abs(self.misses(np.array(shape.lengths))).max() < SWING_TOLERANCE / 2, "give the swing and advance")
        return FourBarAnalysis(self.deck, self.step, shape)

    def further_starts(self, leader: FourBarAnalysis) -> Iterator[FourBarAnalysis]:
        """A measure may have more than one dip along the family of these crank-rockers."""
        yield from super().further_starts(leader)
        for lengths in dead_centres.planar_samples(self.task.swing, self.task.advance, LONGEST_COUPLER, _STARTS):
            if shape := self.task.site.placed(replace(leader.shape, lengths=tuple(lengths.tolist()))):
                yield from filter(None, [self.attempt(leader, shape, leader.inputs)])
