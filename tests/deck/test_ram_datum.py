"""A sketched ram's travel counts from where it is drawn, and its varying loads must move with that datum."""

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck
from psalm_tui.deck.loads.checks import load_faults
from psalm_tui.deck.writing import with_linkage
from psalm_tui.deck.writing.rounding import Rounding, rounded

# It does not close at a travel of 0, so its sketch is drawn at another.
RAM = """TITLE A boom on a ram
LOOPS FOOT EYE GLAND HEEL
LINKS ARM PLUNGER CYLINDER FRAME
LENGTHS 90 > 0 160
CLOSURES +
DRIVE PLUNGER RAM 0
POSITIONS 100 TO 200 BY 25
TRAVEL 100 200
SPEED 0
{loads}
FORCES
"""
TORQUE = "VARYING TORQUE ARM\n  100 0\n  150 40  # the peak\n  200 10"
FORCE = "VARYING FORCE ARM EYE\n  10cm 0 -1kN\n  20cm 300 0"


def ram_forces(deck):
    return psalm.run(deck).steps[0]["torque"]


@pytest.mark.parametrize("loads", [TORQUE, FORCE, f"{TORQUE}\n{FORCE}\n{TORQUE}"])
def test_varying_loads_follow_the_datum(loads):
    old = Deck(RAM.format(loads=loads))
    new = with_linkage(old, old.linkage, "sketch")
    assert not np.allclose(new.inputs, old.inputs)
    assert ram_forces(new) == pytest.approx(ram_forces(old))
    assert new.text.count("# the peak") == old.text.count("# the peak")


def test_a_part_of_the_travel_follows_the_datum():
    old = Deck(RAM.format(loads=f"{TORQUE}\nMEASURES SWING ARM BETWEEN 11cm 140\nREQUIRE WIDTH BETWEEN 100 120 <= 1"))
    before, after = (psalm.analyse(deck) for deck in (old, with_linkage(old, old.linkage, "sketch")))
    assert after.measures[0].value == pytest.approx(before.measures[0].value)
    assert after.requirements[0].margin == pytest.approx(before.requirements[0].margin)


def test_a_table_from_a_file_is_written_into_the_deck(tmp_path):
    table = "input,torque\n100,0\n150,40\n200,10\n"
    (tmp_path / "load.csv").write_text(table)
    old = Deck(RAM.format(loads="VARYING TORQUE ARM FROM load.csv"), folder=tmp_path)
    new = with_linkage(old, old.linkage, "sketch")
    assert ram_forces(new) == pytest.approx(ram_forces(old))
    assert "# The rows of load.csv" in new.text
    assert (tmp_path / "load.csv").read_text() == table


def test_loads_stay_as_typed_while_the_datum_does():
    old = Deck(RAM.format(loads=FORCE))
    assert FORCE in with_linkage(old, old.linkage, "loops").text


def test_loads_still_cover_the_travel_once_it_is_rounded():
    old = Deck(RAM.format(loads=TORQUE))
    exact = with_linkage(old, old.linkage, "sketch")
    tidy = rounded(exact, old, Rounding(length_decimals=1, angle_decimals=2))
    assert tidy.inputs[0] != exact.inputs[0]
    assert tidy.rows("VARYING TORQUE")[0]["input"] == pytest.approx(tidy.inputs[0])
    assert not list(load_faults(tidy))
