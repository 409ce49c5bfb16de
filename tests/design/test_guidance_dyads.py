"""The minima of gamma, against the paper's example, its plain definition, and known mechanisms."""

import numpy as np
import pytest
from scipy.optimize import minimize

from psalm_tui.design.guidance import GammaField, Poses, survey
from tests.design.designs import coupler_poses

STEPS = np.arange(21)
CORNER = np.minimum(STEPS / 10, 1) + 1j * np.minimum(2 - STEPS / 10, 1)
ANGLES = 4.5 * STEPS


def plain_gamma(place, points, angles):
    path = points + complex(*place) * np.exp(1j * np.radians(angles))
    return 1 / np.linalg.cond(np.stack([abs(path) ** 2, 2 * path.real, 2 * path.imag, np.ones(len(path))], axis=1))


def test_the_papers_example():
    first, second, third = survey(Poses.of(CORNER, ANGLES), None).dyads
    assert [first.kind, second.kind] == ["RR", "RR"]
    assert [first.moving, second.moving] == pytest.approx([0.8413 + 0.5706j, 0.8413 - 0.5706j], abs=1e-4)
    assert [first.centre, second.centre] == pytest.approx([4.5843 - 1.0539j, -1.0539 + 4.5843j], abs=2e-4)
    assert (first.length, first.gamma) == pytest.approx((4.567, 7.0015e-4), rel=1e-4)
    assert third.moving == pytest.approx(3.5, abs=0.05)


def test_the_eighteen_poses_that_the_paper_prints():
    kept = np.setdiff1d(STEPS, [5, 9, 15])
    dyads = sorted(survey(Poses.of(CORNER[kept], ANGLES[kept]), None).dyads[:2], key=lambda dyad: dyad.moving.imag)
    found = [value for dyad in dyads for value in (dyad.moving, dyad.centre, dyad.length)]
    wanted = [0.839 - 0.5762j, -1.0635 + 4.6119j, 4.6002, 0.842 + 0.569j, 4.5679 - 1.0463j, 4.5477]
    assert found == pytest.approx(wanted, abs=2e-4)


def test_gamma_is_the_inverse_condition_number():
    places = np.array([0, 1 - 2j, -3.3 + 0.4j])
    wanted = [plain_gamma((place.real, place.imag), CORNER, ANGLES) for place in places]
    assert GammaField(Poses.of(CORNER, ANGLES))(places) == pytest.approx(wanted, rel=1e-10)


@pytest.mark.parametrize("seed", range(3))
def test_each_dyad_is_where_a_simplex_also_stops(seed):
    random, along = np.random.default_rng(seed), np.linspace(0, 1, 9)
    points = np.polyval(random.normal(size=4) + 1j * random.normal(size=4), along)
    angles = np.polyval(60 * random.normal(size=3), along)
    poses = Poses.of(points, angles)
    cranks = [dyad for dyad in survey(poses, 4 * poses.size).dyads if dyad.kind == "RR"]
    assert cranks
    for dyad in cranks:
        start, task = dyad.moving / poses.size + 0.01, ((points - poses.corner) / poses.size, angles)
        options = {"xatol": 1e-7, "fatol": 1e-14}
        best = minimize(plain_gamma, [start.real, start.imag], task, "Nelder-Mead", options=options)
        assert complex(*best.x) == pytest.approx(dyad.moving / poses.size, abs=1e-4)
        assert best.fun == pytest.approx(dyad.gamma, rel=1e-6)


def test_the_range_limits_the_minima():
    assert len(survey(Poses.of(CORNER, ANGLES), 2.0).dyads) == 2
    assert not survey(Poses.of(CORNER, ANGLES), 0.5).dyads


def test_a_pose_with_double_weight_counts_twice():
    twice, weights = np.append(STEPS, 10), np.where(STEPS == 10, 2, 1)
    weighted = survey(Poses.of(CORNER, ANGLES, weights), None).dyads[0]
    assert weighted.centre == pytest.approx(survey(Poses.of(CORNER[twice], ANGLES[twice]), None).dyads[0].centre)
    assert abs(weighted.centre - (4.5844 - 1.0539j)) > 1e-3


def test_five_poses_give_four_exact_cranks_or_two():
    points, angles = coupler_poses("RR", [10, 70, 130, 200, 280])
    exact = [dyad for dyad in survey(Poses.of(points, angles), None).dyads if dyad.gamma < 1e-12]
    assert len(exact) in (2, 4)
    for dyad in exact:
        radii = np.abs(points + dyad.moving * np.exp(1j * np.radians(angles)) - dyad.centre)
        assert radii == pytest.approx(dyad.length, rel=1e-8)


def test_a_pivot_far_from_a_short_motion_is_found():
    poses = Poses.of(*coupler_poses("RR", np.linspace(100, 115, 7)))
    dyads = sorted(survey(poses, None).dyads[:2], key=lambda dyad: dyad.length)
    assert abs(dyads[1].moving) > 10 * poses.size
    assert [dyad.centre for dyad in dyads] == pytest.approx([0, 90], abs=1e-3)


@pytest.mark.parametrize("kind", ["PR", "RP"])
@pytest.mark.parametrize("count", [5, 6, 15])
def test_a_slide_is_recognised_in_rounded_poses(kind, count):
    points, angles = coupler_poses(kind, np.linspace(10, 250, count))
    dyads = survey(Poses.of(points.round(3), angles.round(3)), None).dyads
    (slide,) = [dyad for dyad in dyads if dyad.kind != "RR"]
    assert slide.kind == kind
    assert abs(slide.way.imag) < 1e-3
    assert slide.moving == pytest.approx(60 - 25j if kind == "PR" else -25j, abs=0.1)
