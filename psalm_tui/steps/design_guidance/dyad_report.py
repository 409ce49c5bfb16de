"""The map of gamma and the table of dyads. They are shown even if no linkage can be made."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.design.guidance import GammaField, Survey
from psalm_tui.design.guidance.gamma import EXACT_GAMMA
from psalm_tui.report import Chart, Column, Item, Note, Table, figure
from psalm_tui.steps.design_guidance.task import GuidanceTask

_MAP_CELLS = 45
"""Along each side."""

_SHADES = {".": 0.5, ":": 0.25, "+": 0.12, "*": 0.05, "#": 0.015}
"""The share of the map that is at least as dark as each shade."""

_MOST_MARKS = 9
"""A dyad's mark on the map is one digit."""

_PLACE_NOISE = 1e-9
_SLIDE_ANGLE_NOISE = 1e-7
"""Coordinates below this share of the task's size, and directions below these degrees, print as 0."""


def dyad_items(survey: Survey, task: GuidanceTask) -> Iterator[Item]:
    if survey.motion in ("translation", "rotation"):
        return
    if task.poses.distinct > 3:  # any three points lie on a circle, so gamma is then 0 everywhere
        yield _gamma_map(survey, task)
        yield Note(
            "Gamma is near 0 where a point of the body moves on a circle or a line; the numbers mark dyads. "
            "It also falls far from P, which means nothing."
        )
    if survey.dyads:
        yield from _dyad_table(survey, task)
    elif survey.motion != "few":
        yield Note(f"Gamma has no minimum within {figure(survey.reach, 4)} {task.length_unit} of P.")


def _gamma_map(survey: Survey, task: GuidanceTask) -> Chart:
    places, gammas = GammaField(task.poses).chart(survey.reach, _MAP_CELLS)
    levels = [float(f"{level:.2g}") for level in np.quantile(gammas, list(_SHADES.values()))]
    legend = [(" ", f"(blank) above {levels[0]:g}")]
    legend += [(shade, f"below {level:g}") for shade, level in zip(_SHADES, levels, strict=True)]
    numbered = enumerate(survey.dyads[:_MOST_MARKS], start=1)
    marks = [(str(number), dyad.moving) for number, dyad in numbered if dyad.has_moving_pin]
    return Chart(
        title="MAP OF GAMMA",
        x_label=f"x in the body's axes, {task.length_unit}",
        y_label=f"y in the body's axes, {task.length_unit}",
        x=places[0].real,
        y=places[:, 0].imag,
        classes=(gammas[..., None] < levels).sum(axis=-1),
        legend=legend,
        marks=marks[::-1],  # the best is drawn last, on top
    )


def _dyad_table(survey: Survey, task: GuidanceTask) -> Iterator[Item]:
    dyads = survey.dyads
    moving = np.array([dyad.moving for dyad in dyads])
    fixed = np.array([dyad.centre for dyad in dyads])
    lengths = {
        "MOVING X": moving.real,
        "MOVING Y": moving.imag,
        "FIXED X": fixed.real,
        "FIXED Y": fixed.imag,
        "LENGTH": np.array([dyad.length for dyad in dyads]),
    }
    noise = _PLACE_NOISE * task.poses.size
    columns = [Column("DYAD", "", [f"{number} {dyad.kind}" for number, dyad in enumerate(dyads, start=1)])]
    columns += [Column(name, task.length_unit, values, noise) for name, values in lengths.items()]
    note = "MOVING is in the body's axes and FIXED in the machine's. RR is a link between the two."
    if any(dyad.kind != "RR" for dyad in dyads):
        columns.append(Column("SLIDE", "deg", np.array([dyad.slide_angle for dyad in dyads]), _SLIDE_ANGLE_NOISE))
        note += " PR is a pin on a fixed slide through FIXED; RP is a slide through MOVING on a fixed swivel."
    if survey.motion != "few":
        columns.append(Column("GAMMA", "", np.array([dyad.gamma for dyad in dyads]), EXACT_GAMMA))
    yield Table("DYADS, BEST FIRST", columns)
    yield Note(note)
