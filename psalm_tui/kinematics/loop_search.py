"""Finding independent loops in a linkage that was given as a sketch."""

from collections.abc import Sequence

from psalm_tui.kinematics.joints import Joint, PinJoint, SlideJoint
from psalm_tui.kinematics.mechanism import Mechanism
from psalm_tui.linkage import FRAME, Linkage, LinkageError, LinkageFault, Loop

_Step = tuple[Joint, str]
"""A joint, and the link that the walk enters through it."""


def found_loops(mechanism: Mechanism) -> tuple[Loop, ...]:
    """A set of independent loops, in the order in which they are solved."""
    linkage = mechanism.linkage
    loops: list[Loop] = []
    walked: list[Joint] = []
    pending: list[Joint] = []
    for group in mechanism.plan.groups:
        joints = [joint for joint in group.joints if joint.symbol]
        joints.sort(key=lambda joint: _is_spare_bearing(linkage, joint))
        if group.is_input:
            walked += joints[:1]
            joints = joints[1:]
        pending += joints
        while ears := _ears(pending, walked):
            ear = min(ears, key=lambda each: _awkwardness(linkage, each, [*loops, _loop(linkage, each, walked)]))
            loops.append(_loop(linkage, ear, walked))
            walked += [joint for joint, _ in ear]
            pending = [joint for joint in pending if joint not in walked]
    if not loops or pending:
        raise LinkageError(
            LinkageFault("the linkage has no closed loop to write as loop arrays", "Keep it as a sketch")
        )
    return tuple(loops)


def _is_spare_bearing(linkage: Linkage, joint: Joint) -> bool:
    """Whether it is a slide between two links that the ram's slide, or an earlier one, joins already."""
    if not isinstance(joint, SlideJoint):
        return False
    pair = set(joint.links)
    same = [k for k, slide in enumerate(linkage.slides) if {slide.slider, slide.guide} == pair]
    return joint.slide != (linkage.driven_slide if linkage.driven_slide in same else same[0])


def _awkwardness(linkage: Linkage, ear: list[_Step], loops: list[Loop]) -> tuple[bool, bool, int, int]:
    """Of the last loop. Spare bearings come last, and the first slide of a ram's slider is read as the driven one."""
    own = {frozenset((s.point, s.origin)): k for k, s in enumerate(linkage.slides) if s.slider == linkage.drive.link}
    arcs = (frozenset(loop.ends(arc)) for loop in loops for arc in range(len(loop.joints)))
    first = next((own[arc] for arc in arcs if arc in own), linkage.driven_slide)
    has_spare = any(_is_spare_bearing(linkage, joint) for joint, _ in ear)
    return has_spare, linkage.driven_slide not in (None, first), len(ear), len(loops[-1].joints)


def _other(joint: Joint, link: str) -> str:
    return joint.links[1] if joint.links[0] == link else joint.links[0]


def _route(joints: Sequence[Joint], start: str, goals: set[str], avoid: Sequence[Joint] = ()) -> list[_Step] | None:
    """The shortest walk from a link to any of `goals`."""
    routes: dict[str, list[_Step]] = {start: []}
    for link in (queue := [start]):
        if link in goals:
            return routes[link]
        for joint in joints:
            if link in joint.links and joint not in avoid and (other := _other(joint, link)) not in routes:
                routes[other] = [*routes[link], (joint, other)]
                queue.append(other)
    return None


def _ears(pending: list[Joint], walked: list[Joint]) -> list[list[_Step]]:
    """The walks over new joints that leave the known links and return to them, from the newest link first."""
    known = list(dict.fromkeys([FRAME, *(link for joint in walked for link in joint.links)]))
    starts = [(joint, _other(joint, link)) for link in known[::-1] for joint in pending if link in joint.links]
    routes = [(start, _route(pending, start[1], set(known), [start[0]])) for start in starts]
    return [[start, *rest] for start, rest in routes if rest is not None]


def _loop(linkage: Linkage, ear: list[_Step], walked: list[Joint]) -> Loop:
    outward = _route(walked, FRAME, {_other(*ear[0])}) or []
    at_pivot = [joint for joint in walked if isinstance(joint, PinJoint) and joint.point == linkage.pivot]
    home = _route(walked, ear[-1][1], {FRAME}, at_pivot)
    home = _route(walked, ear[-1][1], {FRAME}) or [] if home is None else home
    joints = [linkage.pivot]
    links = []
    link = FRAME

    def go(to: str, along: str) -> None:
        if to != joints[-1]:
            joints.append(to)
            links.append(along)

    for joint, entered in [*outward, *ear, *home]:
        if isinstance(joint, PinJoint):
            go(joint.point, link)
        elif isinstance(joint, SlideJoint):
            slide = linkage.slides[joint.slide]
            near, far = (slide.point, slide.origin) if link == slide.slider else (slide.origin, slide.point)
            go(near, link)
            # A sliding arc needs an arc of its guide beside it, if only one of no length.
            if link == slide.guide and links[-1:] != [link]:
                joints.append(near)
                links.append(link)
            go(far, slide.slider)
        link = entered
    # A loop that is home already, or is too short, ends with frame arcs of no length.
    while len(links) < 4 or links[-1] != FRAME or joints[-1] != linkage.pivot:
        joints.append(linkage.pivot)
        links.append(FRAME)
    return Loop(tuple(joints[:-1]), tuple(links))
