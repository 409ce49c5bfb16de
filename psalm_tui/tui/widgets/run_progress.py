"""How a run is getting on."""

import numpy as np

from psalm_tui.report import Plot, Series, figure
from psalm_tui.report.plots import plot_runs
from psalm_tui.tui.lines import Line, text_line
from psalm_tui.tui.state.background_run import BackgroundRun
from psalm_tui.tui.widgets.line_view import LineView

_STEEP = 10
"""An objective that falls by more than this factor is plotted on a logarithmic scale."""


class RunProgress(LineView):
    """The step in hand, a bar, and the history of a search's objective."""

    def draw(self, width: int, height: int) -> list[Line]:
        if not (run := self.app.opened.run):
            return []
        lines = _step_and_bar(run, width)
        if not (history := list(run.history)):
            return lines
        times, bests = np.array([*history, (run.seconds, history[-1][1])]).T
        is_steep = bool(bests.min() > 0 and bests.max() > _STEEP * bests.min())
        stairs = Series("objective", np.repeat(times, 2)[1:], np.repeat(bests, 2)[:-1])
        plot = Plot("", "seconds", " best objective", [stairs], log_y=is_steep)
        lines += [[(" Best objective so far: ", ""), (figure(bests[-1], 6), "title")], text_line("")]
        return [*lines, *plot_runs(plot, width, height - len(lines), self.app.braille)]


def _step_and_bar(run: BackgroundRun, width: int) -> list[Line]:
    steps = run.result.given.steps
    number = min(len(run.result.steps), len(steps) - 1)
    task = "stopping" if run.control.stopped else run.progress.task
    fraction = run.progress.fraction
    cells = max(min(width, 100) - 16, 0)
    done = round(fraction * cells)
    bar: Line = [(" [", ""), ("#" * done, "done"), ("." * (cells - done), "dim")]
    return [
        [(f" {steps[number].name}", "title"), (f", step {number + 1} of {len(steps)}: {task}", "")],
        [*bar, (f"] {fraction:4.0%}  {run.seconds:.0f} s", "")],
    ]
