"""SYNTHESISE over the working travel. Transmission angles are checked by the cosine rule."""

import numpy as np
import pytest

import psalm_tui as psalm
from tests.support import faults_of, four_bar, result_of

QUICK = "EFFORT 0.2\nSYNTHESISE\n"
TASK = "POSITIONS 70 TO 130 BY 20\nTARGET ANGLE ROCKER RELATIVE 0 18 35 50\nVARY ALL\n"


def worst_angle(deck, low, high):
    motion = psalm.move(deck, np.linspace(low, high, 7201))
    assert motion.closes.all()
    b, c, d = (motion.point(name).position for name in "BCD")
    cosines = (abs(c - b) ** 2 + abs(c - d) ** 2 - abs(d - b) ** 2) / (2 * abs(c - b) * abs(c - d))
    return np.degrees(np.arccos(np.abs(cosines).max()))


def facts_of(result):
    return dict(result.report.items[0].lines)


@pytest.mark.parametrize("method", ["AUTO", "SIMPLEX\nITERATIONS 60"])
@pytest.mark.parametrize("timing", ["FIXED", "FRAME", "RELATIVE", "FREE"])
def test_the_limits_hold_over_travel(timing, method):
    result = result_of(
        four_bar(more=f"{TASK}TRAVEL 220 20\nTRANSMISSION 35\nTIMING {timing}\nMETHOD {method}\n{QUICK}")
    )
    for deck in (result.deck, *(each.deck for each in result.alternatives)):
        travel = deck.working_travel
        assert travel.start - travel.end == pytest.approx(200)
        assert travel.low - 1e-6 <= deck.inputs.min() < deck.inputs.max() <= travel.high + 1e-6
        assert worst_angle(deck, travel.low, travel.high) > 35 - 1e-6
    assert result["working"]["transmission"] == pytest.approx(
        worst_angle(result.deck, *result["working"]["travel"]), abs=1e-3
    )
    assert facts_of(result)["Working travel"].endswith("from TRAVEL")


def test_a_lone_freely_timed_target_is_met_within_travel():
    result = result_of(four_bar(more=f"TIMING FREE\nTARGET ANGLE CRANK 100\nTRAVEL 10 40\n{QUICK}"))
    assert result["input"] == pytest.approx([40])
    assert result["working"]["travel"] == [10, 40]


def test_a_travel_that_cannot_be_made_is_named():
    more = f"POSITIONS 60 90\nTARGET ANGLE ROCKER -90\nVARY LENGTH B C 60 65\nTRAVEL 60 180\n{QUICK}"
    assert "TRAVEL is in the way" in psalm.run(psalm.parse(four_bar("70 62 80 100", more=more))).failure.cause


def test_a_travel_too_short_for_the_sweep_is_refused():
    (fault,) = faults_of(four_bar(more=f"{TASK}TIMING FREE\nSWEEP 90\nTRAVEL 0 60\nSYNTHESISE"))
    assert "too short" in fault.cause


def test_a_crank_that_turns_fully_is_judged_over_the_whole_turn_too():
    result = result_of(four_bar(more=f"{TASK}TRAVEL 70 130\nROTATABLE\nITERATIONS 0\nSYNTHESISE"))
    whole = worst_angle(result.deck, 0, 360)
    assert result["whole_turn_transmission"] == pytest.approx(whole)
    assert result["working"]["transmission"] == pytest.approx(worst_angle(result.deck, 70, 130))
    assert f"{whole:.2f} deg over the whole turn" in facts_of(result)["Crank"]
    (warning,) = result.report.warnings
    assert warning.startswith(f"Over the whole turn, the transmission angle falls to {whole:.2f}")


def test_positions_that_go_round_a_crank_that_cannot_are_warned_of():
    more = "POSITIONS 45 TO 315 BY 90\nTARGET ANGLE ROCKER -90\nITERATIONS 0\nSYNTHESISE"
    result = result_of(four_bar("40 145 80 100", more=more))
    assert "in the rest of the turn the linkage locks" in result.report.warnings[0]
    assert "Crank" not in facts_of(result)
