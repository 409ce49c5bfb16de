"""The report of a comparison: what was compared, the figures, the dimensions and the curves."""

from collections.abc import Iterator, Sequence

import numpy as np

from psalm_tui.report import Column, Facts, Item, Report, Table
from psalm_tui.steps.comparing.curves import overlaid
from psalm_tui.steps.comparing.figure import ABSENT, Change, value_text
from psalm_tui.steps.comparing.result import Side
from psalm_tui.steps.planar.wording import working_text

_NOISE = 1e-9
"""Below this share of the largest, a dimension or its change is rounding."""


def report(
    a: Side, b: Side, figures: Sequence[Change], dimensions: Sequence[Change], warnings: Sequence[str]
) -> Report:
    items: list[Item] = [Facts("WHAT IS COMPARED", list(_subject_lines(a, b))), _figure_table(a, b, figures)]
    if notes := list(_note_lines(a, b, figures)):
        items.append(Facts("NOTES ON THE FIGURES", notes))
    for title, is_angle in (("LENGTHS", False), ("ANGLES", True)):
        if rows := [each for each in dimensions if (each.unit == "deg") == is_angle]:
            items.append(_dimension_table(title, a, b, rows))
    items += overlaid({side.label: side.deck for side in (a, b) if side.is_sound}, a.deck.units)
    return Report("COMPARISON", items, warnings)


def _subject_lines(a: Side, b: Side) -> Iterator[tuple[str, str]]:
    for side in (a, b):
        yield side.label, f"{side.source}: {side.title}" if side.title else side.source
        if side.compared:
            yield "  linkage", side.compared
        if side.is_sound:
            yield "  figures cover", working_text(side.deck)
        else:
            yield (
                "  linkage",
                "not measured: the deck has faults" if side.deck.faults or side.deck.has_linkage else "none",
            )
    if a.deck.units.name != b.deck.units.name:
        yield "Units", f"those of {a.label}; {b.label} is converted from {b.deck.units.label('length')}"
    yield "Change", f"{b.label} less {a.label}"


def _figure_table(a: Side, b: Side, figures: Sequence[Change]) -> Table:
    """As words, since each row has a unit and a size of its own."""

    def column(name: str, cells: list[str]) -> Column:
        width = max(map(len, [name, *cells]))
        return Column(name.rjust(width), "", [cell.rjust(width) for cell in cells])

    columns = [
        Column("FIGURE", "", [each.name for each in figures]),
        Column("UNIT", "", [each.unit for each in figures]),
        column(a.label, [value_text(each.a, each.unit) for each in figures]),
        column(b.label, [value_text(each.b, each.unit) for each in figures]),
        column("CHANGE", [each.text for each in figures]),
    ]
    return Table("FIGURES", columns)


def _note_lines(a: Side, b: Side, figures: Sequence[Change]) -> Iterator[tuple[str, str]]:
    for each in figures:
        notes = {side.label: note for side, note in ((a, each.a_note), (b, each.b_note)) if note and side.is_sound}
        if len(notes) > 1 and each.a_note == each.b_note:
            yield each.name, f"both: {each.a_note}"
        elif said := [f"{label}: {note}" for label, note in notes.items() if note != ABSENT]:
            yield each.name, "; ".join(said)


def _dimension_table(title: str, a: Side, b: Side, rows: Sequence[Change]) -> Table:
    values = np.array([(each.a, each.b, each.change) for each in rows], float)
    noise = _NOISE * np.abs(np.nan_to_num(values)).max()
    headings = (a.label, b.label, "CHANGE")
    columns = [Column(name, rows[0].unit, column, noise) for name, column in zip(headings, values.T, strict=True)]
    return Table(title, [Column("DIMENSION", "", [each.name for each in rows]), *columns])
