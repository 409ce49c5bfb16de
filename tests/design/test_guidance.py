"""DESIGN GUIDANCE from a deck: the linkages that it hands back, their defects, and what it refuses."""

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.report import Chart
from tests.design.designs import analysed, assert_usable, close, coupler_poses, pose_deck, pose_objective, saved, traced
from tests.design.test_guidance_dyads import ANGLES, CORNER
from tests.support import example, faults_of, result_of, steps_of

INPUTS = np.linspace(10, 290, 8)


def designed(points, angles, more=""):
    """The step's JSON, once the linkage has been shown to do what it says."""
    result = result_of(pose_deck(points, angles, more))
    data = result.json()
    for motion in (analysed(data), saved(result)):
        assert pose_objective(motion, points, angles) == close(data["objective"])
    if not data["defects"]:
        assert_usable(data)
    return data


def kinds(data):
    return [dyad["kind"] for dyad in data["alternatives"][0]["dyads"]]


def trammel(angles):
    """A bar of 100 with its ends on the axes; the body's origin is 30 along it and 10 to its left."""
    turns = np.exp(1j * np.radians(angles))
    return -100 * turns.real + (30 + 10j) * turns, angles


@pytest.mark.parametrize(
    ("kind", "name"), [("RR", "four-bar"), ("PR", "slider-crank"), ("RP", "inverted slider-crank")]
)
def test_a_mechanisms_poses_give_it_back(kind, name):
    data = designed(*coupler_poses(kind, INPUTS))
    joints = {name: complex(*at) for name, at in data["linkage"]["joints"].items()}
    assert (data["kind"], kinds(data), data["rotates"]) == (name, ["RR", kind], True)
    assert data["input"] == pytest.approx(INPUTS)
    assert data["objective"] < 1e-14
    assert [joints["A"], abs(joints["B"])] == pytest.approx([0, 30], abs=1e-7)
    assert joints["C"].imag == pytest.approx(-15) if kind == "PR" else joints["D"] == pytest.approx(90)


def test_the_transmission_angle_is_the_worst_on_the_way():
    # The cosine rule, with the crank along the frame line and so 60 from the rocker's pivot.
    data = designed(*coupler_poses("RR", np.linspace(-50, 100, 7)))
    assert data["transmission"] == pytest.approx(np.degrees(np.arccos((100**2 + 70**2 - 60**2) / (2 * 100 * 70))))


def test_a_trammels_poses_give_it_back():
    data = designed(*trammel(np.linspace(15, 75, 7)), "TRANSMISSION 10")
    assert kinds(data) == ["PR", "PR"]
    assert sorted(dyad["moving"][0] for dyad in data["dyads"][:2]) == pytest.approx([-30, 70])
    assert [dyad["direction"] for dyad in data["dyads"][:2]] == pytest.approx([0, 90], abs=1e-6)
    assert data["objective"] < 1e-14


def test_a_trammel_that_goes_right_round_is_driven_by_its_central_crank():
    data = designed(*trammel(np.arange(10, 360, 40)))
    assert (kinds(data), data["defects"]) == (["RR", "PR", "PR"], [])
    assert data["objective"] < 1e-12


def test_an_inverted_trammel_is_two_swivels():
    points, angles = trammel(np.linspace(15, 175, 7))
    data = designed(-points * np.exp(-1j * np.radians(angles)), -angles)
    assert kinds(data) == ["RP", "RP"]
    assert data["objective"] < 1e-14


@pytest.mark.parametrize(
    ("points", "name"),
    [(50 * np.exp(0.4j * np.arange(6)), "crank and cross-slide"), (np.arange(6) * (30 + 10j), "single slider")],
)
def test_a_translation_is_a_pp_dyad(points, name):
    data = designed(points, np.full(6, 20.0))
    assert ([dyad["kind"] for dyad in data["dyads"]], data["kind"]) == (["PP"], name)
    assert data["objective"] < 1e-14


def test_a_rotation_needs_only_a_pivot():
    angles = np.linspace(0, 100, 5)
    data = designed(7 + 3j + 20 * np.exp(1j * np.radians(angles)), angles + 15)
    assert data["kind"] == "single pivot"
    assert data["linkage"]["joints"]["A"] == pytest.approx([7, 3])


def test_units_origin_and_direction_do_not_change_the_design():
    turn, shift = 25.4 * np.exp(0.7j), 4000 - 900j
    plain, moved = designed(CORNER, ANGLES), designed(turn * CORNER + shift, ANGLES + np.degrees(0.7))
    assert [dyad["gamma"] for dyad in moved["dyads"]] == pytest.approx([dyad["gamma"] for dyad in plain["dyads"]])
    for name, at in plain["linkage"]["joints"].items():
        assert complex(*moved["linkage"]["joints"][name]) == pytest.approx(turn * complex(*at) + shift, abs=1e-3)


def test_the_papers_linkage_is_flagged_and_a_sound_one_comes_first():
    result = result_of(example("guidance-corner"))
    data = result.json()
    flags = [each["branch_defect"] for each in data["alternatives"]]
    assert flags == sorted(flags)
    assert (flags[0], flags[-1]) == (False, True)
    assert [dyad["length"] for dyad in data["alternatives"][-1]["dyads"]] == pytest.approx([4.567] * 2, abs=1e-3)
    assert any("branch defect" in warning for warning in data["warnings"])
    assert any(isinstance(item, Chart) for item in result.report.items)
    for each, offered in zip(data["alternatives"][1:], result.alternatives, strict=True):
        assert pose_objective(psalm.run(offered.deck).steps[0], CORNER, ANGLES) == close(each["objective"])


@pytest.mark.parametrize(
    ("poses", "defect"),
    [
        (coupler_poses("RR", INPUTS[[0, 1, 4, 3, 2, 5, 6, 7]]), "order"),
        (coupler_poses("RR", INPUTS, np.repeat([1, -1], 4)), "branch"),
    ],
)
def test_defects_are_flagged(poses, defect):
    data = designed(*poses)
    exact = next(each for each in data["alternatives"] if max(dyad["error"] for dyad in each["dyads"]) < 1e-8)
    assert exact[f"{defect}_defect"]
    assert any(f"{defect} defect" in warning for warning in data["warnings"])


@pytest.mark.parametrize("poses", [[0, 10, 20], [0, 6, 13, 20]])
def test_few_poses_get_several_good_exact_answers(poses):
    data = designed(CORNER[poses], ANGLES[poses])
    assert len(data["alternatives"]) >= 3
    assert all(each["objective"] < 1e-14 and not each["defects"] for each in data["alternatives"])
    assert data["transmission"] > 40
    assert data["rotates"]


def test_three_poses_and_two_pivots_fix_the_four_bar():
    data = designed(*coupler_poses("RR", [20, 90, 170]), "GROUND\n  INPUT 0 0\n  OUTPUT 90 0")
    assert [dyad["length"] for dyad in data["dyads"]] == pytest.approx([30, 70])


def test_limits_steer_the_choice():
    more = "ROTATABLE\nTRANSMISSION 30\nLONGEST 3\nSHORTEST 1 CRANK\nKEEP A . 0 . ."
    data = designed(CORNER[[0, 10, 20]], ANGLES[[0, 10, 20]], more)
    whole = analysed(data, np.arange(360))
    a, b, c, d = (complex(*data["linkage"]["joints"][name]) for name in "ABCD")
    assert np.isfinite(traced(whole)).all()
    assert whole["transmission"][0]["angle"].min() >= 30
    assert max(abs(a - b), abs(b - c), abs(c - d), abs(d - a)) <= 3
    assert abs(a - b) >= 1
    assert a.real <= 0


def test_a_task_that_cannot_be_met_names_the_limit():
    done = psalm.run(psalm.parse(example("guidance-lid").replace("TRANSMISSION 25", "TRANSMISSION 80")))
    assert "keeps to TRANSMISSION 80" in done.failure.cause


def test_points_and_masses_pass_to_the_steps_that_follow():
    text = pose_deck(*coupler_poses("RR", INPUTS), "POINTS G COUPLER P 10 90\nMASSES COUPLER 2 50 G") + "ANALYSE\n"
    points, angles = coupler_poses("RR", INPUTS)
    _, motion = steps_of(text)
    assert motion["points"]["G"]["y"] == pytest.approx(points.imag + 10 * np.cos(np.radians(angles)))
    assert motion["linkage"]["masses"] == [("COUPLER", 2, 50, "G")]


THREE = "TARGET POSE\n  0 0 0\n  1 1 20\n  3 1 50\n"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "has no poses"),
        ("TARGET POSE\n  0 0 0\n  0 0 360\n", 1, "only 1 pose"),
        ("TARGET POSE\n  0 0 0\n  1 1 .\n  3 1 50\n", 3, "needs the angle"),
        (THREE.replace("POSE", "POSE TIP ARM"), 1, "names TIP"),
        (THREE + "WEIGHTS 1 2\n", 5, "2 weights for 3"),
        (THREE + "LONGEST 2\nSHORTEST 3 CRANK\n", 6, "CRANK cannot be at least 3"),
        (THREE + "GROUND INPUT 5 4 0 1\n", 5, "no room for the input pivot"),
        (THREE + "KEEP Z 0 1 0 1\n", 5, "confines Z"),
    ],
)
def test_faults_are_found_before_running(text, line, words):
    fault = faults_of(text + "DESIGN GUIDANCE\n")[0]
    assert (fault.line, words in fault.cause) == (line, True)


def test_four_poses_of_a_trammel_give_sliders_and_not_endless_cranks():
    data = designed(*trammel(np.array([32.0, 40, 50, 58])))
    assert kinds(data) == ["PR", "PR"]
    assert data["objective"] < 1e-12


def test_a_sweep_in_degrees_is_not_met_by_a_rams_travel():
    data = result_of(pose_deck(np.arange(6) * (30 + 10j), np.full(6, 20.0), "SWEEP 30")).json()
    (slider,) = [each for each in data["alternatives"] if each["kind"] == "single slider"]
    assert np.ptp(slider["input"]) > 30
    assert slider["breaches"] == ["SWEEP 30"]
    assert not data["linkage"]["ram"]


def test_the_result_has_attributes_for_python():
    result = result_of(pose_deck(*coupler_poses("RR", INPUTS)))
    best = result.linkages[0]
    assert (result.kind, result.rotates) == ("four-bar", True)
    assert [dyad.length for dyad in best.dyads] == pytest.approx([30, 70])
    assert best.input == pytest.approx(INPUTS)
