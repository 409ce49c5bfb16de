"""The two topology arrays: from anonymous numbered arcs to named links and joints (Oldham, section 4.5)."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from psalm_tui.formats.cards.images import Log
from psalm_tui.formats.cards.layout import Layout
from psalm_tui.formats.cards.values import Value
from psalm_tui.linkage import FRAME
from psalm_tui.linkage.loop_rules import GUIDE_AFTER, GUIDE_BEFORE

# No O or Y, so that no link is called TO or BY; P is for further points.
_LETTERS = "ABCDEFGHIJKLMNQRSTUVW"
SLIDE_MARKS = {"slides_on_previous": GUIDE_BEFORE, "slides_on_next": GUIDE_AFTER}


@dataclass(eq=False)
class Arc:
    """One entry of the arrays. `body` is the first arc of its link; `same` is an earlier arc with the same ends.

    `role` is "input" or "frame" if it is on that link. `is_placed` if earlier arcs have fixed both its ends.
    """

    loop: int
    index: int
    type: str
    entry: Value
    common: "Arc | None" = None
    body: "Arc | None" = None
    same: "Arc | None" = None
    role: str = ""
    is_placed: bool = False
    link: str = ""
    start: str = ""
    end: str = ""

    def __str__(self) -> str:
        return f"loop {self.loop + 1}, arc {self.index + 1}"

    @property
    def mark(self) -> str:
        """The native mark of a sliding arc, the first time that it is walked."""
        return "" if self.same else SLIDE_MARKS.get(self.type, "")

    @property
    def slides(self) -> bool:
        return bool((self.same or self).mark)


class Topology:
    """The arcs of each loop, with their links and joints named. It is whole only if the log has no new fault."""

    def __init__(self, types: list[list[Value]], commons: list[list[Value]] | None, layout: Layout, log: Log) -> None:
        self.layout = layout
        self.log = log
        self._types = types
        self.loops: list[list[Arc]] = []
        self._points: dict[Arc | None, set[str]] = {}
        self._firsts: dict[str, Arc] = {}
        self._names = (f"{letter}{number or ''}" for number in count() for letter in _LETTERS)
        self._pivot = next(self._names)
        faults = len(log.faults)
        for loop, row in enumerate(types):
            self.loops.append([])
            for index, entry in enumerate(row):
                self.loops[-1].append(self._arc(loop, index, entry, commons[loop][index] if commons else None))
        for arcs in self.loops:
            if len(log.faults) == faults:
                self._name_joints(arcs)

    @property
    def arcs(self) -> Iterator[Arc]:
        return (arc for arcs in self.loops for arc in arcs)

    def coded(self, code: float) -> Arc | None:
        """The arc that has this code. NaN is the code of none."""
        if not code > 0:
            return None
        loop, index = self.layout.arc_place(code)
        return self.loops[loop][index] if 0 <= loop < len(self.loops) and 0 <= index < len(self.loops[loop]) else None

    @property
    def coding(self) -> str:
        return f"An arc's code is {self.layout.arc_code(0, 1)} for loop 1, arc 2"

    def _arc(self, loop: int, index: int, entry: Value, common: Value | None) -> Arc:
        arc = Arc(loop, index, (self.layout.word("arc_types", abs(entry.number)) or "").lower(), entry)
        if not arc.type:
            cause = f"{arc}: {abs(entry.number):g} is not an arc type"
            entry.fault(self.log, cause, f"Use {self.layout.choices('arc_types')}, or correct the layout's codes")
        arc.role = arc.type if arc.type in ("input", "frame") else ""
        if common and common.number and common.number != self.layout.arc_code(loop, index):
            arc.common = self.coded(common.number)
            if arc.slides and common.number == self.layout.arc_code(0, len(self._types[0]) - 1):
                arc.role = "frame"  # the frame may slide before any arc of it has been walked
            elif arc.common is None:
                common.fault(self.log, f"{arc}: {common.number:g} is not the code of an earlier arc", self.coding)
        if arc.role:
            arc.body = self._firsts.setdefault(arc.role, arc)
        else:
            arc.body = arc.common.body if arc.common else arc
        if arc.common and (arc.type == "repeated" or (arc.slides and arc.common.slides and arc.common.loop < loop)):
            arc.same = arc.common.same or arc.common
        if arc.type and (wrong := _contradiction(arc, bool(common and common.number))):
            entry.fault(self.log, f"{arc} {wrong}", "Correct its type, or its common arc")
        return arc

    def _name_joints(self, arcs: list[Arc]) -> None:
        """A joint is an old one if the loop passes there between known links, or along a repeated arc."""
        options = [{self._pivot}, *(self._options(arcs[k - 1], arcs[k]) for k in range(1, len(arcs))), {self._pivot}]
        for arc in (*arcs, *arcs[::-1]):
            for near, far in ((arc.index, arc.index + 1), (arc.index + 1, arc.index)):
                known = options[near]
                if arc.same and known and len(known) == 1:
                    ends = {arc.same.start, arc.same.end}
                    other_end = (ends - known or ends) if known <= ends else set()
                    options[far] = (options[far] or set()) & other_end
        joints = []
        for arc, choices in zip((*arcs, arcs[-1]), options, strict=True):
            if choices is not None and len(choices) != 1:
                cause = f"{arc} does not meet the arc before it at one joint of the earlier loops"
                arc.entry.fault(self.log, cause, "Check which arcs it and its neighbours are common with")
                return
            joints.append(next(self._names) if choices is None else min(choices))
        for arc in arcs:
            arc.start, arc.end = joints[arc.index : arc.index + 2]
            self._join(arc)

    def _options(self, before: Arc, after: Arc) -> set[str] | None:
        """The old joints at which two arcs may meet, or None for a new joint."""
        behind = self._old_joints(before, GUIDE_AFTER)
        ahead = self._old_joints(after, GUIDE_BEFORE)
        if behind and ahead and (before.body is not after.body or before.same or after.same):
            return behind & ahead
        if before.same:
            return behind
        return ahead if after.same else None

    def _old_joints(self, arc: Arc, free_mark: str) -> set[str] | None:
        """The old joints that one end of an arc may be. With `free_mark` it slides, and that end is not on its link."""
        if arc.same:
            return {arc.same.start, arc.same.end}
        return None if arc.mark == free_mark else self._points.get(arc.body)

    def _join(self, arc: Arc) -> None:
        assert arc.body is not None
        arc.link = arc.body.link or (FRAME if arc.role == "frame" else arc.start + arc.end)
        points = self._points.setdefault(arc.body, set())
        ends = {arc.start, arc.end}
        if arc.role == "frame":
            points.add(self._pivot)
        arc.is_placed = bool(arc.same) or (not arc.mark and ends <= points)
        if arc.mark and not points:
            points.add(arc.end if arc.mark == GUIDE_BEFORE else arc.start)
        elif not arc.slides:
            points |= ends


def _contradiction(arc: Arc, names_common: bool) -> str:
    """The arrays say some things twice, which lets a slip be found."""
    common = arc.common
    if arc.entry.number < 0 and arc.type in ("input", "frame", "determined", "repeated"):
        return "has a closure sign, which only an undetermined or sliding arc takes"
    if common is None or common.body is None:
        needs_one = arc.type in ("determined", "repeated") and not names_common
        return f"is {arc.type}, but is common with no earlier arc" if needs_one else ""
    if arc.body is not common.body:
        return f"is on the {arc.role} link, but is common with {common}, which is not"
    is_known = common.body.loop < arc.loop or bool(common.body.role)
    if arc.type == "undetermined" and is_known:
        return f"is undetermined, but is common with {common}, whose link is placed already"
    if arc.type == "repeated" and common.loop == arc.loop:
        return f"repeats {common}, which is in its own loop"
    return ""
