"""VIBRATION against a nonlinear beam's figures, Mathieu's equation, statics and direct integration."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import mathieu_a, mathieu_b

import psalm_tui as psalm
from psalm_tui.deck.loads import loading_of
from psalm_tui.deck.loads.beams import beams_of
from psalm_tui.dynamics.vibration.model import model_of, periodic_model
from psalm_tui.dynamics.vibration.periodic import Hill
from psalm_tui.dynamics.vibration.response import peaks_at, surely_stable
from psalm_tui.steps.vibration.task import VibrationTask
from tests.dynamics.machines import (
    PARALLELOGRAM,
    ROBERVAL,
    SYSTEMS,
    linkage_of,
    machine_in,
    warnings_of,
    with_masses,
)
from tests.support import four_bar, result_of, steps_of

LINE_MASS, STIFFNESS, G = 7850 * 0.02 * 0.003, 207e9 * 0.02 * 0.003**3 / 12, 9.80665


def reference(more, depth=0.003):
    beam = f"UNITS m\nMASSES ROCKER 0 0.004 D\nBEAM COUPLER RECTANGLE 0.02 {depth} 207e9 7850\nPOSITIONS 0 TO 360 BY 1"
    return four_bar("0.05 0.30 0.20 0.28", more=f"{beam}\n{more}\nVIBRATION")


@pytest.mark.parametrize(("speed", "least", "greatest"), [(400, -0.3064, 0.3066), (850, -1.394, 1.436)])
def test_the_reference_deflections(speed, least, greatest):
    result = result_of(reference(f"SPEED {speed}\nDAMPING 0.02"))
    assert result["frequencies"][0] == pytest.approx(77.6, abs=0.05)
    deflection = 1000 * result["deflection"]
    assert [deflection.min(), deflection.max()] == pytest.approx([least, greatest], rel=0.01)
    assert result.report.warnings == []


@pytest.mark.parametrize("modes", [3, 4])
def test_the_reference_floquet_moduli(modes):
    result = result_of(reference(f"SPEEDS 2840 2920 3020\nDAMPING 0.002\nMODES {modes}"))
    assert result["multiplier"] == pytest.approx([0.98, 1.26, 0.98], abs=0.02)
    assert any(2840 < low < 2920 < high < 3020 for low, high in result["unstable"])


def test_narrow_bands_between_two_listed_speeds_are_found_with_their_edges():
    text = reference("SPEEDS 2000 3050\nDAMPING 0.002")
    result = result_of(text)
    bands, speeds = result["unstable"], np.arange(2000, 3050, 0.7)
    assert np.all(result["multiplier"] < 1)
    assert np.diff(bands).min() < 20
    model = VibrationTask(psalm.parse(text), "COUPLER").model
    tried = np.concatenate([speeds, bands.ravel() - 0.1, bands.ravel() + 0.1])
    is_unstable = peaks_at(model, tried * math.pi / 30, 1.0, psalm.Control(), "", steady=False).multiplier > 1
    assert np.array_equal(is_unstable, ((bands[:, :1] < tried) & (tried < bands[:, 1:])).any(axis=0))


def test_what_is_taken_as_surely_stable_is():
    model = VibrationTask(psalm.parse(reference("SPEED 1\nDAMPING 0.002\nGRAVITY")), "COUPLER").model
    speeds, scales = np.random.default_rng(0).uniform([[1], [0.2]], [[300], [2]], (2, 600))
    is_sure = surely_stable(model, speeds, scales)
    multipliers = peaks_at(model, speeds, scales, psalm.Control(), "", steady=False).multiplier
    assert 100 < is_sure.sum() < (multipliers <= 1).sum() < 590
    assert multipliers[is_sure].max() < 1


@pytest.mark.parametrize(("order", "q"), [(1, 0.1), (1, 0.5), (2, 1.0), (2, 3.0), (3, 3.0)])
def test_the_boundaries_of_mathieus_equation(order, q):
    low, high = mathieu_b(order, q), mathieu_a(order, q)
    a = np.array([low - 1e-3, low + 1e-3, high - 1e-3, high + 1e-3])
    stiffness = -2 * q * np.cos(2 * np.linspace(0, np.pi, 720, endpoint=False)).reshape(-1, 1, 1, 1)
    hill = Hill(stiffness, np.zeros((720, 1, 1)), np.ones((1, 4)), np.sqrt(a)[None], 0.0, np.pi)
    assert (hill.multipliers > 1).tolist() == [False, True, True, False]


def test_the_steady_state_is_where_a_transient_ends():
    def stiffness(t):
        return np.array([[3 * np.cos(t), np.sin(2 * t)], [np.sin(2 * t), 8 * np.cos(t)]])

    def forcing(t):
        return np.array([np.cos(3 * t) + 1, np.sin(t)])

    def rates(t, state):
        y, v = state.reshape(2, 2)
        return np.concatenate([v, forcing(t) - stiffness(t) @ y - frequencies**2 * y - 0.4 * frequencies * v])

    times, frequencies = np.linspace(0, 2 * np.pi, 720, endpoint=False), np.array([2.7, 6.0])
    tables = [np.array([each(t) for t in times])[..., None] for each in (stiffness, forcing)]
    steady = Hill(*tables, np.ones((1, 1)), frequencies[:, None], 0.2, 2 * np.pi).steady_state()[..., 0]
    late = solve_ivp(rates, (0, 10 * np.pi), np.zeros(4), "DOP853", times + 8 * np.pi, rtol=1e-8, atol=1e-10).y[:2]
    assert pytest.approx(late, abs=2e-4 * abs(late).max()) == steady.T


@pytest.mark.parametrize("speed", [0, 0.01, 2])
def test_at_low_speed_the_beam_sags_under_its_own_weight(speed):
    text = reference(f"SPEED {speed}\nGRAVITY\nMODES 9")
    result = result_of(text)
    across = LINE_MASS * G * np.cos(np.radians(psalm.move(psalm.parse(text)).angles["COUPLER"].position))
    assert result["deflection"] == pytest.approx(-5 * across * 0.3**4 / (384 * STIFFNESS), rel=2e-3)
    assert result["stress"] == pytest.approx(-across * 0.3**2 / 8 / (0.02 * 0.003**2 / 6), rel=2e-3)


STRUT = """UNITS m
JOINTS
  B 0 0
  C 0.3 0
MEMBERS
  FRAME
  RAM B
  ROD B C
  SHOE C
SLIDES
  RAM FRAME B 90
  SHOE FRAME C 0
DRIVE RAM
BEAM ROD RECTANGLE 0.02 0.003 207e9 7850
GRAVITY
POSITIONS 0
SPEED 0
""".replace("  FRAME\n", "  FRAME O\n").replace("JOINTS", "JOINTS\n  O 0 -1")


@pytest.mark.parametrize("share", [0.5, 0.9, 1.1])
@pytest.mark.parametrize("where", ["SHOE C", "ROD C"])
def test_a_ram_driven_strut_follows_the_beam_column_formula_until_it_buckles(share, where):
    load = share * math.pi**2 * STIFFNESS / 0.3**2
    result = result_of(f"{STRUT}LOADS FORCE {where} {-load} 0\nVIBRATION")
    u = math.pi / 2 * math.sqrt(share)
    sag = 5 * LINE_MASS * G * 0.3**4 / (384 * STIFFNESS) * 12 * (2 / math.cos(u) - 2 - u**2) / (5 * u**4)
    assert result["deflection"] == pytest.approx([-sag if share < 1 else np.nan], rel=1e-3, nan_ok=True)
    assert result["summary"]["compression"] == pytest.approx(load)
    assert "quasi-static" in warnings_of(result)
    assert ("ROD buckles" in warnings_of(result)) == (share > 1)


def test_a_point_mass_at_the_beams_pin_acts_as_if_it_were_on_the_next_link():
    on_beam, beside = (
        result_of(reference(f"SPEED 700\nGRAVITY\nMASSES\n {first} 0.5 0 B\n {second} 0.2 0 C"))
        for first, second in (("COUPLER", "COUPLER"), ("CRANK", "ROCKER"))
    )
    assert on_beam["deflection"] == pytest.approx(beside["deflection"])


def test_the_deflection_converges_as_modes_are_added():
    *fewer, most = (result_of(reference(f"SPEED 850\nMODES {modes}"))["deflection"] for modes in (1, 3, 5, 7, 11))
    errors = np.abs(np.array(fewer) - most).max(axis=1) / abs(most).max()
    assert np.all(errors[1:] < errors[:-1] / 2)
    assert errors[-1] < 1e-4


def test_a_mirror_image_turning_backwards_bends_the_other_way():
    forward = result_of(reference("SPEED 850"))["deflection"]
    mirrored = result_of(reference("SPEED -850").replace("CLOSURES -", "CLOSURES +"))["deflection"]
    assert mirrored[::-1] == pytest.approx(-forward, abs=1e-3 * abs(forward).max())


@pytest.mark.parametrize("system", ["mm", "in"])
def test_one_machine_bends_the_same_in_every_unit_system(system):
    length, _, force, _, stress, _ = SYSTEMS[system]
    si, other = (result_of(machine_in(each) + "VIBRATION") for each in ("m", system))
    for key, size in (("frequencies", 1), ("deflection", length), ("stress", stress), ("tension", force)):
        assert other[key] * size == pytest.approx(si[key])


def test_a_named_material_is_the_same_as_its_figures():
    text = four_bar("2 12 8 11", more="UNITS in\nSPEED 500\nBEAM COUPLER ROUND 0.25 {}\nVIBRATION")
    named, given = (result_of(text.format(each))["deflection"] for each in ("aluminium", "10.15264e6 0.0975437"))
    assert named == pytest.approx(given, rel=1e-3)


def test_the_deflection_peaks_at_a_critical_speed_in_that_harmonic():
    critical = next(each for each in result_of(reference("SPEED 850"))["critical_speeds"] if each["order"] == 5)
    assert critical["speed"] == pytest.approx(77.6 * 60 / 5, rel=1e-3)
    fifth = [
        next(row["amplitude"] for row in result_of(reference(f"SPEED {speed}"))["harmonics"] if row["order"] == 5)
        for speed in critical["speed"] * np.array([0.92, 1, 1.08])
    ]
    assert fifth[1] > 2 * max(fifth[0], fifth[2])


def test_the_lightest_section_meets_the_limit_and_lighter_ones_do_not():
    def worst(depth):
        model = VibrationTask(psalm.parse(reference("SPEED 1", depth)), "COUPLER").model
        return peaks_at(model, np.linspace(300, 1500, 300) * math.pi / 30, 1.0, psalm.Control(), "").deflection.max()

    lightest = result_of(reference("SPEEDS 300 1500\nALLOWED DEFLECTION 0.002"))["lightest"]
    assert worst(lightest["depth"]) == pytest.approx(lightest["deflection"], rel=2e-3)
    assert lightest["deflection"] <= 0.002
    assert not any(worst(share * lightest["depth"]) <= 0.002 for share in (0.985, 0.9, 0.8))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (reference("SPEED 2000"), "too large for linear theory"),
        (reference("SPEED 400", depth=0.04), "too stubby for beam theory"),
        (reference("SPEED 850\nALLOWED STRESS 1"), "No section of this shape"),
        (reference("SPEED 850\nMODES 1"), "Raise MODES"),
        (reference("SPEED 850", depth=0.02).replace("RECTANGLE 0.02", "RECTANGLE 0.0003"), "out of the plane"),
    ],
)
def test_what_the_theory_cannot_vouch_for_is_said(text, words):
    assert words in warnings_of(result_of(text))


def test_an_unstable_running_speed_has_no_steady_state():
    result = result_of(reference("SPEED 2920\nDAMPING 0.002"))
    assert set(result.json()["deflection"]) == {None}
    assert "The running speed is unstable" in warnings_of(result)


def test_a_sweep_shows_progress_and_can_be_stopped():
    seen = []
    control = psalm.Control(lambda progress: (seen.append(progress), control.stop.set()))
    done = psalm.run(psalm.parse(reference("SPEEDS 10 TO 3000 BY 5\nALLOWED STRESS 1e8")), control)
    multipliers = done.steps[0].json()["multiplier"]
    assert done.interrupted
    assert 0 < seen[0].fraction < 1
    assert (multipliers[0] is None, multipliers[-1] is None) == (False, True)
    assert "Stopped early" in warnings_of(done.steps[0])


def test_a_link_of_a_large_group_after_balancing():
    text = with_masses(linkage_of("stephenson-ii")).replace("MASSES UPPER", "# ") + "BEAM UPPER ROUND 4 STEEL\n"
    forces, vibration = steps_of(text + "SPEED 60\nBALANCE\nFORCES\nVIBRATION")[1:]
    motion = psalm.move(forces.deck)
    way = motion.point("D").position - motion.point("C").position
    ends = [
        (pin["x"] * way.real + pin["y"] * way.imag) / abs(way) for pin in (forces["pins"][p]["UPPER"] for p in "CD")
    ]
    assert vibration["tension"] == pytest.approx((ends[1] - ends[0]) / 2, abs=2e-3 * abs(ends[0]).max())


def test_a_parallelograms_coupler_is_shaken_once_a_turn():
    text = f"{PARALLELOGRAM}BEAM COUPLER ROUND 0.03 STEEL\nSPEED 60\nVIBRATION"
    result = result_of(text)
    first = 2 * math.pi * result["frequencies"][0]
    assert "too sharply" not in warnings_of(result)
    assert result["deflection"][9] == pytest.approx(
        0.4 * (2 * math.pi) ** 2 * 5 * math.pi**4 / 384 / first**2, rel=0.01
    )
    assert "unbounded at the change point" in psalm.run(psalm.parse(text + "\nGRAVITY")).failure.cause


def test_a_link_whose_axial_load_is_indeterminate_is_refused():
    done = psalm.run(psalm.parse(f"{ROBERVAL}BEAM SPARE ROUND 0.01 STEEL\nSPEED 60\nVIBRATION"))
    assert "the axial load in SPARE is indeterminate" in done.failure.cause


def test_loads_that_change_sharply_are_sampled_more_finely():
    def samples(rocker):
        deck = psalm.parse(four_bar(f"40 120 80 {rocker}", more="BEAM COUPLER ROUND 5 STEEL\nSPEED 100"))
        return len(VibrationTask(deck, "COUPLER").model.inputs)

    assert samples(100) == 720 < samples(80.001)


@pytest.mark.parametrize("lengths", ["0.05 0.30 0.20 0.28", "0.099 0.30 0.20 0.40"])
def test_loads_found_from_a_few_samples_are_those_of_every_sample(lengths):
    """The second linkage all but locks, so that a few samples are not enough."""
    more = "UNITS m\nMASSES ROCKER 1 0.004 C\nBEAM COUPLER ROUND 0.01 STEEL\nGRAVITY\nSPEED -300"
    deck = psalm.parse(four_bar(lengths, more=more))
    rest = (loading_of(deck, without_beam="COUPLER"), *beams_of(deck), 0.02, 4)
    found = periodic_model(deck.mechanism, 10, *rest)
    direct = model_of(deck.mechanism, found.inputs, found.period, *rest)
    for name in ("stiffness", "forcing", "tension"):
        wanted = getattr(direct, name)
        assert np.all(np.abs(getattr(found, name) - wanted) <= 1e-8 * np.abs(wanted).max(axis=0) + 1e-12)


def test_every_step_lists_a_beams_mass():
    vibration, analysis = (step.json()["linkage"] for step in steps_of(reference("SPEED 400") + "\nANALYSE"))
    assert analysis == vibration
    assert analysis["masses"][-1][:2] == ["COUPLER", pytest.approx(0.3 * LINE_MASS)]


def test_a_step_that_needs_no_masses_passes_over_a_beam_that_cannot_be():
    assert result_of(four_bar("40 120 80 100", more="BEAM COUPLER TUBE 4 6 STEEL")).json()["linkage"]["masses"] == []
