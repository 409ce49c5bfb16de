"""Warnings of rows that are sound, but that a person would read in another way than we do."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from psalm_tui.deck.cells import Cell, CellError, number, number_and_unit
from psalm_tui.deck.faults import shown
from psalm_tui.deck.keywords import Field
from psalm_tui.deck.reading.quantities import UnitOf, converted

Placed = Sequence[tuple[Field, Cell]]
"""A sound row's cells, each with its field."""


def row_warnings(row: Placed, unit_of: UnitOf) -> list[CellError]:
    """At most one warning: of a space between thousands, or of a unit that seems to cover a whole row."""
    numeric = [(field, cell) for field, cell in row if field.is_numeric and isinstance(cell.value, str)]
    return [*_spaced_thousands(numeric, unit_of), *_unit_at_the_end(numeric, unit_of)][:1]


def _spaced_thousands(row: Placed, unit_of: UnitOf) -> Iterator[CellError]:
    """SPEED 1 500 is sound only because a second value may follow the first."""
    for (field, first), (next_field, second) in pairwise(row):
        is_adjacent = (second.line, second.column) == (first.line, first.column + 1)
        if len(str(first.value)) > len("-999") or not is_adjacent:
            continue
        found = re.fullmatch(r"[+-]?([1-9][0-9]{0,2}) ([0-9]{3})(\.[0-9]*)?( ?\D.*)?", f"{first.value} {second.value}")
        if not found:
            continue
        if next_field is field:
            is_doubtful = field.name in ("speed", "distance") and len(found[1]) == 1
            reading = "two values"
        else:
            is_doubtful = next_field.optional and next_field.unit != field.unit and len(found[1]) < 3
            both = ((field, first), (next_field, second))
            reading = " and ".join(_described(each, cell, unit_of) for each, cell in both)
        if is_doubtful or (found[2].startswith("0") and (next_field is field or next_field.optional)):
            cause = f"{first.value} {second.value} is read as {reading}, not as {first.value}{second.value}"
            yield CellError(cause, f"For one number, leave out the space; for two, write {first.value}.0", first)


def _described(field: Field, cell: Cell, unit_of: UnitOf) -> str:
    unit = unit_of(field) if field.unit and number(cell.value) is not None else ""
    return f"the {field.name} {cell.value} {unit}".strip()


def _unit_at_the_end(row: Placed, unit_of: UnitOf) -> Iterator[CellError]:
    """In LENGTHS 4 12 8 10 cm, the unit is only the last number's."""
    for unit in dict.fromkeys(field.unit for field, _ in row):
        *before, (field, cell) = [pair for pair in row if pair[0].unit == unit]
        if " " not in str(cell.value) or not (found := number_and_unit(cell.value)):
            continue
        others = [number(each.value) for _, each in before if number_and_unit(each.value)]
        one = converted(cell._replace(value=f"1 {found[1]}"), field, unit_of)
        if any(others) and None not in others and not math.isclose(one or 1, 1):
            cause = f"the unit in {shown(cell.value)} is that number's alone: those before it are in {unit_of(field)}"
            yield CellError(cause, "Give each number its unit", cell)
