"""Every limit binds every search. Lengths and places are measured on the moving linkage."""

from itertools import combinations

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.synthesis.constraints import Parts
from tests.support import example, faults_of, four_bar, result_of, steps_of

LINE = "TARGET PATH{}\n 0 0\n 25 0\n 50 0\n 75 0\n 100 0\n"
TASK = "POINTS P COUPLER B 90 35\nPOSITIONS 0 TO 180 BY 45\nTIMING RELATIVE\n" + LINE.format(" P")
QUICK = "EFFORT 0.2\nSYNTHESISE\n"
SLIDER_CRANK = """JOINTS
 A 0 0
 B 20 20
 C 100 10
MEMBERS
 FRAME A
 INPUT-LINK A B
 ROD B C
 PISTON C
SLIDES PISTON FRAME C 0
DRIVE INPUT-LINK
POSITIONS 0 60 120
TARGET PATH C
 120 10
 100 10
 70 10
VARY ALL
"""
SIX_BAR = """JOINTS
 O 0 0
 K 0 20
 L 70 60
 M 80 0
 N 100 50
 R 160 70
 S 170 0
MEMBERS
 FRAME O M S
 DRIVER O K
 ROD K L
 LEVER M L N
 TIE N R
 FLAP S R
DRIVE DRIVER
POSITIONS 0 60 120
VARY ALL
"""


def places(deck, names):
    motion = psalm.move(deck, deck.inputs[:1])
    return [complex(motion.point(name).position[0]) for name in names]


def length(deck, ends):
    start, end = places(deck, ends)
    return abs(end - start)


@pytest.mark.parametrize("method", ["AUTO", "SIMPLEX\nITERATIONS 150"])
def test_lengths_and_pivots_bind_a_synthesis(method):
    limits = "LONGEST\n 125\n 30 CRANK\nSHORTEST 90 ROCKER\nGROUND\n INPUT 10 -60\n OUTPUT 90 130 -90 -50\n"
    result = result_of(four_bar(more=f"{TASK}VARY ALL\n{limits}METHOD {method}\n{QUICK}"))
    for deck in (each.deck for each in result.linkages):
        a, d = places(deck, "AD")
        assert a == pytest.approx(10 - 60j)
        assert abs(d.real - 110) <= 20 + 1e-9
        assert abs(d.imag + 70) <= 20 + 1e-9
        assert max(length(deck, ends) for ends in ("BC", "CD", "AD", "BP", "CP")) <= 125 + 1e-9
        assert length(deck, "AB") <= 30 + 1e-9
        assert length(deck, "CD") >= 90 - 1e-9
    assert "GROUND INPUT" in result.active_limits


def test_an_active_length_is_met_exactly_and_named():
    result = result_of(four_bar(more=f"{TASK}VARY ALL\nROTATABLE\nLONGEST 12 CRANK\n{QUICK}"))
    assert length(result.deck, "AB") == pytest.approx(12, abs=1e-9)
    assert "LONGEST 12 CRANK" in result.active_limits
    assert result_of(result.deck.text).deck.text == result.deck.text


def test_a_pivot_that_other_dimensions_move_is_brought_to_its_place():
    vary = "VARY\n LENGTH A D\n ANGLE A D\n LENGTH B C\n"
    result = result_of(four_bar(more=f"{TASK}{vary}GROUND OUTPUT 95 20\n{QUICK}"))
    assert places(result.deck, "D") == pytest.approx([95 + 20j], abs=2e-4)


def test_a_turn_binds_a_synthesis():
    deck = result_of(four_bar(more=f"{TASK}VARY ALL\nTURN 20\n{QUICK}")).deck
    b, c = (psalm.move(deck, deck.inputs).point(name).position for name in "BC")
    assert np.degrees(np.angle((c - b)[-1] / (c - b)[0])) == pytest.approx(20, abs=0.01)


def test_a_length_that_is_not_varied_is_named_as_the_obstacle():
    done = psalm.run(psalm.parse(four_bar(more=f"{TASK}VARY LENGTH A B\nLONGEST 110 COUPLER\n{QUICK}")))
    assert "LONGEST 110 COUPLER is in the way" in done.failure.cause
    assert "120" in done.failure.cause


def test_links_with_other_names_count_by_their_role():
    limits = "LONGEST\n 55 ROCKER\n 15 CRANK\nSHORTEST 85 COUPLER\nGROUND OUTPUT 175 5\n"
    deck = result_of(f"{SIX_BAR}TARGET ANGLE FLAP RELATIVE 0 10 25\n{limits}{QUICK}").deck
    assert max(length(deck, ends) for ends in (*combinations("MLN", 2), "SR")) <= 55 + 1e-9
    assert length(deck, "OK") <= 15 + 1e-9
    assert min(length(deck, "KL"), length(deck, "NR")) >= 85 - 1e-9
    assert places(deck, "S") == pytest.approx([175 + 5j])


def test_the_input_pivot_of_a_ram_is_its_cylinder_s():
    linkage = psalm.parse(example("excavator")).linkage
    slide = linkage.slides[linkage.driven_slide]
    assert {slide.slider, slide.guide} & set(linkage.holders[Parts(linkage).pivots["INPUT"]])


@pytest.mark.parametrize(
    ("deck", "limit", "words"),
    [
        (SLIDER_CRANK, "LONGEST 50 ROCKER", "has no ROCKER"),
        (SLIDER_CRANK, "SHORTEST 5 ARM", "has no ARM"),
        (SLIDER_CRANK, "GROUND OUTPUT 0 0", "no one fixed pivot"),
        (SLIDER_CRANK, "TURN 10", "no target names a point"),
        (SLIDER_CRANK, "LONGEST 5\nSHORTEST 9", "cannot be at least 9"),
        (SIX_BAR + "TARGET ANGLE TIE RELATIVE 0 5 9\n", "GROUND OUTPUT 0 0", "no one fixed pivot"),
    ],
)
def test_a_limit_without_meaning_is_a_fault_on_its_line(deck, limit, words):
    text = f"{deck}{limit}\nSYNTHESISE\n"
    (fault,) = faults_of(text)
    assert words in fault.cause
    assert fault.line == len(text.splitlines()) - 1
    assert fault.remedy


def test_the_limits_of_a_design_stay_in_force_in_its_deck():
    limits = "LONGEST\n 110\n 40 CRANK\nSHORTEST 20\nGROUND INPUT 50 -70\nTRANSMISSION 30\n"
    designed, refined = steps_of(f"{LINE.format('')}{limits}VARY ALL\nDESIGN PATH FOUR-BAR\n{QUICK}")
    for deck in (designed.deck, refined.deck, result_of(refined.deck.text).deck):
        assert all(map(deck.has, ("LONGEST", "SHORTEST", "GROUND")))
        assert not psalm.check(deck)
        assert places(deck, "A") == pytest.approx([50 - 70j])
        assert all(20 - 1e-6 <= length(deck, ends) <= 110 + 1e-6 for ends in ("AB", "BC", "CD", "AD"))
        assert length(deck, "AB") <= 40 + 1e-6


def test_a_limit_on_a_part_that_the_design_lacks_is_dropped_from_its_deck():
    limits = "LONGEST\n 200\n 90 ROCKER\nTRANSMISSION 30\n"
    designed, _ = steps_of(f"{LINE.format('')}{limits}VARY ALL\nDESIGN PATH SLIDER-CRANK\n{QUICK}")
    assert [row["length"] for row in designed.deck.rows("LONGEST")] == [200]


def test_a_turn_is_dropped_from_a_design_without_a_tracing_point():
    assert not result_of(example("quick-return-ratio") + "TURN 20\n").deck.has("TURN")


def test_a_synthesis_offers_no_mirror_copy():
    result = result_of(four_bar(more=f"{TASK}VARY ALL\nROTATABLE\nTRANSMISSION 40\nSYNTHESISE\n"))
    # The path is symmetrical, so the search finds the best linkage's mirror image too.
    assert result.objective == pytest.approx(9.58621, rel=1e-5)
    assert [each.objective for each in result.linkages if each.objective < 9.6] == [result.objective]
