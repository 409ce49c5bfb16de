"""With no TRANSMISSION a design that can be driven leads, and every figure says which inputs it covers."""

from itertools import combinations

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.report import Note
from tests.design.designs import analysed, coupler_poses, path_deck, rows
from tests.design.four_link_vectors import four_bar_outputs, swing_and_rise
from tests.support import ROOT, example, result_of

RATIO = "POSITIONS 40 TO 130 BY 10\nTARGET ANGLE RELATIVE 0 TO 63 BY 7\nTIMING RELATIVE\n{}\nDESIGN FUNCTION\n"


def designed(text):
    return psalm.run(psalm.parse(text), psalm.Control(jobs=1)).steps[0]


def notes(result):
    return " ".join(item.text for item in result.report.items if isinstance(item, Note))


def worst_angle(lengths, low=0, high=360):
    """By the law of cosines, for a frame along x."""
    frame, crank, coupler, rocker = lengths
    diagonals = frame**2 + crank**2 - 2 * frame * crank * np.cos(np.radians(np.linspace(low, high, 3601)))
    return np.degrees(np.arccos(np.abs(coupler**2 + rocker**2 - diagonals).max() / (2 * coupler * rocker)))


def curve_of(lengths, inputs):
    """A coupler curve of the four-bar with this frame, crank, coupler and rocker."""
    crank_pin = lengths[1] * np.exp(1j * np.radians(inputs))
    rocker_pin = lengths[0] + lengths[3] * np.exp(1j * np.radians(four_bar_outputs(lengths, inputs)))
    return crank_pin + (0.5 + 0.6j) * (rocker_pin - crank_pin)


@pytest.fixture(scope="module")
def foot():
    return designed((ROOT / "tests/data/cases/search/foot.psalm").read_text())


def test_the_foot_leads_with_a_slotted_link_and_shows_the_trade(foot):
    leader, accurate, *_ = foot["alternatives"]
    assert (leader["kind"], accurate["kind"]) == ("slotted link", "four-bar")
    assert (leader["transmission"], leader["size"], accurate["transmission"]) == pytest.approx((90, 70, 5), abs=0.5)
    assert leader["greatest_error"] < accurate["greatest_error"]
    assert accurate["rms_error"] < leader["rms_error"]
    assert "Linkage 2 is the most accurate" in notes(foot)
    assert not foot.report.warnings


def test_the_foots_alternatives_differ_and_are_labelled_by_how(foot):
    for first, second in combinations(foot["alternatives"], 2):
        assert first["rms_error"] != pytest.approx(second["rms_error"], rel=1e-3)
    assert foot.alternatives[0].label.startswith("2: four-bar, transmission 5 deg, size 136 mm")
    assert all(abs(each["input"][0]) <= 180 for each in foot["alternatives"])


def test_a_driveable_path_is_searched_for_and_a_stated_limit_is_obeyed():
    deck = example("path-coupler-curve")
    stated, free = designed(deck), designed(deck.replace("TRANSMISSION 5", ""))
    assert max(each["transmission"] for each in stated["alternatives"]) < 29
    assert analysed(free.json())["summary"]["working"]["transmission"][0]["angle"] == pytest.approx(30, abs=0.02)
    assert free["alternatives"][1]["objective"] == pytest.approx(stated["objective"])
    assert "TRANSMISSION 30 (ours)" in free["active_limits"]


def test_an_accurate_path_leads_if_the_driveable_one_is_far_worse():
    lengths, inputs = (100, 40, 120, 62), np.arange(0.0, 360, 30)
    result = designed(path_deck(curve_of(lengths, inputs), "EFFORT 0.3\n" + rows("POSITIONS", inputs), "FOUR-BAR"))
    assert result["objective"] < 1e-10
    assert result["transmission"] == pytest.approx(worst_angle(lengths), abs=1e-3)
    assert result["alternatives"][1]["transmission"] >= 30
    assert "Linkage 2 keeps" in result.report.warnings[0]
    assert "more than doubles" in notes(result)


def test_a_crank_that_turns_fully_is_judged_over_the_whole_turn_too():
    lengths, inputs = (100, 40, 120, 62), np.linspace(70, 250, 10)
    result = designed(path_deck(curve_of(lengths, inputs), "EFFORT 0.3\n" + rows("POSITIONS", inputs), "FOUR-BAR"))
    assert result["transmission"] == pytest.approx(worst_angle(lengths, 70, 250), abs=1e-3)
    assert result["whole_turn_transmission"] == pytest.approx(worst_angle(lengths), abs=1e-3)
    assert result.report.warnings[0].startswith("Over the whole turn, the transmission angle falls to 10.22")
    assert not any("e-" in each.label for each in result.alternatives)


def test_a_function_that_can_be_driven_leads():
    result, stated = result_of(RATIO.format("")), result_of(RATIO.format("TRANSMISSION 2"))
    closest, steady = result["alternatives"]
    assert worst_angle(result["lengths"], *result["input"][[0, -1]]) == pytest.approx(30, abs=1e-3)
    assert closest["rms_error"] == stated["rms_error"] < result["rms_error"] < steady["rms_error"]
    assert stated["transmission"] < 30
    assert steady["transmission"] >= 40
    assert abs(result["input"][0]) <= 180
    assert result_of(result.alternatives[1].deck.text)["input"] == pytest.approx(steady["input"], abs=0.01)


def test_an_accurate_function_leads_if_the_driveable_one_is_far_worse():
    lengths, inputs = (100, 40, 120, 62), np.arange(0.0, 181, 20)
    targets = rows("TARGET ANGLE", four_bar_outputs(lengths, inputs))
    result = result_of(rows("POSITIONS", inputs) + targets + "DESIGN FUNCTION")
    assert result["transmission"] == pytest.approx(worst_angle(lengths), abs=1e-3)
    assert result["alternatives"][0]["transmission"] >= 30
    assert "Alternative 1 keeps" in result.report.warnings[0]


def test_a_function_generator_keeps_its_limit_over_the_stated_travel():
    result = result_of(RATIO.format("TRAVEL 20 150\nTRANSMISSION 35"))
    travel = result.deck.working_travel
    assert (travel.start, travel.end) == pytest.approx(result["input"][[0, -1]] + [-20, 20], abs=0.01)
    assert worst_angle(result["lengths"], travel.start, travel.end) == pytest.approx(35, abs=0.01)


def test_a_quick_return_keeps_30_degrees_if_any_can():
    result, stated = (result_of(f"{more}\nDESIGN QUICK-RETURN 60 -15") for more in ("", "TRANSMISSION 5"))
    assert worst_angle(stated["lengths"]) < 29.9
    assert worst_angle(result["lengths"]) == pytest.approx(30, abs=1e-3)
    assert swing_and_rise(result["lengths"]) == pytest.approx((60, 165), abs=0.02)
    assert f"The least of all is {stated['defect']:.5}" in notes(result)


@pytest.mark.parametrize(
    "step",
    [
        "DESIGN QUICK-RETURN 40 10\nFORCES",
        "DESIGN DRAG-LINK 0.25",
        "DESIGN ZERO-MEAN 100 30 . 70",
        path_deck(coupler_poses("RR", np.arange(0, 100, 20))[0]),
    ],
)
def test_a_step_that_does_not_use_travel_says_so(step):
    (warning,) = [fault for fault in psalm.check(psalm.parse(f"TRAVEL 0 90\n{step}")) if "TRAVEL" in fault.cause]
    assert warning.is_warning
    assert warning.line == 1


@pytest.mark.parametrize("travel", ["POSITIONS 60 90 120", "POSITIONS 0 TO 360 BY 45\nTRAVEL 120 60"])
def test_fourlink_covers_the_working_travel_and_gives_the_whole_turn_apart(travel):
    lengths = (100, 40, 120, 62)
    result = result_of(f"{travel}\nFOURLINK PLANE a=100 b=40 c=120 d=62")
    stroke, outputs = result["working"]["strokes"][1], four_bar_outputs(lengths, np.linspace(60, 120, 601))
    assert stroke["greatest"] - stroke["least"] == pytest.approx(np.ptp(outputs))
    assert stroke["time_ratio"] is None
    assert result["solutions"][1]["stroke"]["time_ratio"] > 1
    assert result["working"]["transmission"]["angle"] == pytest.approx(worst_angle(lengths, 60, 120))
    assert result["whole_turn_transmission"] == pytest.approx(worst_angle(lengths))
    (warning,) = result.report.warnings
    assert warning.startswith("Over the whole turn")


@pytest.mark.parametrize(("travel", "reached"), [("-10 50", (-10, 30)), ("170 190", (170, 190)), ("60 90", None)])
def test_fourlink_warns_of_a_travel_that_it_cannot_cross(travel, reached):
    result = result_of(f"POSITIONS 0 10\nTRAVEL {travel}\nFOURLINK SLIDER b=2 c=1")
    assert result["working"]["reached"] == (pytest.approx(reached) if reached else None)
    assert any("cannot cross" in text for text in result.report.warnings) == (travel != "170 190")
