"""The arrays that mark the variables, with their bounds and limits, as a VARY block (Oldham, chapter 6)."""

from collections.abc import Mapping

from psalm_tui.deck.cells import EMPTY
from psalm_tui.formats.cards.geometry import Geometry, denoised
from psalm_tui.formats.cards.groups import Fields, Reading
from psalm_tui.formats.cards.layout import ENDS
from psalm_tui.formats.cards.passages import Word
from psalm_tui.formats.cards.topology import Arc
from psalm_tui.formats.cards.values import Value
from psalm_tui.linkage import Dimension, Linkage
from psalm_tui.linkage.dimensions import resolve

Variable = tuple[str, Arc]


class Variables:
    """`marks` are the marking arrays by dimension. The variables are the lengths, then the angles, row by row."""

    def __init__(
        self,
        geometry: Geometry,
        marks: Mapping[str, Mapping[Arc, Value]],
        bounds: Reading | None,
        limits: Reading | None,
    ) -> None:
        self.geometry = geometry
        self.log = geometry.log
        self.marks = {(kind, arc): mark for kind in marks for arc, mark in marks[kind].items() if mark.number}
        self.ranges: dict[Variable, Fields] = {}
        if bounds:
            self._read_bounds(bounds)
        if limits:
            self._read_limits(limits)
        for variable, mark in list(self.marks.items()):
            self._check(variable, mark)

    def _read_bounds(self, reading: Reading) -> None:
        rows = dict(zip(self.marks, reading.rows(len(self.marks)), strict=False))
        self.ranges = {each: row for each, row in rows.items() if row["lower"].number or row["upper"].number}
        if self.ranges:
            cause = f"{reading.kind.name}: PSALM used bounds only to scatter its first simplex"
            self.log.note(cause, "Here the whole search keeps within them, unless the variable has limits")

    def _read_limits(self, reading: Reading) -> None:
        topology = self.geometry.topology
        limited = set()
        for row in reading.rows():
            code = row["arc"].number
            arc = topology.coded(code)
            kind = topology.layout.word("dimension", row["dimension"].number) or ""
            if arc is None:
                row["arc"].fault(self.log, f"{code:g} is not the code of an arc", topology.coding)
            elif kind not in ("LENGTH", "ANGLE"):
                row["dimension"].fault(self.log, "this is no dimension", f"Use {topology.layout.choices('dimension')}")
            elif (kind, arc) in limited:
                row["arc"].fault(self.log, f"the {kind.lower()} of {arc} has limits already", "Keep one card")
            elif (kind, arc) not in self.marks:
                cause = f"the {kind.lower()} of {arc} is not a variable, so its limits are not used"
                row["arc"].warn(self.log, cause, "Mark it as a variable, or remove this card")
                reading.comments.append(f"Not used: {row['arc'].card.data.strip()}")
            else:
                if old := self.ranges.get((kind, arc)):
                    bounds = f"{old['lower'].number:.10g} to {old['upper'].number:.10g}"
                    reading.comments.append(f"{kind} {arc.start} {arc.end} had the bounds {bounds}")
                self.ranges[kind, arc] = row
                limited.add((kind, arc))

    def _check(self, variable: Variable, mark: Value) -> None:
        kind, arc = variable
        geometry = self.geometry
        name = f"the {kind.lower()} of {arc}"
        if kind == "LENGTH" and arc.slides:
            mark.fault(self.log, f"{arc} slides, so its length cannot be a variable", "Mark its guide's length")
        elif arc.is_placed:
            ends = {arc.start, arc.end}
            twin = next(each for each in geometry.topology.arcs if {each.start, each.end} == ends)
            if twin is arc or (kind, twin) not in self.marks:
                mark.fault(self.log, f"{name} is fixed by earlier arcs", "Mark those as the variables")
            elif own := self.ranges.pop(variable, None):
                kept = self.ranges.get((kind, twin), {})
                if any(end not in kept or kept[end].content != own[end].content for end in ENDS):
                    own["lower"].warn(self.log, f"{arc} is {twin} again, so this range is not used", "Give it there")
            del self.marks[variable]
        elif kind == "ANGLE":
            # A native angle is in the link's axes, so it does not follow the arc that it was measured from.
            for other in geometry.topology.arcs:
                follows = other.mark and not geometry.angle(other)
                if geometry.datum(other) is arc and not (other.is_placed or follows or (kind, other) in self.marks):
                    cause = f"as {name} varies, {other} will keep its direction, although it is measured from it"
                    mark.warn(self.log, cause, "Mark that angle as a variable too, if it should be free to follow")

    def rows(self, linkage: Linkage | None) -> list[list[Word]]:
        """VARY's rows. The linkage is needed to put an angle's limits into native terms."""
        rows = []
        for (kind, arc), mark in self.marks.items():
            rows.append([Word(kind, mark), Word(arc.start, mark), Word(arc.end, mark)])
            shift = 0.0
            if kind == "ANGLE" and linkage:
                shift = resolve(linkage, Dimension(kind, (arc.start, arc.end))).value - self.geometry.angle(arc)
            if ends := self.ranges.get((kind, arc)):
                for value in (ends["lower"], ends["upper"]):
                    rows[-1].append(Word(EMPTY if value.content == EMPTY else denoised(value.number + shift), value))
        return rows
