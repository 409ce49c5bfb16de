"""SENSITIVITY of measures, against closed forms."""

import numpy as np
import pytest

import psalm_tui as psalm
from tests.steps.test_study import swing, transmission
from tests.support import example, four_bar, result_of

NAMES = ["LENGTH A B", "LENGTH B C", "LENGTH C D", "LENGTH D A"]


def test_derivatives_and_spread_follow_the_closed_form():
    lengths = np.array([40.0, 120, 80, 110])
    more = "MEASURES SWING ROCKER\nTOLERANCES\n LENGTH A B 0.1\n LENGTH C D 0.2\nSENSITIVITY"
    (found,) = result_of(four_bar("40 120 80 110", more=more)).json()["measure_sensitivities"]
    slopes = np.array([swing(*lengths + step) - swing(*lengths - step) for step in 1e-4 * np.eye(4)]) / 2e-4
    assert found["value"] == pytest.approx(swing(*lengths))
    assert [found["derivatives"][name] for name in NAMES] == pytest.approx(slopes, abs=1e-5)
    effects = slopes[[0, 2]] * [0.1, 0.2]
    spread = found["spread"]
    assert spread["worst_case"] == pytest.approx(np.abs(effects).sum(), rel=1e-5)
    assert spread["root_sum_square"] == pytest.approx(np.hypot(*effects), rel=1e-5)
    assert spread["high"] - spread["low"] == pytest.approx(2 * np.hypot(*effects), rel=0.12)


def test_the_share_that_meets_require_is_that_of_the_normal_curve():
    more = "REQUIRE\n LENGTH A B <= 40.1\n LENGTH B C >= 120\nTOLERANCES\n LENGTH A B 0.3\n LENGTH B C 0.3\nSENSITIVITY"
    result = result_of(four_bar(more=more))
    assert [each.share for each in result.requirement_shares] == pytest.approx([0.842, 0.5], abs=0.02)
    assert result.meeting_share == pytest.approx(0.421, abs=0.02)
    assert any("do not meet REQUIRE" in warning for warning in result.warnings)


def test_an_assembly_that_jams_meets_nothing():
    more = "POSITIONS 0 TO 360 BY 30\nREQUIRE SIZE <= 500\nTOLERANCES LENGTH A B 0.3\nSENSITIVITY"
    result = result_of(four_bar("69.9 120 80 110", more=more))
    assert result.meeting_share == pytest.approx(0.842, abs=0.02)
    assert result.meeting_share == pytest.approx(1 - result.failed_share, abs=0.001)


def test_at_a_corner_the_steeper_slope_is_given():
    lengths = np.array([20.0, 70, 60, 90])  # both extremes of the transmission angle are equally bad
    result = result_of(four_bar("20 70 60 90", more="MEASURES TRANSMISSION\nSENSITIVITY"))
    (found,) = result.measure_sensitivities
    sides = [(transmission(*lengths + side * np.eye(4)[3]) - transmission(*lengths)) / side for side in (-1e-6, 1e-6)]
    assert sides[0] > 0 > sides[1]
    assert found.derivatives["LENGTH D A"] == pytest.approx(max(sides, key=abs), rel=1e-3)
    assert "LENGTH D A" in found.corners
    assert found.spread is None


def test_a_load_may_have_a_tolerance():
    more = "MASSES CRANK 2 0 B\nGRAVITY\nSPEED 0\nMEASURES PEAK TORQUE\nTOLERANCES MASS B 100g\nSENSITIVITY"
    done = psalm.run(psalm.parse(four_bar("40 120 80 110", more=more)))
    assert done.steps[0].measure_sensitivities[0].spread.worst_case == pytest.approx(0.1 * 9.80665 * 0.04, rel=1e-5)
    assert "MASS B (per kg)" in psalm.listing(done)


def test_a_deck_without_measures_gains_no_keys():
    assert not {"measure_sensitivities", "meeting_share"} & result_of(example("tolerances")).json().keys()
