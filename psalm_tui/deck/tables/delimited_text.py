"""The text of a table as rows of cells: finding what parts the cells, and what marks the decimals."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from psalm_tui.deck.cells import MINUS_SIGNS, Row, number
from psalm_tui.deck.faults import DeckError, Fault, shown
from psalm_tui.deck.units.spellings import fits, is_unit

# A # starts a comment unless it is a spreadsheet's error, such as #REF!, #N/A or ###.
_COMMENT = re.compile(r'\s*"?(?!#[A-Z/0]+[!?]|#N/A|#{3,}[,;\t]\s*[-0-9])(?:[#!%]|//)\s*')
_TRAILING_COMMENT = re.compile(r"\s(?!#[A-Z/0]+[!?]|#N/A)[#!]")
_DIGITS = r"[+-]?[0-9.,' ]*[0-9][.,]?(?:[EeDd][+-]?[0-9]+)?"
_QUANTITY = re.compile(rf"({_DIGITS}) ?([^0-9.,].*)?")
_DECIMAL_COMMA = re.compile(r"[+-]?(?:[1-9][0-9]{0,2}(?:\.[0-9]{3})+|[0-9]*),[0-9]+(?:[EeDd][+-]?[0-9]+)?")
_TWO_NUMBERS = re.compile(r"(?![+-]?[0-9]{1,3}( [0-9]{3})+([.,][0-9]*)?$)[-+.,0-9]+( +[-+.,0-9]+)+")
_SPACED_CELL = re.compile(r'"[^"]*"|[(\[][^()\[\]]*[)\]]|[^\s(\[]+(?: *[(\[][^()\[\]]*[)\]]\S*)?|\S+')
_LONGEST_FIGURE = 100
_SAMPLE = 200
"""The lines from which the separator is judged."""


def is_figure(cell: str) -> bool:
    """Whether a cell is a number in anyone's spelling, perhaps with a unit."""
    return _figure(cell) is not None


def digits_and_unit(cell: str) -> tuple[str, str]:
    """A figure's digits and its unit."""
    return _figure(cell) or (cell, "")


@lru_cache(maxsize=1000)
def _figure(cell: str) -> tuple[str, str] | None:
    """A short word after the digits counts as a unit even if it is unknown, so that it can be refused by name."""
    if len(cell) >= _LONGEST_FIGURE or not (found := _QUANTITY.fullmatch(cell)):
        return None
    unit = (found[2] or "").strip()
    return (found[1].strip(), unit) if re.fullmatch("[A-Za-z]{0,7}", unit) or is_unit(unit) else None


def split_rows(text: str, width: int, source: str) -> tuple[list[Row], str]:
    """The rows that have cells, and the mark that parts them. A comment line is a row with a `comment`."""
    lines = re.sub(r"[^\S\n\t]", " ", text).translate(MINUS_SIGNS).split("\n")
    kept = [
        (k, line)
        for k, line in enumerate(lines, start=1)
        if line.strip(' \t,;|"-=:+`') and not re.match('"?sep=', line)
    ]
    plain = [(k, _without_comment(line)) for k, line in kept if not _COMMENT.match(line)]
    mark = _separator(plain[:_SAMPLE], width, source)
    rows = [Row(_cells(line, mark), k) for k, line in plain]
    for k, line in kept:
        if opening := _COMMENT.match(line):
            rows.append(Row(_cells(line[opening.end() :].strip('"'), mark), k, line))
    return sorted(rows, key=lambda row: row.line), mark


def _without_comment(line: str) -> str:
    comment = _TRAILING_COMMENT.search(line, line.rfind('"') + 1)
    return line[: comment.start()] if comment else line


def _cells(line: str, mark: str) -> tuple[str, ...]:
    if mark == " ":
        return _spaced_cells(line)
    try:
        cells = next(csv.reader([line.strip(" ")], delimiter=mark, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(mark)
    return tuple(cell.strip() for cell in cells)


def _spaced_cells(line: str) -> tuple[str, ...]:
    """Cells parted by spaces. A unit stays with the number or the name before it."""
    cells: list[str] = []
    for typed in _SPACED_CELL.findall(line):
        word = typed.strip('"') if typed[0] == '"' else typed
        if cells and typed[0] != '"' and word[0].isalpha() and _is_unit_of(cells[-1], word):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return tuple(cells)


def _is_unit_of(cell: str, word: str) -> bool:
    if not is_unit(word) or not cell:
        return False
    last = cell.split(" ")[-1]
    if fits(last, "N") and fits(word, "m"):
        return True  # a torque
    if is_figure(cell):
        return is_unit(f"{digits_and_unit(cell)[1]} {word}")
    # In a header, a lone letter such as t or s is more likely a column.
    return not is_unit(cell) and (len(word) > 1 or word in "mN") and (last in (cell, "in"))


def _separator(lines: Sequence[tuple[int, str]], width: int, source: str) -> str:
    """The mark that parts the rows of figures. Commas come last, because they may be decimal commas."""
    figures = [(k, line) for k, line in lines if re.search(r"[0-9]", line) and not re.search(r"[^\W\d]{4}", line)]
    figures = figures or list(lines)
    words = [line for k, line in lines if figures and k < figures[0][0]]
    for mark in ";\t|":
        parted = [_cells(line, mark) for _, line in figures if mark in line.strip(" ")]
        cells = (cell[:_LONGEST_FIGURE] for row in parted for cell in row)
        is_blank = mark == "\t" and any(map(_TWO_NUMBERS.fullmatch, cells))
        is_trailing = width > 1 and all(sum(map(bool, row)) < 2 for row in parted)
        if 2 * len(parted) > len(figures) and not is_blank and not is_trailing:
            return mark
    return _comma_or_space(figures, words, width, source)


def _comma_or_space(figures: Sequence[tuple[int, str]], words: Sequence[str], width: int, source: str) -> str:
    """Which of the two parts these numbered lines into `width` columns. `words` are the lines above them."""
    spaced = [_cells(line, " ") for _, line in figures]
    with_commas = [cell for row in spaced for cell in row if "," in cell]
    if not with_commas:
        return "," if words and "," in words[-1] and all(len(row) == 1 for row in spaced) and width > 1 else " "
    if any(re.search(r'",|,"', line) for _, line in figures):
        return ","
    if not all(map(_DECIMAL_COMMA.fullmatch, with_commas)):
        return ","
    usual = Counter(map(len, spaced)).most_common(1)[0][0]
    if usual > 1 or width > 1:
        return " " if usual > 1 else ","
    # One value a row is wanted, and "12,5" may be that, or two. A header tells which; so does a row with no comma.
    if len(with_commas) < len(spaced) or any('"' in line for _, line in figures):
        return " "
    if words:
        return "," if len(_cells(words[-1], ",")) == 2 else " "
    line, first = figures[0]
    cause = f"{shown(first.strip())} may be one number with a decimal comma, or two numbers"
    raise DeckError(Fault(source, line, cause, "Put a header above it that names each column"))


def with_decimal_points(rows: Sequence[Row], mark: str, source: str) -> list[Row]:
    """The rows with decimal points, and without the marks that group thousands."""
    figures = [(row.line, cell) for row in rows for cell in row.cells if is_figure(cell)]
    point = next(((line, cell) for line, cell in figures if _is_decimal_mark(cell, ".")), None)
    comma = next(((line, cell) for line, cell in figures if _is_decimal_mark(cell, ",")), None)
    if point and comma:
        cause = f"{shown(comma[1])} has a decimal comma, but {shown(point[1])} on line {point[0]} has a point"
        raise DeckError(Fault(source, comma[0], cause, "Use one of them throughout"))
    has_point = any("." in cell for _, cell in figures)
    decimal = "," if comma or (mark == ";" and not has_point) else "."
    group = "." if decimal == "," else ","
    is_grouped = any(group in cell and (decimal in cell or cell.count(group) > 1) for _, cell in figures)
    for line, cell in figures:
        if group in cell and not is_grouped and not (mark == "," and point):
            cause = f"{shown(cell)} may be {cell.replace(',', '.')} or {cell.replace(group, '')}"
            remedy = "Save the table with decimal points, and no marks for thousands"
            raise DeckError(Fault(source, line, cause, remedy))

    def respelled(cell: str) -> str:
        grouped = re.match(rf"[+-]?[0-9]{{1,3}}([{group}' ][0-9]{{3}})+(?![0-9{group}' ])", cell)
        digits = re.sub(f"[{group}' ]", "", cell) if grouped else cell
        return digits.replace(",", ".") if decimal == "," and number(digits.replace(",", ".")) is not None else digits

    return [Row(tuple(map(respelled, row.cells)), row.line) for row in rows]


def _is_decimal_mark(cell: str, decimal: str) -> bool:
    """Whether this mark can only be the cell's decimal mark."""
    if cell.count(decimal) != 1 or cell.rfind("." if decimal == "," else ",") > cell.index(decimal):
        return False
    return not re.fullmatch(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}", cell)
