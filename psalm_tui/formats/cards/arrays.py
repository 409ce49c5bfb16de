"""A job's arrays, read together: a row a loop and a column an arc."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from psalm_tui.deck import limits
from psalm_tui.deck.writing import loop_blocks
from psalm_tui.formats.cards import layout as terms
from psalm_tui.formats.cards.geometry import Geometry
from psalm_tui.formats.cards.groups import Reading
from psalm_tui.formats.cards.images import Log
from psalm_tui.formats.cards.layout import Layout
from psalm_tui.formats.cards.passages import Passage, Word
from psalm_tui.formats.cards.topology import Arc, Topology
from psalm_tui.formats.cards.values import Value
from psalm_tui.formats.cards.variables import Variables
from psalm_tui.linkage import Linkage

NATIVE_ARRAYS = {"LOOPS": terms.TYPES, "LINKS": terms.COMMON, "LENGTHS": terms.LENGTHS, "ANGLES": terms.ANGLES}
_ROLES = NATIVE_ARRAYS | {"AXES": terms.AXES}
_VARYING = (*terms.VARIABLE.values(), terms.BOUNDS, terms.LIMITS)


@dataclass
class Arrays:
    """`readings` are the job's cards by what they hold."""

    readings: Mapping[str, Reading]
    geometry: Geometry
    variables: Variables

    def passages(self, linkage: Linkage | None) -> list[Passage]:
        """The native blocks of the linkage and its variables, each under the comments of its cards."""
        geometry = self.geometry
        first = self.readings[terms.TYPES].card
        entries = {arc: arc.entry for arc in geometry.topology.arcs}
        sources = {"LOOPS": entries, "LINKS": entries, "LENGTHS": geometry.lengths, "ANGLES": geometry.angles}
        found = []
        for name, rows in loop_blocks(geometry.arrays()).items():
            reading = self.readings.get(_ROLES.get(name, ""))
            passage = Passage(name if rows else "", reading.card if reading else first)
            passage.comments = reading.comments if reading else []
            if rows:
                passage.rows = [[Word(cell) for cell in row] for row in rows]
                for arc, value in sources.get(name, {}).items():
                    passage.rows[arc.loop][arc.index] = Word(rows[arc.loop][arc.index], value)
                if name in ("CLOSURES", "DRIVE"):
                    passage.head = passage.rows.pop()
            found.append(passage)
        varying = [self.readings[role] for role in _VARYING if role in self.readings]
        if varying:
            variables = self.variables.rows(linkage)
            comments = [comment for reading in varying for comment in reading.comments]
            found.append(Passage("VARY" if variables else "", varying[0].card, [], variables, comments))
        return found


def read_arrays(readings: Mapping[str, Reading], layout: Layout, log: Log) -> Arrays | None:
    """None if the arrays are absent, or have faults that leave no linkage."""
    if not any(role in readings for role in (*terms.ARRAYS, *_VARYING)):
        return None
    for role in (terms.TYPES, terms.LENGTHS):
        if role not in readings and (kind := layout.holding(role)):
            card = next(iter(readings.values())).card
            log.fault(card, f"this job has no {kind.name} card, which gives the {role}", "Add it, with its array")
    types = _types(readings[terms.TYPES], log) if terms.TYPES in readings else None
    if not types:
        return None
    widths = list(map(len, types))
    rows = {role: readings[role].array(widths) for role in terms.ARRAYS[1:] if role in readings}
    if not _is_read(rows.get(terms.COMMON, [])):
        return None
    faults = len(log.faults)
    topology = Topology(types, rows.get(terms.COMMON), layout, log)
    if len(log.faults) > faults or terms.LENGTHS not in rows or not all(map(_is_read, rows.values())):
        return None

    def by_arc(role: str) -> dict[Arc, Value]:
        array = rows.get(role)
        return {arc: array[arc.loop][arc.index] for arc in topology.arcs} if array else {}

    geometry = Geometry(topology, by_arc(terms.LENGTHS), by_arc(terms.ANGLES), by_arc(terms.AXES), log)
    marks = {kind: by_arc(role) for kind, role in terms.VARIABLE.items()}
    variables = Variables(geometry, marks, readings.get(terms.BOUNDS), readings.get(terms.LIMITS))
    return Arrays(readings, geometry, variables)


def _is_read(rows: list[list[Value]] | None) -> bool:
    return rows is not None and not any(math.isnan(value.number) for row in rows for value in row)


def _types(reading: Reading, log: Log) -> list[list[Value]] | None:
    """Each loop's arc types, without the blanks after its last arc."""
    rows = reading.array() or []
    for row in rows:
        while row and not row[-1].number:
            row.pop()
    if not rows or not all(rows):
        log.fault(reading.card, f"{reading.kind.name} has a loop with no arcs", "Give one card of arc types a loop")
    elif len(rows) > limits.LOOPS or sum(map(len, rows)) > limits.POINTS:
        cause = f"the linkage is beyond the limit of {limits.LOOPS} loops and {limits.POINTS:,} arcs"
        log.fault(reading.card, cause, "Split it into smaller linkages")
    elif _is_read(rows):
        return rows
    return None
