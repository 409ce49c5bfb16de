"""SENSITIVITY: which dimensions matter, what their tolerances cost, and how tight they must be."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.dimension_rows import dimension_of
from psalm_tui.kinematics import scan, travel_of
from psalm_tui.linkage import FRAME, Variation, every_dimension, listed
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Item, Note, Plot, Report, Series, Table, figure
from psalm_tui.steps.planar.curves import curve_inputs, motion_of
from psalm_tui.steps.planar.drawing import drawing_of, traced_points
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.planar.travel_notes import travel_warnings, working_change_points, working_gaps
from psalm_tui.steps.planar.wording import input_column, input_label, input_text, working_text
from psalm_tui.steps.result import StepError, StepResult, untyped_result
from psalm_tui.steps.synthesis.task import dimension_faults, target_entries
from psalm_tui.synthesis.sensitivity import Duty, Output, Study, equal_effect_tolerances, root_sum_square, worst_case

_ASSEMBLIES = 5000
_MOST_CASES = 20_000_000
_PLOTTED = 4


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    if deck.has_linkage:
        yield from dimension_faults(deck, "TOLERANCES")
        if step.head["output"] == FRAME:
            yield deck.fault("the frame does not move", "Name a moving point or link", step, field="output")


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    study = _Sensitivity(deck, _output(deck, step))
    facts, items, data = study.ranking()
    for part in (study.bands(control), study.allocation(step.head["allowed"])):
        facts, items, data = facts + part[0], items + part[1], data | part[2]
    traced = study.output.names[:1] * (study.output.kind != "angle")
    items = [Facts("SUMMARY", facts), *items, drawing_of(deck, motion_of(deck), traced), study.derivative_table()]
    report = Report("SENSITIVITY", items, [*travel_warnings(deck, study.travel), *study.warnings])
    return untyped_result("sensitivity", linkage_data(deck) | data, report, deck)


def _output(deck: Deck, step: Entry) -> Output:
    """The one named; else the first target's; else the last traced point, slider or pivoted link."""
    linkage = deck.linkage
    if name := step.head["output"]:
        return Output("point" if name in linkage.points else "angle", (name,))
    for entry in target_entries(deck):
        names = tuple(
            entry.head[field.name] for field in entry.keyword.head if field.is_name and entry.head[field.name]
        )
        if names and entry.name == "TARGET DISTANCE":
            return Output("distance", names)
        if names:
            return Output("angle" if entry.name == "TARGET ANGLE" else "point", names[:1])
    if traced := traced_points(deck):
        return Output("point", (traced[-1],))
    last = deck.mechanism.plan.groups[-1].links
    if sliding := [slide.point for slide in linkage.slides if slide.guide == FRAME and slide.slider in last]:
        return Output("point", (sliding[-1],))
    pivoted = [link for link in last if set(linkage.link(link).points) & set(linkage.link(FRAME).points)]
    return Output("angle", ((pivoted or last)[-1],))


_Part = tuple[list[tuple[str, str]], list[Item], dict[str, Any]]
"""Lines of the summary, items of the report, and JSON keys."""


class _Sensitivity:
    """Every series runs over the listed inputs, and then over the working travel, which peaks and plots cover."""

    def __init__(self, deck: Deck, output: Output) -> None:
        self.deck, self.output, linkage = deck, output, deck.linkage
        self.unit = "deg" if output.kind == "angle" else deck.units.label("length")
        self.name = f"{'position' if output.kind == 'point' else output.kind} of {' to '.join(output.names)}"
        self.travel = travel_of(deck.mechanism)
        rows = deck.rows("TOLERANCES")
        self.tolerances = np.array([row["tolerance"] for row in rows])
        self._toleranced = Variation(linkage, [dimension_of(row) for row in rows])
        self._every = Variation(linkage, every_dimension(linkage))
        taken = [(each.subject, each.field) for each in self._toleranced.resolved]
        self._others = [k for k, each in enumerate(self._every.resolved) if (each.subject, each.field) not in taken]
        self.dimensions = [*self._toleranced.dimensions, *(self._every.dimensions[k] for k in self._others)]
        self.inputs = np.concatenate([deck.inputs, self._with_summits(curve_inputs(deck))])
        self.listed, self.fine = slice(len(deck.inputs)), slice(len(deck.inputs), None)
        self.toleranced = Study(deck.mechanism, self._toleranced, output, self.inputs)
        if np.isnan(self.toleranced.nominal[self.fine]).all():
            raise StepError("the linkage closes nowhere in its working travel", "ANALYSE says where and why")
        self.derivatives = self._derivatives_at(self.inputs)
        self.peaks = np.fmax.reduce(np.abs(self.derivatives[:, self.fine]), axis=1)
        self.noise = 1e-7 * float(np.nanmax(self.peaks, initial=0.0))
        # A radian of angle is ranked against a length of the linkage's size.
        weights = [np.degrees(1) if each.is_angle else linkage.size for each in self.dimensions]
        self.order = np.argsort(-np.nan_to_num(self.peaks * weights), kind="stable")
        self.warnings: list[str] = []
        if rigid := [str(d) for d, peak in zip(self.dimensions, self.peaks, strict=True) if np.isnan(peak)]:
            self.warnings.append(f"The least change of {listed(rigid)} jams the linkage, which has a redundant link.")
        elif np.isnan(self.derivatives[:, self.fine]).any() or working_change_points(deck):
            self.warnings.append(
                "The working travel includes a locking position or a change point, where the derivatives are "
                "unbounded. The peaks below are only those of the inputs tried near it."
            )

    def _derivatives_at(self, inputs: Array) -> Array:
        """Of shape (dimensions, inputs): the toleranced dimensions first."""
        mechanism = self.deck.mechanism
        others = Study(mechanism, self._every, self.output, inputs).derivatives()[self._others]
        if not len(self.tolerances):
            return others
        return np.concatenate([Study(mechanism, self._toleranced, self.output, inputs).derivatives(), others])

    def _with_summits(self, inputs: Array) -> Array:
        """These inputs, and those between them at which a derivative or a linear band has its peak."""
        derivatives = self._derivatives_at(inputs)
        effects = derivatives[: len(self.tolerances)] * self.tolerances[:, None]
        curves = [*np.abs(derivatives), worst_case(effects), root_sum_square(effects)]
        return np.unique(np.concatenate([inputs, *(scan.summits(inputs, curve, most=1) for curve in curves)]))

    @property
    def _must_turn(self) -> bool:
        """The default POSITIONS go round too, but ask nothing of a linkage that is not made to."""
        deck = self.deck
        is_asked = deck.has("POSITIONS") or deck.has("TRAVEL") or self.travel.rotates
        return bool(self.travel.period) and (deck.has("ROTATABLE") or (deck.working_travel.is_cycle and is_asked))

    def _duty(self) -> Duty:
        working = self.deck.working_travel
        is_used = working.holds(self.inputs)
        if self._must_turn:
            return Duty(is_used, (working.low, working.low + self.travel.period))
        return Duty(is_used, None if working_gaps(self.deck, self.travel) else (working.low, working.high))

    def _units(self, rows: Array) -> list[str]:
        return ["deg" if self.dimensions[k].is_angle else self.deck.units.label("length") for k in rows]

    def _names(self, rows: Array) -> Column:
        return Column("DIMENSION", "", [str(self.dimensions[k]) for k in rows])

    def _peak_text(self, series: Array) -> str:
        series = series[self.fine]
        if np.isnan(series).all():
            return "unknown"
        at = input_text(self.deck, self.inputs[self.fine][np.nanargmax(series)])
        return f"{figure(np.nanmax(series), 4)} {self.unit} at input {at}"

    def ranking(self) -> _Part:
        order, noise, sizes = self.order, self.noise, np.abs(self.derivatives)
        where = self.inputs[self.fine][np.nan_to_num(sizes[:, self.fine]).argmax(axis=1)]
        columns = [
            self._names(order),
            Column("PEAK DERIVATIVE", "", self.peaks[order], noise),
            Column("UNIT", "", [f"{self.unit}/{unit}" for unit in self._units(order)]),
            Column("AT INPUT", self.deck.input_unit, np.where(self.peaks > noise, where, np.nan)[order]),
        ]
        curves = sizes if self.output.kind == "point" else self.derivatives
        series = [
            Series(f"{self.dimensions[k]} (per {unit})", self.inputs[self.fine], curves[k, self.fine])
            for k, unit in zip(order[:_PLOTTED], self._units(order), strict=False)
        ]
        items: list[Item] = [
            Table("DIMENSIONS, THE MOST SENSITIVE FIRST", columns),
            Note("An angle is ranked as if it were the length of its arc at the radius of the longest link."),
            Plot("THE LARGEST DERIVATIVES", input_label(self.deck), f"change in the {self.name}, {self.unit}", series),
        ]
        data = [
            {
                "dimension": str(self.dimensions[k]),
                "peak": self.peaks[k],
                "derivative": self._plain(self.derivatives[k]),
            }
            for k in order
        ]
        facts = [
            ("Output", f"the {self.name}"),
            ("Taken over", working_text(self.deck)),
            ("Most sensitive to", str(self.dimensions[order[0]])),
        ]
        working, output = self.deck.working_travel, {"kind": self.output.kind, "names": self.output.names}
        return facts, items, {"output": output, "travel": (working.start, working.end), "dimensions": data}

    def _plain(self, series: Array) -> Any:
        values = series[self.listed]
        return {"x": values.real, "y": values.imag + 0 * values.real} if np.iscomplexobj(values) else values

    def bands(self, control: Control) -> _Part:
        if not (count := len(self.tolerances)):
            return [], [], {}
        effects = self.derivatives[:count] * self.tolerances[:, None]
        slowness = 50 if any(group.is_large for group in self.deck.mechanism.plan.groups) else 1
        assemblies = int(np.clip(_MOST_CASES // (len(self.inputs) * slowness * 2), 400, _ASSEMBLIES))
        seed = self.deck.record("SEED")["seed"]
        trial = self.toleranced.assemblies(self.tolerances, assemblies, seed, control, self._duty())
        bands = {
            "worst case": worst_case(effects),
            "root sum square": root_sum_square(effects),
            "Monte Carlo": trial.band,
        }
        facts = [(f"Error, {name}", self._peak_text(band)) for name, band in bands.items()]
        share = f"{trial.failed / trial.made:.2%}"
        label = "Cannot turn fully" if self._must_turn else "Fail to close"
        facts.append((label, f"{trial.failed} of {trial.made} random assemblies ({share})"))
        if trial.failed:
            failure = "cannot turn fully" if self._must_turn else f"fail to close over {working_text(self.deck)}"
            self.warnings.append(f"{share} of random assemblies {failure}.")
        peaks = self.peaks[:count] * self.tolerances
        rows = np.argsort(-np.nan_to_num(peaks), kind="stable")
        columns = [Column("TOLERANCE", "+-", self.tolerances[rows]), Column("UNIT", "", self._units(rows))]
        series = [Series(name, self.inputs[self.fine], band[self.fine]) for name, band in bands.items()]
        listed_bands = [Column(name.upper(), self.unit, band[self.listed]) for name, band in bands.items()]
        items: list[Item] = [
            Table(
                "TOLERANCES, THE MOST HARMFUL FIRST",
                [self._names(rows), *columns, Column("PEAK ERROR", self.unit, peaks[rows])],
            ),
            Plot("ERROR BANDS", input_label(self.deck), f"error in the {self.name}, +- {self.unit}", series),
            Table("ERROR BANDS", [input_column(self.deck), *listed_bands], by_position=True),
        ]
        data = {name.lower().replace(" ", "_"): band[self.listed] for name, band in bands.items()}
        return facts, items, {"bands": data, "assemblies": trial.made, "failed_share": trial.failed / trial.made}

    def allocation(self, allowed: float | None) -> _Part:
        """For the toleranced dimensions, or for all if the deck has no TOLERANCES."""
        if allowed is None:
            return [], [], {}
        rows = np.arange(len(self.tolerances) or len(self.dimensions))
        tight, statistical = equal_effect_tolerances(self.derivatives[rows, self.fine], allowed)
        columns = [Column("WORST CASE", "+-", tight), Column("ROOT SUM SQUARE", "+-", statistical)]
        items: list[Item] = [
            Table(
                f"TOLERANCES FOR AN ERROR WITHIN {figure(allowed)} {self.unit}",
                [self._names(rows), *columns, Column("UNIT", "", self._units(rows))],
            ),
            Note("Each is given the same peak effect. One marked - has none, or jams. Others are exact."),
        ]
        data = [
            {"dimension": str(self.dimensions[k]), "worst_case": tight[k], "root_sum_square": statistical[k]}
            for k in rows
        ]
        return [("Allowed error", f"{figure(allowed)} {self.unit}")], items, {"allowed": allowed, "tolerances": data}

    def derivative_table(self) -> Table:
        columns = [input_column(self.deck)]
        for k, unit in zip(self.order, self._units(self.order), strict=True):
            series = self._plain(self.derivatives[k])
            parts = {f"d{axis} ": part for axis, part in series.items()} if isinstance(series, dict) else {"": series}
            columns += [
                Column(str(self.dimensions[k]), f"{axis}{self.unit}/{unit}", part, self.noise)
                for axis, part in parts.items()
            ]
        return Table(f"DERIVATIVES OF THE {self.name.upper()}", columns, by_position=True)
