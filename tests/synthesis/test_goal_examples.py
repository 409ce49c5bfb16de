"""Each example of a goal, against a model of its own."""

from functools import cache

import pytest

import psalm_tui as psalm
from tests.support import example
from tests.synthesis.goal_models import EXAMPLES, GRAVITY, shortfall


@cache
def result_for(name):
    return psalm.synthesise(psalm.parse(example(name)), psalm.Control(jobs=1))


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_reaches_the_optimum_of_its_model(name):
    model, bounds, best = EXAMPLES[name]
    result = result_for(name)
    saved = psalm.parse(result.deck.text)
    objective, clearances, misses = model(*map(saved.dimension, list(result.variables)[: len(bounds)]))
    assert shortfall(clearances, misses) < 2e-5
    assert objective == pytest.approx(best, rel=1e-4, abs=1e-6)
    assert result.objective == pytest.approx(abs(objective), rel=1e-4, abs=1e-6)
    assert all(each.holds for each in result.requirements)


@pytest.mark.parametrize("name", ["goal-quick-return", "goal-gas-strut", "goal-balanced-lid"])
def test_a_saved_optimum_is_a_fixed_point(name):
    saved = result_for(name).deck.text
    assert psalm.run(psalm.parse(f"{saved}SEED 7\n"), psalm.Control(jobs=1)).deck.text == f"{saved}SEED 7\n"


def test_the_quick_return_is_that_of_the_closed_form():
    result = result_for("goal-quick-return")
    assert list(result.variables.values()) == pytest.approx([47.831, 112.979, 122.228], abs=0.02)


def test_the_balancing_spring_is_that_of_the_closed_form():
    found = result_for("goal-balanced-lid").variables
    assert found["RATE F E"] == pytest.approx(20 * GRAVITY * 350 / (220 * 180), rel=1e-7)
    assert (found["X F"], found["FREE-LENGTH F E"]) == pytest.approx((0, 0), abs=1e-5)


@pytest.mark.parametrize(("row", "old", "new"), [(0, ">= 40", ">= 39.8"), (1, "<= 150", "<= 150.5")])
def test_easing_a_requirement_gains_what_was_promised(row, old, new):
    before = result_for("goal-toggle-clamp")
    after = psalm.synthesise(psalm.parse(example("goal-toggle-clamp").replace(old, new) + "EFFORT 0.3\n"))
    standing = before.json()["requirements"][row]
    step = float(new[2:]) - float(old[2:])
    assert standing["active"]
    assert standing["ease"] == ("raise" if step > 0 else "lower")
    assert after.objective - before.objective == pytest.approx(standing["gain"] * abs(step), rel=0.02)


def test_a_requirement_with_room_is_not_active():
    least, _ = result_for("goal-gas-strut").requirements
    assert (least.active, least.gain, least.ease) == (False, 0.0, "")
    assert least.margin == pytest.approx(least.value - 260)
