"""The beam at the running speed: its steady state through the cycle."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from psalm_tui.dynamics.vibration.model import STATIONS
from psalm_tui.dynamics.vibration.resonance import harmonics
from psalm_tui.dynamics.vibration.response import response_at
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Item, Plot, Series, Table, figure
from psalm_tui.steps.dynamics.beam_study import SPARE_MODES, BeamStudy
from psalm_tui.steps.dynamics.wording import amount, speed_text
from psalm_tui.steps.planar.wording import input_column, input_label, input_text, length_text

_MIDDLE = len(STATIONS) // 2
_MOST_HARMONICS = 12
_CONVERGED = 0.02


class Running:
    def __init__(self, study: BeamStudy) -> None:
        self.study, self.deck, self.model, speed = study, study.deck, study.model, study.speed or 0.0
        self.response = response = response_at(self.model, speed)
        self.finer = response_at(study.finest, speed)
        self.is_stable, self.where = response.multiplier <= 1, f"At {speed_text(self.deck, speed)}"
        self.deflection, self.stress = float(np.abs(response.deflection).max()), float(response.stress.max())
        self.compression = max(-float(response.tension.min()), 0.0)
        self.change = max(
            abs(np.abs(finer).max() / coarse - 1) if coarse else 0.0
            for finer, coarse in ((self.finer.deflection, self.deflection), (self.finer.stress, self.stress))
        )

    def warnings(self) -> Iterator[str]:
        study, beam = self.study, self.study.beam
        if not self.is_stable:
            fate = f"any vibration of {beam.link} grows without limit" if self.model.period else f"{beam.link} buckles"
            yield (
                f"The running speed is unstable. {self.where} {fate}, so there is no steady state to report. "
                "Change the speed or the section."
            )
        elif not self.change < _CONVERGED:
            effect = f"change the peaks by {100 * self.change:.0f}%" if np.isfinite(self.change) else "make it unstable"
            yield f"{self.where} {SPARE_MODES} more modes would {effect}. Raise MODES."
        yield from study.cautions(beam, self.deflection, self.stress, self.where)
        if self.deflection > study.limits.deflection or self.stress > study.limits.stress:
            yield f"{self.where} the present section goes beyond what is ALLOWED."

    def facts(self) -> Facts:
        deck, response, load = self.deck, self.response, self.study.beam.buckling_load
        lines = [("Stability", "stable" if self.is_stable else "UNSTABLE: there is no steady state")]
        if self.model.period:
            lines = [(lines[0][0], f"{lines[0][1]}; largest Floquet modulus {multiplier_text(response.multiplier)}")]
        if self.is_stable:
            middle = response.deflection[:, _MIDDLE]
            lines += [
                ("Mid-span deflection", f"{length_text(deck, middle.min())} to {length_text(deck, middle.max())}"),
                ("Peak deflection", self._peak_text(np.abs(response.deflection), "length")),
                ("Peak bending stress", self._peak_text(np.abs(response.bending), "stress")),
                ("  with axial stress", self._peak_text(response.stress, "stress")),
            ]
        if self.compression:
            share = f"{figure(100 * self.compression / load, 3)}% of the buckling load"
            lines += [("Peak compression", self._peak_text(-response.tension, "force")), ("", share)]
        else:
            lines.append(("Peak compression", "none"))
        if np.isfinite(self.change):
            lines.append(
                ("Modes", f"{self.model.modes}; {SPARE_MODES} more change the peaks by {100 * self.change:.1f}%")
            )
        return Facts(self.where.replace("At", "AT"), lines)

    def _peak_text(self, field: Array, quantity: str) -> str:
        if not field.max():
            return "none"
        sample, station = np.unravel_index(field.argmax(), field.shape)
        at = self.model.inputs[sample]
        at = round(at, 1) if self.model.period else at
        start, end = self.study.beam.pins
        places = {0: f"at {start}", _MIDDLE: "at mid-span", 2 * _MIDDLE: f"at {end}"}
        place = places.get(int(station), f"{100 * STATIONS[station]:.0f}% along from {start}")
        return f"{amount(self.deck, field.max(), quantity)} at input {input_text(self.deck, at)}, {place}"

    def items(self) -> Iterator[Item]:
        deck, units, inputs = self.deck, self.deck.units, self.model.inputs
        if not self.is_stable:
            return
        curves = (
            ("deflection", "length", self.response.deflection),
            ("bending stress", "stress", self.response.bending),
        )
        for name, quantity, field in curves if len(inputs) > 1 else ():
            series = [Series(name, inputs, field[:, _MIDDLE] / units.coherent(quantity))]
            yield Plot(f"MID-SPAN {name.upper()}", input_label(deck), f"{name}, {units.label(quantity)}", series)
        data = self.data()
        columns = [
            Column("DEFLECTION", units.label("length"), data["deflection"]),
            Column("BENDING STRESS", units.label("stress"), data["stress"]),
            Column("AXIAL TENSION", units.label("force"), data["tension"]),
        ]
        yield Table("AT MID-SPAN, THROUGH THE CYCLE", [input_column(deck), *columns], by_position=True)
        if rows := data["harmonics"]:
            orders, amplitudes = (np.array([row[key] for row in rows]) for key in ("order", "amplitude"))
            columns = [Column("HARMONIC", "a turn", orders), Column("AMPLITUDE", units.label("length"), amplitudes)]
            yield Table("HARMONICS OF THE MID-SPAN DEFLECTION", columns)

    def _listed(self, field: Array, quantity: str) -> Array:
        """The mid-span value at the listed positions, in the deck's unit; NaN outside TRAVEL."""
        model = self.model
        values = np.interp(self.deck.inputs, model.inputs, field[:, _MIDDLE], period=model.period or None)
        values[~self.deck.working_travel.holds(self.deck.inputs)] = np.nan
        return np.asarray(values / self.deck.units.coherent(quantity))

    def _harmonics(self) -> list[dict[str, float]]:
        """The strongest, in order. Order 0 is the mean, with its sign."""
        if not self.model.period or not self.is_stable:
            return []
        orders, amplitudes = harmonics(self.model, self.response.deflection[:, _MIDDLE])
        sizes = np.abs(amplitudes)
        chosen = sorted(k for k in np.argsort(-sizes)[:_MOST_HARMONICS] if sizes[k] > 1e-4 * sizes.max())
        return [{"order": orders[k], "amplitude": sizes[k] if k else amplitudes[0].real} for k in chosen]

    def data(self) -> dict[str, Any]:
        response, units = self.response, self.deck.units
        return {
            "deflection": self._listed(response.deflection, "length"),
            "stress": self._listed(response.bending, "stress"),
            "tension": self._listed(response.tension, "force"),
            "harmonics": self._harmonics(),
            "summary": {
                "stable": self.is_stable,
                "multiplier": response.multiplier if self.model.period else None,
                "deflection": self.deflection,
                "bending_stress": np.abs(response.bending).max() / units.coherent("stress"),
                "stress": self.stress / units.coherent("stress"),
                "compression": self.compression / units.coherent("force"),
            },
        }


def multiplier_text(multiplier: float) -> str:
    return "over a million" if multiplier > 1e6 else f"{multiplier:.4f}"
