"""What VARY ALL frees: the whole shape of every link, however it is written and whatever has a row of its own."""

from collections.abc import Collection, Iterator, Sequence
from itertools import compress

from psalm_tui.kinematics import Mechanism
from psalm_tui.linkage import FRAME, Arc, Dimension, Link, Linkage, LinkageError, Variation, every_dimension, is_hidden
from psalm_tui.linkage.dimensions import measure
from psalm_tui.synthesis.variables import jamming


def other_dimensions(
    mechanism: Mechanism, chosen: Sequence[Dimension], traced: Collection[str] = (), confined: Collection[str] = ()
) -> list[Dimension]:
    """The dimensions that free whatever the chosen ones leave fixed, except what a redundant link fixes.

    `traced` are the points that targets and limits name. They are dimensioned from pins, and not from a point that
    only rides along. `confined` are points to dimension by their coordinates, if they are on the frame.
    """
    linkage = mechanism.linkage
    found = list(chosen)

    def add(dimension: Dimension) -> None:
        try:
            Variation(linkage, [*found, dimension])
        except LinkageError:  # it is there already, or the others fix it
            return
        found.append(dimension)

    for link in linkage.links:
        for dimension in _of_link(linkage, link, chosen, traced, confined):
            add(dimension)
    written = every_dimension(linkage)
    for dimension in (*written, *_directions(linkage)):
        if dimension.kind in ("OFFSET", "DIRECTION"):
            add(dimension)
    is_free = ~jamming(mechanism, Variation(linkage, found))
    others = compress(found[len(chosen) :], is_free[len(chosen) :])
    return sorted(others, key=lambda each: written.index(each) if each in written else len(written))


def _of_link(
    linkage: Linkage, link: Link, chosen: Sequence[Dimension], traced: Collection[str], confined: Collection[str]
) -> Iterator[Dimension]:
    """Two dimensions for each branch of a tree that joins the link's points, the chosen ones' branches first.

    A branch is an arc, named by its two ends; or one point of the frame, which its coordinates join to the origin.
    """
    own = [(arc.start, arc.end) for arc in linkage.arcs if arc.link == link.name and not is_hidden(arc.end)]
    given = list(_branches_of(linkage, link, chosen))
    branches: list[tuple[str, ...]]
    axis: tuple[str, ...] = ()
    if link.name == FRAME:
        coordinates = [(point,) for point in link.points if not is_hidden(point)]
        branches = [*given, *(each for each in coordinates if each[0] in confined), (linkage.pivot,)]
        branches += [*own, *coordinates]
    else:
        outwards = list(_outwards(linkage, link, own, traced))
        branches = [*given, *outwards]
        # Turning a whole link within its own axes is no change of shape, so one arc keeps its angle.
        if outwards and all(slide.slider != link.name for slide in linkage.slides):
            axis = outwards[0]
            yield Dimension("LENGTH", axis)
    origin = ""
    joined = {point: {point} for point in (origin, *link.points)}
    for names in filter(None, [axis, *branches]):
        start, end = (origin, *names)[-2:]
        if end not in joined[start]:
            merged = joined[start] | joined[end]
            joined.update(dict.fromkeys(merged, merged))
            kinds = ("X", "Y") if len(names) == 1 else ("LENGTH",) if names == axis else ("LENGTH", "ANGLE")
            yield from (Dimension(kind, names) for kind in kinds)


def _branches_of(linkage: Linkage, link: Link, chosen: Sequence[Dimension]) -> Iterator[tuple[str, ...]]:
    for dimension in chosen:
        subject = measure(linkage, dimension).subject
        if isinstance(subject, Arc) and subject.link == link.name and not is_hidden(subject.end):
            yield subject.start, subject.end
        elif isinstance(subject, str) and link.name == FRAME:
            yield (subject,)


def _outwards(
    linkage: Linkage, link: Link, own: Sequence[tuple[str, str]], traced: Collection[str]
) -> Iterator[tuple[str, str]]:
    """Arcs that reach a moving link's joints, then its traced points, then the rest: its own, where they serve."""
    joints = {*linkage.pins, *(point for slide in linkage.slides for point in (slide.point, slide.origin))}
    for wanted in (joints, {*joints, *traced}, set(link.points)):
        points = [point for point in link.points if point in wanted and not is_hidden(point)]
        yield from (ends for ends in own if set(ends) <= set(points))
        yield from ((points[0], point) for point in points[1:])


def _directions(linkage: Linkage) -> Iterator[Dimension]:
    """A slide through a point of the frame needs a direction of its own if no arc of the frame turns it."""
    for slide in linkage.slides:
        if slide.guide == FRAME:
            yield Dimension("DIRECTION", (slide.slider, slide.guide))
