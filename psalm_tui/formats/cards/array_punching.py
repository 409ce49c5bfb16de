"""The arrays of a linkage and of its variables, as cards."""

from collections.abc import Callable, Sequence

from psalm_tui.deck import Record
from psalm_tui.deck.cells import EMPTY
from psalm_tui.deck.dimension_rows import dimension_of
from psalm_tui.formats.cards import layout as terms
from psalm_tui.formats.cards.geometry import denoised
from psalm_tui.formats.cards.keypunch import Content, Keypunch
from psalm_tui.formats.cards.numbering import NumberedArc, Numbering
from psalm_tui.linkage.dimensions import resolve

ARRAY_BLOCKS = {
    "LOOPS": terms.TYPES,
    "LINKS": terms.COMMON,
    "LENGTHS": terms.LENGTHS,
    "ANGLES": terms.ANGLES,
    "AXES": terms.AXES,
    "CLOSURES": terms.TYPES,
}
"""The array that says what each of these native blocks says."""


class ArrayPunch:
    """Punches each array once, however many native blocks go into it."""

    def __init__(self, numbering: Numbering, punch: Keypunch) -> None:
        self.numbering = numbering
        self.punch = punch
        self.layout = numbering.layout
        self._done: set[str] = set()
        self._entries: dict[str, Callable[[NumberedArc], Content]] = {
            terms.TYPES: self._type,
            terms.COMMON: lambda arc: arc.common,
            terms.LENGTHS: lambda arc: arc.length,
            terms.ANGLES: lambda arc: arc.angle,
            terms.AXES: lambda arc: arc.twist,
        }

    def punch_once(self, block: str) -> None:
        """The array for a block; after the deck's last such block, any other that the linkage needs."""
        last_block = [each.name for each in self.numbering.deck.entries if each.name in ARRAY_BLOCKS][-1]
        roles = [terms.TYPES, ARRAY_BLOCKS[block]]
        if block == last_block:
            roles += self._entries
        for role in roles:
            if role not in self._done:
                self._done.add(role)
                self._array(role, self._entries[role])

    def _type(self, arc: NumberedArc) -> int:
        if not (codes := self.layout.codes["arc_types"].get(arc.type.upper())):
            raise self.punch.refusal(f"the layout {self.layout.name} has no code for the arc type {arc.type}")
        return codes[0] * arc.sign

    def _array(self, role: str, entry: Callable[[NumberedArc], Content]) -> None:
        loops = self.numbering.loops
        kind = self.layout.holding(role)
        rows = [list(map(entry, arcs)) for arcs in loops]
        if not any(value is not None for row in rows for value in row):
            return
        if kind is None or kind.format is None:
            raise self.punch.refusal(f"the layout {self.layout.name} has no card for the {role}")
        if role == terms.TYPES:
            room = sum(map(len, kind.format.first))
            codes = [(arc.code, (row, index)) for row, arcs in enumerate(loops) for index, arc in enumerate(arcs)]
            if max(map(len, rows)) > room or any(self.layout.arc_place(code) != place for code, place in codes):
                raise self.punch.refusal(f"it has more loops or arcs than the layout {self.layout.name} can number")
            rows = [row + [None] * (room - len(row)) for row in rows]
            if counts := self.layout.holding(terms.COUNTS):
                self.punch.group(counts, {terms.LOOP_COUNT: len(loops)})
        self.punch.group(kind, {terms.LOOP_COUNT: len(loops)}, rows)

    def punch_variables(self, rows: Sequence[Record]) -> list[Record]:
        """At the deck's first VARY, mark the arcs that any VARY names. Gives back those of `rows` that name none."""
        every = self.numbering.deck.rows("VARY")
        marked = [(row, arc) for row in every if (arc := self._arc_of(row))]
        if "VARY" not in self._done:
            self._done.add("VARY")
            for dimension, role in terms.VARIABLE.items():
                self._marks(role, {arc.code: 1 for row, arc in marked if row["dimension"] == dimension})
            self._limits([(row, arc) for row, arc in marked if (row["lower"], row["upper"]) != (None, None)])
        return [row for row in rows if not self._arc_of(row)]

    def _marks(self, role: str, marks: dict[int, int]) -> None:
        self._array(role, lambda arc: marks.get(arc.code))

    def _arc_of(self, row: Record) -> NumberedArc | None:
        """The arc that a row names, if the layout can mark it and hold its limits."""
        limits = self.layout.holding(terms.LIMITS)
        if not self.layout.holding(terms.VARIABLE.get(row["dimension"], "none")):
            return None
        limits_fit = all(row[end] is not None or (limits and limits.defaults.get(end) == EMPTY) for end in terms.ENDS)
        if any(row[end] is not None for end in terms.ENDS) and not (limits and limits_fit):
            return None
        return next((arc for arc in self.numbering.arcs if {*arc.ends} == {row["p"], row["q"]}), None)

    def _limits(self, limited: list[tuple[Record, NumberedArc]]) -> None:
        kind = self.layout.holding(terms.LIMITS)
        if kind is None or not limited:
            return
        data = []
        for row, arc in sorted(limited, key=lambda pair: (pair[0]["dimension"] == "ANGLE", pair[1].code)):
            shift = 0.0
            if row["dimension"] == "ANGLE":
                shift = (arc.angle or 0.0) - resolve(self.numbering.deck.linkage, dimension_of(row)).value
            fields: dict[str, Content] = {
                end: None if row[end] is None else denoised(row[end] + shift) for end in terms.ENDS
            }
            fields |= {"arc": arc.code, "dimension": self.layout.codes["dimension"][row["dimension"]][0]}
            data += [fields.get(name) for name in kind.fields]
        self.punch.group(kind, {terms.COUNT: len(limited)}, [data])
