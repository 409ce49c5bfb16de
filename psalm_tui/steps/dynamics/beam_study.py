"""A deck's beam on its linkage: the model, the natural frequencies and the critical speeds."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.deck.loads import loading_of
from psalm_tui.deck.loads.beams import beams_of
from psalm_tui.dynamics.beam import BUCKLING_FACTOR, Beam
from psalm_tui.dynamics.vibration.buckling import BucklingMargin, least_margin
from psalm_tui.dynamics.vibration.model import BeamModel, axial_force, model_of, periodic_model
from psalm_tui.dynamics.vibration.resonance import CriticalSpeed, critical_speeds
from psalm_tui.dynamics.vibration.sizing import Limits
from psalm_tui.report import Column, Facts, Item, Table, figure
from psalm_tui.steps.dynamics.study import Study
from psalm_tui.steps.dynamics.wording import amount, loading_warnings, speed_text, speed_unit
from psalm_tui.steps.planar.travel_notes import travel_warnings
from psalm_tui.steps.planar.wording import input_text, working_text
from psalm_tui.steps.result import StepError

SPARE_MODES = 2
LINEAR_LIMIT = 0.02
"""The deflection, as a share of the length, beyond which linear theory is not to be trusted."""

_STUBBY = 10.0
_LEAST_SHARE = 1e-3
_MOST_ROWS = 16


class BeamStudy:
    """`finest` is the model with spare modes, to check against.

    Raises a StepError if the beam's axial load is unbounded or indeterminate.
    """

    def __init__(self, deck: Deck, link: str) -> None:
        self.deck = deck
        self.study = _study_of(deck)
        self.beam = next(beam for beam in beams_of(deck) if beam.link == link)
        self._refuse_unknown_loads()
        self.speeds = np.array(deck.values("SPEEDS"), float) * speed_unit(deck)[1]
        self.speed = abs(deck.input_rates[0]) if deck.has("SPEED") else None
        self.limits = _limits_of(deck)
        self.finest = self._model(deck.record("MODES")["modes"] + SPARE_MODES)
        self.model = self.finest.with_modes(deck.record("MODES")["modes"])
        self.critical = critical_speeds(self.model, _LEAST_SHARE) if self.model.period else []
        self.margin = least_margin(self.model, np.append(self.speeds, [] if self.speed is None else self.speed))

    def _refuse_unknown_loads(self) -> None:
        deck, cycle, link, forces = self.deck, self.study.cycle, self.beam.link, self.study.forces
        if cycle.locks:
            cause = f"the loads on {link} are unbounded at the locking position at {input_text(deck, cycle.locks[0])}"
            raise StepError(cause, "Give the travel that the machine really uses in TRAVEL")
        if not forces.loading.speed:
            forces = replace(forces, loading=replace(forces.loading, speed=max(deck.values("SPEEDS"), default=0.0)))
        spread = replace(self.study, forces=forces).measure("", (), "force", axial_force(forces, self.beam)).spread
        if np.isinf(spread.peak):
            cause = f"the axial load in {link} is unbounded at the change point at {input_text(deck, spread.at)}"
            raise StepError(cause, "Change a length, so that the linkage keeps clear of its change point")
        if np.isnan(spread.peak):
            cause = f"the axial load in {link} is indeterminate, because the linkage has a redundant link or joint"
            raise StepError(cause, "Study the linkage without the redundant link")

    def _model(self, modes: int) -> BeamModel:
        deck, cycle, loading = self.deck, self.study.cycle, loading_of(self.deck, without_beam=self.beam.link)
        damping = deck.record("DAMPING")["ratio"]
        if cycle.is_periodic:
            return periodic_model(deck.mechanism, cycle.low, loading, self.beam, damping, modes)
        is_known = np.isfinite(axial_force(self.study.forces, self.beam))
        inputs = cycle.inputs[cycle.within][is_known[cycle.within]]
        return model_of(deck.mechanism, inputs, 0.0, loading, self.beam, damping, modes)

    def section_text(self, beam: Beam) -> str:
        section, unit = beam.section, self.deck.units.label("length")
        if section.width:
            return f"{figure(section.width)} wide by {figure(section.depth)} {unit} deep"
        if section.bore:
            return f"tube of {figure(section.depth)} {unit} with a bore of {figure(section.bore)}"
        return f"round bar of {figure(section.depth)} {unit}"

    def cautions(self, beam: Beam, deflection: float, stress: float, where: str) -> Iterator[str]:
        """Where a beam's peaks go beyond the theory or the material. `where` opens each sentence."""
        if deflection > LINEAR_LIMIT * beam.length:
            yield (
                f"{where} the deflection is more than {100 * LINEAR_LIMIT:g}% of the link's length, which is too large "
                "for linear theory. The figures there show only that the link is far too flexible."
            )
        if beam.material.strength and stress > beam.material.strength:
            strength = amount(self.deck, beam.material.strength, "stress")
            yield f"{where} the stress is above the material's tensile strength of about {strength}."

    def margin_text(self, margin: BucklingMargin) -> str:
        if not np.isfinite(margin.factor):
            return "no limit: the link is never compressed"
        return f"{_factor_text(margin)}, {_plane_text(margin)}, at {speed_text(self.deck, margin.speed)}"

    def _buckling_cautions(self) -> Iterator[str]:
        margin = self.margin
        where = f"At {speed_text(self.deck, margin.speed)}"
        load = f"the load that buckles {self.beam.link} {_plane_text(margin)}"
        if margin.factor < 1:
            yield f"{where} the peak compression is {figure(1 / margin.factor, 3)} times {load}."
        elif margin.factor < self.limits.buckling:
            yield (
                f"{where} {load} is only {_factor_text(margin)} times its peak compression, and ALLOWED BUCKLING "
                f"asks for {self.limits.buckling:g}. Use a stiffer section."
            )

    def stubby_cautions(self, beam: Beam, name: str) -> Iterator[str]:
        if (slenderness := beam.length / beam.section.depth) < _STUBBY:
            yield (
                f"{name} is only {figure(slenderness, 3)} times as long as it is deep, which is too stubby for beam "
                "theory. Shear makes its real frequencies lower, and its deflection greater, than those given."
            )

    def _coverage_cautions(self) -> Iterator[str]:
        if not self.model.period:
            reason = "TRAVEL is less than a cycle" if self.study.travel.rotates else "The input does not turn fully"
            yield (
                f"{reason}, so the motion does not repeat and has no steady state, resonance or unstable band. The "
                "deflection given is the quasi-static one; a sudden start or stop can double it."
            )
        elif not self.deck.working_travel.is_cycle:
            yield (
                f"A steady state needs a motion that repeats, so the figures cover {self.study.extent_text}, and not "
                f"only {working_text(self.deck)}. If the input goes no further than that, say so in TRAVEL."
            )

    def warnings(self) -> Iterator[str]:
        deck, loading = self.deck, self.study.forces.loading
        yield from travel_warnings(deck, self.study.travel)
        yield from loading_warnings(deck, loading, may_be_massless=deck.linkage.drive.link)
        yield from self.stubby_cautions(self.beam, self.beam.link)
        yield from self._buckling_cautions()
        yield from self._coverage_cautions()
        if self.model.period and loading.acceleration:
            yield "A steady state needs a steady speed, so the acceleration in SPEED is not used."
        if not self.model.is_resolved:
            yield f"The loads on {self.beam.link} change too sharply to be followed, so its figures are only rough."

    def facts(self) -> Facts:
        deck, beam, model = self.deck, self.beam, self.model
        material = f"modulus {amount(deck, beam.material.modulus, 'stress')}, "
        material += f"density {amount(deck, beam.material.density, 'density')}"
        lines = [
            ("Link", f"{beam.link}, {amount(deck, beam.length, 'length')} from {beam.pins[0]} to {beam.pins[1]}"),
            ("Section", f"{self.section_text(beam)}; mass {amount(deck, beam.body.mass, 'mass')}"),
            ("Material", material),
            ("Taken over", self.study.extent_text),
            ("Natural frequencies", ", ".join(figure(each) for each in self.data()["frequencies"]) + " Hz"),
            ("Damping", f"{figure(model.damping)} of critical" + ("" if deck.has("DAMPING") else " (the default)")),
            ("Buckling load", amount(deck, beam.buckling_load, "force") + ", in the plane of motion"),
            ("Least buckling factor", self.margin_text(self.margin)),
        ]
        if self.speed and self.critical:
            near = min(self.critical, key=lambda each: abs(math.log(each.speed / (self.speed or 1.0))))
            text = f"{speed_text(deck, near.speed)}, where harmonic {near.order:g} meets mode {near.mode}"
            lines.append(("Nearest critical speed", text))
        return Facts("THE BEAM", lines)

    def items(self) -> Iterator[Item]:
        """The strongest critical speeds, up to the first mode's first or the fastest speed asked for."""
        top = 1.2 * max(self.beam.frequencies(1)[0], self.speeds.max(initial=0.0), self.speed or 0.0)
        rows = sorted((each for each in self.critical if each.speed <= top), key=_strength)[-_MOST_ROWS:]
        rows.sort(key=lambda each: each.speed)
        label, size = speed_unit(self.deck)
        if rows:
            yield Table(
                "CRITICAL SPEEDS: A HARMONIC OF THE LOAD MEETS A NATURAL FREQUENCY",
                [
                    Column("SPEED", label, np.array([each.speed for each in rows]) / size),
                    Column("MODE", "", np.array([each.mode for each in rows])),
                    Column("HARMONIC", "a turn", np.array([each.order for each in rows])),
                    Column("SHARE OF LOAD", "%", np.round([100 * each.share for each in rows], 2)),
                ],
            )

    def data(self) -> dict[str, Any]:
        size = speed_unit(self.deck)[1]
        return {
            "link": self.beam.link,
            "travel": (self.study.cycle.low, self.study.cycle.high),
            "frequencies": self.beam.frequencies(self.model.modes) / (2 * math.pi),
            "buckling_load": self.beam.buckling_load / self.deck.units.coherent("force"),
            "buckling_factor": self.margin.factor,
            "critical_speeds": [vars(each) | {"speed": each.speed / size} for each in self.critical],
        }


def _study_of(deck: Deck) -> Study:
    """A steady state needs a motion that repeats, so a crank that can turn fully does, unless TRAVEL says otherwise."""
    study = Study.of(deck)
    return study.over_whole_cycle if study.travel.rotates and not deck.has("TRAVEL") else study


def _limits_of(deck: Deck) -> Limits:
    """A limit that is given twice holds at the stricter value."""

    def given(name: str) -> list[float]:
        return [row["value"] for row in deck.rows("ALLOWED") if row["limit"] == name]

    return Limits(
        deflection=min(given("DEFLECTION"), default=math.inf),
        stress=min(given("STRESS"), default=math.inf) * deck.units.coherent("stress"),
        buckling=max(given("BUCKLING"), default=BUCKLING_FACTOR),
    )


def _factor_text(margin: BucklingMargin) -> str:
    """Rounded down, so that a factor just short of its limit does not seem to meet it."""
    return figure(math.floor(100 * margin.factor) / 100 or margin.factor)


def _plane_text(margin: BucklingMargin) -> str:
    return f"{'out of' if margin.is_sideways else 'in'} the plane of motion"


def _strength(critical: CriticalSpeed) -> float:
    """In proportion to the bending stress that it raises."""
    return critical.share / critical.mode**2
