"""The part of the report on the lightest section that keeps to what is ALLOWED."""

import math
from collections.abc import Iterator

from psalm_tui.dynamics.vibration.sizing import GREATEST_SLENDERNESS, LEAST_SLENDERNESS
from psalm_tui.report import Facts, figure
from psalm_tui.steps.dynamics.wording import amount, speed_text, speed_unit
from psalm_tui.steps.vibration.beam_text import (
    deflection_warnings,
    margin_text,
    section_text,
    slenderness_warnings,
    stress_warnings,
)
from psalm_tui.steps.vibration.result import SectionSearch
from psalm_tui.steps.vibration.task import VibrationTask

_GOVERNING = {
    "deflection": "deflection: a lighter section bends too far",
    "stress": "stress: a lighter section is stressed too much",
    "buckling": "buckling: a lighter section has too small a factor",
    "stability": "stability: a lighter section is unstable",
    "slenderness": f"no limit: depths below 1/{GREATEST_SLENDERNESS:g} of the length are not tried",
}


def lightest_facts(task: VibrationTask, search: SectionSearch) -> Facts:
    deck = task.deck
    sizing = search.sizing
    lines = [("Allowed", _allowed_text(task)), ("Checked", _speeds_text(task))]
    if sizing:
        beam = task.beam.scaled(sizing.scale)
        percent = figure(100 * beam.body.mass / task.beam.body.mass, 3)
        lines += [
            ("Section", section_text(deck, beam.section)),
            ("Mass", f"{amount(deck, beam.body.mass, 'mass')}, which is {percent}% of the present one's"),
            ("Peak deflection", amount(deck, sizing.deflection, "length")),
            ("Peak stress", amount(deck, sizing.stress, "stress")),
            ("Buckling factor", margin_text(deck, sizing.buckling)),
            ("Governed by", _GOVERNING[sizing.governed_by]),
        ]
    else:
        lines.append(("Section", "none" if search.is_complete else "not known: the search was stopped"))
    return Facts("THE LIGHTEST SECTION", lines)


def _allowed_text(task: VibrationTask) -> str:
    limits = task.limits
    parts = []
    if math.isfinite(limits.deflection):
        parts.append(f"deflection {amount(task.deck, limits.deflection, 'length')}")
    if math.isfinite(limits.stress):
        parts.append(f"stress {amount(task.deck, limits.stress, 'stress')}")
    parts.append(f"buckling factor {limits.buckling:g}")
    return f"{', '.join(parts)}; stable"


def _speeds_text(task: VibrationTask) -> str:
    low, high = task.sizing_speeds.min(), task.sizing_speeds.max()
    if low == high:
        return f"only at {speed_text(task.deck, high)}"
    _, unit_speed = speed_unit(task.deck)
    return f"from {figure(low / unit_speed)} to {speed_text(task.deck, high)}"


def lightest_warnings(task: VibrationTask, search: SectionSearch) -> Iterator[str]:
    if search.sizing:
        beam = task.beam.scaled(search.sizing.scale)
        where = "With the lightest section"
        yield from slenderness_warnings(beam, "The lightest section")
        yield from deflection_warnings(beam, search.sizing.deflection, where)
        yield from stress_warnings(task.deck, beam, search.sizing.stress, where)
    elif search.is_complete:
        yield (
            f"No section of this shape, up to a depth of 1/{LEAST_SLENDERNESS:g} of the length, keeps to what is "
            "ALLOWED and is stable. Allow more, lower the speed, or change the shape or the material."
        )
