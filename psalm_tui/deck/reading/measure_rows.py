"""Rows that name a measure."""

import re
from collections.abc import Sequence

from psalm_tui.deck.cells import Cell
from psalm_tui.deck.keywords import Kind
from psalm_tui.deck.reading.records import Record
from psalm_tui.measures import Measure
from psalm_tui.measures.instants import CENTRE

_RELATION = re.compile("([<>=]=?|=[<>]|[\u2264\u2265])")
_SAME_RELATIONS = {"==": "=", "\u2264": "<=", "\u2265": ">=", "<": "<=", ">": ">=", "=<": "<=", "=>": ">="}


def measure_of(record: Record) -> Measure:
    """The measure of a row that has been read as far as its last name."""
    names = []
    for before, field in zip(record.form, record.form[1:], strict=False):
        if field.is_name:
            is_centre = before.kind is Kind.WORD and CENTRE in before.words
            names.append(f"{CENTRE} {record[field.name]}" if is_centre else record[field.name])
    between = (record["from"], record["to"]) if record.get("to") is not None else None
    return Measure(record["measure"], record.get("quantity", ""), tuple(names), between)


def with_relation_apart(cells: Sequence[Cell]) -> list[Cell]:
    """A row of REQUIRE with its relation as one cell in its usual spelling, although typed as in SIZE<120."""
    for index in reversed(range(len(cells))):
        cell = cells[index]
        if found := re.fullmatch(f"(.*?){_RELATION.pattern}([^<>=]*)", str(cell.value)):
            before, relation, after = found.groups()
            words = filter(None, (before, _SAME_RELATIONS.get(relation, relation), after))
            return [*cells[:index], *(cell._replace(value=word) for word in words), *cells[index + 1 :]]
    return list(cells)
