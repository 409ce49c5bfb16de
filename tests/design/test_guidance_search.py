"""Random tasks that a known four-bar solves within its limits: DESIGN GUIDANCE must refuse none."""

import os

import numpy as np
import pytest

from tests.design.designs import pose_deck
from tests.support import result_of

TASKS = int(os.environ.get("PSALM_GUIDANCE_TASKS", "12"))
PARTS = {"CRANK": "AB", "COUPLER": "BC", "ROCKER": "CD", "FRAME": "AD"}
POSE_COUNTS = (3, 4, 5, 3, 4, 8)


def motion(joints, turned):
    """Each point's path, and the transmission angles, as the crank turns on by these degrees. NaN if it jams."""
    a, b, c, d = (joints[name] for name in "ABCD")
    pin = a + (b - a) * np.exp(1j * np.radians(turned))
    coupler, rocker, diagonal = abs(c - b), abs(c - d), abs(d - pin)
    with np.errstate(invalid="ignore"):
        opening = np.arccos((coupler**2 + diagonal**2 - rocker**2) / (2 * coupler * diagonal))
        angles = np.degrees(np.arccos(abs(coupler**2 + rocker**2 - diagonal**2) / (2 * coupler * rocker)))
    turn = (d - pin) / diagonal * np.exp(1j * np.sign(((c - b) / (d - b)).imag) * opening) * coupler / (c - b)
    paths = {name: pin + turn * (joints[name] - b) for name in "BCPQ"}
    return paths | {"A": np.array([a]), "D": np.array([d])}, angles


def random_task(seed):
    """Rounded poses of a random four-bar, and up to four kinds of limit that it keeps with a little to spare."""
    random = np.random.default_rng(seed)
    kinds = ["RANGE", "GROUND", "KEEP", "LONGEST", "SHORTEST", "TRANSMISSION", "ROTATABLE", "SWEEP"]
    kinds = random.choice(kinds, random.integers(1, 5), replace=False)
    count = POSE_COUNTS[seed % len(POSE_COUNTS)]
    while True:
        joints = {name: complex(*random.uniform(-120, 120, 2)) for name in "ACDPQ"}
        joints["B"] = joints["A"] + random.uniform(15, 90) * np.exp(2j * np.pi * random.random())
        sweep = random.uniform(30, 260) * random.choice([-1, 1])
        paths, angles = motion(joints, np.linspace(0, 360 if "ROTATABLE" in kinds else sweep, 721))
        if angles.min() > 15:
            break
    turned = np.cumsum([0, *random.uniform(0.4, 1, count - 1)])
    poses, _ = motion(joints, sweep * turned / turned[-1])
    lengths = {part: abs(joints[start] - joints[end]) for part, (start, end) in PARTS.items()}

    def spare():
        return random.uniform(1.03, 1.3)

    def box(name):
        path, room = paths[name], random.uniform(2, 30, 4)
        sides = [path.real.min(), path.real.max(), path.imag.min(), path.imag.max()] + room * [-1, 1, -1, 1]
        return " ".join(f"{side:.2f}" for side in sides)

    longest, shortest = random.choice(list(PARTS), 2)
    blocks = {
        "RANGE": f"{spare() * max(abs(joints[pin] - joints['P']) for pin in 'BC'):.2f}",
        "GROUND": f"\n  INPUT {box('A')}\n  OUTPUT {box('D')}",
        "KEEP": "".join(f"\n  {name} {box(name)}" for name in random.choice(list("BCP"), 2, replace=False)),
        "LONGEST": f"\n  {spare() * max(lengths.values()) + 240:.2f}\n  {spare() * lengths[longest]:.2f} {longest}",
        "SHORTEST": f"\n  {min(lengths.values()) / spare():.2f}\n  {lengths[shortest] / spare():.2f} {shortest}",
        "TRANSMISSION": f"{angles.min() / spare():.2f}",
        "ROTATABLE": "",
        "SWEEP": f"{abs(sweep) / spare():.2f}",
    }
    return poses["P"].round(3), np.angle(poses["Q"] - poses["P"], deg=True).round(3), {k: blocks[k] for k in kinds}


def assert_within(data, limits):
    """Judged by this file's own formulas, from the joints alone."""
    joints = {name: complex(*at) for name, at in data["linkage"]["joints"].items()}
    sweep = data["input"][-1] - data["input"][0]
    paths, angles = motion(joints, np.linspace(0, 360 if "ROTATABLE" in limits else sweep, 721))
    assert angles.min() == pytest.approx(data["transmission"], abs=0.05)
    assert angles.min() >= float(limits.get("TRANSMISSION", 0)) - 0.01
    assert abs(sweep) >= float(limits.get("SWEEP", 0)) - 0.01
    assert max(abs(joints[pin] - joints["P"]) for pin in "BC") <= float(limits.get("RANGE", "inf")) + 0.01
    for row in (limits.get("GROUND", "") + limits.get("KEEP", "")).splitlines()[1:]:
        name, *sides = row.replace("INPUT", "A").replace("OUTPUT", "D").split()
        path = paths[name]
        reached = np.array([path.real.min(), path.real.max(), path.imag.min(), path.imag.max()])
        assert np.all((reached - np.array(sides, float)) * [-1, 1, -1, 1] < 0.01)
    for keyword, sign in (("LONGEST", 1), ("SHORTEST", -1)):
        if keyword in limits:
            general, special, named = limits[keyword].split()
            for part, (start, end) in PARTS.items():
                assert sign * (abs(joints[start] - joints[end]) - float(special if part == named else general)) < 0.01


@pytest.mark.parametrize("seed", range(TASKS))
def test_a_task_with_a_known_solution_is_solved(seed):
    points, angles, limits = random_task(seed)
    more = "\n".join(f"{keyword} {rows}" for keyword, rows in limits.items())
    data = result_of(pose_deck(points, angles, more)).json()
    assert (data["defects"], data["breaches"]) == ([], [])
    # The lead may trade a root mean square error of 0.1% of the task's size for its transmission angle.
    assert data["position_error"] < 3e-3 * abs(points - points[:, None]).max()
    if data["kind"] == "four-bar":
        assert_within(data, limits)
