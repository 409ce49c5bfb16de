"""ANALYSE's summary, against the textbook formulas."""

import numpy as np
import pytest

import psalm_tui as psalm
from tests.kinematics.decks import SLIDER_CRANK, loops, path_of, sketch
from tests.support import example, four_bar, result_of


def corner(first, second, opposite):
    """A triangle's angle in degrees, between its first two sides."""
    return np.degrees(np.arccos((first**2 + second**2 - opposite**2) / (2 * first * second)))


def facts(result):
    return dict(result.report.items[0].lines)


@pytest.mark.parametrize(
    ("lengths", "kind", "rotates"),
    [
        ("40 120 80 100", "Grashof crank-rocker", True),
        ("80 100 90 30", "Grashof double-crank (drag link)", True),
        ("80 30 90 100", "Grashof double-rocker", False),
        ("80 120 40 100", "Grashof rocker-crank", False),
        ("60 50 70 100", "non-Grashof triple-rocker", False),
        ("40 120 80 80", "change-point linkage", True),
    ],
)
def test_grashof_class_and_whether_the_input_turns(lengths, kind, rotates):
    summary = result_of(four_bar(lengths))["summary"]
    assert (summary["grashof"], summary["rotates"]) == (kind, rotates)


def test_a_crank_rockers_swing_limits_time_ratio_and_transmission():
    result = result_of(four_bar(more="POSITIONS 0 100 200"))
    (swing,), (worst,) = result["summary"]["strokes"], result["summary"]["transmission"]
    stretched, folded = corner(160, 100, 80), 180 + corner(80, 100, 80)
    assert swing["greatest"] - swing["least"] == pytest.approx(corner(80, 100, 160) - corner(80, 100, 80))
    assert [swing["least_at"], swing["greatest_at"]] == pytest.approx([stretched, folded], abs=1e-3)
    assert swing["time_ratio"] == pytest.approx((folded - stretched) / (360 - folded + stretched), abs=1e-5)
    assert [worst["angle"], worst["input"] % 360] == pytest.approx([corner(120, 80, 60), 0], abs=1e-3)
    assert "falls to 26.38 deg" in result.report.warnings[0]


def test_an_offset_slider_cranks_stroke_and_transmission():
    summary = result_of(four_bar("30 90 > 10", "+", "ANGLES . . . 270"))["summary"]
    (stroke,), advance = summary["strokes"], np.degrees(np.arcsin(10 / 60) - np.arcsin(10 / 120))
    assert stroke["greatest"] - stroke["least"] == pytest.approx(np.sqrt(120**2 - 100) - np.sqrt(60**2 - 100))
    assert stroke["time_ratio"] == pytest.approx((180 + advance) / (180 - advance), abs=1e-5)
    assert summary["transmission"][0]["angle"] == pytest.approx(np.degrees(np.arccos(40 / 90)))


def test_the_shapers_quick_return():
    half = np.degrees(np.arcsin(100 / 250))
    lever = result_of(example("shaper"))["summary"]["strokes"][0]
    assert lever["greatest"] - lever["least"] == pytest.approx(2 * half)
    assert lever["time_ratio"] == pytest.approx((90 + half) / (90 - half), abs=1e-5)


@pytest.mark.parametrize(
    ("text", "condition", "ends", "shortfall"),
    [
        (four_bar("60 50 70 100"), "too short", [corner(60, 100, 120), 360 - corner(60, 100, 120)], 40),
        (four_bar("60 150 70 100"), "too different", [-corner(60, 100, 80), corner(60, 100, 80)], 40),
        (four_bar("40 70 69.9999 100"), "too short", 180 + np.array([-1, 1]) * (180 - corner(40, 100, 139.9999)), 1e-4),
        (four_bar("60 50 > 20", "+", "ANGLES . . . 270"), "rod too short", [210, 330], 30),
        (four_bar("60 80 < 100", "+"), "guide too long", [-corner(60, 100, 80), corner(60, 100, 80)], 40),
    ],
)
def test_a_gap_has_its_range_condition_and_amount_and_the_other_positions_are_given(text, condition, ends, shortfall):
    result = result_of(text)
    (gap,) = result["summary"]["gaps"]
    assert gap["condition"] == condition
    assert [gap["from"], gap["to"], gap["shortfall"]] == pytest.approx([*ends, shortfall])
    past = (result["input"] - ends[0]) % 360
    assert np.array_equal(np.isnan(path_of(result, "C")), (past > 1e-9) & (past < ends[1] - ends[0] - 1e-9))
    assert f"by up to {shortfall:g} mm" in result.report.warnings[0]


def test_a_linkage_that_never_closes_fails_and_says_by_how_much():
    assert "too short, by up to 70 mm" in str(psalm.run(psalm.parse(four_bar("10 20 20 100"))).failure)


def test_travel_is_given_where_the_positions_meet_it():
    result = result_of(four_bar("60 50 70 100", more="POSITIONS 400 TO 300 BY -20"))
    assert facts(result)["Possible travel"].startswith("limited: 266.18 to 453.82 deg")


def test_the_summary_is_of_the_range_in_which_the_linkage_is_drawn():
    result = result_of(sketch("A 0 0, B -50 0, C -10 0", SLIDER_CRANK, "PISTON FRAME C 0"))
    assert facts(result)["Possible travel"].startswith("limited: 126.87 to 233.13 deg")
    assert result["summary"]["strokes"][0]["greatest"] == pytest.approx(-10)


def test_transmission_is_judged_only_where_every_loop_closes():
    arrays = ("A B C D, A B E D", "CRANK X Y FRAME, CRANK U V FRAME", "40 120 80 100, . 120 30 .", "- -")
    first = result_of(loops(*arrays))["summary"]["transmission"][0]
    assert first["angle"] == pytest.approx(corner(120, 80, 90), abs=1e-5)


def test_an_output_at_rest_has_no_limit_positions():
    assert facts(result_of(four_bar("0 120 80 100")))["ROCKER"] == "does not turn"


def test_a_cycle_of_two_turns():
    result = result_of(four_bar("40 120 80 80", more="POSITIONS 30 390 750"))
    path = path_of(result, "C")
    assert path[2] == pytest.approx(path[0])
    assert abs(path[1] - path[0]) > 10
    assert "every 2 turns" in facts(result)["Possible travel"]


@pytest.mark.parametrize("first", [0, 3600])
def test_a_swing_that_ends_at_a_limit_of_travel_is_exact(first):
    (swing,) = result_of(four_bar("60 50 70 100", more=f"POSITIONS {first}"))["summary"]["strokes"]
    assert swing["greatest"] - swing["least"] == pytest.approx(corner(70, 100, 110) + corner(120, 100, 60), abs=5e-4)


def test_the_json_sketch_lists_a_links_points_so_that_its_axis_is_kept():
    linkage = result_of(four_bar(more="ANGLES . . 180 ."))["linkage"]
    assert (linkage["members"]["ROCKER"], linkage["axes"]) == (("D", "C"), {})
