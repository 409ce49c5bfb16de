"""A linkage's loops as numbered arcs with their types, common arcs, lengths and angles."""

from dataclasses import dataclass

from psalm_tui.deck import Deck
from psalm_tui.formats.cards.geometry import tidy_angle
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
        self.deck = deck
        self.layout = layout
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
        """The code of a "point" or a "link", if it has one."""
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
        linkage = self.deck.linkage
        loop = self.deck.linkage.loops[row]
        earlier = self.arcs
        arcs = []
        for index, link in enumerate(loop.links):
            is_reversed = self.layout.last_arc_outward and index == len(loop.links) - 1
            pointing = tidy_angle(arc_direction(linkage, loop, index) + (180 if is_reversed else 0))
            arc = NumberedArc(self.layout.arc_code(row, index), link, loop.ends(index), pointing)
            arcs.append(arc)
            first = self.firsts.setdefault(link, arc)
            self.joints.setdefault(arc.ends[0], arc.code)
            same = next((each for each in earlier if each.link == link and {*each.ends} == {*arc.ends}), None)
            if same:
                arc.type = "repeated"
                arc.common = same.code
                continue
            arc.common = None if first is arc or link == FRAME else first.code
            length = self._arrays.lengths[row][index]
            if isinstance(length, str):
                self._slide(arc, row, index, length)
                # A sliding arc that is common with a sliding arc of an earlier loop would be that arc again.
                fixed = [each.code for each in (*earlier, *arcs) if each.link == link and each.length is not None]
                if link == FRAME:
                    arc.common = self.layout.arc_code(0, len(linkage.loops[0].links) - 1)
                elif fixed:
                    arc.common = fixed[0]
                continue
            arc.type = self._fixed_type(link, is_known=any(each is first for each in earlier))
            if length is None:
                at = linkage.link(link).at
                length = abs(at(arc.ends[1]) - at(arc.ends[0]))
            arc.length = float(f"{length:.14g}")  # without the last digits, which are rounding
            arc.angle = tidy_angle(pointing - first.pointing if arc.common else pointing) or None
        if self._arrays.closures[row] == self.layout.closure_of_minus:
            next(arc for arc in arcs if arc.type in ("undetermined", *SLIDE_MARKS)).sign = -1
        return arcs

    def _fixed_type(self, link: str, is_known: bool) -> str:
        """The type of an arc that does not slide. Its link `is_known` if an earlier loop has placed it."""
        if link == FRAME:
            return "frame"
        if link in self.deck.linkage.drive.cranks:
            return "input"
        return "determined" if is_known else "undetermined"

    def _slide(self, arc: NumberedArc, row: int, index: int, mark: str) -> None:
        linkage = self.deck.linkage
        twist = next(slide.twist for slide in linkage.slides if {slide.point, slide.origin} == {*arc.ends})
        side = 1 if mark == GUIDE_BEFORE else -1
        square = arc_direction(linkage, linkage.loops[row], index - side) + 90 * side - twist
        arc.type = _SLIDE_TYPES[mark]
        arc.twist = float(wrapped(twist)) or None
        arc.angle = tidy_angle(arc.pointing - square) or None
