"""Buskiewicz's method, against exact geometry and his own table."""

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.design.path import PathTask, structural
from psalm_tui.design.path.buskiewicz import FreeCoupler
from psalm_tui.design.path.evolution import evolve
from psalm_tui.kinematics import Mechanism
from psalm_tui.synthesis.constraints import Box, Limits, Longest, Rotatable, Sweep, Transmission
from tests.design.designs import analysed, assert_usable, close, traced
from tests.support import example, result_of

TURNS = np.exp(1j * np.linspace(0.2, 2.3, 10))[None]

# His table 2: v1 to v4, l5, beta, l6; then the input pivot, the crank's length, and the true error that we quote.
TABLE = {
    "square-angle": ("SLIDER-CRANK", [0.292, 1.984, -4.611, 0, 10.84, 0.936, 8.37], 8.641 + 0.421j, 3.222, 0.044),
    "parabola": ("SLIDER-CRANK", [3.382, 0.0926, 2.623, 0, 13.784, 2.04, 7.34], 1.1039 + 18.023j, 4.997, 0.0029),
    "line": ("SLOTTED", [1.546, -0.347, 0.062, -1.388, 5.716, 3.153], 2.096 - 5.016j, 0.698, 0.028),
    "coupler-curve": ("SLOTTED", [1.124, -0.836, -2.595, 2.717, 5.104, 3.127], -0.936 + 2.127j, 2.022, 0.012),
}


def targets(name):
    return np.array([complex(row["x"], row["y"]) for row in psalm.parse(example(f"path-{name}")).rows("TARGET PATH")])


@pytest.mark.parametrize("box", [Box(), Box(0, 9, -1, -1), Box(3, 3, -5, 5), Box(3, 3, -1, -1)])
def test_an_arc_has_no_rr_error(box):
    guide = structural.circle(3 - 1j + 2 * TURNS, box)
    assert [guide.centre.item(), guide.length.item(), guide.error.item()] == pytest.approx([3 - 1j, 2, 0], abs=1e-12)


def test_the_rr_error_is_the_spread_of_the_radii_over_their_mean():
    radii = np.where(np.arange(10) % 2, 2.1, 1.9)
    assert structural.circle(radii * TURNS, Box(0, 0, 0, 0)).error.item() == pytest.approx(0.1)


def test_the_pr_error_is_the_spread_of_the_offsets_over_their_mean():
    path = (np.arange(4) + 1j * np.array([2.1, 1.9, 1.9, 2.1])) * np.exp(0.5j)
    guide, way = structural.line(path[None], np.zeros((1, 1)))
    assert [way.item(), guide.length.item(), guide.error.item()] == pytest.approx([np.exp(0.5j), 2, 0.1])


def test_tangents_to_a_circle_have_no_rp_error():
    guide = structural.envelope(3 - 1j + (np.arange(10) - 2j) * TURNS, TURNS, Box())
    assert [guide.centre.item(), guide.length.item(), guide.error.item()] == pytest.approx([3 - 1j, 2, 0], abs=1e-10)


@pytest.mark.parametrize("name", TABLE)
def test_his_parameters_give_his_linkages(name):
    kind, features, pivot, crank, error = TABLE[name]
    points = targets(name)
    coupler = FreeCoupler(PathTask.through(points), kind)
    found = coupler.couplers(np.array([features])).crank
    assert [found.centre.item(), found.length.item()] == pytest.approx([pivot, crank], abs=0.05)
    his = coupler.assembled(np.array(features))
    inputs = his.inputs + np.linspace(-10, 10, 4001)[:, None]
    path = Mechanism(his.linkage).paths("P", inputs.ravel()).reshape(inputs.shape)
    assert np.nanmin(np.abs(path - points), axis=0).max() == pytest.approx(error, rel=0.03)


@pytest.mark.parametrize("turn", [45, -120, 0])
def test_a_prescribed_turn_sets_the_amplitude(turn):
    coupler = FreeCoupler(PathTask.through(np.arange(10), turn=turn), "FOUR-BAR")
    turns = coupler.couplers(np.random.default_rng(1).uniform(*coupler.ranges, (5, 7))).turns
    assert turns[:, -1] / turns[:, 0] == pytest.approx(np.exp(1j * np.radians(turn)))


@pytest.mark.parametrize(
    ("limits", "is_allowed"),
    [
        (Limits((Longest(15), Sweep(45))), True),
        (Limits((Longest(15), Sweep(90))), False),
        (Limits((Longest(15), Longest(3, "CRANK"))), False),
        (Limits((Longest(15), Rotatable())), False),
        (Limits((Longest(15), Transmission(80))), False),
    ],
)
def test_constraints_reject_an_individual(limits, is_allowed):
    # His square-angle linkage turns its crank 74 degrees; crank 3.2 and offset 6 are more than its rod of 9.
    kind, features, *_ = TABLE["square-angle"]
    error = FreeCoupler(PathTask.through(targets("square-angle"), limits), kind).errors(np.array([features]))
    assert (error.item() < 1) == is_allowed


def test_the_evolution_finds_the_deepest_of_many_local_minima():
    def rippled(features):
        return np.sum((features - 2) ** 2 + 3 * (1 - np.cos(2 * np.pi * (features - 2))), axis=1)

    ranges = np.array([[0.0] * 3, [6.0] * 3])
    features, errors = evolve(rippled, ranges, np.random.default_rng(1), 2, 200, lambda *_: True)
    assert features[errors.argmin()] == pytest.approx([2, 2, 2], abs=1e-2)


def test_his_method_alone_beats_his_crane():
    data = result_of(example("path-crane") + "METHOD BUSKIEWICZ\nITERATIONS 300\n").json()
    misses = np.abs(traced(analysed(data)) - targets("crane"))
    assert_usable(data)
    assert np.sum(misses**2) == close(data["objective"])
    assert misses.max() < 0.025
    assert 0 < data["structural_error"] < 0.03
    assert data["linkage"]["joints"]["A"] == pytest.approx([-2, 0])
    assert data["linkage"]["joints"]["D"][1] == pytest.approx(0)
