"""The Report, and its rendering as characters."""

from psalm_tui.report.model import Chart, Column, Drawing, Facts, Item, Map, Note, Plot, Report, Series, Table
from psalm_tui.report.text import degrees, figure, safe

__all__ = [
    "Chart",
    "Column",
    "Drawing",
    "Facts",
    "Item",
    "Map",
    "Note",
    "Plot",
    "Report",
    "Series",
    "Table",
    "degrees",
    "figure",
    "safe",
]
