"""Figures cover the inputs that the machine really uses, and say which they are."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import psalm_tui as psalm
from psalm_tui.report import Plot
from tests.support import ROOT, four_bar, result_of


def case(name):
    return (ROOT / f"tests/data/cases/travel/{name}.psalm").read_text()


def summary_lines(result):
    return dict(result.report.items[0].lines)


def transmission(lengths, crank_angle):
    """A four-bar's transmission angle, by the cosine rule."""
    crank, coupler, rocker, frame = lengths
    diagonal = crank**2 + frame**2 - 2 * crank * frame * np.cos(np.radians(crank_angle))
    return np.degrees(np.arccos(np.abs(coupler**2 + rocker**2 - diagonal) / (2 * coupler * rocker)))


@pytest.mark.parametrize(
    ("blocks", "travel"),
    [
        ("", [0, 360]),
        ("POSITIONS 0 TO 330 BY 30", [0, 360]),
        ("POSITIONS 90 TO -240 BY -30", [-240, 120]),
        ("POSITIONS 30 TO 330 BY 30", [30, 330]),
        ("POSITIONS 80 20 50", [20, 80]),
        ("POSITIONS 45", [45, 45]),
        ("POSITIONS 20 50\nROTATABLE", [20, 380]),
        ("POSITIONS 0 TO 360 BY 30\nTRAVEL 100 130\nROTATABLE", [100, 130]),
    ],
)
def test_what_sets_the_working_travel(blocks, travel):
    assert result_of(four_bar(more=blocks)).json()["summary"]["working"]["travel"] == travel


def test_travel_is_counted_from_the_frame_line_when_positions_are():
    text = four_bar(more="ANGLES . . . 210\nTIMING FRAME\nPOSITIONS 10 40\nTRAVEL 10 40")
    result = result_of(text)
    assert result["summary"]["working"]["travel"] == pytest.approx(result["input"])
    assert result["input"][0] != pytest.approx(10)


def test_the_lids_peak_torque_is_where_the_lid_goes():
    def moment(degrees):
        end, foot = 180 * np.exp(1j * np.radians(degrees)), 50 - 220j
        push = 0.0001 * (4e6 - abs(end - foot)) * (end - foot) / abs(end - foot)
        return (20 * 9.80665 * 350 * np.cos(np.radians(degrees)) - (np.conj(end) * push).imag) / 1000

    peak = minimize_scalar(lambda at: -moment(at), bounds=(0, 80), options={"xatol": 1e-8})
    result = result_of(case("lid-torque"))
    working = result["summary"]["working"]
    assert (working["torque"]["peak"], working["torque"]["at"]) == (
        pytest.approx(-peak.fun, rel=1e-8),
        pytest.approx(peak.x, abs=0.01),
    )
    assert working["torque"]["peak"] == pytest.approx(12.152, abs=5e-4)
    assert summary_lines(result)["Taken over"] == "the working travel, 0 to 80 deg"
    assert summary_lines(result)["Drive torque"].startswith("peak 12.152 N m at 26.9")
    assert abs(result["summary"]["torque"]["peak"]) == pytest.approx(58.3, abs=0.01)  # the full turn's, as documented


def test_forces_leave_out_positions_beyond_travel():
    result = result_of(case("lid-torque").replace("POSITIONS 0 TO 80 BY 10", "POSITIONS -90 TO 270 BY 30\nTRAVEL 0 80"))
    assert result["summary"]["working"]["torque"]["peak"] == pytest.approx(12.152, abs=5e-4)
    assert len(result["torque"]) == 13


def test_a_flywheel_is_given_only_for_a_crank_that_is_turned_fully():
    blocks = "SPEED 600\nMASSES ROCKER 1 900 C\nFORCES\n"
    whole, part = (result_of(four_bar(more=blocks + more)) for more in ("", "TRAVEL 0 90"))
    assert "Flywheel" in summary_lines(whole)
    assert "Flywheel" not in summary_lines(part)
    assert part["summary"]["working"]["flywheel"] is None


def test_the_stroke_that_opens_a_lid():
    result = result_of(case("lid-stroke"))
    working, whole = (each["strokes"][-1] for each in (result["summary"]["working"], result["summary"]))
    assert working["greatest"] - working["least"] == pytest.approx(750 - np.hypot(300, 450))
    assert whole["greatest"] - whole["least"] == pytest.approx(600)
    assert summary_lines(result)["Stroke of ROD"].startswith("209.17 mm")


def test_an_extreme_between_the_positions_is_found():
    (stroke,) = result_of(four_bar(more="POSITIONS 0 90"))["summary"]["working"]["strokes"]
    assert stroke["least_at"] == pytest.approx(
        np.degrees(np.arccos((160**2 + 100**2 - 80**2) / (2 * 160 * 100))), abs=1e-4
    )


def test_the_possible_travel_stands_apart_from_the_working_one():
    result = result_of(case("two-travels"))
    working, lines = result["summary"]["working"], summary_lines(result)
    (stroke,), (worst,) = working["strokes"], working["transmission"]
    assert stroke["greatest"] - stroke["least"] == pytest.approx(np.ptp(result["links"]["ROCKER"]["angle"]))
    assert worst["angle"] == pytest.approx(transmission((80, 30, 90, 100), -50))
    assert lines["Working travel"].startswith("-60 to -50 deg")
    assert lines["Possible travel"].startswith("limited: -82.82 to -36.87 deg")


def test_plots_cover_the_working_travel():
    plots = [each for each in result_of(four_bar(more="POSITIONS 50\nTRAVEL 20 70")).report.items if type(each) is Plot]
    assert {(series.x.min(), series.x.max()) for plot in plots for series in plot.series} == {(20, 70)}


def test_a_crank_that_turns_fully_is_judged_over_the_whole_turn():
    result, whole_turn = result_of(four_bar(more="POSITIONS 90 120")), transmission((40, 120, 80, 100), 0)
    assert f"{whole_turn:.2f} deg over the whole turn" in summary_lines(result)["Possible travel"]
    assert [f"{whole_turn:.2f} deg" in each and "outside the working" in each for each in result.report.warnings] == [
        True
    ]


def test_warnings_cover_the_working_travel():
    rocker = "80 30 90 100"
    assert "does not close" in result_of(four_bar(rocker, more="POSITIONS 50 60\nTRAVEL 50 90")).report.warnings[0]
    (outside,) = result_of(four_bar(rocker, more="POSITIONS 50 60 120\nTRAVEL 50 60")).report.warnings
    assert outside.startswith("Outside TRAVEL")
    assert not result_of(four_bar("40 100 40 100", "-", "POSITIONS 60 120\nSENSITIVITY")).report.warnings


@pytest.mark.parametrize("direction", [45, 225])
def test_a_ram_does_not_shorten_through_zero(direction):
    text = case("ram-range").replace("E 45", f"E {direction}").replace("0 TO 150 BY 50", "0")
    length = np.hypot(300, 300)
    (reach,) = result_of(text)["summary"]["ranges"]
    assert reach == pytest.approx((-length, 600 - length) if direction == 45 else (length - 600, length), abs=1e-4)


def test_a_position_beyond_a_rams_closing_is_open():
    deck = psalm.parse(case("ram-range").replace("0 TO 150 BY 50", "-500 -400 0"))
    assert psalm.move(deck).closes.tolist() == [False, True, True]
    assert "the ram's length would pass through zero" in psalm.run(deck).steps[0].report.warnings[0]


@pytest.mark.parametrize("inputs", ["POSITIONS 30 TO 330 BY 30", "POSITIONS 100.3 120\nTRAVEL 100.3 120"])
def test_an_assembly_fails_if_it_cannot_make_the_turn_that_is_asked_for(inputs):
    result = result_of(case("jamming-crank").replace("POSITIONS 30 TO 330 BY 30", inputs))
    # Grashof's condition, on parts made as the trial makes them.
    deviates = np.random.default_rng(1).normal(size=(200_000, 4))
    crank, coupler, rocker, frame = ([40, 100, 60.15, 80] + deviates[(np.abs(deviates) < 3).all(axis=1)] * 0.2 / 3).T
    assert result["failed_share"] == pytest.approx(np.mean(crank + coupler > rocker + frame), abs=0.012)
    assert any("cannot turn fully" in warning for warning in result.report.warnings)


def test_tolerance_figures_cover_the_working_travel():
    def peaks(inputs):
        result = result_of(four_bar(more=f"{inputs}\nSENSITIVITY ROCKER 0.1"))
        return [each["peak"] for each in result["dimensions"]] + [each["worst_case"] for each in result["tolerances"]]

    stated = peaks("POSITIONS 0 TO 360 BY 45\nTRAVEL 100 200")
    assert stated == pytest.approx(peaks("POSITIONS 100 TO 200 BY 0.05"), rel=1e-6, abs=1e-8, nan_ok=True)
    assert stated[0] < 0.9 * peaks("")[0]


@pytest.mark.parametrize(
    ("travel", "inputs"),
    [("0 80", range(0, 81, 5)), ("12.5 -3", [12.5, *np.arange(12, -3, -0.5), -3]), ("7 7", [7])],
)
def test_without_positions_the_tables_step_through_travel(travel, inputs):
    assert result_of(four_bar(more=f"TRAVEL {travel}"))["input"].tolist() == list(inputs)


OLDER_DECKS = [
    "JOINTS\nA 0 0\nB 40 0\nTRAVEL 136 71\nD 100 0\n"
    "MEMBERS\nFRAME A D\nCRANK A B\nROD B TRAVEL\nARM D TRAVEL\nDRIVE CRANK",
    "JOINTS\nA 0 0\nB 40 0\nC 136 71\nD 100 0\nMEMBERS\nFRAME A D\nCRANK A B\nTRAVEL B C\nARM D C\nDRIVE CRANK",
    "LOOPS\nTRAVEL B C D\nLINKS\nCRANK ROD ARM FRAME\nLENGTHS 40 120 80 100\nCLOSURES -",
    "LOOPS\nTRAVELS B C D\nLINKS\nTRAVEL ROD ARM FRAME\nLENGTHS 40 120 80 100\nCLOSURES -",
    four_bar(more="POINTS\nTRAVEL COUPLER B 90 35\nSENSITIVITY\nTRAVEL"),
    four_bar(more="TITLE\nTravel stop of the press"),
]


@pytest.mark.parametrize("text", OLDER_DECKS)
def test_a_deck_may_use_travel_as_a_name(text):
    deck = psalm.parse(text)
    assert (psalm.check(deck), deck.has("TRAVEL")) == ([], False)


def test_travel_is_a_keyword_beside_a_joint_of_that_name():
    deck = psalm.parse(OLDER_DECKS[0].replace("MEMBERS", "TRAVEL 10 20\nMEMBERS"))
    assert result_of(deck.text)["summary"]["working"]["travel"] == (10, 20)
