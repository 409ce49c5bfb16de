"""FORCES against a textbook, closed forms, energy and each link's equilibrium."""

import cmath
import math
from functools import cache

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck.document import Document
from psalm_tui.dynamics import reactions
from psalm_tui.kinematics import travel_of
from psalm_tui.linkage.plane import cross, dot, unit
from tests.chains import DYADS, random_chain
from tests.dynamics.machines import (
    PARALLELOGRAM,
    ROBERVAL,
    SYSTEMS,
    analysed,
    linkage_of,
    machine_in,
    polar,
    text_of,
    vector,
    warnings_of,
    with_masses,
)
from tests.support import four_bar, result_of

G = 9.80665
SLIDER_CRANK = (
    "UNITS m\nLOOPS A B C D\nLINKS CRANK ROD PISTON FRAME\nLENGTHS 0.05 0.2 > 0\nANGLES . . . 270\nCLOSURES +\n"
)
YOKE = """UNITS m
JOINTS
  A 0 0
  B 0.1 0
  Y 0.1 0.3
MEMBERS
  FRAME A
  CRANK A B
  BLOCK B
  YOKE Y
SLIDES
  BLOCK YOKE B 90
  YOKE FRAME Y 0
DRIVE CRANK
MASSES YOKE 2 0 Y
"""


def test_the_textbook_four_bar_to_its_last_digit():
    pounds = G / 0.0254
    loaded = cmath.rect(9, math.radians(45)) + cmath.rect(3, math.radians(100))
    force = cmath.rect(80, math.radians(330))
    result = result_of(
        four_bar(
            "5 15 10 19",
            more=f"""UNITS in
POINTS
  G2 CRANK A 3 30
  G3 COUPLER B 9 45
  G4 ROCKER C 5 0
  P COUPLER B {polar(loaded)}
MASSES
  CRANK {0.004 * pounds} {0.4 * pounds} G2
  COUPLER {0.020 * pounds} {1.5 * pounds} G3
  ROCKER {0.015 * pounds} {0.8 * pounds} G4
LOADS
  FORCE COUPLER P {force.real} {force.imag}
  TORQUE ROCKER 120
POSITIONS 60
SPEED {25 * 30 / math.pi} -40
FORCES""",
        )
    )
    pins = result["pins"]
    forces = [
        pins["A"]["CRANK"],
        pins["B"]["CRANK"],
        pins["C"]["COUPLER"],
        pins["D"]["ROCKER"],
        result["shaking_force"],
    ]
    printed = [-117.650, -107.840, 118.130, 100.340, -1.336, 87.432, -20.231, 77.705, 68.599, 70.134]
    assert [each[axis][0] for each in forces for axis in "xy"] == pytest.approx(printed, abs=5e-4)
    assert result["torque"] == pytest.approx([243.227], abs=5e-4)


@cache
def loaded(text, speed):
    """With masses, gravity, a force, a torque and a spring; at a few inputs round the drawn one."""
    text = with_masses(text)
    linkage = psalm.parse(text).linkage
    first, last, size = linkage.moving_links[1], linkage.moving_links[-1], linkage.size
    loads = f"FORCE {last} G-{last} {30 * size} {-20 * size}\n TORQUE {first} {9 * size**2}\n"
    loads += f" SPRING G-{first} G-{last} 40 {0.3 * size}\n"
    document = Document(text).without("POSITIONS").without("UNITS")
    inputs = " ".join(str(linkage.assembly.input + step) for step in (-0.05, 0, 0.05))
    return f"{document.text}UNITS m\nGRAVITY\nLOADS {loads}POSITIONS {inputs}\nSPEED {speed} 3\nFORCES\n"


CHAINS = {
    f"{first} {second}": text_of(random_chain(np.random.default_rng(k), [first, second]))
    for k, (first, second) in enumerate(zip(DYADS * 2, DYADS[1:] + DYADS[:1] + DYADS[::-1], strict=True))
}
CHAINS |= {name: linkage_of(name) for name in ("stephenson-ii", "excavator", "draw-mechanism")}
CHAINS["compound pin"] = linkage_of("six-bar-sketch").replace("ROD      E F", "ROD      C F")


@pytest.mark.parametrize("name", CHAINS)
def test_drive_power_is_the_rate_of_change_of_energy_less_the_loads_power(name):
    deck = psalm.parse(loaded(CHAINS[name], 20))
    linkage, (speed, acceleration), size = deck.linkage, deck.input_rates, deck.linkage.size
    first, last = linkage.moving_links[1], linkage.moving_links[-1]

    def energy(time):
        travel = speed * time + acceleration * time**2 / 2
        inputs = deck.inputs + (travel if linkage.drive.is_ram else math.degrees(travel))
        motion = deck.mechanism.move(inputs, speed + acceleration * time)
        ends = [motion.point(f"G-{link}").position for link in (first, last)]
        total = 20 * (abs(ends[0] - ends[1]) - 0.3 * size) ** 2 - dot(size * (30 - 20j), ends[1])
        total -= (
            9
            * size**2
            * np.unwrap(np.radians([start.angles[first].position, motion.angles[first].position]), axis=0)[1]
        )
        for mass in linkage.masses:
            centre, omega = motion.point(mass.point), motion.angles[mass.link].velocity
            total += (
                mass.mass * (abs(centre.velocity) ** 2 / 2 + G * centre.position.imag) + mass.inertia * omega**2 / 2
            )
        return total

    start = deck.mechanism.move(deck.inputs)
    step = 1e-3 if linkage.drive.is_ram else 2e-6
    assert psalm.run(deck).steps[0]["power"] == pytest.approx((energy(step) - energy(-step)) / (2 * step), rel=1e-5)


@pytest.mark.parametrize("name", CHAINS)
def test_every_link_obeys_newton_and_euler(name):
    text = Document(loaded(CHAINS[name], 20)).without("LOADS").text
    result = result_of(text)
    deck = result.deck
    linkage, motion = deck.linkage, psalm.move(deck)
    left = {link.name: np.zeros((2, 3), complex) for link in linkage.links}

    def apply(link, point, force, couple=0):
        left[link] += [force, cross(motion.point(point).position, force) + couple]

    for mass in linkage.masses:
        force = -mass.mass * (motion.point(mass.point).acceleration + 1j * G)
        apply(mass.link, mass.point, force, -mass.inertia * motion.angles[mass.link].acceleration)
    scale = abs(sum(left.values())).max(axis=1, keepdims=True)
    for pin, forces in result["pins"].items():
        assert abs(sum(map(vector, forces.values()))).max() < 1e-9 * scale[0]
        for link, force in forces.items():
            apply(link, pin, vector(force))
    for index, (slide, force) in enumerate(zip(linkage.slides, result["slides"], strict=True)):
        way = unit(motion.angles[slide.guide].position + slide.direction)
        push = way * (1j * force["normal"] + result["torque"] * (index == linkage.driven_slide))
        apply(slide.slider, slide.point, push, force["couple"])
        apply(slide.guide, slide.point, -push, -force["couple"])
    left[linkage.drive.link][1] += result["torque"] * (not linkage.drive.is_ram)
    assert max(abs(left[link] / scale).max() for link in linkage.moving_links) < 1e-8


def test_the_shaking_can_be_recomputed_from_the_json_with_the_beams_mass():
    result = result_of(machine_in("m") + "PIVOT 1 2\nFORCES")
    motion, masses = analysed(result, 20 * math.pi, result["input"])
    forces = [-mass * motion.point(point).acceleration for _, mass, _, point in masses]
    moments = [
        cross(motion.point(point).position - (1 + 2j), force) - inertia * motion.angles[link].acceleration
        for (link, _, inertia, point), force in zip(masses, forces, strict=True)
    ]
    assert masses[-1][:2] == ["COUPLER", pytest.approx(2700 * 0.3 * math.pi / 4 * (0.008**2 - 0.005**2))]
    assert vector(result["shaking_force"]) == pytest.approx(sum(forces))
    assert result["shaking_moment"] == pytest.approx(sum(moments))


@pytest.mark.parametrize("system", ["mm", "in"])
def test_one_machine_has_the_same_forces_in_every_unit_system(system):
    length, mass, force, torque, *_ = SYSTEMS[system]
    si, other = (result_of(machine_in(each) + "FORCES") for each in ("m", system))
    for key in ("torque", "power", "shaking_moment"):
        assert other[key] * torque == pytest.approx(si[key])
    assert vector(other["pins"]["C"]["ROCKER"]) * force == pytest.approx(vector(si["pins"]["C"]["ROCKER"]))
    flywheels = [each["summary"]["flywheel"] for each in (si, other)]
    assert flywheels[1]["inertia"] * mass * length**2 == pytest.approx(flywheels[0]["inertia"])
    assert flywheels[1]["energy"] * torque == pytest.approx(flywheels[0]["energy"])


def test_a_scotch_yokes_peaks_and_flywheel_do_not_depend_on_the_listed_positions():
    summary = result_of(f"{YOKE}POSITIONS 7\nSPEED {300 / math.pi}\nFLUCTUATION 0.02\nFORCES")["summary"]
    # The torque is m r^2 w^2 sin(2 angle) / 2, and the yoke's greatest energy m r^2 w^2 / 2.
    assert summary["torque"] == pytest.approx({"peak": 1, "at": 45, "rms": 0.5**0.5, "mean": 0}, abs=1e-6)
    assert summary["shaking_force"]["peak"] == pytest.approx(20)
    assert summary["flywheel"]["inertia"] == pytest.approx(1 / (0.02 * 100), rel=1e-4)
    assert summary["flywheel"]["own_inertia"] == pytest.approx(0.01)


def test_a_sharp_peak_near_a_change_point_is_not_missed():
    text = with_masses(four_bar("40 120 80 80.01", more="SPEED 100\nPOSITIONS 0.3\n"))
    peak = result_of(text + "FORCES")["summary"]["pins"]["C"]["COUPLER"]["peak"]
    close = result_of(text.replace("POSITIONS 0.3", "POSITIONS -5 TO 5 BY 0.002") + "FORCES")["pins"]["C"]["COUPLER"]
    assert peak == pytest.approx(abs(vector(close)).max(), rel=2e-3)


def test_a_load_from_a_file_jumps_and_repeats_over_two_turns(tmp_path):
    (tmp_path / "gas.csv").write_text("input,fx,fy\n0,-1000,0\n180,-1000,0\n180,0,0\n720,0,0\n")
    deck = tmp_path / "engine.psalm"
    deck.write_text(f"{SLIDER_CRANK}VARYING FORCE PISTON C FROM gas.csv\nPOSITIONS 90 450 810\nSPEED 0\nFORCES\n")
    result = psalm.run(psalm.load(deck)).steps[0]
    assert result["torque"] == pytest.approx([-50, 0, -50])
    assert result["summary"]["torque"]["mean"] == pytest.approx(-1000 * 0.1 / (4 * math.pi), rel=1e-4)


def test_a_table_that_covers_part_of_a_turn_is_pointed_out():
    result = result_of(f"{YOKE}VARYING TORQUE CRANK\n 0 0\n 10 4\n 90 4\nPOSITIONS 5 225\nSPEED 0\nFORCES")
    assert result["torque"] == pytest.approx([-2, -2])
    assert "no rows from 90 to 360" in warnings_of(result)


@pytest.mark.parametrize("short_by", [0, 1e-5])
def test_a_locking_position_gives_no_huge_number(short_by):
    text = with_masses(four_bar("60 50 50 100", more="SPEED 100\nPOSITIONS 0\n"))
    lock = travel_of(psalm.parse(text).mechanism).range_at(0)[1]
    result = result_of(text.replace("POSITIONS 0", f"POSITIONS 0 30 {lock - short_by}") + "FORCES")
    data = result.json()
    assert [each is None for each in data["torque"]] == [False, False, True]
    assert data["pins"]["A"]["CRANK"]["x"][2] is None
    assert data["summary"]["torque"]["peak"] is None
    assert "locking position, where the forces are unbounded" in warnings_of(result)


def test_the_roberval_scale_has_a_torque_but_indeterminate_pin_forces():
    result = result_of(f"{ROBERVAL}MASSES COUPLER 3 1 E\nGRAVITY\nSPEED 60\nPOSITIONS 0 TO 360 BY 45\nFORCES")
    crank = unit(result["input"])
    assert result["torque"] == pytest.approx(3 * G * 0.4 * crank.real, abs=1e-5)
    assert vector(result["shaking_force"]) == pytest.approx(3 * 0.4 * (2 * math.pi) ** 2 * crank, abs=1e-4)
    rocker = result.json()["pins"]["D"]["ROCKER"]
    assert rocker["x"][1] is rocker["y"][1] is rocker["y"][2] is None
    assert rocker["x"][2] == pytest.approx(0, abs=1e-9)  # upright and massless, it can bear nothing sideways
    assert "are indeterminate" in warnings_of(result)


def test_what_hangs_on_a_redundant_linkage_is_determinate():
    hung = ROBERVAL.replace("G E", "G E H") + "JOINTS\n H 1.2 0.5\n S 3 0.5\nMEMBERS\n ROD H S\n RAM S\n"
    result = result_of(f"{hung}SLIDES RAM FRAME S 0\nLOADS FORCE RAM S 7 0\nSPEED 0\nFORCES")
    assert result["pins"]["S"]["RAM"]["x"] == pytest.approx(np.full(37, -7))
    assert np.isnan(result["summary"]["pins"]["B"]["COUPLER"]["peak"])


def test_a_parallelogram_is_unbounded_at_its_change_points_only_if_it_is_loaded_across_them():
    steady, heavy = (
        result_of(f"{PARALLELOGRAM}MASSES COUPLER 2 1 G\nSPEED 60\n{more}FORCES") for more in ("", "GRAVITY\n")
    )
    assert steady["summary"]["pins"]["D"]["ROCKER"]["peak"] == pytest.approx(0.4 * (2 * math.pi) ** 2, rel=1e-3)
    assert "unbounded at the change point at input 0 deg" in warnings_of(heavy)
    assert heavy.json()["pins"]["D"]["ROCKER"]["x"][0] is None
    assert heavy["torque"] == pytest.approx(2 * G * 0.4 * np.cos(np.radians(heavy["input"])), abs=1e-5)


def test_many_positions_are_solved_in_pieces_with_the_same_result(monkeypatch):
    text = loaded(CHAINS["draw-mechanism"], 20)
    whole = result_of(text).json()
    monkeypatch.setattr(reactions, "_MATRIX_ENTRIES", 36 * 200)
    pieces = result_of(text).json()
    assert (pieces["pins"], pieces["slides"]) == (whole["pins"], whole["slides"])
