"""The decks that steps leave: tidy numbers, inputs within a turn, TRAVEL in step, and stale masses."""

import re

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck.writing import retimed, with_linkage
from psalm_tui.steps.designing.tidying import Fidelity, tidied
from tests.kinematics.decks import FOUR_BAR, sketch
from tests.support import ROOT, example, four_bar, result_of, steps_of

LOOSE = Fidelity(objective=1e-6, exact=1e-7)
QUICK = "EFFORT 0.2\n"


def case(name):
    return (ROOT / f"tests/data/cases/{name}.psalm").read_text()


def most_decimals(deck):
    return max(map(len, re.findall(r"\.(\d+)", deck.text)), default=0)


def stale_links(result):
    warnings = [each for each in result.report.warnings if "older than" in each]
    return re.findall(r"CRANK|COUPLER|ROCKER", "".join(warnings))


def test_designed_decks_are_tidy_start_within_a_turn_and_still_meet_their_poses():
    result = result_of(case("search/lid-poses"))
    for deck in (result.deck, *(each.deck for each in result.alternatives)):
        motion = psalm.move(saved := psalm.parse(deck.text))
        assert most_decimals(saved) <= 7
        assert abs(saved.inputs[0]) <= 180
        assert motion.point("P").position == pytest.approx([200 + 10j, 230 + 110j, 330 + 150j], abs=1e-4)
        assert motion.angles["COUPLER"].position == pytest.approx([0, -25, -70], abs=1e-4)
        assert all(-150 <= motion.point(pivot).position[0].imag <= -10 for pivot in "AD")


@pytest.mark.parametrize("seed", range(6))
def test_rounding_keeps_the_limits_that_a_linkage_stands_on(seed):
    crank, coupler, rocker, frame = np.array([40, 120, 80, 100]) + np.random.default_rng(seed).uniform(-3, 3, 4)
    loops = psalm.parse(four_bar(f"{crank} {coupler} {rocker} {frame}", more="POSITIONS 17 100"))
    exact = with_linkage(loops, loops.linkage, "sketch")
    least = np.degrees(np.arccos((coupler**2 + rocker**2 - (frame - crank) ** 2) / (2 * coupler * rocker)))
    limits = f"TRANSMISSION {least}\nLONGEST {coupler}\nKEEP B . . . {crank}\nPOSITIONS 17 100\n"
    tidy = tidied(exact, psalm.parse(limits), LOOSE)
    a, b, c, d = (psalm.move(tidy, np.arange(0, 360, 0.5)).point(name).position for name in "ABCD")
    assert most_decimals(tidy) <= 9
    assert np.abs(c - b).max() <= coupler + 1e-10
    assert np.abs(b - a).max() <= crank + 1e-10
    assert np.abs(np.angle((c - b) / (c - d), deg=True)).min() >= least - 1e-10


@pytest.mark.parametrize("spare", ["", ", SPARE E G"])
def test_rounding_keeps_a_parallelogram_and_a_redundant_link(spare):
    crank = 40 * np.exp(0.7j)
    places = {"A": np.e + 0j, "D": 100 + 1j * np.pi, "E": 50 + 30j / 7}
    places |= {end: at + crank for end, at in zip("BCG", places.values(), strict=True)}
    joints = ", ".join(f"{name} {at.real} {at.imag}" for name, at in places.items())
    members = FOUR_BAR.replace("A D", "A D E").replace("B C", "B C G") + spare
    motion = psalm.move(tidied(psalm.parse(sketch(joints, members)), psalm.parse(""), LOOSE), np.arange(0, 360, 7))
    assert motion.closes.all()
    assert np.ptp(motion.angles["COUPLER"].position) < 1e-5


def test_what_was_typed_and_not_varied_is_kept():
    task = "POSITIONS 10.123456789 60 110\nTARGET ANGLE ROCKER 70 80 110\nVARY LENGTH C D\nSYNTHESISE\n"
    deck = result_of(four_bar("40.000 1.2e2 80 100.123456789012", more=QUICK + task)).deck
    crank, coupler, rocker, frame = deck.document.cells("LENGTHS")[0]
    assert (crank, coupler, frame) == ("40.000", "1.2e2", "100.123456789012")
    assert len(rocker) <= 11
    assert "POSITIONS 10.123456789 60 110" in deck.text


def test_a_value_typed_with_a_unit_keeps_it():
    more = "POINTS P COUPLER B 3in 0.5 rad\nPOSITIONS 10 60\nTARGET ANGLE ROCKER 70 80\nVARY LENGTH C D\nSYNTHESISE\n"
    deck = result_of(four_bar("4cm 5 in 80 100", more=QUICK + more)).deck
    assert deck.document.cells("LENGTHS")[0][:3] == ["4cm", "5", "in"]
    assert deck.document.cells("POINTS")[0][3:] == ["3in", "0.5", "rad"]


def test_an_exact_synthesis_stays_exact_and_is_not_labelled_by_its_error():
    result = result_of(example("straight-line") + QUICK)
    wanted = [complex(row["x"], row["y"]) for row in result.deck.rows("TARGET PATH")]
    labels = [each.label for each in result.alternatives if each.label.startswith("alternative")]
    assert psalm.move(result.deck).point("P").position == pytest.approx(wanted, abs=1e-8)
    assert labels
    assert all("transmission" in label and "size" in label and "e-" not in label for label in labels)


@pytest.mark.parametrize("timing", ["RELATIVE", "FRAME"])
def test_travel_moves_with_the_inputs_and_is_carried_over_to_cognates(timing):
    text = psalm.parse(example("semicircle")).document.with_only("TIMING", [[timing]]).text
    result = result_of(text + QUICK + "TRAVEL 30 180\n")
    assert result.deck.inputs[0] != 30
    assert any(each.label.startswith("cognate") for each in result.alternatives)
    for deck in (result.deck, *(each.deck for each in result.alternatives)):
        travel = deck.working_travel
        assert [travel.start, travel.end] == pytest.approx(deck.inputs[[0, -1]], abs=1e-4)


def test_travel_moves_with_a_designed_function_generator():
    text = "POSITIONS 0 30 60 90\nTRAVEL -5 95\nTIMING RELATIVE\nTARGET ANGLE RELATIVE 0 20 45 75\nDESIGN FUNCTION\n"
    deck = result_of(text).deck
    assert deck.inputs[0] != 0
    assert [deck.working_travel.start, deck.working_travel.end] == pytest.approx(deck.inputs[0] + np.array([-5, 95]))


def test_free_inputs_take_the_turn_that_lies_in_the_travel():
    deck, positions = retimed(psalm.parse("TIMING FREE\nTRAVEL 190 350\n"), [-160, -20], 360)
    assert (positions, deck.document.cells("TRAVEL")) == ([200, 340], [["190", "350"]])


def test_travel_follows_a_ram_that_is_redrawn():
    loops = "LOOPS A B C D\nLINKS CRANK ROD PISTON FRAME\nLENGTHS 30 100 > 0\nCLOSURES +\nDRIVE PISTON RAM\n"
    old = psalm.parse(loops + "POSITIONS -120 -80\nTRAVEL -125 -75\n")
    new = with_linkage(old, old.linkage, "sketch")
    assert new.inputs[0] != old.inputs[0]
    assert [new.working_travel.start, new.working_travel.end] == pytest.approx(new.inputs + np.array([-5, 5]))


@pytest.fixture(scope="module")
def reshaped():
    return steps_of(case("advice/stale-masses") + QUICK)


def test_stale_masses_are_named_by_the_reshaping_step_and_by_those_that_use_them(reshaped):
    assert [stale_links(step) for step in reshaped] == [["CRANK", "COUPLER", "ROCKER"]] * 3


def test_stale_masses_are_remembered_by_every_saved_deck_until_they_are_replaced(reshaped):
    others = [each.deck for each in reshaped[0].alternatives if each.deck.has("MASSES")]
    for deck in (reshaped[-1].deck, *others):
        text = deck.document.without("SYNTHESISE").without("BALANCE").text
        assert stale_links(result_of(text)) == ["CRANK", "COUPLER", "ROCKER"]
        assert stale_links(result_of(re.sub(r"0\.30 +420", "0.16 90", text))) == ["CRANK", "ROCKER"]
        assert stale_links(result_of(psalm.parse(text).document.without("STALE-MASSES").text)) == []


@pytest.mark.parametrize(("varied", "stale"), [("C D", ["ROCKER"]), ("B C", []), ("A D", [])])
def test_only_a_reshaped_link_with_given_masses_is_stale(varied, stale):
    masses = "MASSES\n CRANK 0.1 20 B\n ROCKER 0.2 100 C\nBEAM COUPLER ROUND 8 STEEL\nSPEED 100\n"
    task = f"POSITIONS 10 60 110\nTARGET ANGLE ROCKER 70 80 110\nVARY LENGTH {varied}\nSYNTHESISE\nFORCES\n"
    assert [stale_links(step) for step in steps_of(four_bar(more=QUICK + masses + task))] == [stale, stale]
