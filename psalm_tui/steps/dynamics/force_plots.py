"""The plots of the drive and of the shaking force, with a curve for each of some named loadings."""

from collections.abc import Mapping

import numpy as np

from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Plot, Series
from psalm_tui.steps.dynamics.travel_forces import TravelForces
from psalm_tui.steps.planar.wording import input_label

# A plot leaves out this share of the travel beside a locking position, and the wider share while the
# transmission angle is poor. Otherwise the climb towards infinity would flatten all the rest.
_BESIDE_LOCK = 0.01
_NEAR_LOCK = 0.05
_POOR_TRANSMISSION_DEGREES = 15.0


def drive_plot(cases: Mapping[str, TravelForces]) -> Plot:
    curves = [
        Series(name, each.cycle.inputs[each.cycle.within], _plotted(each, each.drive.values, each.drive.noise))
        for name, each in cases.items()
    ]
    first = next(iter(cases.values()))
    quantity = first.drive.quantity
    y_label = f"{quantity}, {first.deck.units.label(quantity)}"
    return Plot(first.drive.label.upper(), input_label(first.deck), y_label, curves)


def shaking_plot(cases: Mapping[str, TravelForces]) -> Plot:
    units = next(iter(cases.values())).deck.units
    traces = []
    for name, each in cases.items():
        force = _plotted(each, each.forces.shaking_force / units.coherent("force"), each.shaking_force.noise)
        traces.append(Series(name, force.real, force.imag))
    traces.append(Series("no force", np.zeros(1), np.zeros(1), joined=False))
    unit = units.label("force")
    return Plot("SHAKING FORCE, POLAR TRACE", f"x, {unit}", f"y, {unit}", traces, true_aspect=True)


def _plotted(loaded: TravelForces, values: Array, noise: float) -> Array:
    """A series over the travel, without rounding noise or the climb towards a locking position."""
    cycle = loaded.cycle
    values = np.where(np.abs(values) <= noise, 0, values)
    if cycle.locks:
        dyads = [group.is_dyad for group in loaded.deck.mechanism.plan.groups]
        is_poor = (transmission_angle(cycle.motion.margins[dyads]) < _POOR_TRANSMISSION_DEGREES).any(axis=0)
        distance = np.abs(cycle.inputs[:, None] - cycle.locks).min(axis=1) / (cycle.high - cycle.low or 1.0)
        values = np.where(distance < np.where(is_poor, _NEAR_LOCK, _BESIDE_LOCK), np.nan, values)
    return np.asarray(values[cycle.within])
