"""The assembly order: the input, then one group of links after another, each fixed by those before it."""

from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations

from psalm_tui.kinematics.joints import Joint, PinJoint, joints_of
from psalm_tui.kinematics.mobility import loose_error, smallest_group
from psalm_tui.linkage import FRAME, Linkage


class GroupKind(StrEnum):
    """A dyad is named by its joints in order: R for a pin, and P for a slide."""

    INPUT = "input"
    RRR = "RRR"
    RRP = "RRP"
    RPR = "RPR"
    PRP = "PRP"
    RPP = "RPP"
    BRACE = "brace"
    """One redundant link."""
    LARGE = "large"
    """An Assur group that has no closed form, and is solved by Newton's method."""


DYADS = (GroupKind.RRR, GroupKind.RRP, GroupKind.RPR, GroupKind.PRP, GroupKind.RPP)


@dataclass(frozen=True)
class Group:
    """Links that are solved together.

    A dyad's `chain` is its outer, middle and outer joints, and `bodies` its two links in that order. A ram and its
    guide count as one body, of varying shape.
    """

    kind: GroupKind
    links: tuple[str, ...]
    joints: tuple[Joint, ...]
    bodies: tuple[str, ...] = ()
    chain: tuple[Joint, ...] = ()

    @property
    def is_input(self) -> bool:
        return self.kind is GroupKind.INPUT

    @property
    def is_large(self) -> bool:
        return self.kind is GroupKind.LARGE

    @property
    def is_dyad(self) -> bool:
        return self.kind in DYADS

    @property
    def chain_points(self) -> list[str]:
        """The point of each joint of the chain that is a pin, and "" for each that is not."""
        return [joint.point if isinstance(joint, PinJoint) else "" for joint in self.chain]

    @property
    def has_closure(self) -> bool:
        """Whether the group assembles in two ways, told apart by a sign."""
        return self.kind in (GroupKind.RRR, GroupKind.RRP, GroupKind.RPR)

    @property
    def is_redundant(self) -> bool:
        return sum(joint.equation_count for joint in self.joints) > 3 * len(self.links)


@dataclass(frozen=True)
class Plan:
    """A linkage's groups in order. `body[link]` is the link itself, or for a ram the link that it rides on."""

    linkage: Linkage
    groups: tuple[Group, ...]
    body: dict[str, str]


def plan_of(linkage: Linkage) -> Plan:
    """Peel the linkage into groups, or raise a LinkageError that names the loose links."""
    body = {link.name: link.name for link in linkage.links}
    if linkage.driven_slide is not None:
        ram = linkage.slides[linkage.driven_slide]
        rider, carrier = (ram.guide, ram.slider) if ram.slider == FRAME else (ram.slider, ram.guide)
        body[rider] = carrier
    first = [link for link in linkage.moving_links if body[link] == FRAME]
    first += linkage.drive.cranks
    groups = [Group(GroupKind.INPUT, tuple(first), joints_of(linkage, first, [FRAME]))] if first else []
    placed = [FRAME, *first]
    while left := [link for link in linkage.moving_links if link not in placed]:
        groups.append(_next_group(linkage, body, left, placed))
        placed += groups[-1].links
    return Plan(linkage, tuple(groups), body)


def _next_group(linkage: Linkage, body: dict[str, str], left: list[str], placed: list[str]) -> Group:
    near = _neighbours(linkage, set(placed))
    reached = {body[link] for link in left if link in near}
    held = [name for name in dict.fromkeys(body[link] for link in left) if name in reached]
    for chosen in [*combinations(held, 1), *combinations(held, 2)]:
        links = tuple(link for link in left if body[link] in chosen)
        if group := _direct_group(body, chosen, links, joints_of(linkage, links, placed)):
            return group
    if larger := smallest_group(linkage, left, placed):
        return Group(GroupKind.LARGE, tuple(larger), joints_of(linkage, larger, placed))
    raise loose_error(linkage, left, placed)


def _neighbours(linkage: Linkage, links: set[str]) -> set[str]:
    """The links that share a pin or a slide with any of these."""
    joined = [*linkage.holders.values(), *((slide.slider, slide.guide) for slide in linkage.slides)]
    return {link for each in joined if not links.isdisjoint(each) for link in each}


def _direct_group(
    body: dict[str, str], bodies: tuple[str, ...], links: tuple[str, ...], joints: tuple[Joint, ...]
) -> Group | None:
    """The brace or dyad that these bodies make, if they make one."""
    # Two slides between the same links are two bearings of one guide: the first one stands for both.
    distinct: dict[tuple[str, frozenset[str]], Joint] = {}
    for joint in filter(lambda joint: joint.symbol, reversed(joints)):
        point = joint.point if isinstance(joint, PinJoint) else ""
        distinct[point, frozenset(body[link] for link in joint.links)] = joint

    def joining(*wanted: str) -> list[Joint]:
        return [j for (_, pair), j in distinct.items() if len(pair) == 2 and pair & set(bodies) == set(wanted)]

    if len(bodies) == 1:
        holding = joining(*bodies)
        return Group(GroupKind.BRACE, links, joints, bodies, tuple(holding)) if len(holding) > 1 else None
    parts = [joining(bodies[0]), joining(*bodies), joining(bodies[1])]
    if any(len(part) != 1 for part in parts):
        return None
    chain = tuple(part[0] for part in parts)
    for order in (1, -1):
        kind = "".join(joint.symbol for joint in chain[::order])
        if kind in DYADS:
            return Group(GroupKind(kind), links, joints, bodies[::order], chain[::order])
    return None
