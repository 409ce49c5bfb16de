"""The beam over SPEEDS: its peaks, its unstable bands, and the stability chart."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from psalm_tui.control import Control
from psalm_tui.dynamics.vibration.buckling import buckling_factors
from psalm_tui.dynamics.vibration.response import peaks_at, surely_stable
from psalm_tui.dynamics.vibration.survey import LEAST_DAMPING, survey_of
from psalm_tui.linkage import listed
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Chart, Column, Facts, Item, Plot, Series, Table, figure
from psalm_tui.steps.dynamics.beam_study import LINEAR_LIMIT, BeamStudy
from psalm_tui.steps.dynamics.wording import amount, speed_text, speed_unit

_CHART_SPEEDS = 70
_CHART_DEPTHS = np.linspace(0.4, 2.0, 17)
_MOST_BANDS = 8


class Sweep:
    def __init__(self, study: BeamStudy, control: Control) -> None:
        self.study, self.deck, self.model = study, study.deck, study.model
        self.label, self.size = speed_unit(self.deck)
        self.survey = survey_of(self.model, study.speeds, control)
        self.listed = self.survey.at(study.speeds)
        self.chart = self._chart(control) if np.ptp(study.speeds) else None
        self.is_complete = not control.stopped

    def _span_text(self, low: float, high: float) -> str:
        return f"{figure(low / self.size)} to {figure(high / self.size)}"

    def _bands_text(self) -> str:
        bands = [self._span_text(*band) for band in self.survey.bands]
        more = [f"{len(bands) - _MOST_BANDS} more bands"] * (len(bands) > _MOST_BANDS)
        return f"{listed(bands[:_MOST_BANDS])} {self.label}" + "".join(f", and {each}" for each in more)

    def warnings(self) -> Iterator[str]:
        survey, beam = self.survey, self.study.beam
        if survey.bands:
            yield f"{beam.link} is unstable from {self._bands_text()}. Do not run at those speeds."
        deflection, stress = (survey.worst(each)[0] for each in survey.peaks[1:])
        if deflection > LINEAR_LIMIT * beam.length:
            first = survey.speeds[np.argmax(survey.peaks.deflection > LINEAR_LIMIT * beam.length)]
            where = f"At some speeds from {speed_text(self.deck, first)} up,"
            yield from self.study.cautions(beam, deflection, 0.0, where)
        yield from self.study.cautions(beam, 0.0, stress, "At some of the SPEEDS")
        if self.model.period and self.model.damping < LEAST_DAMPING:
            yield (
                f"With DAMPING below {LEAST_DAMPING:g}, a band or a resonance narrower than {100 * LEAST_DAMPING:g}% "
                "of its speed may be missed. With none, every critical speed is an unbounded resonance."
            )

    def facts(self) -> Facts:
        survey, speeds = self.survey, self.study.speeds
        none = "nowhere" if self.is_complete else "not known: the search was stopped"
        lines = [("Unstable" if self.model.period else "Buckled", self._bands_text() if survey.bands else none)]
        # Towards the edge of a band the steady state may grow without limit, so its greatest value says nothing.
        usable = survey.speeds < (0.95 * survey.bands[0][0] if survey.bands else np.inf)
        below = ", below the first band" * bool(survey.bands)
        names, quantities = ("Peak deflection", "Peak stress"), ("length", "stress")
        for name, quantity, values in zip(names, quantities, survey.peaks[1:], strict=True):
            value, speed = survey.worst(np.where(usable, values, np.nan))
            if np.isfinite(value):
                lines.append((name, f"{amount(self.deck, value, quantity)} at {speed_text(self.deck, speed)}{below}"))
        return Facts(f"FROM {self._span_text(speeds.min(), speeds.max()).upper()} {self.label}", lines)

    def items(self) -> Iterator[Item]:
        data, units, survey = self.data(), self.deck.units, self.survey
        across, speeds = f"speed, {self.label}", survey.speeds / self.size
        if len(speeds) > 1 and np.any(survey.peaks.deflection > 0):
            curve = Series("deflection", speeds, survey.peaks.deflection)
            label = f"deflection, {units.label('length')}"
            yield Plot("PEAK DEFLECTION OVER THE SPEEDS", across, label, [curve], log_y=bool(self.model.period))
        if len(speeds) > 1 and self.model.period:
            limit = Series("limit of stability", speeds[[0, -1]], np.ones(2))
            curve = Series("modulus", speeds, np.minimum(survey.peaks.multiplier, 2.0))
            yield Plot("LARGEST FLOQUET MODULUS", across, "modulus, cut off at 2", [curve, limit])
        yield from filter(None, [self.chart])
        states = ["UNSTABLE" if each > 1 else "stable" if each <= 1 else "" for each in self.listed.multiplier]
        modulus = np.where(data["multiplier"] < 1e3, np.round(data["multiplier"], 4), np.nan)
        yield Table(
            "PEAKS AT EACH SPEED",
            [
                Column("SPEED", self.label, data["speeds"]),
                Column("DEFLECTION", units.label("length"), data["peak_deflection"]),
                Column("STRESS", units.label("stress"), data["peak_stress"]),
                *[Column("FLOQUET MODULUS", "", modulus)] * bool(self.model.period),
                Column("STATE", "", states),
            ],
        )

    def _chart(self, control: Control) -> Chart | None:
        study, model = self.study, self.model
        # The middles of the bands that were found keep the present depth's row true, however narrow they are.
        speeds = np.linspace(study.speeds.min(), study.speeds.max(), _CHART_SPEEDS)
        speeds = np.union1d(speeds, [np.mean(band) for band in self.survey.bands[:_CHART_SPEEDS]])
        grid, scales = (each.ravel() for each in np.meshgrid(speeds, _CHART_DEPTHS))
        has_limits = self.deck.has("ALLOWED")
        tried = ~surely_stable(model, grid, scales) | has_limits
        peaks = peaks_at(model, grid[tried], scales[tried], control, "Charting stability", steady=has_limits)
        if control.stopped:
            return None
        classes = np.zeros(len(grid), int)
        legend = [(".", "stable")]
        if has_limits:
            classes[study.limits.shares(peaks, buckling_factors(model, grid, scales)).max(axis=0) > 1] = len(legend)
            legend.append(("o", "beyond what is allowed"))
        classes[np.flatnonzero(tried)[peaks.multiplier > 1]] = len(legend)
        legend.append(("#", "unstable"))
        depth, unit = study.beam.section.depth, self.deck.units.label("length")
        is_shown = study.speed is not None and bool(speeds[0] <= study.speed <= speeds[-1])
        return Chart(
            "STABILITY CHART" + " (X IS THIS DESIGN)" * is_shown,
            f"speed, {self.label}",
            f"{'depth' if study.beam.section.width else 'diameter'}, {unit}",
            speeds / self.size,
            depth * _CHART_DEPTHS,
            classes.reshape(len(_CHART_DEPTHS), -1),
            legend,
            [("X", complex((study.speed or 0.0) / self.size, depth))] * is_shown,
        )

    def data(self) -> dict[str, Any]:
        multipliers: Array = self.listed.multiplier
        return {
            "speeds": np.array(self.deck.values("SPEEDS"), float),
            "multiplier": multipliers if self.model.period else np.full(len(multipliers), np.nan),
            "peak_deflection": self.listed.deflection,
            "peak_stress": self.listed.stress / self.deck.units.coherent("stress"),
            "unstable": np.array(self.survey.bands).reshape(-1, 2) / self.size,
        }
