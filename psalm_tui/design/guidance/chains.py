"""From dyads to a linkage: the nearest poses that they allow, the inputs there, and the sketch."""

from collections.abc import Sequence

import numpy as np

from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.poses import ROUNDING, Poses
from psalm_tui.linkage import FRAME, Linkage, Sketch, from_sketch
from psalm_tui.linkage.plane import Array, cross, dot, heading, unit
from psalm_tui.synthesis.constraints import TRACER

BODY = "COUPLER"
POINTER = "Q"
"""A point on the guided body's x axis, so that the link's own angle is the pose's."""
POINTER_SHARE = 0.25
"""Its distance from the body's origin, as a share of the task's size."""

_PROJECTING_STEPS = 7
_CLOSING_STEPS = 7
"""Newton's early steps measure from the pose, to find the nearest; the last only make sure of closing."""

_SINGULAR = 1e-7
"""Two dyads that pull along one line, within this share, count as one."""

POINTS = (("A", "B"), ("D", "C"), ("F", "E"))
"""The fixed pivot and the pin of the first, second and third dyad."""
_LINKS = {
    "RR": ("CRANK", "ROCKER", "STAY"),
    "PR": ("RAM", "SLIDER", "SLIDER-2"),
    "RP": ("CRANK", "BLOCK", "BLOCK-2"),
}
_KINDS = {
    ("RR", "RR"): "four-bar",
    ("PR", "RR"): "slider-crank",
    ("RP", "RR"): "inverted slider-crank",
    ("PR", "PR"): "elliptic trammel",
    ("PR", "PR", "RR"): "elliptic trammel",
    ("RP", "RP"): "inverted trammel",
    ("PR", "RP"): "slider and swivel",
    ("PP", "RR"): "crank and cross-slide",
    ("PP",): "single slider",
    ("RR",): "single pivot",
}


def kind_of(dyads: Sequence[Dyad]) -> str:
    """The name of the mechanism that these dyads make."""
    return _KINDS[tuple(sorted(dyad.kind for dyad in dyads))]


def nearest_poses(dyads: Sequence[Dyad], poses: Poses, lever: float) -> tuple[Array, Array]:
    """The origins and x axes nearest to the poses that stretch no dyad, whatever the closure; NaN if none is found.

    A radian counts as the length `lever`. Each step is the least move that cancels the linearised stretches.
    """
    moves = np.zeros((len(poses), 3))  # x, y and lever * angle, from each pose
    for step in range(_PROJECTING_STEPS + _CLOSING_STEPS):
        points = poses.points + moves[:, 0] + 1j * moves[:, 1]
        turns = poses.turns * np.exp(1j * moves[:, 2] / lever)
        strains = [dyad.strain(points, turns) for dyad in dyads]
        stretches = np.stack([each.stretch for each in strains], axis=1)
        pulls = [[way.real, way.imag, cross(at - points, way) / lever] for _, way, at in strains]
        slopes = np.moveaxis(np.array(pulls), 2, 0)
        start = np.zeros_like(moves) if step < _PROJECTING_STEPS else moves
        wanted = slopes @ (moves - start)[..., None] - stretches[..., None]
        moves = start + (np.linalg.pinv(slopes, _SINGULAR) @ wanted)[..., 0]
    scale = max(poses.size, *(abs(dyad.moving) for dyad in dyads))
    is_closed = np.abs(stretches).max(axis=1) < ROUNDING * scale
    return np.where(is_closed, points, np.nan), turns


def inputs_at(driver: Dyad, points: Array, turns: Array, drawn: int) -> Array:
    """The input (degrees, or a ram's travel) at each of these poses, if it is drawn in pose number `drawn`."""
    pins = points + turns * driver.moving - driver.centre
    if driver.kind == "PR":
        return np.asarray(dot(driver.way, pins - pins[drawn]))
    if driver.kind == "RP":
        return np.asarray(heading(turns * turns[drawn].conj()))
    return np.asarray(heading(pins))


def transmission_sines(driver: Dyad, follower: Dyad, points: Array, turns: Array) -> Array:
    """The sine of the transmission angle at each pose. Its sign tells the two closures apart."""
    first = driver.strain(points, turns)
    second = follower.strain(points, turns)
    coupler = first.way if driver.kind == "RP" else np.exp(1j * np.angle(second.at - first.at))
    return np.asarray(cross(coupler, second.way))


def chain(dyads: Sequence[Dyad], point: complex, turn: complex, pointer: float = 0.0) -> Linkage:
    """The body at a pose, held by dyads of which the first drives. A `pointer` is the distance from P to Q."""
    joints = {TRACER: point}
    members: dict[str, list[str]] = {FRAME: [], BODY: []}
    if pointer:  # first in the body, as a link's angle is that of its first two points
        joints[POINTER] = point + pointer * turn
        members[BODY] += [TRACER, POINTER]
    slides = []
    for side, dyad in enumerate(dyads):
        pivot, pin = POINTS[side]
        if dyad.kind == "PP":
            joints[pivot] = point + turn * dyad.moving
            members["CARRIAGE"] = [pivot]
            slides += [(BODY, "CARRIAGE", TRACER, 90.0), ("CARRIAGE", FRAME, pivot, 0.0)]
            continue
        link = _LINKS[dyad.kind][side]
        members[link] = []
        if dyad.has_fixed_pivot:
            joints[pivot] = dyad.centre
            members[FRAME].append(pivot)
            members[link].append(pivot)
        else:
            slides.append((link, FRAME, pin, float(heading(dyad.way))))
        if dyad.has_moving_pin:
            joints[pin] = point + turn * dyad.moving
            members[BODY].append(pin)
            members[link].append(pin)
        else:
            slides.append((link, BODY, pivot, float(heading(turn * dyad.way))))
    if not pointer:
        members[BODY].append(TRACER)
    driver = _LINKS[dyads[0].kind][0]
    ordered = {name: members[name] for name in (FRAME, driver, BODY, *members)}
    return from_sketch(Sketch(dict(sorted(joints.items())), ordered, driver, slides))


def lone_body(dyad: Dyad, point: complex, angle: float, pointer: float) -> Linkage:
    """The body as the only moving link: on one slide along a PP dyad's way, or else on one pivot."""
    joints = {TRACER: point, POINTER: point + pointer * unit(angle)}
    if dyad.kind == "PP":
        slide = (BODY, FRAME, TRACER, float(heading(dyad.way)))
        return from_sketch(Sketch(joints, {FRAME: [], BODY: [*joints]}, BODY, [slide]))
    return from_sketch(Sketch({"A": dyad.centre, **joints}, {FRAME: ["A"], BODY: [*joints, "A"]}, BODY))
