"""Advice that can be built: margins on buckling, discs that fit, and the inputs that each figure covers."""

import math
import re

import numpy as np
import pytest

from tests.dynamics.machines import linkage_of, vector, warnings_of, with_masses
from tests.support import ROOT, example, faults_of, four_bar, result_of, steps_of

CASES = ROOT / "tests/data/cases/advice"
NEAR_BUCKLING = (CASES / "near-buckling.psalm").read_text()
PARTIAL = (CASES / "partial-balance.psalm").read_text()
SPRING = (CASES / "spring-at-a-pin.psalm").read_text()
STEEL = 207e3


def facts_of(result):
    return {label: text for item in result.report.items for label, text in getattr(item, "lines", ())}


def euler_load(second_moment, length=300):
    return math.pi**2 * STEEL * second_moment / length**2


@pytest.mark.parametrize(("row", "factor"), [("", 3), ("ALLOWED BUCKLING 6\n", 6)])
def test_the_lightest_section_keeps_its_factor_against_buckling(row, factor):
    result = result_of(NEAR_BUCKLING + row)
    lightest, compression = result["lightest"], result["summary"]["compression"]
    found = euler_load(math.pi * lightest["depth"] ** 4 / 64) / compression
    assert compression == pytest.approx(2610, rel=1e-3)
    assert factor <= found < factor * 1.01**4
    assert (lightest["buckling_factor"], lightest["governed_by"]) == (pytest.approx(found, rel=1e-3), "buckling")
    assert facts_of(result)["Governed by"].startswith("buckling")


def test_a_narrow_rectangle_is_sized_against_buckling_out_of_its_plane():
    result = result_of(NEAR_BUCKLING.replace("ROUND 20", "RECTANGLE 3 20"))
    depth = result["lightest"]["depth"]
    assert 3 <= 4 * euler_load(depth * 3**3 / 12) / result["summary"]["compression"] < 3.04
    assert "out of the plane" in facts_of(result)["Buckling factor"]


@pytest.mark.parametrize(("limit", "value"), [("stress", 20), ("deflection", 1e-5)])
def test_the_limit_that_governs_is_the_one_that_is_nearly_reached(limit, value):
    lightest = result_of(f"{NEAR_BUCKLING}ALLOWED {limit} {value}")["lightest"]
    assert lightest["governed_by"] == limit
    assert 0.95 * value < lightest[limit] <= value


@pytest.mark.parametrize(
    ("diameter", "more", "is_warned"),
    [(9, "", True), (9.3, "", False), (9, "ALLOWED BUCKLING 2", False), (9.3, "SPEEDS 10 3000", True)],
)
def test_a_given_section_with_too_small_a_factor_is_warned_of(diameter, more, is_warned):
    text = re.sub(r"ALLOWED\n.*\n.*\n", "", NEAR_BUCKLING).replace("ROUND 20", f"ROUND {diameter}")
    assert bool(re.search("the load that buckles COUPLER", warnings_of(result_of(text + more)))) == is_warned


@pytest.mark.parametrize("discs", ["DISCS 25 STEEL", ""])
def test_a_disc_that_covers_its_pivot_is_pointed_out_and_the_advice_clears_it(discs):
    def crank_disc(radius, plate=discs):
        text = example("balance").replace("CRANK   30", f"CRANK {radius}").replace("DISCS     25 STEEL", plate)
        result = result_of(text)
        return result["counterweights"][0], " ".join(each for each in result.report.warnings if "CW1" in each)

    disc, warning = crank_disc(10)
    assert disc["covers_pin"]
    assert "on CRANK covers its own pivot, A" in warning
    assert "thick" not in warning
    radius = re.search(r"a radius of (\S+) mm", warning)[1]
    thickness = re.search(r"(\S+) mm thick", crank_disc(22)[1])[1]
    for disc, warning in (crank_disc(radius), crank_disc(22, f"DISCS {thickness} STEEL")):
        assert 0.7 < disc["diameter"] / 2 / disc["radius"] <= 0.8
        assert not warning


def test_a_weighted_balance_reaches_its_minimum_and_stays_there():
    result = result_of(PARTIAL)
    left = [result["after"][key]["rms"] / result["before"][key]["rms"] for key in ("shaking_force", "shaking_moment")]
    assert np.sum(np.square(left)) == pytest.approx(0.1062, abs=5e-5)
    again = result_of(result.deck.text)
    assert (again["counterweights"], again.deck.text) == ([], result.deck.text)


@pytest.mark.parametrize("step", ["BALANCE", "BALANCE PARTIAL", "BALANCE PARTIAL 0.3", "BALANCE PARTIAL 20"])
@pytest.mark.parametrize(("seed", "name"), [(0, "four-bar"), (1, "slider-crank"), (2, "shaper")])
def test_a_saved_balance_is_a_fixed_point_even_after_it_was_topped_up(seed, name, step):
    first = result_of(f"{with_masses(linkage_of(name), seed)}SPEED 300\n{step}\n")
    assert result_of(first.deck.text)["counterweights"] == []
    link = first.deck.linkage.drive.link
    topped_up = result_of(f"{first.deck.text}MASSES {link} 6 0 G-{link}\n")
    assert topped_up["counterweights"]
    assert result_of(topped_up.deck.text)["counterweights"] == []


def test_partial_balance_is_the_best_over_the_working_travel():
    text = example("balance-partial").replace("0 TO 360 BY 30", "0 TO 60 BY 1")
    part, whole = (result_of(text + more) for more in ("TRAVEL 0 60", "ROTATABLE"))
    forces = [steps_of(each.deck.text.replace("BALANCE PARTIAL", "FORCES"))[0] for each in (part, whole)]
    left = [math.sqrt(np.trapezoid(abs(vector(each["shaking_force"])) ** 2) / 60) for each in forces]
    assert left[0] < 0.9 * left[1]
    assert part["after"]["working"]["shaking_force"]["rms"] == pytest.approx(left[0], rel=1e-3)
    assert part.json()["after"]["working"]["travel"] == [0, 60]
    assert part["before"]["shaking_force"] == pytest.approx(whole["before"]["shaking_force"])
    assert "0 to 60 deg" in facts_of(part)["Compared"]
    assert ["add ROTATABLE" in warnings_of(each) for each in (part, whole, result_of(text))] == [False, False, True]


def test_full_balance_is_the_same_for_any_travel():
    weights = [result_of(example("balance") + more)["counterweights"] for more in ("", "TRAVEL 100 101")]
    assert weights[1] == [pytest.approx(each) for each in weights[0]]


def test_vibration_keeps_within_a_stated_travel():
    text = f"{NEAR_BUCKLING}TRAVEL 150 200\nPOSITIONS 0 TO 360 BY 5\nFORCES"
    vibration, forces = steps_of(text)
    assert vibration["summary"]["compression"] == pytest.approx(
        forces["summary"]["working"]["pins"]["C"]["ROCKER"]["peak"], rel=1e-3
    )
    assert vibration["summary"]["compression"] < 0.9 * 2610
    assert list(vibration["input"][np.isfinite(vibration["deflection"])]) == list(range(150, 201, 5))
    assert "150 to 200 deg" in facts_of(vibration)["Taken over"]
    assert "TRAVEL is less than a cycle" in warnings_of(vibration)


def test_a_crank_listed_over_part_of_its_turn_has_its_steady_state_and_that_is_said():
    text = four_bar("50 300 200 280", more="BEAM COUPLER ROUND 5 STEEL\nSPEED 800\nVIBRATION")
    whole, part = (result_of(text + more) for more in ("", "POSITIONS 0 40"))
    assert part["summary"] == whole["summary"]
    assert ["say so in TRAVEL" in warnings_of(each) for each in (whole, part)] == [False, True]


def test_a_spring_at_a_pin_bears_on_the_link_that_is_named():
    default, rocker, coupler = (
        result_of(SPRING.replace("5 40", f"5 40 {links}")) for links in ("", "FRAME ROCKER", ". COUPLER")
    )
    assert "taken to bear on ROCKER" in warnings_of(default)
    assert "taken to bear" not in warnings_of(rocker) + warnings_of(coupler)
    assert default["summary"] == rocker["summary"]
    peaks = [each["summary"]["pins"]["C"]["ROCKER"]["peak"] for each in (rocker, coupler)]
    assert peaks == pytest.approx([236.4, 335.4], abs=0.06)
    assert coupler["torque"] == pytest.approx(rocker["torque"])


def test_a_spring_cannot_bear_on_a_link_that_lacks_its_end():
    (fault,) = faults_of(SPRING.replace("5 40", "5 40 ROCKER"))
    assert "cannot bear on ROCKER at S" in fault.cause
