"""A table's values in the deck's units. A cell's own unit comes first, then its column's, then a title's."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from psalm_tui.deck.cells import Row, number, spelled
from psalm_tui.deck.faults import shown
from psalm_tui.deck.tables.delimited_text import is_figure
from psalm_tui.deck.tables.headers import Wanted
from psalm_tui.deck.tables.heading_units import Certainty, Mention, mentions
from psalm_tui.deck.units.spellings import UnitError, factor, fits, is_unit, scaled

_IN_THE_HEADER = "To leave no doubt, put each column's unit in its heading"


class Stated(NamedTuple):
    """A unit as the file spells it, and its line."""

    spelling: str
    line: int


class Headings(NamedTuple):
    """What stands over the values. A `header` and `unit_rows` have a cell for each column; `titles` speak for all."""

    header: Row | None
    unit_rows: Sequence[Row]
    titles: Sequence[Row]


def column_units(headings: Headings, places: Sequence[int], wanted: Wanted) -> list[Stated | None]:
    """The unit of each wanted column, where the file gives one. Raises a DeckError."""
    units = [_own_unit(headings, index, place, wanted) for index, place in enumerate(places)]
    if None in units:
        in_titles = _usable(list(_in_titles(headings.titles, wanted)), wanted)
        units = [own or _title_unit(in_titles, index, places[index], wanted) for index, own in enumerate(units)]
    for index, unit in enumerate(units):
        alike = [k for k, other in enumerate(units) if other is None and wanted.units[k] == wanted.units[index]]
        if unit and alike and wanted.units[index] and _factor(unit, index, wanted) != 1:
            cause = f"the {wanted.columns[index]} is in {shown(unit.spelling)}, but the {wanted.columns[alike[0]]}"
            wanted.warn(unit.line, f"{cause} has no unit, and is read in {wanted.units[index]}", "Give each its unit")
    return units


def in_deck_units(row: Row, own: Sequence[str], units: Sequence[Stated | None], wanted: Wanted) -> Row:
    """A row of bare numbers converted from their cells' `own` units, or else from their columns'."""
    cells = list(row.cells)
    for index, cell in enumerate(row.cells):
        unit = Stated(own[index], row.line) if own[index] else units[index]
        if unit is None:
            continue
        value = number(cell)
        if value is None or not wanted.units[index]:
            # The deck's reader will judge it, with its unit.
            cells[index] = f"{cell} {unit.spelling}" if own[index] or value is not None else cell
        elif (by := _factor(unit, index, wanted)) != 1:
            cells[index] = spelled(scaled(value, by))
    return Row(tuple(cells), row.line)


def _factor(unit: Stated, index: int, wanted: Wanted) -> float:
    try:
        return factor(unit.spelling, wanted.units[index], wanted.columns[index])
    except UnitError as error:
        is_time = wanted.columns[index] == "input" and fits(unit.spelling, "s")
        remedy = f"Give the input's position at each time, in {wanted.units[index]}" if is_time else error.remedy
        if not is_unit(unit.spelling):
            remedy += "; if it is only a remark, remove it"
        raise wanted.refusal(unit.line, error.cause, remedy) from error


def _fitting(mention: Mention, unit: str) -> str:
    return next((spelling for spelling in mention.spellings if fits(spelling, unit)), "")


def _is_name(mention: Mention, wanted: Wanted) -> bool:
    return mention.certainty is Certainty.UNKNOWN_WORD and wanted.is_defined(mention.spellings[0])


def _own_unit(headings: Headings, index: int, place: int, wanted: Wanted) -> Stated | None:
    found: list[Stated] = []
    for row in filter(None, (headings.header, *headings.unit_rows)):
        text = "".join(row.cells[place : place + 1])
        # A heading such as M or s is a symbol of the quantity, unless it fits as its unit.
        is_bare = (
            is_unit(text) and (len(text) > 1 or fits(text, wanted.units[index])) and text.lower() not in wanted.names
        )
        if (row is not headings.header or is_bare) and not re.search(r"[(\[]", text):
            text = f"({text})"
        stated = [each for each in mentions(text, wanted.names) if not _is_name(each, wanted)]
        if not wanted.units[index]:
            spellings = [each.spellings[0] for each in stated if each.certainty is Certainty.UNIT]
        else:
            spellings = [spelling for each in stated if (spelling := _fitting(each, wanted.units[index]))]
            spellings = spellings or [each.spellings[0] for each in stated if each.certainty != Certainty.IF_IT_FITS]
        found += [Stated(spelling, row.line) for spelling in spellings]
    return _agreed(found, index, wanted)


def _agreed(found: Sequence[Stated], index: int, wanted: Wanted) -> Stated | None:
    """The one unit that all of these spell."""
    for unit in found if wanted.units[index] else ():
        by = _factor(unit, index, wanted)
        if by != 1 and (unit.spelling.upper() if unit.spelling[1:] else unit.spelling) in wanted.subjects:
            cause = f"{shown(unit.spelling)} may be a unit, or the name of a point or a link"
            raise wanted.refusal(unit.line, cause, "Spell the unit out, or leave the name out")
        if not math.isclose(by, _factor(found[0], index, wanted)):
            cause = f"the {wanted.columns[index]} may be in {shown(found[0].spelling)} or in {shown(unit.spelling)}"
            raise wanted.refusal(unit.line, cause, "Give one unit, in the column's heading")
    return found[0] if found else None


class _InTitle(NamedTuple):
    """`place` is the title's cell, if it has one for each column or group of columns."""

    mention: Mention
    line: int
    place: int | None


def _in_titles(titles: Sequence[Row], wanted: Wanted) -> Iterator[_InTitle]:
    for row in titles:
        filled = [(place, cell) for place, cell in enumerate(row.cells) if cell]
        whole = ", ".join(cell for _, cell in filled)
        if any(is_figure(cell) for _, cell in filled[1:]):
            _warn_of_lone_unit(whole, row.line, wanted)
            continue
        is_divided = sum(bool(mentions(cell, is_title=True)) for _, cell in filled) > 1
        parts: Sequence[tuple[int | None, str]] = filled if is_divided else [(None, whole)]
        for place, text in parts:
            yield from (_InTitle(each, row.line, place) for each in _in_title(text, wanted))


def _in_title(text: str, wanted: Wanted) -> list[Mention]:
    """Whatever follows "Units:" is meant as a unit."""
    if declared := re.fullmatch(r"\s*units?\s*[:=,]+\s*([^\s,;]+)\s*", text, re.IGNORECASE):
        is_system = declared[1].lower() in ("metric", "-")
        return [] if is_system else [Mention((declared[1],), Certainty.UNIT)]
    return [each for each in mentions(text, wanted.names, is_title=True) if not _is_name(each, wanted)]


def _warn_of_lone_unit(text: str, line: int, wanted: Wanted) -> None:
    """In "Crank length (in), 4" the unit is that number's, but it hints that the table is not in the deck's units."""
    for mention, unit in product(_in_title(text, wanted), dict.fromkeys(wanted.units)):
        if (spelling := _fitting(mention, unit)) and factor(spelling, unit) != 1:
            cause = f"{shown(spelling)} is taken for the unit of the number beside it, and the table is read in {unit}"
            wanted.warn(line, cause, _IN_THE_HEADER)


def _usable(in_titles: list[_InTitle], wanted: Wanted) -> list[_InTitle]:
    """Those that fit a column. If none does, one that can only be meant for the columns is refused."""
    usable = [each for each in in_titles if any(_fitting(each.mention, unit) for unit in wanted.units)]
    for (spellings, certainty), line, _ in in_titles if wanted.units[-1] and not usable else ():
        # A length over other columns is more likely the linkage's unit.
        if certainty is Certainty.UNIT and not wanted.has_other_columns and not fits(spellings[0], "m"):
            _factor(Stated(spellings[0], line), len(wanted.columns) - 1, wanted)
        elif certainty is not Certainty.IF_IT_FITS and not is_unit(spellings[0]):
            cause = f"{shown(spellings[0])} in the title is not a known unit, so nothing is converted by it"
            wanted.warn(line, cause, "If it is a unit, convert the values")
    return usable


def _title_unit(in_titles: Sequence[_InTitle], index: int, place: int, wanted: Wanted) -> Stated | None:
    found = {}
    for mention, line, start in in_titles:
        # A cell of a divided title stands over the columns from its own to the next such cell's.
        starts = [each.place for each in in_titles if each.line == line and each.place is not None]
        is_over = start is None or start == max((each for each in starts if each <= place), default=None)
        if is_over and (spelling := _fitting(mention, wanted.units[index])):
            found[Stated(spelling, line)] = mention.certainty
    unit = _agreed(list(found), index, wanted)
    if unit and found[unit] is not Certainty.UNIT and _factor(unit, index, wanted) != 1:
        cause = f"{shown(unit.spelling)} in the title is taken for the table's unit, and converted"
        wanted.warn(unit.line, cause, _IN_THE_HEADER)
    return unit
