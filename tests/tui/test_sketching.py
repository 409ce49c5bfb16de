"""A sketch from the blank template, by the form alone."""

import numpy as np
import pytest

from psalm_tui.steps.planar.curves import motion_of
from tests.support import example, four_bar


def rows(*lines):
    return [key for line in lines for key in (line, "enter")]


def boom(start):
    user = start().press("6", "s", *rows("A 0 0", "R 400 -400", "S 1500 900", "T 3000 500"))
    return user.go_to("MEMBERS").press(*rows("FRAME A R", "BOOM A S T"))


def ram_lengths(deck, foot, eye):
    motion = motion_of(deck)
    return abs(motion.point(eye).position - motion.point(foot).position)


def test_rows_are_typed_one_after_another(start):
    user = boom(start)
    assert [row[0] for row in user.cells("JOINTS")] == list("ARST")
    assert user.cells("MEMBERS") == [["FRAME", "A", "R"], ["BOOM", "A", "S", "T"]]
    assert "** Fill in DRIVE, or add a ram." in user.press("escape", "n").screen


def test_enter_leads_through_a_blank_row_but_stays_on_a_changed_value(start):
    user = start(four_bar()).press("k", "masses", "enter", *rows("ROCKER", "2", "0", "C", "CRANK 1 0 B"))
    assert user.cells("MASSES") == [["ROCKER", "2", "0", "C"], ["CRANK", "1", "0", "B"]]
    user.go_to("MASSES", 0, 1).press("3", "enter")
    assert user.place.slot.text == "3"


def test_a_new_row_asks_for_its_blanks_in_one_line(start):
    user = start(four_bar()).press("k", "beam", "enter", "enter")
    assert "** Give the link, width, depth and material." in user.screen
    assert "BEAM row 1, link" in user.screen


def test_a_ram_runs_from_pin_to_pin_and_still_does_when_a_pin_is_moved(start):
    user = boom(start).press("escape", "a", "m", "R", "enter", "S", "enter")
    assert "no faults" in user.screen
    assert ram_lengths(user.deck, "R", "S") == pytest.approx(np.hypot(1100, 1300) + user.deck.inputs)
    user.go_to("JOINTS", 1, 1).press("700", "enter").go_to("JOINTS", 2, 2).press("}")
    drawn = np.hypot(800, 400 + float(user.cells("JOINTS")[2][2]))
    assert ram_lengths(user.deck, "R", "S") == pytest.approx(drawn + user.deck.inputs)


def test_a_guide_that_was_offset_keeps_its_direction(start):
    user = start(example("excavator").replace("2.935673", "10")).go_to("JOINTS", 0, 2).press("400", "enter")
    assert user.cells("SLIDES")[0][3] == "10"


def test_a_second_ram_gets_names_of_its_own_and_leaves_the_input_alone(start):
    user = start(example("excavator")).press("a", "m", "IDLE", "enter", "LUG", "enter")
    assert user.cells("SLIDES")[1][:3] == ["ROD2", "CYLINDER2", "LUG"]
    assert user.cells("DRIVE") == [["ROD"]]


def test_a_ram_needs_two_places(start):
    user = start("JOINTS\n A 0 0\n B 0 0\n").press("escape", "a", "m", "enter", "enter")
    assert "at the same place" in user.words
