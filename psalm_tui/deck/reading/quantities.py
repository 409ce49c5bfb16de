"""Numbers that carry a unit: telling the unit from the cells around it, and converting."""

import re
from collections.abc import Callable, Sequence
from itertools import takewhile

from psalm_tui.deck.cells import Cell, CellError, number, number_and_unit, plain
from psalm_tui.deck.keywords import Field
from psalm_tui.deck.units import UNITS
from psalm_tui.deck.units.spellings import UnitError, factor, fits, is_unit, scaled

UnitOf = Callable[[Field], str]
"""Gives the unit in which a deck holds a field of the row at hand, such as "mm". May raise a UnitError."""

_DIGITS = re.compile(r"[-+.0-9]+")
_MOST_WORDS = 5
"""In one unit, as in "kg m / s / s"."""


def usual_unit(field: Field) -> str:
    """A field's unit where the deck is not known."""
    return UNITS["MM"].label(field.unit)


def is_quantity(value: str | float) -> bool:
    """Whether a cell is a number, bare or with a known unit."""
    found = number_and_unit(value)
    return found is not None and (not found[1] or is_unit(found[1]))


def converted(cell: Cell, field: Field, unit_of: UnitOf) -> float | None:
    """A cell's number in the deck's unit, or None if it is no quantity. Raises a CellError if its unit does not fit."""
    if (bare := number(cell.value)) is not None:
        return bare
    if not (found := number_and_unit(cell.value)) or not is_unit(found[1]):
        return None
    try:
        return scaled(found[0], factor(found[1], unit_of(field), field.name))
    except UnitError as error:
        raise CellError(error.cause, error.remedy, cell) from error


def with_units_joined(cells: Sequence[Cell]) -> list[Cell]:
    """Cells among which there are no names, with each unit made one cell with the number before it."""
    result = []
    index = 0
    while index < len(cells):
        words = _unit_after(cells, index)
        result.append(_joined(cells[index], words))
        index += 1 + len(words)
    return result


def with_unit_at(
    cells: list[Cell], index: int, fields: Sequence[Field], is_defined: Callable[[str], bool]
) -> list[Cell]:
    """A row with the number at `index` joined to its unit, if it has one. `fields` are the number's and those after.

    A word that can be the name that comes next stays a name: in MASSES CRANK 1 10 M it is a point, not the metre.
    """
    if fields[0].repeats:
        return cells[:index] + with_units_joined(cells[index:])
    copies = len(list(takewhile(cells[index].__eq__, cells[index : index + len(fields)])))  # of a repeat, 2*4 cm
    end = index + copies
    words = _unit_after(cells, end - 1)
    name_fields = len(list(takewhile(lambda field: field.is_name, fields[copies:])))
    while words and len(cells) - end - len(words) < name_fields:
        _, unit = number_and_unit(_joined(cells[index], words).value) or (0, "")
        if fits(unit, usual_unit(fields[copies - 1])) and not is_defined(words[-1]):
            break
        words.pop()
    if not words:
        return cells
    return cells[:index] + [_joined(cell, words) for cell in cells[index:end]] + cells[end + len(words) :]


def _unit_after(cells: Sequence[Cell], index: int) -> list[str]:
    """The longest run of words that spells a unit, if this cell is a bare number or a repeat of one."""
    cell = cells[index]
    if index + 1 == len(cells) or _DIGITS.fullmatch(str(cells[index + 1].value)):
        return []  # the usual case, settled quickly
    words: list[str] = []
    for each in cells[index + 1 : index + 1 + _MOST_WORDS]:
        if each.line != cell.line or number(each.value) is not None:
            break
        words.append(plain(str(each.value)))
    if not words or not isinstance(cell.value, str):
        return []
    found = number_and_unit(re.sub(r"^[0-9]+\*", "", cell.value))
    if not found:
        return []
    # The first word of the unit may be joined to the number already, as in 2N m.
    while words and not is_unit(" ".join([found[1], *words])):
        words.pop()
    return words


def _joined(cell: Cell, words: Sequence[str]) -> Cell:
    return cell._replace(value=" ".join([plain(str(cell.value)), *words])) if words else cell
