import numpy as np
import pytest
from scipy.optimize import least_squares

import psalm_tui as psalm
from psalm_tui.control import Control
from psalm_tui.design.four_bars.function import design_function
from psalm_tui.design.four_bars.function_task import FunctionTask
from tests.design.four_link_vectors import four_bar_outputs
from tests.support import example, faults_of, result_of, steps_of

INPUTS = np.linspace(40, 130, 10)
SQUARES = 60 * np.linspace(0, 1, 10) ** 2


def deck_for(outputs, inputs=INPUTS, head="", more="", step=""):
    angles, positions = (" ".join(f"{value:.15g}" for value in values) for values in (outputs, inputs))
    return f"POSITIONS {positions}\nTARGET ANGLE {head} {angles.replace('nan', '.')}\n{more}\nDESIGN FUNCTION {step}\n"


def free_design(**options):
    return design_function(FunctionTask(INPUTS, SQUARES, np.ones(10), free_input=True, free_output=True, **options))


@pytest.mark.parametrize(
    ("lengths", "step", "solution"),
    [((1, 0.3, 0.9, 0.7), "", 2), ((1, 3, 3.5, 2.8), "", 1), ((70, 25, 110, 65), "SPHERICAL", 1)],
)
def test_a_four_bars_own_function_gives_it_back(lengths, step, solution):
    result = result_of(deck_for(four_bar_outputs(lengths, INPUTS, bool(step), solution), step=step))
    assert result["lengths"] == pytest.approx(lengths, rel=1e-6)
    assert (result["solution"], result["frame_angle"]) == (solution, 0)
    assert result["greatest_error"] < 1e-8


@pytest.mark.parametrize(
    ("input_shift", "output_shift", "head", "more"),
    [(0, 50, "RELATIVE", "TIMING FRAME"), (-70, 0, "", "TIMING RELATIVE"), (35, 35, "", ""), (20, 99, "RELATIVE", "")],
)
def test_offsets_and_a_turned_frame_are_found(input_shift, output_shift, head, more):
    lengths = (1, 0.3, 0.9, 0.7)
    outputs = four_bar_outputs(lengths, INPUTS) + output_shift
    designed, analysed = steps_of(deck_for(outputs, INPUTS + input_shift, head, more) + "ANALYSE")
    assert designed["lengths"] == pytest.approx(lengths, rel=1e-5)
    assert analysed["input"] == pytest.approx(INPUTS + input_shift + designed["input_offset"])
    misses = analysed["links"]["OUTPUT"]["angle"] - outputs - designed["output_offset"]
    assert (misses + 180) % 360 == pytest.approx(180, abs=1e-6)
    assert head or designed["output_offset"] == 0
    assert "RELATIVE" in more or designed["input_offset"] == 0


def test_three_positions_are_met_exactly_with_the_frame_along_x():
    result = result_of(deck_for([50, 70, 100], [30, 60, 90], more="TRANSMISSION 5"))
    assert four_bar_outputs(result["lengths"], [30, 60, 90], solution=result["solution"]) % 360 == pytest.approx(
        [50, 70, 100]
    )
    assert result["linkage"]["members"]["OUTPUT"] == ("D", "C")
    assert not result["linkage"]["axes"]


@pytest.mark.parametrize("spherical", [False, True])
def test_the_polish_reaches_a_minimum_of_the_true_error_below_the_equations_fit(spherical):
    design = free_design(spherical=spherical)

    def errors(values):
        outputs = four_bar_outputs(values[:4], INPUTS + values[4], spherical, design.shape.solution)
        return (outputs - SQUARES - values[5] + 180) % 360 - 180

    values = np.array([*design.shape.lengths, design.input_offset, design.output_offset])
    assert np.sum(errors(values) ** 2) == pytest.approx(design.objective)
    assert 2 * least_squares(errors, values).cost == pytest.approx(design.objective, rel=1e-4)
    assert np.sqrt(design.objective / 10) < design.equation_error


def test_a_weight_on_the_defect_trades_error_for_transmission():
    plain, weighted = free_design(), free_design(defect_weight=100)
    assert weighted.defect < plain.defect
    assert plain.objective < weighted.objective - 100 * weighted.defect
    assert weighted.objective < plain.objective + 100 * plain.defect


def test_limits_hold_over_the_whole_turn():
    more = "TIMING RELATIVE\nROTATABLE\nTRANSMISSION 35\nPROPORTION 3\nSCALE OUTPUT 50"
    designed, analysed = steps_of(deck_for(SQUARES, head="RELATIVE", more=more) + "ANALYSE")
    assert analysed["summary"]["rotates"]
    assert 35 <= analysed["summary"]["transmission"][0]["angle"] < 35.01
    assert analysed["summary"]["defect"] == pytest.approx(designed["defect"])
    assert max(designed["lengths"]) <= 3 * min(designed["lengths"])
    assert designed["lengths"][3] == pytest.approx(50)


def test_free_and_weightless_targets_do_not_count():
    outputs = four_bar_outputs((1, 0.3, 0.9, 0.7), INPUTS)
    outputs[0], outputs[4] = np.nan, outputs[4] + 30
    result = result_of(deck_for(outputs, more="WEIGHTS 4*1 0 5*2"))
    assert result["objective"] < 1e-15
    assert result["error"][4] == pytest.approx(-30)


def test_many_targets_all_count():
    inputs = np.linspace(0, 360, 500)
    outputs = four_bar_outputs((1, 3, 3.5, 2.8), inputs) + np.resize([0.1, -0.1], 500)
    design = design_function(FunctionTask(inputs, outputs, np.ones(500)))
    assert design.shape.lengths == pytest.approx((1, 3, 3.5, 2.8), rel=1e-3)
    assert design.objective == pytest.approx(500 * 0.1**2, rel=1e-3)


def test_fourlink_confirms_a_spherical_design():
    designed, analysed = steps_of(example("function-spherical"))
    output = analysed["solutions"][designed["solution"] - 1]["output"]
    misses = (output - designed["output_offset"] - 60 * np.linspace(0, 1, 11) ** 2 + 180) % 360 - 180
    assert np.abs(misses).max() == pytest.approx(designed["greatest_error"])
    assert designed["greatest_error"] < 0.02


def test_a_stopped_search_still_gives_a_sound_linkage():
    control = Control()
    control.stop.set()
    design = design_function(FunctionTask(INPUTS, SQUARES, np.ones(10), free_output=True), control=control)
    assert np.isfinite(four_bar_outputs(design.shape.lengths, INPUTS)).all()


def test_a_task_that_cannot_be_met_says_why():
    zigzag = result_of(deck_for([0, 30] * 5, more="TIMING FRAME\nTRANSMISSION 30"))
    assert "reverses 8 times" in zigzag.report.warnings[0]
    failure = psalm.run(psalm.parse(deck_for(SQUARES, more="ROTATABLE\nTRANSMISSION 89"))).failure
    assert "transmission angle of 89 deg through 360" in failure.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("POSITIONS 0 10", "needs the output angles"),
        ("TARGET ANGLE 1 2", "needs the input angles"),
        ("POSITIONS 0 10 20\nTARGET ANGLE 1 2", "has 2 angles and POSITIONS has 3"),
        ("POSITIONS 0 10 20\nTARGET ANGLE 1 2 3\nWEIGHTS 1 2", "WEIGHTS has 2"),
        ("POSITIONS 0 10 20\nTARGET ANGLE 1 . .", "two or more"),
        ("POSITIONS 0 10 20\nTARGET ANGLE . . .", "two or more"),
        ("POSITIONS 0 10 20\nTARGET ANGLE 5 5 5", "holds its output still"),
        ("POSITIONS 0 10 20\nTARGET ANGLE 1 2 3\nTIMING FREE", "cannot be FREE"),
    ],
)
def test_check_finds_what_it_can(text, words):
    (fault,) = faults_of(f"{text}\nDESIGN FUNCTION")
    assert words in fault.message
