"""Tables of numbers from other files: CSV and its relatives, and workbooks."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from psalm_tui.deck.cells import EMPTY, Row
from psalm_tui.deck.faults import shown
from psalm_tui.deck.files import decode, read_bytes
from psalm_tui.deck.tables.column_units import Stated, column_units, in_deck_units
from psalm_tui.deck.tables.delimited_text import digits_and_unit, is_figure, split_rows, with_decimal_points
from psalm_tui.deck.tables.headers import Wanted
from psalm_tui.deck.tables.layout import NO_VALUE, first_of_values, header_among, headings_among, names_all, used_places
from psalm_tui.deck.tables.notes_and_totals import warn_of_unlabelled_total, without_notes, without_totals
from psalm_tui.deck.tables.workbooks import Worksheet, is_workbook, sheets_of
from psalm_tui.linkage import listed

_ON_UNITS = re.compile(r"\b(units?|(dimensions|values|lengths|coordinates|angles)( are)? in)\b", re.IGNORECASE)
_MOST_TITLES = 100
"""A header is looked for in so many rows of a sheet."""
_MOST_NAMED_SHEETS = 5
_MOST_NAMED_COLUMNS = 8


def wanted_rows(path: Path, wanted: Wanted) -> list[Row]:
    """A file's rows as deck cells, in the order and the units that are wanted. Raises a DeckError."""
    data = read_bytes(path)
    if is_workbook(data):
        return _from_workbook(sheets_of(data, wanted.source), wanted)
    return pasted_rows(decode(data, wanted.source), wanted)


def pasted_rows(text: str, wanted: Wanted) -> list[Row]:
    """The same for text, such as cells pasted from a spreadsheet."""
    return _picked(*split_rows(re.sub(r"\r\n?", "\n", text), len(wanted.columns), wanted.source), wanted)


def table_rows(text: str, columns: Sequence[str], source: str) -> list[Row]:
    """The same with no deck at hand: nothing is converted, and each cell carries its unit."""
    return pasted_rows(text, Wanted(columns, source, [""] * len(columns)))


def _from_workbook(sheets: list[Worksheet], wanted: Wanted) -> list[Row]:
    """The first sheet that holds a table. A cover sheet before it may state the units, and so may the sheet's name."""
    tables = [sheet for sheet in sheets if _is_table(sheet.rows, wanted)]
    tables = tables or [sheet for sheet in sheets if _figures(sheet.rows) > 1] or sheets or [Worksheet("")]
    sheet = tables[0]
    covers = sheets[: sheets.index(sheet)] if sheets else []
    others = [each for each in sheets if each is not sheet and (each in tables or _figures(each.rows) > 1)]
    if others:
        unread = ", ".join(shown(each.name) for each in others[:_MOST_NAMED_SHEETS])
        cause = f"the sheet {shown(sheet.name)} is read, not {unread}"
        wanted.warn(0, cause, "To read another, move it to the front")
    for line in sheet.totals:
        wanted.warn(line, "this row sums up its columns, and is left out")
    titles = [Row(row.cells, 0) for cover in covers for row in cover.rows if _ON_UNITS.search(" ".join(row.cells))]
    return _picked(sheet.rows, "\t", wanted, [Row((sheet.name,), 0), *titles])


def _figures(rows: Sequence[Row]) -> int:
    return sum(is_figure(cell) for row in rows if not row.comment for cell in row.cells)


def _is_table(rows: list[Row], wanted: Wanted) -> bool:
    """Whether a header names the columns, or rows are mostly numbers. On a cover sheet each number has its label."""
    for row, below in pairwise(rows[:_MOST_TITLES]):
        if names_all(row, wanted) and any(is_figure(below.cells[each[0]]) for each in wanted.named(row).values()):
            return True
    numeric = [row for row in rows if _figures([row]) >= len(wanted.columns)]
    return _figures(numeric) > max(1, sum(bool(cell) for row in numeric for cell in row.cells) / 2)


def _picked(rows: list[Row], mark: str, wanted: Wanted, titles: Sequence[Row] = ()) -> list[Row]:
    """The wanted columns of the rows of values. `mark` parted the cells; `titles` are any from outside the rows."""
    start = first_of_values(rows, wanted)
    above = rows[:start]
    body = [row for row in rows[start:] if not row.comment]
    header = header_among(above, body, wanted) if body else None
    is_named = header is not None and all(wanted.named(header).values())
    body = without_totals(body, wanted)
    body, notes = without_notes(body, header if is_named else None, wanted) if body else ([], [])
    notes += [row for row in body if _is_footnote(row)]
    body = [row for row in body if not _is_footnote(row)]
    if not body:
        raise wanted.refusal(0, "has no rows of numbers", f"Give rows of {', '.join(wanted.columns)}")
    used = used_places(body)
    if header and is_named:
        places = _by_name(header, body, wanted)
        notes.append(Row(header.cells[max(len(row.cells) for row in body) :], header.line))
    else:
        if len(wanted.columns) == 1 and len(body) == 1 and len(used) > 2:
            body = [Row((body[0].cells[place],), body[0].line) for place in used]
            used = [0]
        places = _in_order(header, body, used, wanted)
    remarks = [*notes, *(row for row in rows[start:] if row.comment)]
    titles = [*titles, *(row for row in remarks if _ON_UNITS.search(" ".join(row.cells)))]
    units = column_units(headings_among(above, header, titles, mark, wanted), places, wanted)
    picked = _converted([_row(row, places, wanted) for row in body], units, mark, wanted)
    with_gaps = [row for row in body if not all(row.cells[place] for place in places)]
    if with_gaps:
        wanted.warn(with_gaps[0].line, "an empty cell leaves its value free", f"Write {EMPTY} if that is meant")
    warn_of_unlabelled_total(picked, wanted)
    return picked


def _converted(rows: list[Row], units: Sequence[Stated | None], mark: str, wanted: Wanted) -> list[Row]:
    """Rows of figures as bare numbers in the deck's units. `units` are those of the columns."""
    digits = [Row(tuple(digits_and_unit(cell)[0] for cell in row.cells), row.line) for row in rows]
    return [
        in_deck_units(row, [digits_and_unit(cell)[1] for cell in typed.cells], units, wanted)
        for row, typed in zip(with_decimal_points(digits, mark, wanted.source), rows, strict=True)
    ]


def _is_footnote(row: Row) -> bool:
    """Such as "All dimensions in inches", under the values."""
    return bool(_ON_UNITS.search(" ".join(row.cells))) and not any(map(is_figure, row.cells))


def _by_name(header: Row, body: list[Row], wanted: Wanted) -> list[int]:
    named = wanted.named(header)
    places = [each[0] for each in named.values()]
    for column, each in named.items():
        if len(each) > 1 or places.count(each[0]) > 1:
            cause = f"the {column} could be the column {' or '.join(shown(header.cells[place]) for place in each)}"
            raise wanted.refusal(header.line, cause, f"Call just one column {column}")
    figures = {place for row in body for place, cell in enumerate(row.cells) if is_figure(cell)}
    if unused := [shown(header.cells[place]) for place in sorted(figures - {*places}) if header.cells[place]]:
        subject = (
            f"the columns {listed(unused[:_MOST_NAMED_COLUMNS])} are" if unused[1:] else f"the column {unused[0]} is"
        )
        cause = f"{subject} not read"
        wanted.has_other_columns = True
        wanted.warn(header.line, cause)
    return places


def _in_order(header: Row | None, body: list[Row], used: list[int], wanted: Wanted) -> list[int]:
    """With no names to go by, the columns must be just those wanted, apart from a first one of labels."""
    count = len(wanted.columns)
    labels = [row.cells[used[0]] for row in body if row.cells[used[0] :]]
    if len(used) > count and all(label[:1].isalpha() and not NO_VALUE.fullmatch(label) for label in labels):
        used = used[1:]
    if len(used) > count:
        row = next(row for row in body if any(row.cells[used[count] :]))
        cause = f"there are {len(used)} columns here, and nothing says which {'are' if count > 1 else 'is'} wanted"
        raise wanted.refusal(row.line, cause, f"{wanted.naming}; with decimal commas, part the cells by semicolons")
    places = used if len(used) == count else list(range(count))
    for column, place in zip(wanted.columns, places, strict=True):
        if header and wanted.is_another(column, heading := "".join(header.cells[place : place + 1])):
            raise wanted.refusal(header.line, f"the column {shown(heading)} is not the {column}", wanted.naming)
    for place, (column, named) in zip(places, wanted.named(header).items() if header else (), strict=False):
        if header and named and named != [place]:
            cause = f"the header puts the {column} out of its usual place, but does not name every column"
            raise wanted.refusal(header.line, cause, wanted.naming)
    return places


def _row(row: Row, places: list[int], wanted: Wanted) -> Row:
    """The wanted cells. An empty cell is an empty entry, but a row that stops short is a slip."""
    cells = []
    for column, place in zip(wanted.columns, places, strict=True):
        if place >= len(row.cells):
            raise wanted.refusal(row.line, f"this row has no {column}", f"Give it, or {EMPTY} if it is free")
        cells.append(row.cells[place] or EMPTY)
    return Row(tuple(cells), row.line)
