"""The cells of an .xlsx workbook."""

import io
import re
import warnings
from dataclasses import dataclass, field
from typing import Any

from psalm_tui.deck import limits
from psalm_tui.deck.cells import MINUS_SIGNS, Row
from psalm_tui.deck.faults import DeckError, Fault
from psalm_tui.deck.units.spellings import is_unit

UNPACKED_BYTES = 100_000_000
CELLS = 5_000_000
"""In the rectangles that hold the sheets' cells, so counting the empty ones."""
# Memory goes by XML elements, not bytes. Styles are kept whole, at a kilobyte each; a sheet is read a row at a time.
_ELEMENTS = 3_000_000
_STYLE_ELEMENTS = 500_000

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "Open it in a spreadsheet, and save it as .xlsx or CSV"
_SAVE_ALONE = "Save the table in a file of its own, or as CSV"
_TOTAL = re.compile(
    r"=(?:ROUND\()?(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNT|STDEV[.A-Z]*|SUBTOTAL)\((?:\d+,)?"
    r"\$?(?P<column>[A-Z]+)\$?\d+:\$?(?P=column)\$?\d+\)(?:,\d+\)|/\d+)?"
)


@dataclass
class Worksheet:
    """`rows` are those that have cells. `totals` are the lines whose formulas only sum up their own columns."""

    name: str
    rows: list[Row] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    extent: int = 0


def is_workbook(data: bytes) -> bool:
    """Whether these are the bytes of a workbook, in the present format or the old one."""
    return data.startswith((_ZIP, _OLD_OFFICE))


def sheets_of(data: bytes, source: str) -> list[Worksheet]:
    """The visible sheets. Raises a DeckError."""
    try:
        import openpyxl
    except ImportError as error:
        cause = "is a workbook, and reading one needs the package openpyxl"
        raise DeckError(Fault(source, 0, cause, "Install it with: pip install openpyxl")) from error
    sheets: list[Worksheet] = []
    try:
        _check_size(data, source)
        with warnings.catch_warnings(action="ignore"):
            books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
            for values, formulas in zip(*(book.worksheets for book in books), strict=True):
                if values.sheet_state == "visible":
                    sheets.append(_sheet(values, formulas, CELLS - sum(each.extent for each in sheets), source))
    except DeckError:
        raise
    except Exception as error:  # a damaged workbook can raise anything, from zip, XML or openpyxl
        raise DeckError(Fault(source, 0, "cannot be read as an .xlsx workbook", _SAVE_AGAIN)) from error
    return sheets


def _check_size(data: bytes, source: str) -> None:
    import zipfile

    def refusal(why: str) -> DeckError:
        return DeckError(Fault(source, 0, f"is too large a workbook: {why}", _SAVE_ALONE))

    if len(data) > limits.FILE_BYTES:
        raise refusal(f"the limit is {limits.FILE_BYTES // 10**6} MB")
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > UNPACKED_BYTES:
        raise refusal(f"it unpacks to more than the limit of {UNPACKED_BYTES // 10**6} MB")
    elements = 0
    for name in (name for name in archive.namelist() if name.endswith((".xml", ".rels"))):
        text = archive.read(name)
        count = text.count(b"<") - text.count(b"</")
        elements += count
        if elements > _ELEMENTS or (name.endswith(("styles.xml", "workbook.xml")) and count > _STYLE_ELEMENTS):
            raise refusal("it has too many cells or styles")


def _sheet(values: Any, formulas: Any, room: int, source: str) -> Worksheet:
    sheet = Worksheet(values.title)
    values.reset_dimensions()  # some programs record them wrongly
    formulas.reset_dimensions()
    width = 0
    visited = 0
    for line, (shown, typed) in enumerate(zip(values.rows, formulas.rows, strict=True), start=1):
        cells = [_text(*pair) for pair in zip(shown, typed, strict=True)]
        visited += len(cells) + 1
        if _is_total(typed):
            sheet.totals.append(line)
        elif any(cells):
            width = max(width, max(place for place, cell in enumerate(cells) if cell) + 1)
            comment = cells[0] if cells[0].startswith("# ") else ""
            sheet.rows.append(Row(tuple(cells[:width]), line, comment))
        sheet.extent = max(visited, width * len(sheet.rows))
        if sheet.extent > room:
            cause = f"the sheet is too large: the limit is {CELLS:,} cells, with the empty ones between them"
            raise DeckError(Fault(source, line, cause, "Delete stray cells, or save the table in a file of its own"))
    sheet.rows = [Row(row.cells + ("",) * (width - len(row.cells)), row.line, row.comment) for row in sheet.rows]
    return sheet


def _is_total(cells: Any) -> bool:
    """Whether every number in a row comes from a formula such as =SUM(B2:B9) in column B."""
    numbers = [cell for cell in cells if cell.value is not None and cell.data_type in "nf"]
    return bool(numbers) and all(
        (found := _TOTAL.fullmatch(str(cell.value))) and found["column"] == cell.column_letter for cell in numbers
    )


def _text(shown: Any, typed: Any) -> str:
    value = shown.value
    # A formula that gave "" is marked as a string. One that was never worked out must not pass for an empty cell.
    if value is None and shown.data_type != "str":
        value = typed.value
    if value is None:
        return ""
    text = " ".join(str(value).translate(MINUS_SIGNS).split())
    return f"{text} {_unit_in_format(shown.number_format)}".strip() if isinstance(value, int | float) else text


def _unit_in_format(number_format: str | None) -> str:
    """A spreadsheet can show a unit that is not in the value, by a format such as 0.00" in"."""
    literals = re.findall(r'"([^"]*)"|\\(.)|(\xb0)', (number_format or "").split(";")[0])
    unit = "".join(map("".join, literals)).strip()
    return unit if is_unit(unit) else ""
