"""The parts of a table: where its values start, and which rows above them are its header, units and titles."""

import re
from collections.abc import Sequence

from psalm_tui.deck.cells import EMPTY, Row
from psalm_tui.deck.faults import shown
from psalm_tui.deck.tables.column_units import Headings
from psalm_tui.deck.tables.delimited_text import digits_and_unit, is_figure
from psalm_tui.deck.tables.headers import Wanted
from psalm_tui.deck.tables.notes_and_totals import without_notes
from psalm_tui.deck.units.spellings import is_unit

NO_VALUE = re.compile(r"[+-]?(nan|inf|infinity|null|none|n/a|#\S+)", re.IGNORECASE)


def first_of_values(rows: list[Row], wanted: Wanted) -> int:
    """Where the values start. A first row with a slip in it must not pass for a title."""
    first = next((k for k, row in enumerate(rows) if not row.comment and _is_data(row, wanted)), len(rows))
    above = [(k, row) for k, row in enumerate(rows[:first]) if not row.comment and not _is_units(row)]
    headers = [k for k, row in above if names_all(row, wanted)]
    for k, row in above:
        if headers and k > headers[-1] and re.search(r"\d", "".join(row.cells)):
            return k
    if above and not headers:
        _, last = above[-1]
        text = " ".join(last.cells)
        if any(map(is_figure, text.split())):
            wanted.warn(last.line, f"{shown(text)} is taken for a title", "Correct it if it is a row of values")
    return first


def _is_data(row: Row, wanted: Wanted) -> bool:
    if _is_units(row) or _is_header_with_brackets(row, wanted):
        return False
    cells = [cell for cell in _before_a_gap(row.cells) if cell]
    figures = sum(is_figure(cell) or bool(NO_VALUE.fullmatch(cell)) or cell == EMPTY for cell in cells)
    prose = [cell for cell in cells if re.search(r"[^\W\d]{3}", cell) and not NO_VALUE.fullmatch(cell)]
    prose = [cell for cell in prose if not is_unit(digits_and_unit(cell)[1])]
    if prose:
        return figures >= max(len(wanted.columns), 2) and len(prose) == 1
    return figures > 0 or any(re.search(r"\d[.,]|[.,]\d|^[-+(]?\d", cell) for cell in cells)


def _is_header_with_brackets(row: Row, wanted: Wanted) -> bool:
    """A number in its brackets, as in "x (0.1 mm)", does not make it a row of values."""
    return any(re.match(r"[^\W\d].*[(\[]", cell) for cell in row.cells) and names_all(row, wanted)


def _before_a_gap(cells: Sequence[str]) -> Sequence[str]:
    """A row without the note that stands apart from its numbers."""
    gap = next((place for place in range(1, len(cells)) if not cells[place] and is_figure(cells[place - 1])), None)
    return cells if any(map(is_figure, cells[gap:])) else cells[:gap]


def _is_units(row: Row) -> bool:
    cells = [cell.strip("()[] ") for cell in row.cells]
    is_blank = [cell.lower() in ("", "-", "unit", "units", "units:") for cell in cells]
    # Lone letters such as s and M are more likely the symbols of quantities.
    is_plain = any(is_unit(cell) and (cell in "mN" or len(cell) > 1 or not cell.isalpha()) for cell in cells)
    return is_plain and all(blank or is_unit(cell) for cell, blank in zip(cells, is_blank, strict=True))


def header_among(above: list[Row], body: list[Row], wanted: Wanted) -> Row | None:
    """The nearest row above the values that names their columns; or else that has a cell for each of them."""
    used = used_places(body)
    ends = {*used[-1:], *used_places(without_notes(body, None, wanted)[0])[-1:]}
    unnamed = None
    for row in (row for row in reversed(above) if not _is_units(row)):
        cells = [place for place, cell in enumerate(row.cells) if cell]
        found = [place for places in wanted.named(row).values() for place in places]
        is_named = len(set(found)) >= len(wanted.columns)
        is_full = bool(cells) and cells[-1] in ends
        if unnamed:
            # Under the names may stand a row of units, some of them unknown to us.
            is_over = is_named and is_full and not row.comment and len(cells) > 1 and _is_terse(row)
            return row if is_over and not any(wanted.named(unnamed).values()) else unnamed
        # One name alone is a title, unless it stands over a column other than the first.
        is_heading = len(cells) > 1 or bool({*cells} & {*used[1:]})
        if is_named and (is_full or (is_heading and not row.comment and _is_terse(row))):
            return row
        if is_full and not row.comment:
            unnamed = row
    return unnamed


def _is_terse(row: Row) -> bool:
    """A title split at its spaces may name every column too, but it has lesser words."""
    return not {"of", "and", "the", "for", "in", "at"} & {cell.lower() for cell in row.cells}


def headings_among(above: list[Row], header: Row | None, further: Sequence[Row], mark: str, wanted: Wanted) -> Headings:
    """Sort the rows above the values into those that have a unit for each column, and titles."""
    unit_rows = []
    titles = list(further)
    for row in above:
        count = sum(map(bool, row.cells))
        is_under = header is not None and row.line > header.line
        has_columns = count > 1 or (mark != " " and len(row.cells) > 1)
        has_units = _is_units(row) and sum(map(is_unit, row.cells)) > 1
        if (is_under and has_columns and not row.comment) or has_units:
            if mark == " " and header and len(row.cells) != len(header.cells):
                cause = "this row of units does not have one for each column"
                raise wanted.refusal(row.line, cause, "Put each unit in brackets, with (-) for none")
            unit_rows.append(row)
        elif row is not header or not all(wanted.named(row).values()):
            text = (" " if mark == " " else f"{mark} ").join(filter(None, row.cells))
            is_prose = mark == " " or bool(row.comment) or row is header
            titles.append(Row((f"({text})" if is_unit(text) else text,), row.line) if is_prose or count == 1 else row)
    return Headings(header, unit_rows, titles)


def names_all(row: Row, wanted: Wanted) -> bool:
    """Whether the row is a header that names every wanted column."""
    return all(wanted.named(row).values()) and not any(map(is_figure, row.cells[: wanted.width(row)]))


def used_places(body: Sequence[Row]) -> list[int]:
    """The indices of the columns that have any cell."""
    return sorted({place for row in body for place, cell in enumerate(row.cells) if cell})
