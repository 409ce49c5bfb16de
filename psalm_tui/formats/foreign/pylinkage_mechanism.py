"""pylinkage's Mechanism, saved since version 0.8: joints with their positions, and links that list them."""

import math

from psalm_tui.deck.faults import shown
from psalm_tui.formats.foreign.construction import SAVED_PRECISION, add_slider, on_line
from psalm_tui.formats.foreign.draft import GROUND, Draft, Driver
from psalm_tui.formats.foreign.fields import JsonObject
from psalm_tui.linkage.plane import cross, heading, unit

_JOINT_TYPES = ("", "ground", "revolute", "prismatic", "tracker")
_LINK_TYPES = ("", "ground", "link", "driver", "arc_driver")


def mechanism_draft(whole: JsonObject) -> Draft:
    draft = Draft()
    joints = whole.objects("joints", "joint")
    links = whole.objects("links", "link")
    for part, known in (*((joint, _JOINT_TYPES) for joint in joints), *((link, _LINK_TYPES) for link in links)):
        if part.text("type") not in known:
            raise part.error(f"is of the type {shown(part.text('type'))}, which cannot be carried over")
    trackers = [joint for joint in joints if joint.text("type") == "tracker" and joint.text("ref_joint1_id")]
    for joint in joints:
        at = joint.place("position")
        if at is None and joint not in trackers:
            remedy = "Step the mechanism once in pylinkage, then save it"
            raise joint.error("has no position, and the file holds lengths only as positions", remedy)
        draft.add_point(joint.name, at or 0j)
        if joint.text("type") == "ground":
            draft.bodies[GROUND].append(joint.name)
    slots = [link for link in links if _is_slot(link)]
    for link in links:
        if link not in slots:
            _add_link(draft, link, {tracker.name for tracker in trackers})
    for joint in joints:
        if joint.text("type") == "prismatic":
            _add_prismatic(draft, joint)
    for link in slots:
        start, end, point = _joints_of(draft, link, link.entries("joints"))
        _put_on_line(draft, link, point, draft.points[start], draft.points[end] - draft.points[start])
        add_slider(draft, point, start, end)
        draft.notes.append((f"{point} is read as the slider of an RRP dyad, which pylinkage saves as a pin", ""))
    for tracker in trackers:
        start, end = _joints_of(draft, tracker, [tracker.text("ref_joint1_id"), tracker.text("ref_joint2_id")])
        way = unit(heading(draft.points[end] - draft.points[start]) + math.degrees(tracker.number("angle", 0.0)))
        draft.points[tracker.name] = draft.points[start] + tracker.number("distance", 0.0) * way
        carrier = draft.carrier(start, end)
        draft.bodies[carrier].append(tracker.name)
    return draft


def _is_slot(link: JsonObject) -> bool:
    """An RRP dyad's line is saved as a rigid link, SLIDER_guide, of the line's two points and the slider."""
    joints = link.entries("joints")
    return len(joints) == 3 and link.name == f"{joints[2]}_guide"


def _joints_of(draft: Draft, part: JsonObject, names: list[object]) -> list[str]:
    for name in names:
        if str(name) not in draft.points:
            raise part.error(f"names the joint {shown(name)}, which is not in the file")
    return list(map(str, names))


def _add_link(draft: Draft, link: JsonObject, trackers: set[str]) -> None:
    points = [name for name in _joints_of(draft, link, link.entries("joints")) if name not in trackers]
    kind = link.text("type")
    motor = link.text("motor_joint")
    fixed = points if kind == "ground" else _joints_of(draft, link, [motor] if motor else [])
    draft.bodies[GROUND] = list(dict.fromkeys(draft.bodies[GROUND] + fixed))
    if kind == "ground":
        return
    name = draft.add_body(link.name or "link", *points)
    if kind.endswith("driver") and len(points) > 1:
        pivot = motor or next((point for point in points if point in draft.bodies[GROUND]), points[0])
        arc = math.degrees(link.number("arc_start", 0.0)), math.degrees(link.number("arc_end", math.pi))
        tip = next((point for point in points if point != pivot), "")
        draft.drivers.append(Driver(name, pivot, tip, arc if kind == "arc_driver" else None))


def _add_prismatic(draft: Draft, joint: JsonObject) -> None:
    """A pin that runs on a line of the frame."""
    way = joint.place("axis") or 1 + 0j
    through = joint.place("line_point")
    if through is not None:
        _put_on_line(draft, joint, joint.name, through, way)
    draft.add_block(joint.name, GROUND, float(heading(way)))


def _put_on_line(draft: Draft, part: JsonObject, point: str, through: complex, way: complex) -> None:
    """pylinkage swings a slider that is saved off its line onto it, about the other end of its rod."""
    at = draft.points[point]
    size = max(map(abs, draft.points.values()))
    if abs(cross(unit(heading(way)), at - through)) <= SAVED_PRECISION * size:
        return
    others = [other for points in draft.bodies.values() if point in points for other in points if other != point]
    if len(others) != 1:
        raise part.error("has its slider off the line that it slides on", "Move it onto the line and save again")
    pin = draft.points[others[0]]
    draft.points[point] = min(on_line(point, pin, abs(at - pin), through, way), key=lambda place: abs(place - at))
    draft.notes.append((f"{point} was saved off its line, and is swung onto it about {others[0]}", ""))
