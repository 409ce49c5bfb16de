import numpy as np
import pytest
from scipy.optimize import minimize

import psalm_tui as psalm
from psalm_tui.design.four_bars.quick_return import QuickReturn, design_quick_return
from tests.design.four_link_vectors import swing_and_rise
from tests.support import example, faults_of, result_of, steps_of


@pytest.mark.parametrize(
    ("name", "lengths", "defect"),
    [("quick-return", (1.3425, 0.3227, 0.7287, 1), 0.24303), ("quick-return-64", (1.0408, 0.4937, 0.9362, 1), 0.23675)],
)
def test_the_papers_planar_cases(name, lengths, defect):
    result = result_of(example(name))
    assert result["lengths"] == pytest.approx(lengths, abs=5e-5)
    assert result["defect"] == pytest.approx(defect, abs=5e-6)


def test_the_papers_spherical_cases_and_fourlink_after_them():
    first, second, third, analysed = steps_of(example("quick-return-spherical"))
    assert first["lengths"] == pytest.approx((104.11, 33.73, 83.41, 88.74), abs=0.005)
    assert (first["defect"], first["c1"], first["c2"]) == pytest.approx((0.08399, -0.13749, 0.36078), abs=5e-6)
    assert second["lengths"] == pytest.approx((97.62, 34.32, 56.08, 89.81), abs=0.005)
    assert second["defect"] == pytest.approx(0.05408, abs=5e-6)
    assert third["objective"] == pytest.approx(0.24125, abs=5e-6)
    assert swing_and_rise(third["lengths"], spherical=True) == pytest.approx((90, 150), abs=0.02)
    assert swing_and_rise((80.2, 152.4, 46.9, 88.7), spherical=True)[0] == pytest.approx(58.2, abs=0.1)
    assert tuple(analysed["dimensions"].values()) == pytest.approx(third["lengths"])


def test_any_task_that_can_be_met_is_met():
    random = np.random.default_rng(3)
    for weight in [None] * 20 + [1.0, 0.3] * 2:
        swing = random.uniform(3, 150)
        advance = swing / 2 + random.uniform(-80, 80)
        lengths = design_quick_return(QuickReturn(swing, advance, weight)).shape.lengths
        rise = 180 - advance if weight else 180 + advance
        assert swing_and_rise(lengths, bool(weight)) == pytest.approx((swing, rise), abs=0.02)


@pytest.mark.parametrize(("swing", "advance"), [(25, 10), (75, 35), (50, -12), (40, 40)])
def test_a_general_optimiser_finds_no_lower_defect(swing, advance):
    def defect(sizes):
        frame, crank, coupler = sizes
        diagonals = frame**2 + crank**2 - 2 * frame * crank * np.cos(np.radians(np.arange(0, 360, 10)))
        return np.mean(((coupler**2 + 1 - diagonals) / (2 * coupler)) ** 2)

    def misses(sizes):
        frame, crank, coupler = sizes
        reach = np.array([coupler + crank, coupler - crank])
        cranks = np.arccos(np.clip((frame**2 + reach**2 - 1) / (2 * frame * reach), -1, 1))
        rockers = np.arccos(np.clip((frame**2 + 1 - reach**2) / (2 * frame), -1, 1))
        return np.array([rockers[0] - rockers[1], cranks[1] - cranks[0]]) - np.radians([swing, advance])

    shape = design_quick_return(QuickReturn(swing, advance)).shape
    start = 1.04 * np.array(shape.lengths[:3])
    other = minimize(defect, start, constraints={"type": "eq", "fun": misses}, method="SLSQP", tol=1e-12)
    assert shape.defect == pytest.approx(other.fun, abs=1e-8)


def test_a_time_ratio_gives_a_linkage_to_scale_that_analyse_confirms():
    designed, analysed = steps_of(example("quick-return-ratio"))
    (stroke,) = analysed["summary"]["strokes"]
    assert (stroke["greatest"] - stroke["least"], stroke["time_ratio"]) == pytest.approx((35, 1.2), rel=1e-5)
    assert analysed["summary"]["defect"] == pytest.approx(designed["defect"])
    joints = designed["linkage"]["joints"]
    assert np.hypot(*np.subtract(joints["C"], joints["D"])) == pytest.approx(150)


def test_a_time_ratio_of_one_gives_a_zero_mean_linkage_of_modest_size():
    result, longer = (result_of(f"{more}\nDESIGN QUICK-RETURN 60 RATIO 1") for more in ("", "PROPORTION 30"))
    assert swing_and_rise(result["lengths"]) == pytest.approx((60, 180), abs=0.02)
    assert result["c1"] == pytest.approx(0, abs=1e-12)
    assert result["lengths"][1:3] == pytest.approx((0.5, 4))
    assert max(longer["lengths"]) == pytest.approx(30 * 0.5)
    assert 0.5**2 / 2 < longer["defect"] < result["defect"] < 0.5**2 / 2 + 0.008


def test_an_optimum_that_locks_is_not_given_unless_it_is_asked_for():
    guarded, asked = (result_of(f"{more}\nDESIGN QUICK-RETURN 90 -20") for more in ("", "TRANSMISSION 1"))
    assert guarded["transmission"] > 12
    assert asked["transmission"] == pytest.approx(1, abs=1e-4)
    assert asked["defect"] < guarded["defect"]
    assert result_of(guarded.alternatives[0].deck.text)["summary"]["transmission"][0]["angle"] > 14


def test_a_spherical_design_keeps_its_limits_and_is_saved(tmp_path):
    designed = result_of("TRANSMISSION 40\nDESIGN QUICK-RETURN 70 20 SPHERICAL 0.1")
    psalm.save(designed.deck, tmp_path / "saved.psalm")
    (analysed,) = psalm.run(psalm.load(tmp_path / "saved.psalm")).steps
    assert analysed["transmission"].min() == pytest.approx(40, abs=1e-3)
    stroke = analysed["solutions"][1]["stroke"]
    assert (stroke["greatest"] - stroke["least"], stroke["time_ratio"]) == pytest.approx((70, 1.25), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("DESIGN QUICK-RETURN 40 120", "between -70 and 110"),
        ("DESIGN QUICK-RETURN 40 -80", "run the crank the other way"),
        ("DESIGN QUICK-RETURN 40 109.99", "every such linkage locks"),
        ("DESIGN QUICK-RETURN 40 10 SPHERICAL 0.001", "shrinks to a point"),
        ("TRANSMISSION 60\nDESIGN QUICK-RETURN 40 10", "51.76 deg at best"),
        ("PROPORTION 2\nDESIGN QUICK-RETURN 20 10", "times the shortest"),
    ],
)
def test_a_task_that_cannot_be_met_says_why(text, words):
    assert words in psalm.run(psalm.parse(text)).failure.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("200 10", "less than 180"),
        ("40 10 0.1", "only a spherical design"),
        ("40 10 SPHERICAL\nANALYSE", "leaves a spherical one"),
    ],
)
def test_check_finds_what_it_can(text, words):
    (fault,) = faults_of(f"DESIGN QUICK-RETURN {text}")
    assert words in fault.message
