"""A redundant link that misses by rounding: the message's own cure must let the linkage move."""

import re

import numpy as np
import pytest

import psalm_tui as psalm
from tests.support import ROOT, faults_of

ROUNDED_CRANKS = (ROOT / "tests/data/cases/advice/rounded-cranks.psalm").read_text()
CRANKS = "MEMBERS\n FRAME A C E\n C1 A B\n C2 C D\n C3 E G\n ROD B D G\nDRIVE C1\n"
TRAMMEL = """MEMBERS
 FRAME A
 CRANK A B
 BAR B C D
 ACROSS C
 UP D
SLIDES
 ACROSS FRAME C 0
 UP FRAME D 90
DRIVE CRANK
"""
LOOPS = """LOOPS
 A B D C
 A B G E
LINKS
 C1 ROD C2 FRAME
 C1 ROD C3 FRAME
LENGTHS
 50 130 50 130
 . 73.1 {crank} 73.1
ANGLES
 . . . .
 . 24.2 . {angle}
CLOSURES - .
POSITIONS 30 TO 90 BY 10
"""


def joints(decimals, **places):
    rows = (f" {name} {at.real:.{decimals}f} {at.imag:.{decimals}f}\n" for name, at in places.items())
    return "JOINTS\n" + "".join(rows)


def cured(text, fault):
    moves = re.findall(r"draw (\w+) at ([-\d.e]+ [-\d.e]+)", fault.remedy)
    assert moves, fault
    for name, place in moves:
        text = re.sub(rf"(?m)^ +{name} +[-\d.]+ +[-\d.]+$", f" {name} {place}", text)
    return text


def assert_moves(text, inputs):
    deck = psalm.parse(text)
    assert psalm.check(deck) == []
    assert psalm.move(deck, inputs).closes.all()


def test_the_joint_its_misfit_and_its_right_place_are_named():
    (fault,) = faults_of(ROUNDED_CRANKS)
    assert "joint G misses by 0.01" in fault.cause
    assert "draw G at 109.96 55" in fault.remedy
    assert ROUNDED_CRANKS.splitlines()[fault.line - 1].split()[0] == "G"
    assert_moves(cured(ROUNDED_CRANKS, fault), np.arange(0, 360, 5))


@pytest.mark.parametrize("seed", range(8))
def test_parallel_cranks_rounded_anywhere_are_cured(seed):
    random = np.random.default_rng(seed)
    a, c, e = np.array([0, 130, 60 + 40j]) + random.uniform(-9, 9, 3) + 1j * random.uniform(-9, 9, 3)
    crank = 50 * np.exp(1j * random.uniform(0.7, 2.4))
    text = joints(1, A=a, B=a + crank, C=c, D=c + crank + 0.1 * (seed % 2), E=e, G=e + crank + 0.2j) + CRANKS
    (fault,) = faults_of(text)
    assert_moves(cured(text, fault), np.arange(0, 360, 5))


def test_a_trammel_with_a_crank_is_cured():
    text = joints(2, A=0j, B=43.3 + 25j, C=86.61 + 0j, D=50j) + TRAMMEL
    (fault,) = faults_of(text)
    assert_moves(cured(text, fault), np.arange(0, 80, 5))


def test_two_bearings_out_of_line_are_named():
    text = joints(0, A=0j, B=30j, C=90 + 0j, E=120 + 0j) + "MEMBERS\n FRAME A\n CRANK A B\n ROD B C\n PISTON C E\n"
    (fault,) = faults_of(text + "SLIDES\n PISTON FRAME C 10.25\n PISTON FRAME E 10.3\nDRIVE CRANK\n")
    assert "slide of PISTON on FRAME at E misses by 0.05 deg" in fault.cause
    assert "direction 10.25;" in fault.remedy


def test_two_spare_links_are_cured_at_once():
    crank = 43.3 + 25j
    pivots = {"A": 0j, "C": 130 + 0j, "E": 60 + 40j, "H": 20 - 50j}
    ends = {end: at + crank for end, at in zip("BDGK", pivots.values(), strict=True)}
    text = joints(2, **pivots, **ends | {"G": ends["G"] - 0.02j, "K": ends["K"] + 0.01})
    text += "MEMBERS\n FRAME A C E H\n C1 A B\n C2 C D\n C3 E G\n C4 H K\n ROD B D G K\nDRIVE C1\n"
    (fault,) = faults_of(text)
    assert "joint G misses by 0.02 and joint K misses by 0.01" in fault.cause
    assert_moves(cured(text, fault), np.arange(0, 360, 5))


def test_a_trammel_driven_by_a_ram_is_cured():
    text = joints(2, A=0j, B=43.3 + 25j, C=86.61 + 0j, D=50j) + TRAMMEL.replace("DRIVE CRANK", "DRIVE ACROSS")
    text += "POSITIONS -20 0 5\n"
    (fault,) = faults_of(text)
    assert_moves(cured(text, fault), [-20, 0, 5])


@pytest.mark.parametrize(
    ("crank", "angle", "miss", "cure"),
    [(50.01, 204.2, "LENGTH G E misses by 0.01", "= 50;"), (50, 204.21, "misses by 0.01 deg", "4.2")],
)
def test_loop_arrays_name_the_dimension(crank, angle, miss, cure):
    assert_moves(LOOPS.format(crank=50, angle=204.2), np.arange(0, 360, 5))
    (fault,) = faults_of(LOOPS.format(crank=crank, angle=angle))
    assert miss in fault.cause
    assert cure in fault.remedy


def test_a_misfit_that_jams_only_part_of_the_turn_gets_a_warning():
    text = ROUNDED_CRANKS.replace("109.97", "109.96002")
    (warning,) = psalm.check(psalm.parse(text))
    assert warning.is_warning
    assert "joint G misses by 0.00002" in warning.cause
    assert_moves(cured(text, warning), np.arange(0, 360, 5))


def test_a_link_that_is_far_from_fitting_gets_no_such_advice():
    (fault,) = faults_of(ROUNDED_CRANKS.replace("109.97  55", "90  75"))
    assert "locked" in fault.cause
    assert "misses" not in fault.cause
