"""Conversion keeps a linkage's forces, and notices if it has not."""

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck, DeckError
from psalm_tui.formats.agreement import Names
from psalm_tui.formats.cards.layout_file import load_layout
from psalm_tui.formats.conversion import as_cards, as_native, converted
from psalm_tui.formats.force_agreement import compared_forces
from psalm_tui.formats.loaded import Loaded
from tests.dynamics.machines import PARALLELOGRAM, linkage_of, with_masses
from tests.support import ROOT, four_bar

SPRING = (ROOT / "tests/data/cases/advice/spring-at-a-pin.psalm").read_text()
# It does not close at a travel of 0, so its sketch is drawn at another.
RAM = """LOOPS A B C D
LINKS ARM ROD BARREL FRAME
LENGTHS 100 > 0 150
CLOSURES -
DRIVE ROD RAM 0
POSITIONS 100 TO 200 BY 20
SPEED 0
VARYING TORQUE ARM
  100 0
  200 50
FORCES
"""


def pin_peaks(deck):
    pins = psalm.run(deck).steps[0]["summary"]["pins"]
    return sorted(next(iter(links.values()))["peak"] for links in pins.values())


@pytest.mark.parametrize("links", ["", ". COUPLER", "FRAME ROCKER  # kept"])
def test_a_spring_at_a_pin_keeps_its_link_in_every_form(links):
    old = Deck(SPRING.replace("5 40", f"5 40 {links}"))
    loops = converted(old, "loops")[0]
    cards = as_cards(Loaded(old), load_layout())
    for new in (loops, converted(loops, "sketch")[0], cards.deck):
        assert pin_peaks(new) == pytest.approx(pin_peaks(old), rel=1e-6)
    assert ("# kept" in loops.text) == ("# kept" in links)
    assert not cards.other_forces


def test_forms_whose_forces_differ_are_refused(monkeypatch):
    monkeypatch.setattr("psalm_tui.deck.writing.linkage.with_seats_stated", lambda deck: deck)
    with pytest.raises(DeckError, match="the force at pin C would differ"):
        converted(Deck(SPRING), "loops")


def test_the_difference_in_force_is_measured():
    old, new = (Deck(four_bar(more=f"SPEED 0\nLOADS FORCE CRANK A 0 {force}")) for force in (10, 12.5))
    forces = compared_forces(old, new, Names.kept(old, new))
    assert (forces.difference, forces.share, forces.where) == (pytest.approx(2.5), pytest.approx(0.2), "pin A")


def test_cards_that_cannot_hold_the_loads_do_not_claim_the_same_forces():
    found = as_cards(Loaded(Deck(SPRING)), load_layout("packed"))
    assert found.other_forces
    assert "would differ" in found.warnings[-1].cause


@pytest.mark.parametrize("name", ["draw-mechanism", "excavator", "shaper", "six-bar-sketch", "stephenson-ii", ""])
def test_loaded_linkages_agree_in_their_forces(name):
    old = Deck(with_masses(linkage_of(name) if name else PARALLELOGRAM) + "SPEED 50\nGRAVITY\n")
    other = as_native(Loaded(old), "sketch" if old.linkage.loops else "loops")
    for found, share in ((other, 1e-9), (as_cards(Loaded(old), load_layout()), 1e-4)):
        assert not found.forces.unchecked
        assert found.forces.share < share


def test_a_rams_table_of_loads_moves_with_its_positions():
    old = Deck(RAM)
    new = converted(old, "sketch")[0]
    assert not np.allclose(new.inputs, old.inputs)
    assert psalm.run(new).steps[0]["torque"] == pytest.approx(psalm.run(old).steps[0]["torque"])


def test_loads_that_no_step_uses_need_not_fit():
    found = as_native(Loaded(Deck(four_bar(more="LOADS FORCE CRANK C 1 1"))), "sketch")
    assert "do not fit" in found.forces.unchecked
