"""The global search, whole process, beside SciPy's differential evolution and PSALM's simplex."""

import json
from pathlib import Path

import numpy as np
import pytest

from tests.bench.timing import process, psalm_run
from tests.support import example, four_bar, result_of
from tests.synthesis.spoiled import spoiled_deck

GOALS = {"loop-18": 0.00903, "straight-line": 1e-20, "semicircle": 2.581}


# The best linkage for these angles lies on its limits.
BOUNDED_FUNCTION = four_bar(
    more="""POSITIONS 60 TO 180 BY 20
TARGET ANGLE ROCKER RELATIVE 0 12 25 37 47 55 60
VARY
  LENGTH A B 30 42
  LENGTH B C 100 125
  LENGTH C D 75 120
SYNTHESISE
"""
)


def synthesised(text):
    output, seconds, megabytes = psalm_run(text, "--json")
    assert megabytes < 500
    return json.loads(output)["steps"][0], seconds, megabytes


@pytest.mark.parametrize("name", GOALS)
def test_the_best_known_design_on_ten_seeds(name):
    runs = [synthesised(f"{example(name)}SEED {seed}\n") for seed in range(1, 11)]
    objectives, seconds = np.array([(step["objective"], seconds) for step, seconds, _ in runs]).T
    simplex, simplex_seconds, _ = synthesised(example(name) + "METHOD SIMPLEX\nITERATIONS 3000\n")
    rival = Path(__file__).with_name("evolution.py").read_text()
    output, rival_seconds, _ = process("-c", rival, name, text=example(name))
    print(f"\n{name}: AUTO {objectives.max():.7g} at worst, {np.median(seconds):.2f} s (longest {seconds.max():.2f})")
    print(f"  {max(run[2] for run in runs):.0f} MB; SIMPLEX {simplex['objective']:.4g} in {simplex_seconds:.1f} s")
    print(f"  differential evolution {float(output):.6g} in {rival_seconds:.1f} s")
    assert np.sum((objectives <= GOALS[name]) & (seconds <= 2)) >= 9
    assert np.median(objectives) < min(float(output), simplex["objective"])
    assert rival_seconds >= 5 * np.median(seconds)


@pytest.mark.parametrize("dyads", [2, 3])
def test_spoiled_linkages_are_recovered(dyads):
    cases = [spoiled_deck(seed, dyads) for seed in range(10)]
    runs = [(*synthesised(text), size) for text, size in cases]
    errors, seconds, megabytes = np.array([(run[0]["errors"][0]["rms"] / run[3], *run[1:3]) for run in runs]).T
    good = np.sum((errors < 1e-3) & (seconds <= 10))
    print(f"\n{2 + 2 * dyads}-bar: {good} of 10, worst RMS {errors.max():.1e} of the path's size")
    print(f"  {np.median(seconds):.1f} s (longest {seconds.max():.1f}), {megabytes.max():.0f} MB")
    assert good >= 9


@pytest.mark.parametrize(("name", "unknowns"), [("function", 3), ("semicircle", 9), ("straight-line", 15)])
def test_the_simplex_with_twice_as_many_vertices_as_unknowns(name, unknowns):
    text = BOUNDED_FUNCTION if name == "function" else example(name)
    for vertices in (unknowns + 1, 2 * unknowns):
        decks = [f"{text}METHOD SIMPLEX {vertices}\nITERATIONS 1500\nSEED {seed}\n" for seed in range(1, 6)]
        results = [result_of(deck) for deck in decks]
        objectives = [result["objective"] for result in results]
        print(f"\n{name}, {vertices} vertices: median {np.median(objectives):.4g}, worst {max(objectives):.4g}")
        assert max(objectives) < results[0]["initial_objective"]
