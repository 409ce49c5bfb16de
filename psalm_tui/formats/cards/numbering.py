"""A linkage's loops as numbered arcs with their types, common arcs, lengths and angles."""

from dataclasses import dataclass

from psalm_tui.deck import Deck
from psalm_tui.formats.cards.geometry import tidy
from psalm_tui.formats.cards.layout import Layout
from psalm_tui.formats.cards.topology import SLIDE_MARKS
from psalm_tui.kinematics.to_loops import arc_direction, to_loops
from psalm_tui.linkage import FRAME
from psalm_tui.linkage.loop_rules import GUIDE_BEFORE
from psalm_tui.linkage.plane import wrapped

_SLIDE_TYPES = {mark: name for name, mark in SLIDE_MARKS.items()}


@dataclass
class NumberedArc:
    """`pointing` is its direction in its link's axes, as cards take it. None is a field left blank."""

    code: int
    link: str
    ends: tuple[str, str]
    pointing: float
    type: str = ""
    sign: int = 1
    common: int | None = None
    length: float | None = None
    angle: float | None = None
    twist: float | None = None


class Numbering:
    """The arcs of a deck given as loop arrays (or of none), and the codes that stand for its links and points."""

    def __init__(self, deck: Deck, layout: Layout) -> None:
        self.deck, self.layout = deck, layout
        self.loops: list[list[NumberedArc]] = []
        self.firsts: dict[str, NumberedArc] = {}
        self.joints: dict[str, int] = {}
        if deck.has_linkage:
            self._arrays = to_loops(deck.mechanism, deck.linkage.assembly.input)[0]
            for row in range(len(deck.linkage.loops)):
                self.loops.append(self._loop(row))
        names = (row["name"] for row in deck.rows("POINTS"))
        self.points = dict(zip(names, range(1, layout.code_base), strict=False))

    @property
    def arcs(self) -> list[NumberedArc]:
        return [arc for arcs in self.loops for arc in arcs]

    def code(self, conversion: str, name: str) -> int | None:
        if conversion == "point":
            return self.joints.get(name) or self.points.get(name)
        return self.firsts[name].code if name in self.firsts else None

    def names_in(self, read_back: Deck) -> tuple[dict[str, str], dict[str, str]]:
        """What each point, and each link, is called once the cards have been read again."""
        points = {
            name: f"P{number}" for name, number in self.points.items() if f"P{number}" in read_back.linkage.points
        }
        links: dict[str, str] = {}
        for old, new in zip(self.deck.linkage.loops[::-1], read_back.linkage.loops[::-1], strict=True):
            points |= dict(zip(old.joints[::-1], new.joints[::-1], strict=True))
            links |= dict(zip(old.links, new.links, strict=True))
        return points, links

    def _loop(self, row: int) -> list[NumberedArc]:
        linkage, loop = self.deck.linkage, self.deck.linkage.loops[row]
        earlier, arcs = self.arcs, []
        for index, link in enumerate(loop.links):
            is_reversed = self.layout.last_arc_outward and index == len(loop.links) - 1
            pointing = tidy(arc_direction(linkage, loop, index) + 180 * is_reversed)
            arcs.append(arc := NumberedArc(self.layout.arc_code(row, index), link, loop.ends(index), pointing))
            first = self.firsts.setdefault(link, arc)
            self.joints.setdefault(arc.ends[0], arc.code)
            if same := next((each for each in earlier if (each.link, {*each.ends}) == (link, {*arc.ends})), None):
                arc.type, arc.common = "repeated", same.code
                continue
            arc.common = None if first is arc or link == FRAME else first.code
            if isinstance(length := self._arrays.lengths[row][index], str):
                self._slide(arc, row, index, length)
                # A sliding arc that is common with a sliding arc of an earlier loop would be that arc again.
                fixed = [each.code for each in (*earlier, *arcs) if each.link == link and each.length is not None]
                arc.common = (
                    self.layout.arc_code(0, len(linkage.loops[0].links) - 1)
                    if link == FRAME
                    else next(iter(fixed), arc.common)
                )
                continue
            is_input = link in linkage.drive.cranks
            is_known = any(each is first for each in earlier)
            arc.type = (
                "frame" if link == FRAME else "input" if is_input else "determined" if is_known else "undetermined"
            )
            at = linkage.link(link).at
            arc.length = float(f"{abs(at(arc.ends[1]) - at(arc.ends[0])) if length is None else length:.14g}")
            arc.angle = tidy(pointing - first.pointing * bool(arc.common)) or None
        if self._arrays.closures[row] == self.layout.closure_of_minus:
            next(arc for arc in arcs if arc.type in ("undetermined", *SLIDE_MARKS)).sign = -1
        return arcs

    def _slide(self, arc: NumberedArc, row: int, index: int, mark: str) -> None:
        linkage = self.deck.linkage
        twist = next(slide.twist for slide in linkage.slides if {slide.point, slide.origin} == {*arc.ends})
        side = 1 if mark == GUIDE_BEFORE else -1
        square = arc_direction(linkage, linkage.loops[row], index - side) + 90 * side - twist
        arc.type, arc.twist = _SLIDE_TYPES[mark], float(wrapped(twist)) or None
        arc.angle = tidy(arc.pointing - square) or None
