"""STUDY against the closed forms of a four-bar and a slider-crank."""

import csv
import json
from xml.etree import ElementTree

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.formats.exports import export
from psalm_tui.report import Map
from psalm_tui.report.contours import contours
from psalm_tui.report.listing import item_lines
from tests.support import example, faults_of, four_bar, result_of


def study_of(more, lengths="40 120 80 110"):
    return result_of(four_bar(lengths, more=more))


def cosine_rule(a, b, opposite):
    with np.errstate(invalid="ignore"):
        return np.degrees(np.arccos((a**2 + b**2 - opposite**2) / (2 * a * b)))


def swing(crank, coupler, rocker, frame):
    return cosine_rule(rocker, frame, coupler + crank) - cosine_rule(rocker, frame, coupler - crank)


def transmission(crank, coupler, rocker, frame):
    return np.minimum(cosine_rule(coupler, rocker, frame - crank), 180 - cosine_rule(coupler, rocker, frame + crank))


def defect(crank, coupler, rocker, frame):
    """The mean square of the transmission angle's cosine."""
    mean = (coupler**2 + rocker**2 - crank**2 - frame**2) / (2 * coupler * rocker)
    return mean**2 + (crank * frame / (coupler * rocker)) ** 2 / 2


def maps_of(result):
    return [item for item in result.report.items if isinstance(item, Map)]


def test_values_are_exact_whatever_the_positions_and_keep_their_order():
    result = study_of("POSITIONS 7 127 247\nMEASURES\n SWING ROCKER\n TRANSMISSION\nSTUDY LENGTH A B 50 TO 30 BY -2")
    data = json.loads(json.dumps(result.json()))
    cranks = np.arange(50, 29, -2)
    assert data["values"] == cranks.tolist()
    assert data["studied"] == [
        {"name": "SWING ROCKER", "values": pytest.approx(swing(cranks, 120, 80, 110), abs=1e-7)},
        {"name": "TRANSMISSION", "values": pytest.approx(transmission(cranks, 120, 80, 110), abs=1e-7)},
    ]
    assert result.deck.dimension("LENGTH A B") == 40


def test_designs_that_fail_are_marked_and_the_best_is_among_the_rest():
    result = study_of("REQUIRE TRANSMISSION >= 30\nMAXIMISE SWING ROCKER\nSTUDY LENGTH A B 30 45 60 70.001 80")
    assert result.assembles.tolist() == [True, True, True, False, False]
    assert result.meets.tolist() == [True, True, False, False, False]
    assert result.best == (1,)
    assert list(result.table()["FAILS"][1:4]) == ["", "REQUIRE 1", "to assemble"]
    assert result.json()["studied"][0]["values"][3:] == [None, None]


def test_a_deck_without_measures_gets_those_of_its_output():
    assert [each.name for each in study_of("STUDY X D 100 110").studied] == [
        "TRANSMISSION",
        "SWING ROCKER",
        "TIME-RATIO ROCKER",
    ]
    result = psalm.study(psalm.slider_crank(30, 100), {"LENGTH A B": [10, 20, 35]})
    stroke = next(each for each in result.studied if each.name.startswith("STROKE"))
    assert stroke.values == pytest.approx([20, 40, 70])


def test_a_map_has_its_lines_where_the_defect_is_constant():
    result = result_of(example("study-map"))
    couplers, rockers = np.meshgrid(result.values, result.second_values, indexing="ij")
    slack = np.minimum(couplers + rockers - 131, 69 - np.abs(couplers - rockers))
    assert (result.assembles == (slack > 0)).all()
    assert result.measure("DEFECT")[slack > 0] == pytest.approx(defect(31, couplers, rockers, 100)[slack > 0])
    lines = maps_of(result)[0].contours
    assert len(lines) >= 4
    for line in lines:
        assert np.nanmax(np.abs(defect(31, line.x, line.y, 100) - float(line.name))) < 0.005
    text = "\n".join(item_lines(maps_of(result)[0], 78))
    assert all(words in text for words in ("xxxx", "....", "x does not assemble", f"1={lines[0].name}"))


def test_a_map_is_laid_out_with_its_first_row_across():
    (chart,) = maps_of(study_of("MEASURES TRANSMISSION\nSTUDY\n LENGTH A B 75 30 40\n LENGTH D A 130 110"))
    assert (chart.x.tolist(), chart.y.tolist()) == ([30, 40, 75], [110, 130])
    assert [[chart.legend[each][0] for each in row] for row in chart.classes] == [[" ", " ", "x"]] * 2


def test_a_spike_does_not_take_all_the_lines():
    x = np.linspace(0, 1, 40)
    values = x + x[:, None]
    values[0, 0] = 1e6
    assert sum(0 < float(line.name) < 2 for line in contours(x, x, values)) >= 3


def test_a_map_is_exported_whole_but_not_listed(tmp_path):
    done = psalm.run(psalm.parse(example("study-map")))
    files = list(export([done.steps[0].report], tmp_path, "map"))
    with next(path for path in files if path.name.endswith("designs.csv")).open() as file:
        rows = list(csv.reader(file))
    assert rows[0][:3] == ["LENGTH B C (mm)", "LENGTH C D (mm)", "DEFECT"]
    assert len(rows) == 1 + 61 * 61
    words = set(ElementTree.parse(next(path for path in files if "defect" in path.name)).getroot().itertext())
    assert {"does not assemble", *(line.name for line in maps_of(done.steps[0])[0].contours)} <= words
    assert len(psalm.listing(done).splitlines()) < 200


@pytest.mark.parametrize("tie", ["LENGTH C D = 2 LENGTH A B", "LENGTH B A = 0.5 LENGTH D C"])
def test_a_tied_dimension_follows_from_either_side(tie):
    result = study_of(f"TIE {tie}\nMEASURES SWING ROCKER\nSTUDY LENGTH A B 30 35")
    cranks = np.array([30, 35])
    assert result.measure("SWING ROCKER") == pytest.approx(swing(cranks, 120, 2 * cranks, 110))
    assert result.design(1).dimension("LENGTH C D") == pytest.approx(70)


def test_the_summary_tells_of_side_effects_and_of_change_points():
    summary, extremes = study_of("MEASURES TRANSMISSION\nSTUDY X D 80 110").report.items[:2]
    assert ("Changing as a result", "LENGTH D A") in summary.lines
    assert [text.endswith("change point)") for _, text in extremes.lines] == [True, False]


def test_a_mass_can_be_studied():
    result = study_of("MASSES CRANK 1 0 B\nGRAVITY\nSPEED 0\nSTUDY MASS B 500g 2")
    assert result.measure("PEAK TORQUE") == pytest.approx(np.array([0.5, 2]) * 9.80665 * 0.04)
    assert result.design(1).rows("MASSES")[0]["mass"] == 2


def test_a_range_may_have_units():
    assert study_of("STUDY LENGTH A B 1 in TO 1.5 in BY 0.25 in 4cm").values == pytest.approx([25.4, 31.75, 38.1, 40])


def test_a_travel_that_is_timed_from_the_frame_turns_with_it():
    result = study_of("TIMING FRAME\nTRAVEL 20 100\nMEASURES SWING ROCKER\nSTUDY Y D -30 0 30")
    frames = np.hypot(110, result.values)
    alike = study_of(f"TRAVEL 20 100\nMEASURES SWING ROCKER\nSTUDY LENGTH D A {' '.join(map(str, frames))}")
    assert result.measure("SWING ROCKER") == pytest.approx(alike.measure("SWING ROCKER"))


def test_a_study_that_is_stopped_keeps_what_it_has():
    control = psalm.Control(lambda _: control.stop.set())
    values = np.linspace(90, 110, 60)
    deck = psalm.four_bar(30, 100, 100, 110)
    result = psalm.study(deck, {"LENGTH B C": values, "LENGTH C D": values}, "TRANSMISSION", control=control)
    assert 0 < np.isfinite(result.measure("TRANSMISSION")).sum() == result.tried.sum() < 3600
    assert "stopped" in result.warnings[0]


@pytest.mark.parametrize(
    ("more", "line", "words"),
    [
        ("STUDY LENGTH A B", 5, "missing"),
        ("STUDY LENGTH A B 30 TO 50", 5, "is not a range"),
        ("STUDY LENGTH A B 30 4O", 5, "is not a number"),
        ("STUDY LENGTH A B 30deg", 5, "deg"),
        ("STUDY LENGTH A B -5 5", 5, "cannot be -5"),
        ("STUDY LENGTH A C 30", 5, "not two points of one link"),
        ("STUDY LENGTH A Z 30", 5, "not a point"),
        ("STUDY\n LENGTH A B 30\n LENGTH B A 40", 7, "twice"),
        ("STUDY\n X A 1 2\n Y A 1", 7, "more than one value"),
        ("STUDY\n X A 1\n Y A 1\n LENGTH A B 3", 8, "only two"),
        ("STUDY\n X A 0 TO 999 BY 1\n Y A 0 TO 999 BY 1", 7, "1,000,000 designs"),
        ("TIE LENGTH C D = LENGTH A B\nSTUDY\n LENGTH A B 30\n LENGTH C D 40", 8, "TIE makes"),
    ],
)
def test_a_fault_names_its_line(more, line, words):
    (fault,) = faults_of(four_bar(more=more))
    assert fault.line == line
    assert words in fault.cause
