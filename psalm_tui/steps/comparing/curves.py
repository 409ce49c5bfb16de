"""Several decks' curves on common axes and in common units, each over its own working travel."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.deck.units import Units
from psalm_tui.kinematics.strokes import Stroke
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Plot, Series
from psalm_tui.steps.analyse.figures import MotionFigures
from psalm_tui.steps.comparing.key_figures import PEAK_TORQUE, output_name
from psalm_tui.steps.designing.target_errors import deck_targets, why_no_error
from psalm_tui.steps.dynamics.force_plots import drive_plot
from psalm_tui.steps.dynamics.travel_forces import TravelForces
from psalm_tui.steps.planar.curves import curve_inputs, motion_of
from psalm_tui.steps.planar.drawing import traced_points
from psalm_tui.steps.planar.measuring import measured
from psalm_tui.steps.planar.transmission import ALWAYS_SQUARE
from psalm_tui.synthesis.targets import paths_of


def overlaid(decks: Mapping[str, Deck], units: Units) -> list[Plot]:
    """For sound decks, by label. Outputs are paired by name; if no name is shared, each deck's last is taken."""
    outputs = {label: _outputs(deck) for label, deck in decks.items()}
    shared = [name for name in next(iter(outputs.values()), {}) if all(name in each for each in outputs.values())]
    plots: dict[tuple[str, str], Plot] = {}
    for label, deck in decks.items():
        own = outputs[label]
        shown = {name: own[name] for name in shared} or {
            (kind, "OUTPUT"): own[kind, name] for kind, name in [*own][-1:]
        }
        for plot in (*_path_plot(label, deck, units), *_input_plots(label, deck, units, shown)):
            key = (plot.title, plot.x_label)
            earlier = plots[key].series if key in plots else ()
            plots[key] = replace(plot, series=[*earlier, *(each for each in plot.series if _is_new(each, earlier))])
    return [plot for plot in plots.values() if plot.series]


def _is_new(series: Series, earlier: Sequence[Series]) -> bool:
    """Whether it has anything to draw. Targets that the decks share are drawn once."""
    points = series.x + 1j * series.y
    alike = [each.x + 1j * each.y for each in earlier if not each.joined and len(each.x) == len(points)]
    is_repeat = not series.joined and any(np.allclose(each, points, equal_nan=True) for each in alike)
    return bool(np.isfinite(points).any()) and not is_repeat


def _outputs(deck: Deck) -> dict[tuple[str, str], Stroke]:
    strokes = MotionFigures(deck).working.strokes
    return {
        ("ANGLE" if each.slide is None else "SLIDE", output_name(deck, each.link, each.slide)): each for each in strokes
    }


def _factor(deck: Deck, units: Units, quantity: str) -> float:
    return deck.units.in_si(quantity) / units.in_si(quantity)


def _path_plot(label: str, deck: Deck, units: Units) -> Iterator[Plot]:
    scale = _factor(deck, units, "length")
    wanted = {} if why_no_error(deck) else paths_of(deck_targets(deck))
    names = list(wanted) or traced_points(deck)
    if names:
        paths = scale * deck.mechanism.paths(names, curve_inputs(deck))[:, 0]
        series = [Series(f"{label}: {name}", path.real, path.imag) for name, path in zip(names, paths, strict=True)]
        series += [Series("targets", scale * x, scale * y, joined=False) for x, y in wanted.values()]
        unit = units.label("length")
        yield Plot("PATHS", f"x, {unit}", f"y, {unit}", series, true_aspect=True)


def _input_plots(label: str, deck: Deck, units: Units, outputs: Mapping[tuple[str, str], Stroke]) -> Iterator[Plot]:
    if deck.working_travel.low == deck.working_travel.high:
        return
    motion = motion_of(deck, curve_inputs(deck))
    scale = _factor(deck, units, "length")
    length = units.label("length")
    drive = deck.linkage.drive

    def plot(title: str, y_label: str, values: Array, name: str = label, inputs: Array = motion.inputs) -> Plot:
        series = Series(name, inputs if deck.input_unit == "deg" else scale * inputs, values)
        return Plot(title, f"input {drive.coordinate}, {drive.unit(length)}", y_label, [series])

    for (kind, name), stroke in outputs.items():
        title = f"{kind} OF {name}"
        legend = f"{label}: {stroke.link}"
        if stroke.slide is None:
            yield plot(title, "angle, deg", motion.angles[stroke.link].position, legend)
        else:
            yield plot(title, f"sliding length, {length}", scale * motion.slide(stroke.slide).position, legend)
    angles = [motion.transmission(k) for k, group in enumerate(deck.mechanism.plan.groups) if group.is_dyad]
    if np.any(np.array(angles) < ALWAYS_SQUARE):
        yield plot("WORST TRANSMISSION ANGLE", "angle from locking, deg", np.min(angles, axis=0))
    if np.isfinite(measured(deck, [PEAK_TORQUE])[0].value):
        own = drive_plot({label: TravelForces.of(deck)})
        efforts = _factor(deck, units, drive.effort) * own.series[0].y
        yield plot(own.title, f"{drive.effort}, {units.label(drive.effort)}", efforts, inputs=own.series[0].x)
