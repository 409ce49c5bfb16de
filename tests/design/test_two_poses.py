"""DESIGN GUIDANCE with two poses. Each result is checked by moving its resulting deck afresh."""

import numpy as np
import pytest

from psalm_tui.deck import Deck
from psalm_tui.linkage.plane import unit
from psalm_tui.steps.design_guidance.result import GuidanceResult
from tests.support import result_of

Pose = tuple[float, float, float]


def guided(start: Pose, end: Pose, blocks: str = "") -> GuidanceResult:
    rows = "".join(f"  {x} {y} {angle}\n" for x, y, angle in (start, end))
    result = result_of(f"TARGET POSE\n{rows}{blocks}\nDESIGN GUIDANCE\n")
    for each in result.linkages:
        place = each.deck.mechanism.place(each.deck.inputs)
        assert np.ravel(place.point("P")) == pytest.approx([complex(*start[:2]), complex(*end[:2])], abs=1e-3)
        assert np.abs(place.turn("COUPLER") - unit(np.array([start[2], end[2]]))).max() < 1e-5
    return result


def paths(deck: Deck) -> dict[str, np.ndarray]:
    place = deck.mechanism.place(np.linspace(*deck.inputs, 400))
    assert place.closes.all()
    return {name: np.broadcast_to(place.point(name), place.shape)[0] for name in "ABCDP"}


def worst_transmission(deck: Deck) -> float:
    at = paths(deck)
    return float(np.degrees(np.arcsin(np.abs(np.sin(np.angle((at["C"] - at["B"]) / (at["C"] - at["D"])))).min())))


@pytest.mark.parametrize("seed", range(5))
def test_the_freedom_goes_to_transmission_and_size(seed):
    x, y, angle = np.random.default_rng(seed).uniform([-100, 30, -110], [100, 100, 110]).round()
    result = guided((0, 0, 0), (x, y, angle))
    assert result.kind == "four-bar"
    assert worst_transmission(result.deck) > 45
    assert result.size < 3 * np.hypot(x, y)


def test_a_translation_is_offered_a_parallelogram_and_a_slider():
    result = guided((0, 0, 10), (100, 40, 10))
    assert result.kind == "four-bar"
    assert result.linkages[-1].kind == "single slider"
    turns = [each.deck.mechanism.place(np.linspace(*each.input, 9)).turn("COUPLER") for each in result.linkages[:-1]]
    assert any(np.abs(turn - unit(10.0)).max() < 1e-6 for turn in turns)


def test_a_shared_origin_is_a_hinge_unless_the_pivots_must_lie_elsewhere():
    assert guided((5, 5, 0), (5, 5, 70)).kind == "single pivot"
    result = guided((5, 5, 0), (5, 5, 70), "GROUND\n  INPUT -300 300 -400 -200\n  OUTPUT -300 300 -400 -200")
    assert result.kind == "four-bar"
    assert worst_transmission(result.deck) > 30
    assert all(-400 <= paths(result.deck)[pivot][0].imag <= -200 + 1e-3 for pivot in "AD")


def test_given_pivots_and_a_given_crank():
    result = guided(
        (0, 0, 0), (60, 40, 30), "GROUND\n  INPUT 10 -60\n  OUTPUT 90 -50\nLONGEST 80 CRANK\nSHORTEST 80 CRANK"
    )
    at = paths(result.deck)
    assert [at["A"][0], at["D"][0], abs(at["B"][0] - at["A"][0])] == pytest.approx([10 - 60j, 90 - 50j, 80], abs=1e-3)


def test_the_crank_goes_the_long_way_for_a_sweep():
    result = guided((0, 0, 0), (60, 40, 30), "SWEEP 220\nROTATABLE\nTRANSMISSION 35")
    assert result.rotates
    assert np.ptp(result.input) >= 220
    assert worst_transmission(result.deck) >= 35


def test_the_way_between_keeps_to_a_box():
    result = guided((0, 0, 0), (100, 0, 40), "KEEP P -1 101 -1 12\nLONGEST 200")
    assert np.all(np.abs(paths(result.deck)["P"].imag - 5.5) <= 6.5 + 1e-3)
    assert result.size <= 200.001
