"""A zero-mean linkage, for the requirements and the goal to steer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars.shape import LINKS, Shape
from psalm_tui.design.four_bars.zero_mean import DRAG_LINK, mobility_class
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.four_bars.analysis import FourBarAnalysis
from psalm_tui.steps.four_bars.steering import SteerableCrank


class SteerableZeroMean(SteerableCrank):
    """The `shape` fixes the proportions, and the size too if it `is_sized`. That leaves its place and its assembly."""

    def __init__(self, deck: Deck, step: Entry, shape: Shape, is_sized: bool) -> None:
        super().__init__(deck, step)
        self.shape = shape
        self.is_sized = is_sized

    def analysed(self, shape: Shape) -> FourBarAnalysis:
        return FourBarAnalysis(
            self.deck, self.step, shape, "OUTPUT" if mobility_class(shape) == DRAG_LINK else "ROCKER"
        )

    def misses(self, lengths: Array) -> Array:
        scales = np.log(lengths / np.array(self.shape.lengths)[:, None])
        return np.asarray(np.degrees(scales[1:] - scales[0]))

    def held_links(self, analysis: FourBarAnalysis) -> Sequence[str]:
        return LINKS if self.is_sized else super().held_links(analysis)

    def built(self, like: FourBarAnalysis, shape: Shape, inputs: Array) -> FourBarAnalysis:
        sized = self.shape if self.is_sized else self.shape.scaled("frame", shape.lengths[0])
        return self.analysed(replace(shape, lengths=sized.lengths))

    def further_starts(self, leader: FourBarAnalysis) -> Iterator[FourBarAnalysis]:
        if not self.is_sized:
            yield from super().further_starts(leader)
        mirrored = replace(leader.shape, solution=1 if leader.shape.solution == 2 else 2)
        yield from filter(None, [self.attempt(leader, mirrored, leader.inputs)])
