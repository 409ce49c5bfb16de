"""Struts, loads as dimensions, and the forces of a batch of designs."""

import numpy as np
import pytest

import psalm_tui
from psalm_tui import Deck, blocks
from psalm_tui.deck.dimension_names import designs_of
from psalm_tui.deck.loads import loading_of
from psalm_tui.deck.writing.rounding import Rounding, rounded
from psalm_tui.dynamics.forces import Forces
from psalm_tui.formats.cards.layout_file import load_layout
from psalm_tui.formats.conversion import as_cards, as_native
from psalm_tui.formats.loaded import Loaded
from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.motion import motion_of_family, motion_of_placement
from psalm_tui.linkage import Dimension
from psalm_tui.linkage.dimensions import load_limits

LID = """
JOINTS
  O 0 0
  G 400 0
  S 150 0
  F 0 -250
MEMBERS
  FRAME O F
  LID O G S
DRIVE LID
MASSES
  LID 20 0 G
GRAVITY
POSITIONS 0 TO 80 BY 10
"""
MACHINE = """
JOINTS
  A 0 0
  B 40 0
  C 120 70
  D 100 0
  P 70 80
  E 220 100
  F 0 150
MEMBERS
  FRAME A D F
  CRANK A B
  COUPLER B C P
  ROCKER D C
  ROD C E
  RAM E
SLIDES
  RAM FRAME E 0
DRIVE CRANK
MASSES
  COUPLER 2 900 P
  RAM 3 0 E
BEAM ROD ROUND 12 STEEL
LOADS
  SPRING F P 2 N/mm 60 mm  # keeps it up
  STRUT C F 0.3 kN ROCKER
  FORCE COUPLER P 10 -30
VARYING FORCE RAM E
  0 0 0
  180 -200 0
GRAVITY
SPEED 200 30
"""
DESIGNS = {
    "LENGTH A B": [30.0, 35.0, 38.0],
    "LENGTH B P": [60.0, 90.0, 75.0],
    "LENGTH C E": [110.0, 130.0, 150.0],
    "X A": [0.0, 3.0, -2.0],
    "Y F": [150.0, 170.0, 190.0],
    "RATE P F": [1.0, 2.5, 0.0],
    "FREE-LENGTH F P": [0.0, 50.0, 70.0],
    "FORCE C F": [100.0, 0.0, 500.0],
    "MASS P": [1.0, 4.0, 0.0],
}


def forces_of(deck: Deck, inputs) -> Forces:
    return Forces(deck.mechanism, deck.mechanism.move(inputs), loading_of(deck))


def test_a_strut_pushes_its_ends_apart():
    deck = Deck(LID).with_blocks(blocks.strut("F", "S", 400), blocks.speed(0))
    angles = np.radians(deck.inputs)
    length = np.abs(150 * np.exp(1j * angles) + 250j)
    held = 20 * 9.80665 * 0.4 * np.cos(angles) - 400 * 0.150 * 250 * np.cos(angles) / length
    assert forces_of(deck, deck.inputs).torque / deck.units.coherent("torque") == pytest.approx(held)


def test_a_strut_is_reported_and_drawn():
    listing = psalm_tui.listing(psalm_tui.run(Deck(LID + "LOADS\n  STRUT F S 400\nSPEED 0\nFORCES\n")))
    assert "from F on FRAME to S on LID" in listing
    assert "sss strut" in listing


@pytest.mark.parametrize("is_cheap", [False, True])
def test_a_batch_has_the_forces_of_its_designs_one_by_one(is_cheap, monkeypatch):
    monkeypatch.setattr("psalm_tui.dynamics.reactions._MATRIX_ENTRIES", 500)  # so that it is solved in pieces
    deck = Deck(MACHINE)
    assert not deck.faults
    variation, values = designs_of(deck.linkage, DESIGNS)
    inputs = np.arange(0.0, 360.0, 40.0)
    family = deck.mechanism.family(variation.geometry(values))
    motion = motion_of_placement(family.place(inputs)) if is_cheap else motion_of_family(family, inputs)
    batch = Forces(deck.mechanism, motion, loading_of(deck))
    masses = batch.loading.moving_mass(deck.linkage, family.geometry)
    for row in range(len(values)):
        design = deck.with_dimensions({name: column[row] for name, column in DESIGNS.items()})
        alone = forces_of(design, inputs)
        for name in ("torque", "power", "shaking_force", "shaking_moment", "input_inertia"):
            assert getattr(batch, name)[row] == pytest.approx(getattr(alone, name), rel=1e-7), name
        for pin in deck.linkage.pins:
            assert batch.pin_force(pin)[row] == pytest.approx(alone.pin_force(pin), rel=1e-7)
        assert batch.reactions.slides[0].normal[row] == pytest.approx(alone.reactions.slides[0].normal, rel=1e-7)
        assert masses[row, 0] == pytest.approx(alone.loading.moving_mass(design.linkage))


def test_a_loading_follows_another_design_of_its_linkage():
    deck = Deck(MACHINE)
    dimensions = {name: column[0] for name, column in DESIGNS.items()}
    variation, (values,) = designs_of(deck.linkage, dimensions)
    other = Mechanism(variation.applied(values))
    forces = Forces(other, other.move([20, 200]), loading_of(deck))
    assert forces.torque == pytest.approx(forces_of(deck.with_dimensions(dimensions), [20, 200]).torque)


def test_new_values_are_written_into_their_own_cells():
    deck = Deck(MACHINE)
    assert deck.dimension("force f c") == 300
    changed = deck.with_dimensions({"RATE F P": 3.5, "FORCE F C": 250, "MASS E": 4})
    assert [changed.dimension(name) for name in ("RATE F P", "FREE-LENGTH F P", "FORCE C F", "MASS E")] == [
        3.5,
        60,
        250,
        4,
    ]
    assert "# keeps it up" in changed.text
    assert changed.rows("LOADS")[1]["p-link"] == "ROCKER"


def test_limits_and_tolerances_take_the_unit_of_their_load():
    deck = Deck(MACHINE + "VARY\n  FORCE C F 0.1 kN 1 kN\n  MASS P 500 g\nTOLERANCES\n  RATE F P 100 N/m\n")
    assert not deck.faults
    assert [row["lower"] for row in deck.rows("VARY")] == pytest.approx([100, 0.5])
    assert deck.rows("TOLERANCES")[0]["tolerance"] == pytest.approx(0.1)
    assert load_limits(deck.linkage, Dimension("FORCE", ("C", "F"))) == (0, 3000)


@pytest.mark.parametrize(
    ("more", "name", "message"),
    [
        ("", "RATE C F", "no spring between C and F.*Name RATE F P"),
        ("", "MASS B", "no moving mass at B"),
        ("LOADS\n  STRUT F C 10\n", "FORCE C F", "more than one strut"),
    ],
)
def test_a_load_that_cannot_be_told_is_refused(more, name, message):
    with pytest.raises(LookupError, match=message):
        Deck(MACHINE + more).dimension(name)


def test_a_load_cannot_be_negative():
    with pytest.raises(ValueError, match="cannot be -1"):
        Deck(MACHINE).with_dimensions({"MASS P": -1})


@pytest.mark.parametrize(("numbers", "free_length"), [("2 N/mm 6 cm", 60), ("2*5", 5)])
def test_stating_a_seat_keeps_the_numbers_however_they_are_typed(numbers, free_length):
    deck = Deck(MACHINE + f"LOADS\n  SPRING F B {numbers}\n").with_dimensions({"RATE F B": 7})
    assert deck.rows("LOADS")[-1]["q-link"] == "CRANK"
    assert (deck.dimension("RATE F B"), deck.dimension("FREE-LENGTH F B")) == (7, free_length)


@pytest.mark.parametrize("form", ["loops", "cards"])
def test_a_strut_is_the_same_in_another_form(form):
    loaded = Loaded(Deck(MACHINE + "VARY\n  FORCE C F 0 500\n  MASS P\n").without("VARYING FORCE"))
    conversion = as_cards(loaded, load_layout()) if form == "cards" else as_native(loaded, form)
    assert [row["force"] for row in conversion.deck.rows("LOADS") if row["load"] == "STRUT"] == [300]
    assert conversion.forces.share < 1e-4


def test_loads_that_a_step_has_found_are_rounded():
    given = Deck(MACHINE)
    found = given.with_dimensions({"FORCE C F": 412.3456789, "MASS P": 0.0123456789})
    tidy = rounded(found, given, Rounding.to_within(1e-3, given.linkage.size))
    assert (tidy.dimension("FORCE C F"), tidy.dimension("MASS P")) == (412.35, 0.012346)
    assert "60 mm" in " ".join(tidy.text.split())
