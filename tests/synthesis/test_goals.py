"""REQUIRE, MINIMISE and MAXIMISE in SYNTHESISE, on problems with known answers."""

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.measures import Curves
from psalm_tui.synthesis.peak_pieces import pieces_of
from tests.support import faults_of, four_bar

CRANK = "VARY LENGTH A B\n"
LINKS = "VARY\n LENGTH A B\n LENGTH B C\n LENGTH C D\n"
SLIDER_CRANK = "LOOPS A B C D\nLINKS CRANK ROD PISTON FRAME\nLENGTHS 50 200 > 0\nANGLES . . . 270\nCLOSURES +\n"


def synthesised(text, control=None, **more):
    return psalm.synthesise(psalm.parse(f"{text}\nEFFORT 0.3\n"), control or psalm.Control(jobs=1), **more)


def test_the_nearest_linkage_changes_only_what_it_must():
    result = synthesised(SLIDER_CRANK + "VARY\n LENGTH A B\n LENGTH B C\nREQUIRE STROKE PISTON = 130")
    assert result.variables == pytest.approx({"LENGTH A B": 65, "LENGTH B C": 200}, abs=1e-3)


def test_the_nearest_linkage_shares_a_change_between_its_links():
    result = synthesised(SLIDER_CRANK + "VARY\n LENGTH A B\n LENGTH B C\nREQUIRE GREATEST X C <= 230")
    assert result.variables == pytest.approx({"LENGTH A B": 40, "LENGTH B C": 190}, abs=1e-2)


def test_a_linkage_that_meets_its_requirements_is_left_as_it_is():
    deck = psalm.parse(four_bar(more=LINKS + "REQUIRE SWING ROCKER >= 30\nSYNTHESISE"))
    assert psalm.run(deck).deck.text == deck.text


def test_an_optimum_keeps_clear_of_locking_and_says_so():
    result = synthesised(SLIDER_CRANK + "VARY LENGTH A B 10 400\nMAXIMISE STROKE PISTON")
    assert result.objective == pytest.approx(400 * np.cos(np.radians(10)), rel=1e-5)
    assert result.active_limits == ["TRANSMISSION 10 (by default)"]


@pytest.mark.parametrize(
    ("limit", "stroke"),
    [
        ("TRANSMISSION 60", 200),
        ("LONGEST 70 CRANK", 140),
        ("KEEP B . . . 80", 160),
        ("TRANSMISSION 60\nMETHOD SIMPLEX", 200),
    ],
)
def test_every_other_limit_still_binds(limit, stroke):
    result = synthesised(f"{SLIDER_CRANK}{CRANK}{limit}\nMAXIMISE STROKE PISTON")
    assert result.objective == pytest.approx(stroke, rel=1e-5)
    assert result.objective <= stroke + 1e-9


def test_a_parallelogram_that_no_variable_touches_may_pass_its_change_points():
    text = four_bar("40 100 40 100", "-", "POINTS P COUPLER B 50 30\nVARY LENGTH B P\n")
    result = synthesised(text + "REQUIRE LENGTH B P >= 60\nMINIMISE HEIGHT")
    assert result.variables["LENGTH B P"] == pytest.approx(60, abs=1e-3)


@pytest.mark.parametrize("method", ["AUTO", "SIMPLEX"])
def test_a_requirement_binds_a_search_for_targets(method):
    """The targets are those of a crank of 50, and their error grows with any change from it."""
    targets = "POSITIONS 0 180\nROTATABLE\nTARGET DISTANCE C 250 150\n"
    result = synthesised(f"{SLIDER_CRANK}{CRANK}{targets}METHOD {method}\nREQUIRE STROKE PISTON <= 90")
    assert result.variables["LENGTH A B"] == pytest.approx(45, abs=1e-3)
    assert result.objective == pytest.approx(50, rel=1e-4)
    assert result.requirements[0].gain == pytest.approx(10, rel=1e-3)


def test_a_goal_heeds_the_targets_through_their_error():
    text = f"{SLIDER_CRANK}{CRANK}POSITIONS 0 180\nTARGET DISTANCE C 250 150\nMINIMISE LENGTH A B\n"
    assert synthesised(text + "REQUIRE ERROR <= 3").objective == pytest.approx(47, rel=1e-5)
    assert any("targets play no part" in each.cause for each in psalm.check(psalm.parse(text + "SYNTHESISE")))


def test_a_goal_beside_freely_timed_targets_that_have_no_positions():
    text = f"{SLIDER_CRANK}VARY LENGTH A B 20 60\nTIMING FREE\nTARGET DISTANCE C 240 200 160\nMINIMISE LENGTH A B\n"
    assert synthesised(text).objective == pytest.approx(20)
    assert synthesised(text + "REQUIRE ERROR <= 0.01").objective == pytest.approx(40, abs=0.02)


def test_under_relative_timing_the_travel_is_a_variable_too():
    """A piston on a long rod travels furthest in a quarter turn about the middle of its stroke."""
    text = SLIDER_CRANK.replace("50 200", "50 5000") + "POSITIONS 0 45 90\nTIMING RELATIVE\nMAXIMISE STROKE PISTON"
    assert synthesised(text).objective == pytest.approx(100 * np.sin(np.pi / 4), rel=1e-3)


def test_a_counterweight_is_found_for_a_crank():
    text = four_bar(more="POINTS W CRANK A 20 100\nMASSES\n CRANK 2 0 B\n CRANK 1 0 W\nSPEED 600\n")
    result = synthesised(text + "VARY\n MASS W\n ANGLE A W\nMINIMISE PEAK SHAKING")
    assert (result.variables["MASS W"], result.variables["ANGLE A W"] % 360) == pytest.approx((4, 180), abs=1e-3)


def test_a_conflict_is_named_and_the_nearest_design_is_labelled():
    rows = "REQUIRE\n STROKE PISTON >= 300\n SIZE <= 900\n TRANSMISSION >= 60\n"
    done = psalm.run(psalm.parse(f"{SLIDER_CRANK}{CRANK}{rows}EFFORT 0.3\nSYNTHESISE"))
    assert "STROKE PISTON >= 300 and TRANSMISSION >= 60 conflict" in done.failure.cause
    assert "SIZE" not in done.failure.cause
    assert "FAILS" in done.failure_report.items[0].title
    assert done.deck is done.given


def test_a_requirement_that_a_limit_puts_out_of_reach():
    with pytest.raises(psalm.StepError, match=r"out of reach.*LENGTH A B at its greatest.*STROKE PISTON 120 mm"):
        synthesised(SLIDER_CRANK + "VARY LENGTH A B 10 60\nREQUIRE STROKE PISTON = 130")


def test_a_conflict_is_named_beside_targets_too():
    text = f"{SLIDER_CRANK}{CRANK}POSITIONS 0 180\nTARGET DISTANCE C 250 150\nLONGEST 60 CRANK\n"
    with pytest.raises(psalm.StepError, match=r"STROKE PISTON >= 130 is out of reach.*LONGEST 60 CRANK"):
        synthesised(text + "REQUIRE STROKE PISTON >= 130")


def test_a_script_gives_its_own_objective():
    def off_the_mark(motion):
        return (motion.point("C").position.real.min() - 130) ** 2

    free = synthesised(SLIDER_CRANK + CRANK, objective=off_the_mark)
    bound = synthesised(SLIDER_CRANK + CRANK + "REQUIRE STROKE PISTON <= 120", objective=off_the_mark)
    assert free.deck.dimension("LENGTH A B") == pytest.approx(70, abs=1e-2)
    assert bound.objective == pytest.approx(off_the_mark(psalm.move(bound.deck)), rel=1e-4)
    assert bound.deck.dimension("LENGTH A B") == pytest.approx(60, abs=1e-3)


def test_a_scripts_mistakes_are_named():
    with pytest.raises(TypeError, match="one real number"):
        synthesised(SLIDER_CRANK + CRANK, objective=lambda motion: motion.inputs)
    with pytest.raises(ValueError, match="has an objective already"):
        synthesised(SLIDER_CRANK + CRANK + "MINIMISE SIZE", objective=lambda motion: 0.0)


def test_progress_is_reported_and_an_interrupted_search_keeps_its_best():
    seen = []

    def on_progress(progress):
        seen.append(progress)
        if progress.leader:
            control.stop.set()

    control = psalm.Control(on_progress, jobs=1)
    result = synthesised(four_bar(more=LINKS + "MAXIMISE TRANSMISSION\nREQUIRE SWING ROCKER >= 40"), control)
    assert result.stopped == "interrupted"
    assert result.objective > result.initial_objective
    assert result.requirements[0].holds
    assert [each.fraction for each in seen] == sorted(each.fraction for each in seen)
    assert seen[-1].leader.motion().closes.all()


def test_free_timing_needs_targets():
    (fault,) = faults_of(four_bar(more=CRANK + "TIMING FREE\nMINIMISE SIZE\nSYNTHESISE"))
    assert "free timing is for targets" in fault.cause


def test_the_pieces_of_a_range_find_the_peaks_between_samples():
    shifts = np.random.default_rng(1).uniform(0, 7, (20, 1))
    wave = np.sin(np.linspace(0, 2 * np.pi, 73) + shifts)
    assert pieces_of(Curves(1, [wave, -wave]), 72, 73).max(axis=1) == pytest.approx(2, abs=1e-5)
