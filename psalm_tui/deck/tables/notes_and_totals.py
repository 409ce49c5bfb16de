"""What stands in or beside a table but is not its values: notes, and rows of totals or averages."""

import math
import re
from collections.abc import Sequence

from psalm_tui.deck.cells import EMPTY, Row, number
from psalm_tui.deck.faults import shown
from psalm_tui.deck.tables.delimited_text import is_figure
from psalm_tui.deck.tables.headers import Wanted

_SUMMARY = re.compile(
    r"(?:(?:grand|column|overall) )?"
    r"(?:(?:sub-?)?totals?|sums?|averages?|avg|ave|means?|median|count|rms|st(?:andard|d)?[ .]*dev(?:iation)?|std"
    r"|summe|gesamt|mittelwert|durchschnitt|moyenne|somme|totale|suma|promedio|[\u03a3\u2211])"
    r"(?: (?:of .*|values?|row|[xy])| ?\(.*\))?[ .:=]*|(?:total|sum|average) \w+:?",
    re.IGNORECASE,
)
_EXTREME = re.compile(r"(?:min|max)(?:imum)?[ .:=]*|range", re.IGNORECASE)
_FEWEST_SUMMED = 3


def without_notes(body: Sequence[Row], header: Row | None, wanted: Wanted) -> tuple[list[Row], list[Row]]:
    """The rows without the notes to their right, and those notes. `header` is one that names the columns."""
    width = _width(body, header, wanted)
    rows = []
    notes = []
    for row in body:
        if header and is_figure("".join(row.cells[width : width + 1])) and not any(header.cells[width:]):
            cause = f"this row has more cells than the header on line {header.line}"
            remedy = "Name every column; with decimal commas, part the cells by semicolons"
            raise wanted.refusal(row.line, cause, remedy)
        if any(row.cells[:width]):
            rows.append(Row(row.cells[:width], row.line))
        if any(row.cells[width:]):
            notes.append(Row(row.cells[width:], row.line))
    return rows, notes


def _width(body: Sequence[Row], header: Row | None, wanted: Wanted) -> int:
    """How many cells from the left are the table's."""
    if header:
        return wanted.width(header)
    values = {place for row in body for place, cell in enumerate(row.cells) if is_figure(cell) or cell == EMPTY}
    return max(values) + 1 if len(values) >= len(wanted.columns) else max(len(row.cells) for row in body)


def warn_of_unlabelled_total(rows: Sequence[Row], wanted: Wanted) -> None:
    """Warn of a total that has no label. One column may add up by chance, and so may values in even steps."""
    if len(rows) <= _FEWEST_SUMMED or len(wanted.columns) < 2:
        return
    for cells in zip(*(row.cells for row in rows), strict=True):
        *values, last = (number(cell) or 0.0 for cell in cells)
        if not last or not math.isclose(sum(values), last) or math.isclose(2 * values[-1] - values[-2], last):
            return
    wanted.warn(rows[-1].line, "this row is the sum of those above it", "If it is a total, label it Total")


def _label(row: Row) -> str:
    """A row's first words. To the right of its numbers, words that stand apart or label another number are a note."""
    is_after_figure = False
    for place, cell in enumerate(row.cells):
        if is_figure(cell):
            is_after_figure = True
        elif cell:
            is_aside = is_after_figure and (not row.cells[place - 1] or any(map(is_figure, row.cells[place:])))
            return "" if is_aside else cell.lstrip("<-= ")
    return ""


def without_totals(body: list[Row], wanted: Wanted) -> list[Row]:
    """The rows that are not labelled as totals or the like. Each of those gets a note."""
    labels = [_label(row) for row in body]
    totals = {index for index, label in enumerate(labels) if _SUMMARY.fullmatch(label)}
    # Min and Max may well name positions. They sum up only at the foot, below rows that have no label or with a total.
    foot = len(body)
    while foot and (foot - 1 in totals or _EXTREME.fullmatch(labels[foot - 1])):
        foot -= 1
    if foot and (totals - set(range(foot)) or not any(labels[:foot])):
        totals |= set(range(foot, len(body)))
    for index in sorted(totals):
        wanted.warn(body[index].line, f"the row {shown(labels[index])} is left out", "If it is a position, rename it")
    return [row for index, row in enumerate(body) if index not in totals]
