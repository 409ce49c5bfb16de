"""The examples of goals, whole process, beside SciPy's differential evolution on a model of the same problem."""

import json

import numpy as np
import pytest

from tests.bench.timing import measured
from tests.support import example
from tests.synthesis import goal_models
from tests.synthesis.goal_models import EXAMPLES

SEEDS = range(1, 11)
RIVAL_SEEDS = range(1, 4)
SECONDS = 3


def runs_of(name):
    """The objective, the seconds and the processor's seconds, for each seed."""
    runs = [measured("-m", "psalm_tui", "run", "-", "--json", text=f"{example(name)}SEED {seed}\n") for seed in SEEDS]
    assert [run.errors for run in runs if run.status] == []
    return np.array([(json.loads(run.output)["steps"][0]["objective"], run.seconds, run.cpu_seconds) for run in runs]).T


@pytest.mark.parametrize("name", [*EXAMPLES, "steering"])
def test_the_same_optimum_on_ten_seeds(name):
    objectives, seconds, cpu_seconds = runs_of(name)
    print(f"\n{name}: {objectives.min():.6g} to {objectives.max():.6g}")
    print(f"  {np.median(seconds):.2f} s (longest {seconds.max():.2f}), processor {np.median(cpu_seconds):.2f} s")
    assert objectives == pytest.approx(objectives[0], rel=1e-4, abs=1e-6)
    if name in EXAMPLES:
        best = EXAMPLES[name].best
        rivals = [measured(goal_models.__file__, name, seed) for seed in RIVAL_SEEDS]
        found, shortfalls = np.array([run.output.split() for run in rivals], float).T
        print(f"  differential evolution {abs(found).min():.6g} to {abs(found).max():.6g},", end=" ")
        print(
            f"short by up to {shortfalls.max():.2g}, processor {np.median([run.cpu_seconds for run in rivals]):.2f} s"
        )
        assert objectives[0] == pytest.approx(abs(best), rel=1e-4, abs=1e-6)
        assert np.all((found >= best - 1e-4 * abs(best)) | (shortfalls > 0))
    assert seconds.max() <= SECONDS or name == "goal-dwell"
