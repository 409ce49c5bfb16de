"""DESIGN FUNCTION's task, for the requirements and the goal to steer."""

from collections.abc import Sequence
from dataclasses import replace

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars.function import judged
from psalm_tui.design.four_bars.shape import Shape
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.design_function.ranking import best_first
from psalm_tui.steps.design_function.result import FunctionGenerator, analysed
from psalm_tui.steps.four_bars.analysis import FourBarAnalysis
from psalm_tui.steps.four_bars.steering import SteerableFourBar
from psalm_tui.synthesis import Objective, Problem, Target
from psalm_tui.synthesis.constraints import Transmission


class SteerableFunction(SteerableFourBar[FunctionGenerator]):
    """The offsets that the deck leaves free may change too, and so may a frame line that is already turned."""

    def __init__(self, deck: Deck, step: Entry, transmission: float) -> None:
        super().__init__(deck, step)
        self.transmission = transmission

    def analysis_of(self, design: FunctionGenerator) -> FourBarAnalysis:
        return design.analysis

    def problem_of(self, design: FunctionGenerator, deck: Deck) -> Problem:
        task = design.task
        analysis = design.analysis
        low, high = analysis.travel
        limits = replace(
            self.limits(analysis).replacing(Transmission(self.transmission)),
            overrun=(max(deck.inputs.min() - low, 0.0), max(high - deck.inputs.max(), 0.0)),
        )
        may_turn = bool(limits.boxes or design.frame_angle) and self.deck.record("TIMING")["timing"] != "FRAME"
        objective = Objective([Target("angle", ("OUTPUT",), task.outputs, floats=task.free_output)], task.weights)
        timing = "RELATIVE" if task.free_input else "FIXED"
        return Problem(deck.mechanism, self.variables(analysis, may_turn), objective, limits, deck.inputs, timing)

    def built(self, like: FunctionGenerator, shape: Shape, inputs: Array) -> FunctionGenerator:
        task = like.task
        offset = float(inputs[0] - task.inputs[0]) if task.free_input else 0.0
        return analysed(self.deck, self.step, task, judged(task, shape, offset, like.equation_error))

    def ranked(self, designs: Sequence[FunctionGenerator]) -> Sequence[FunctionGenerator]:
        return best_first(designs, prefer_driveable=not self.deck.has("TRANSMISSION"))
