"""What VARY ALL frees, what is left alone, and that a saved result stays as it is."""

from itertools import combinations

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck.writing import with_linkage
from psalm_tui.linkage import Dimension, LinkageError, Variation
from psalm_tui.steps.designing.deck_problem import variables_of
from tests.support import ROOT, example, four_bar, result_of

CASES = ROOT / "tests/data/cases"
QUICK = "EFFORT 0.2\nSYNTHESISE\n"
FUNCTION = "POSITIONS 60 TO 180 BY 30\nTARGET ANGLE ROCKER RELATIVE 0 15 30 42 50\n"
SKETCH = "JOINTS\n A 0 0\n B 40 0\n C 136 71\n D 100 0\n P 70 85\n G 70 30\nDRIVE CRANK\nMEMBERS\n"


def freedoms(deck):
    """In how many independent ways the variables change the points' motion."""
    variation = Variation(deck.linkage, [each.dimension for each in variables_of(deck)])
    step = 1e-4 * np.eye(len(variation.values))
    inputs = np.linspace(deck.inputs.min(), deck.inputs.max(), 7)
    moving = [point for point in deck.linkage.points if all(point != slide.origin for slide in deck.linkage.slides)]
    ahead, behind = (
        deck.mechanism.paths(moving, inputs, variation.geometry(variation.values + sign * step)) for sign in (1, -1)
    )
    slopes = np.moveaxis(ahead - behind, 1, 0).reshape(len(step), -1) / 2e-4
    return np.linalg.matrix_rank(np.hstack([slopes.real, slopes.imag]), tol=1e-5)


def nameable_dimensions(linkage):
    for link in linkage.links:
        points = [point for point in link.points if point in linkage.points]
        for ends in combinations(points, 2):
            yield Dimension("LENGTH", ends)
            if link.name == "FRAME":
                yield Dimension("ANGLE", ends)
        if link.name == "FRAME":
            yield from (Dimension(axis, (point,)) for point in points for axis in "XY")


@pytest.mark.parametrize("form", ["loops", "sketch"])
@pytest.mark.parametrize(
    ("text", "count"),
    [(four_bar(more="POINTS P COUPLER B 90 35"), 9), (example("six-bar-sketch"), 12), (example("shaper"), 11)],
    ids=["four-bar", "press", "shaper"],
)
def test_all_frees_the_same_motions_in_either_form_whichever_rows_come_with_it(text, count, form):
    given = psalm.parse(text + "VARY ALL\n")
    deck = with_linkage(given, given.linkage, form)
    assert freedoms(deck) == count
    dimensions, random = list(nameable_dimensions(deck.linkage)), np.random.default_rng(1)
    for _ in range(25):
        chosen = [dimensions[k] for k in random.choice(len(dimensions), random.integers(1, 4), replace=False)]
        try:
            Variation(deck.linkage, chosen)
        except LinkageError:
            continue
        rows = "".join(f"VARY {dimension}\n" for dimension in chosen)
        assert freedoms(psalm.parse(deck.text + rows)) == count, rows


def test_a_limit_on_the_frames_length_leaves_its_direction_free():
    result = result_of((CASES / "search/frame-direction.psalm").read_text())
    assert result["errors"][0]["greatest"] < 1e-6


@pytest.mark.parametrize("coupler", ["B C P G", "G P C B", "P G B C"])
def test_a_point_that_only_rides_along_is_left_alone_wherever_it_is_listed(coupler):
    members = f" FRAME D A\n CRANK A B\n COUPLER {coupler}\n ROCKER D C\n"
    result = result_of(f"{SKETCH}{members}POSITIONS 0 90\nTARGET PATH P\n 60 90\n 50 120\nVARY ALL\n{QUICK}")
    assert result["objective"] < 1e-15
    assert len(result["variables"]) == 11
    assert result["left_alone"] == [name for name in result["variables"] if "G" in name.split()]
    assert len(result["left_alone"]) == 2


def test_the_simplex_leaves_mass_centres_alone_and_says_so():
    result = result_of((CASES / "advice/moved-centres.psalm").read_text() + "ITERATIONS 60\n")
    assert result["objective"] < result["initial_objective"] / 2
    centres = [(row["length"], row["angle"]) for row in result.deck.rows("POINTS") if row["name"] != "P"]
    assert centres == [(20, 0), (60, 0), (40, 0)]
    assert "LENGTH B G2" in dict(result.report.items[0].lines)["Left alone"]


@pytest.mark.parametrize("form", ["loops", "sketch"])
@pytest.mark.parametrize("method", ["AUTO", "SIMPLEX\nITERATIONS 40"])
def test_a_function_generator_stays_on_its_pivot(form, method):
    given = psalm.parse(four_bar(more=f"{FUNCTION}VARY ALL\nMETHOD {method}\n{QUICK}"))
    result = result_of(with_linkage(given, given.linkage, form).text)
    assert result["left_alone"] == ["X A", "Y A"]
    assert result["linkage"]["joints"]["A"] == [0, 0]


@pytest.mark.parametrize("method", ["AUTO", "SIMPLEX"])
@pytest.mark.parametrize(("limits", "length"), [("10 200", 90), ("10 50", 50)])
def test_an_idle_variable_moves_only_to_get_within_its_limits(method, limits, length):
    more = f"POINTS P COUPLER B 90 35\n{FUNCTION}VARY LENGTH B P {limits}\nMETHOD {method}\nHOLD CLOSURES\n{QUICK}"
    assert result_of(four_bar(more=more))["variables"] == {"LENGTH B P": pytest.approx(length)}


@pytest.mark.parametrize(
    "text",
    [
        example("semicircle") + "EFFORT 0.4\n",
        example("straight-line"),
        four_bar(more=f"{FUNCTION}VARY LENGTH B C 60 160\nTRANSMISSION 40\nMETHOD SIMPLEX\nSYNTHESISE"),
    ],
    ids=["frame timing", "free timing", "simplex"],
)
def test_a_saved_result_is_a_fixed_point(text):
    saved = result_of(text).deck.text
    assert saved != text
    assert result_of(saved).deck.text == saved


def test_a_default_limit_that_holds_the_result_is_saved_with_it():
    # The shorter the crank, the less the rocker moves.
    text = four_bar(more=f"POSITIONS 0 90 180\nTARGET ANGLE ROCKER RELATIVE 0 0 0\nVARY LENGTH A B\n{QUICK}")
    first = result_of(text)
    assert first["active_limits"] == ["LENGTH A B at its least (by default)"]
    assert first.deck.rows("VARY")[0]["lower"] == pytest.approx(2 * 120 / 100, rel=1e-5)
    assert result_of(first.deck.text).deck.text == first.deck.text


def test_a_result_rounded_to_a_few_digits_is_kept_as_typed():
    task = f"{FUNCTION}VARY LENGTH B C 60 160\nHOLD CLOSURES\n{QUICK}"
    length = result_of(four_bar(more=task))["variables"]["LENGTH B C"]
    text = four_bar(f"40.0 {length:.2f} 80 100", more=task)
    assert result_of(text).deck.text == psalm.parse(text).text
