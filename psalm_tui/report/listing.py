"""Reports as a line printer would give them: plain 7-bit text, apart from the user's own."""

import textwrap
from collections.abc import Iterator, Sequence

from psalm_tui.report.canvas import plain_lines
from psalm_tui.report.drawings import drawing_lines
from psalm_tui.report.model import Chart, Drawing, Facts, Item, Map, Note, Plot, Report, Table
from psalm_tui.report.plots import chart_runs, plot_runs
from psalm_tui.report.tables import table_lines
from psalm_tui.report.text import safe, width_of

WIDTH = 80
_INDENT = "  "
_WIDEST_FIGURE = 132
"""A line printer's width. Only tables go beyond it."""
_LONGEST_LABEL = 26
# Heights in rows.
_PLOT_HEIGHT = 21
_TRUE_ASPECT_PLOT_HEIGHT = 26
_CHART_HEIGHT = 25
_MAP_HEIGHT = 33
_DRAWING_ROWS_A_COLUMN = 3 / 8


def banner_lines(lines: Sequence[str], width: int) -> Iterator[str]:
    """The lines centred in a box of stars."""
    inner = min(width, _WIDEST_FIGURE) - 4
    yield "*" * (inner + 4)
    for line in lines:
        for part in textwrap.wrap(safe(line), inner) or [""]:
            spare = max(inner - width_of(part), 0)
            yield f"* {' ' * (spare // 2)}{part}{' ' * (spare - spare // 2)} *"
    yield "*" * (inner + 4)


def heading(title: str, width: int) -> list[str]:
    return ["", f"== {safe(title)} ".ljust(min(width, _WIDEST_FIGURE), "=")]


def echo_lines(lines: Sequence[str], width: int) -> Iterator[str]:
    """A deck with its line numbers. A long line goes on under itself."""
    digits = max(len(str(len(lines))), 3)
    for number, line in enumerate(lines, start=1):
        text = safe(line).rstrip()
        room = width - digits - 4
        parts = [text] if len(text) <= room else textwrap.wrap(text, room, break_on_hyphens=False)
        for index, part in enumerate(parts):
            yield f"{_INDENT}{'' if index else number:>{digits}}  {part}".rstrip()


def report_lines(report: Report, width: int = WIDTH) -> Iterator[str]:
    """A whole report: its heading, its warnings, then its items."""
    yield from heading(report.title, width)
    for warning in report.warnings:
        yield ""
        yield from textwrap.wrap(safe(warning), width, initial_indent="  ** WARNING: ", subsequent_indent=" " * 5)
    for item in report.items:
        if isinstance(item, Table) and not item.in_listing:
            continue
        yield ""
        if not isinstance(item, Note):
            yield from textwrap.wrap(safe(item.title), width)
        yield from (f"{_INDENT}{line}".rstrip() for line in item_lines(item, width - len(_INDENT)))


def item_lines(item: Item, width: int) -> Iterator[str]:
    """An item without its title."""
    across = min(width, _WIDEST_FIGURE)
    match item:
        case Note():
            yield from textwrap.wrap(safe(item.text), across)
        case Facts():
            yield from _fact_lines(item, across)
        case Table():
            yield from table_lines(item, width)
        case Plot():
            height = _TRUE_ASPECT_PLOT_HEIGHT if item.true_aspect else _PLOT_HEIGHT
            yield from plain_lines(plot_runs(item, across, height))
        case Chart():
            yield from plain_lines(chart_runs(item, across, _MAP_HEIGHT if isinstance(item, Map) else _CHART_HEIGHT))
        case Drawing():
            yield from drawing_lines(item, across, int(across * _DRAWING_ROWS_A_COLUMN))


def _fact_lines(facts: Facts, width: int) -> Iterator[str]:
    labels = [safe(label) for label, _ in facts.lines]
    column = min(max(map(len, labels), default=0), _LONGEST_LABEL, width // 3) + 4
    for label, (_, text) in zip(labels, facts.lines, strict=True):
        start = f"{label} ".ljust(column - 1, "." if label else " ") + " "
        if len(start) > column:
            yield from textwrap.wrap(label, width)
            start = " " * column
        yield from textwrap.wrap(safe(text), width, initial_indent=start, subsequent_indent=" " * column) or [start]
