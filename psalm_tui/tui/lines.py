"""Lines of text with roles, and laying them out."""

import textwrap
from collections.abc import Iterable, Sequence

from rich.cells import cell_len

from psalm_tui.report.canvas import TextRun
from psalm_tui.report.text import safe

Line = list[TextRun]


def text_line(text: str, role: str = "") -> Line:
    return [(text, role)]


def wrapped(text: str, width: int, role: str = "", start: str = "") -> list[Line]:
    """A paragraph whose later lines hang under the end of `start`."""
    room = max(width, len(start) + 8)
    parts = textwrap.wrap(safe(text), room, initial_indent=start, subsequent_indent=" " * len(start))
    return [text_line(part, role) for part in parts]


def line_width(line: Line) -> int:
    return sum(cell_len(safe(text)) for text, _ in line)


def padded(text: str, width: int) -> str:
    return text + " " * (width - cell_len(safe(text)))


def cropped(line: Line, width: int, start: int = 0) -> Line:
    """Exactly `width` columns of a line from column `start`, free of control characters."""
    result = []
    column = used = 0
    for text, role in line:
        text = safe(text)
        if text.isascii() or cell_len(text) == len(text):
            part = text[max(start - column, 0) : max(start + width - column, 0)]
            column += len(text)
            used += len(part)
        else:
            part = ""
            for character in text:
                before = column
                column += cell_len(character)
                shown = min(column, start + width) - max(before, start)
                part += character if shown == column - before else " " * shown
            used += cell_len(part)
        if part:
            result.append((part, role))
    return [*result, (" " * (width - used), "")]


def filled(lines: Sequence[Line], height: int) -> list[Line]:
    return [*lines[:height], *([] for _ in range(height - len(lines)))]


def flowed(items: Iterable[Line], width: int) -> list[Line]:
    """Short items, as many to a line as fit."""
    lines: list[Line] = []
    for item in items:
        if lines and line_width([*lines[-1], *item]) + 2 <= width:
            lines[-1] = [*lines[-1], ("  ", ""), *item]
        else:
            lines.append(item)
    return lines


def scrolled(top: int, first: int, last: int, room: int, total: int) -> int:
    """Where a window should start to show `first` to `last`, moving as little as it can from `top`."""
    return max(min(max(top, last - room + 1), first, total - room), 0)
