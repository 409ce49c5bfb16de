"""The part of SENSITIVITY's report that is about the measures."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.deck.measures import requirements_of
from psalm_tui.linkage import listed
from psalm_tui.report import Column, Facts, Item, Note, Table, figure
from psalm_tui.steps.sensitivity.result import MeasureSensitivity, SensitivityResult, Spread


def measure_items(result: SensitivityResult) -> Iterator[Item]:
    measures = result.measure_sensitivities or []
    for each in measures:
        if each.spread:
            yield Facts(f"SPREAD OF {each.name}", list(_spread_lines(result, each, each.spread)))
    if result.requirement_shares:
        names = [each.name for each in result.requirement_shares]
        shares = np.array([round(100 * each.share, 2) for each in result.requirement_shares])
        yield Table(
            "RANDOM ASSEMBLIES THAT MEET REQUIRE", [Column("REQUIREMENT", "", names), Column("SHARE", "%", shares)]
        )
    if measures:
        yield _derivative_table(result, measures)
    if cornered := [each.name for each in measures if each.corners]:
        yield Note(
            f"For {listed(cornered)} the slope differs either side of this design, as where two peaks are level. "
            "The steeper is given."
        )


def measure_warnings(result: SensitivityResult) -> Iterator[str]:
    if result.meeting_share is not None and result.meeting_share < 1:
        remedy = "Tighten the tolerances that matter most, or design with a margin"
        if any(each.relation == "=" for each in requirements_of(result.deck)):
            remedy = "Real parts never meet an equality: give it as two rows, with <= and >="
        yield f"{1 - result.meeting_share:.2%} of random assemblies do not meet REQUIRE. {remedy}."


def _spread_lines(result: SensitivityResult, measure: MeasureSensitivity, spread: Spread) -> Iterator[tuple[str, str]]:
    def text(value: float, digits: int, start: str = "") -> str:
        return f"{start}{figure(value, digits)} {measure.unit}".strip() if np.isfinite(value) else "no finite value"

    yield "As drawn", text(measure.value, 6)
    yield "Worst case", text(spread.worst_case, 4, "+- ")
    yield "Root sum square", text(spread.root_sum_square, 4, "+- ")
    yield "Monte Carlo", text(spread.high, 6, f"{figure(spread.low, 6)} to ")
    harms = {
        each.dimension: abs(measure.derivatives[each.dimension]) * each.tolerance
        for each in result.dimensions
        if each.tolerance
    }
    if spread.worst_case > 0:
        most = max(harms, key=harms.__getitem__)
        yield "Most harmful", f"{most}, with {harms[most] / spread.worst_case:.0%} of the worst case"


def _derivative_table(result: SensitivityResult, measures: list[MeasureSensitivity]) -> Table:
    units = {each.dimension: each.unit for each in result.dimensions}
    names = list(measures[0].derivatives)
    columns = [Column("DIMENSION", "", [f"{name} (per {units[name]})" for name in names])]
    columns += [Column(each.name, each.unit, np.array([each.derivatives[name] for name in names])) for each in measures]
    return Table("DERIVATIVES OF THE MEASURES", columns)
