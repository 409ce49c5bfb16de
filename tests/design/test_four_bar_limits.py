"""Every limit binds the steps whose task is all angles, or is refused or warned of by name."""

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.design.four_bars.shape import Shape
from psalm_tui.design.four_bars.site import Site
from psalm_tui.kinematics import Mechanism
from psalm_tui.synthesis.constraints import Box, Keep, Limits
from tests.support import result_of

SQUARES = "POSITIONS 0 TO 90 BY 15\nTARGET ANGLE RELATIVE 0 1.6667 6.6667 15 26.6667 41.6667 60\n"
FUNCTION = SQUARES + "TIMING RELATIVE\nDESIGN FUNCTION"
TIED_FUNCTION = "POSITIONS 40 TO 120 BY 20\nTARGET ANGLE 70 80 93 107 121\nDESIGN FUNCTION"
QUICK_RETURN = "DESIGN QUICK-RETURN 40 10"
DRAG_LINK = "DESIGN DRAG-LINK 0.25"
ZERO_MEAN = "DESIGN ZERO-MEAN 100 30 . 70"
STEPS = [FUNCTION, TIED_FUNCTION, QUICK_RETURN, DRAG_LINK, ZERO_MEAN]
ROUNDING = 1e-4


def paths(result, points):
    """Of the resulting deck's linkage, from its first position to its last."""
    inputs = np.linspace(result.input.min(), result.input.max(), 721)
    return result.deck.mechanism.paths(list(points), inputs).reshape(len(points), -1)


def lengths(result):
    a, b, c, d = paths(result, "ABCD")[:, 0]
    return np.abs([d - a, b - a, c - b, c - d])


@pytest.mark.parametrize("step", STEPS)
def test_the_linkage_is_sized_within_longest_and_shortest(step):
    found = lengths(result_of(f"LONGEST 110\nSHORTEST 28\n{step}"))
    assert 28 - ROUNDING <= found.min() <= found.max() <= 110 + ROUNDING


@pytest.mark.parametrize("step", STEPS)
def test_the_pivots_are_where_ground_puts_them(step):
    result = result_of(f"GROUND\n INPUT 10 20\n OUTPUT 70 100\n{step}")
    assert paths(result, "AD")[:, 0] == pytest.approx([10 + 20j, 70 + 100j], abs=ROUNDING)


@pytest.mark.parametrize("step", STEPS)
def test_the_moving_pins_stay_in_their_boxes(step):
    result = result_of(f"SHORTEST 25\nKEEP\n B 200 600 -500 -100\n C 200 600 -500 -100\n{step}")
    assert Box(200, 600, -500, -100).outside(paths(result, "BC")).max() < ROUNDING
    assert lengths(result).min() >= 25 - ROUNDING


@pytest.mark.parametrize("step", [FUNCTION, TIED_FUNCTION, QUICK_RETURN])
def test_a_search_changes_the_shape_to_meet_a_crank_and_a_frame_that_are_both_given(step):
    result = result_of(f"SCALE CRANK 30\nGROUND\n INPUT 0 0\n OUTPUT 100 0\n{step}")
    assert lengths(result)[:2] == pytest.approx([100, 30], abs=ROUNDING)


def test_an_active_length_gives_the_optimum_that_the_same_proportion_gives():
    free, by_lengths, by_ratio = (
        result_of(f"{limits}\n{QUICK_RETURN}") for limits in ("", "LONGEST 100\nSHORTEST 28", f"PROPORTION {100 / 28}")
    )
    assert by_lengths.defect == pytest.approx(by_ratio.defect, rel=1e-6)
    assert max(free.lengths) / min(free.lengths) > 1.01 * 100 / 28


def test_the_frame_turns_to_reach_a_line_at_its_given_length():
    result = result_of(f"GROUND\n INPUT 0 0\n OUTPUT 0 200 37 37\n{ZERO_MEAN}")
    assert paths(result, "D")[0, 0] == pytest.approx(np.sqrt(100**2 - 37**2) + 37j, abs=ROUNDING)


def test_a_shape_made_as_large_as_a_box_allows_touches_it():
    random = np.random.default_rng(2)
    site = Site(Limits((Keep("C", Box(0, 50, 0, 80)),)))
    for lengths, solution in [((1, 0.3, 0.9, 0.7), 1), ((1, 0.3, 0.9, 0.7), 2), ((1, 3, 3.5, 2.8), 2)] * 3:
        start, sweep = random.uniform(20, 340, 2)
        shape = site.placed(Shape(lengths, solution=solution, frame_angle=25), start, sweep, may_turn=False)
        path = Mechanism(shape.linkage(0, "ROCKER")).paths(["C"], 25 + start + np.linspace(0, sweep, 3001))
        assert max(np.ptp(path.real) / 50, np.ptp(path.imag) / 80) == pytest.approx(1, abs=1e-5)
        assert Box(0, 50, 0, 80).outside(path).max() < 1e-9


@pytest.mark.parametrize(
    ("limits", "step", "name"),
    [
        *(("LONGEST 50\nGROUND\n INPUT 0 0\n OUTPUT 100 0", step, "LONGEST 50") for step in STEPS),
        ("LONGEST 90", ZERO_MEAN, "LONGEST 90"),
        ("SCALE FRAME 10\nSHORTEST 20", DRAG_LINK, "SHORTEST 20"),
        ("TRANSMISSION 60", DRAG_LINK, "TRANSMISSION 60"),
        ("PROPORTION 1.5", DRAG_LINK, "PROPORTION 1.5"),
        ("PROPORTION 3", ZERO_MEAN, "PROPORTION 3"),
        ("TRANSMISSION 80", "DESIGN ZERO-MEAN 60 20 50 . SPHERICAL", "TRANSMISSION 80"),
        ("PROPORTION 2", "DESIGN ZERO-MEAN 60 20 50 . SPHERICAL", "PROPORTION 2"),
    ],
)
def test_a_limit_that_cannot_be_kept_is_named(limits, step, name):
    assert name in psalm.run(psalm.parse(f"{limits}\n{step}")).failure.message


@pytest.mark.parametrize(
    ("limit", "step"),
    [
        ("LONGEST 100", f"{QUICK_RETURN} SPHERICAL"),
        ("SCALE FRAME 5", f"{TIED_FUNCTION} SPHERICAL"),
        ("SWEEP 400", QUICK_RETURN),
        ("TURN 20", DRAG_LINK),
        ("SHORTEST 500 ARM", ZERO_MEAN),
        ("SCALE FRAME 5", ZERO_MEAN),
    ],
)
def test_a_limit_with_no_meaning_is_warned_of_by_name(limit, step):
    (warning,) = psalm.check(psalm.parse(f"{limit}\n{step}"))
    assert warning.is_warning
    assert f"takes no account of {limit}" in warning.message
    assert any(f"takes no account of {limit}" in each for each in result_of(f"{limit}\n{step}").warnings)
