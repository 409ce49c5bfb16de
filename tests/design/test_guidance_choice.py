"""Which linkage DESIGN GUIDANCE leads with, which others it offers, and what it says of their transmission."""

import re
from itertools import combinations

import numpy as np
import pytest

import psalm_tui as psalm
from tests.design.designs import analysed, coupler_poses, pose_deck, traced
from tests.design.test_guidance import designed, kinds, trammel
from tests.design.test_guidance_dyads import ANGLES, CORNER
from tests.design.test_guidance_search import motion
from tests.support import ROOT, example, result_of

CASES = ROOT / "tests/data/cases/search"


def listing(text):
    return " ".join(psalm.listing(psalm.run(psalm.parse(text))).split())


def crank_rocker_poses(inputs):
    """Its transmission angle is 18.48 degrees with the crank along the frame line, at input 0."""
    rocker_pin = 40 + 100 * np.exp(1j * np.arccos((100**2 + 35**2 - 80**2) / (2 * 100 * 35)))
    paths, _ = motion({"A": 0j, "B": 40 + 0j, "C": rocker_pin, "D": 75 + 0j, "P": 60 + 70j, "Q": 90 + 70j}, inputs)
    return paths["P"], np.angle(paths["Q"] - paths["P"], deg=True)


def test_a_solution_far_from_the_body_is_found():
    data = result_of((CASES / "three-poses.psalm").read_text()).json()
    witness = result_of((CASES / "three-poses-witness.psalm").read_text() + "POSITIONS 0 TO 360 BY 0.1\n")
    for point in traced(analysed(data)):
        assert np.nanmin(abs(traced(witness) - point)) < 0.2
    assert data["objective"] < 1e-12
    assert data["transmission"] > 54


def test_a_lids_alternatives_differ_and_say_how():
    result = result_of((CASES / "lid-poses.psalm").read_text())
    designs = result.json()["alternatives"]
    assert len(designs) >= 3
    for first, second in combinations((each["linkage"]["joints"] for each in designs), 2):
        assert max(abs(complex(*first[name]) - complex(*second[name])) for name in "ABCD") > 20
    for each in designs:
        assert np.abs(each["input"]).max() <= 360
    labels = [each.label.split(": ")[1] for each in result.alternatives]
    assert len(set(labels)) == len(labels)
    assert all(re.fullmatch(r"four-bar, transmission \d+ deg, size [\d.]+ mm", label) for label in labels)


def test_a_mirror_image_is_not_offered():
    # The corner is symmetrical, so dyad 3 makes the same linkage with dyad 1 as with dyad 2.
    lengths = [[dyad["length"] for dyad in each["dyads"]] for each in designed(CORNER, ANGLES)["alternatives"]]
    assert sum(each == pytest.approx([1.612, 4.567], abs=1e-3) for each in lengths) == 1


def test_a_driveable_linkage_that_is_close_enough_leads():
    poses = crank_rocker_poses(np.linspace(35, 150, 8))
    first, second = designed(*poses)["alternatives"][:2]
    assert first["transmission"] >= 30 > second["transmission"]
    assert second["position_error"] < 1e-4 < first["position_error"]
    assert "Linkage 1 leads because it can be driven" in listing(pose_deck(*poses))


def test_a_far_more_accurate_linkage_leads_with_a_warning():
    data = designed(*crank_rocker_poses(np.linspace(-90, 200, 9)))
    first, second = data["alternatives"][:2]
    assert first["transmission"] == pytest.approx(18.48, abs=0.01)
    assert first["position_error"] < 1e-4
    assert second["transmission"] >= 30
    assert not second["defects"]
    assert any("Linkage 2 can be driven" in warning for warning in data["warnings"])


@pytest.mark.parametrize("least", [0, 10])
def test_a_stated_transmission_is_the_only_rule(least):
    data = designed(*crank_rocker_poses(np.linspace(35, 150, 8)), f"TRANSMISSION {least}")
    assert data["position_error"] < 1e-4
    assert data["transmission"] < 30


def test_three_poses_with_fixed_pivots_are_offered_a_trade():
    data = designed(*crank_rocker_poses(np.array([30, 90, 170])), "GROUND\n  INPUT 0 0\n  OUTPUT 75 0")
    assert sorted(each["transmission"] >= 30 for each in data["alternatives"][:2]) == [False, True]


def test_a_trammel_that_is_hard_to_drive_follows_an_exact_linkage_that_is_not():
    data = designed(*trammel(np.linspace(18, 72, 7)))
    assert data["transmission"] >= 30
    assert data["objective"] < 1e-9
    assert kinds(data) != ["PR", "PR"]
    assert "elliptic trammel" in [each["kind"] for each in data["alternatives"]]


def test_a_crank_that_turns_fully_is_judged_over_the_whole_turn_too():
    poses = crank_rocker_poses(np.linspace(80, 260, 7))
    data, text = designed(*poses), listing(pose_deck(*poses))
    assert data["whole_turn_transmission"] == pytest.approx(np.degrees(np.arccos((100**2 + 80**2 - 35**2) / 16000)))
    assert "turns fully, with a worst transmission angle of 18.48 deg over the whole turn" in text
    assert "deg, over inputs 80 to 260 deg" in text
    assert [warning.split(",")[0] for warning in data["warnings"]] == ["Over the whole turn"]


def test_travel_is_not_ignored_in_silence():
    (fault,) = psalm.check(psalm.parse(pose_deck(*coupler_poses("RR", [20, 90, 170]), "TRAVEL 0 90")))
    assert (fault.line, fault.is_warning) == (5, True)
    assert "takes no notice of TRAVEL" in fault.cause


def test_of_several_limits_the_one_in_the_way_is_named():
    done = psalm.run(psalm.parse(example("guidance-lid").replace("LONGEST   350", "LONGEST   20")))
    assert "keeps to LONGEST 20:" in done.failure.cause
