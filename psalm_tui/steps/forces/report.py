"""The summary, plots and tables of FORCES."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.dynamics.flywheel import Flywheel
from psalm_tui.linkage import listed
from psalm_tui.report import Column, Facts, Item, Plot, Report, Table, figure
from psalm_tui.steps.dynamics.force_plots import drive_plot, shaking_plot
from psalm_tui.steps.dynamics.force_series import ForceSeries
from psalm_tui.steps.dynamics.force_warnings import force_warnings
from psalm_tui.steps.dynamics.travel_forces import TravelForces
from psalm_tui.steps.dynamics.wording import amount, speed_text, spring_lines
from psalm_tui.steps.forces.result import ForceComponents, ForcesResult
from psalm_tui.steps.planar.drawing import loaded_drawing
from psalm_tui.steps.planar.wording import input_column, input_text

_NO_MEAN = 1e-5
"""A mean below this share of the RMS is only the error of the sum over the samples."""


def report(result: ForcesResult) -> Report:
    loaded = result.loaded
    working = result.summary.working or result.summary
    items: list[Item] = [_summary(loaded, working.flywheel)]
    if not loaded.cycle.locks:
        items.append(Facts("JOINT FORCES", [_line(loaded.deck, each) for each in loaded.joints]))
    items.append(loaded_drawing(loaded.deck, loaded.cycle.listed_motion))
    items += _plots(loaded)
    items += _tables(result)
    return Report("FORCES", items, list(force_warnings(loaded)))


def _summary(loaded: TravelForces, flywheel: Flywheel | None) -> Facts:
    deck = loaded.deck
    loading = loaded.forces.loading
    speed = speed_text(deck, loading.speed)
    if loading.acceleration:
        unit = deck.input_unit.replace("deg", "rad")
        speed += f" and {figure(loading.acceleration)} {unit}/s^2, at every position"
    lines = [
        ("Speed", speed),
        ("Moving mass", amount(deck, loaded.moving_mass, "mass")),
        ("Gravity", f"towards {figure(deck.record('GRAVITY')['direction'])} deg" if loading.gravity else "none"),
        *spring_lines(deck),
        ("Taken over", loaded.extent_text),
        _line(deck, loaded.drive, with_mean=True),
        _line(deck, loaded.power, with_mean=True),
        _line(deck, loaded.shaking_force),
        _line(deck, loaded.shaking_moment),
    ]
    if flywheel:
        total = amount(deck, flywheel.inertia, "inertia")
        own = amount(deck, flywheel.own_inertia, "inertia")
        energy = f"{figure(flywheel.energy)} {deck.units.label('energy')}"
        lines += [
            ("Flywheel", f"{total} in all keeps the speed within a band of {figure(100 * flywheel.fluctuation)}%"),
            ("", f"(energy swing {energy}; the links' own mean inertia is {own})"),
        ]
    return Facts("SUMMARY", lines)


def _line(deck: Deck, series: ForceSeries, with_mean: bool = False) -> tuple[str, str]:
    spread = series.spread
    if np.isnan(spread.peak):
        return series.label, "indeterminate"
    if np.isinf(spread.peak):
        return series.label, f"unbounded at {input_text(deck, spread.at)}"
    if not spread.peak:
        return series.label, "none"
    unit = deck.units.label(series.quantity)
    text = f"peak {figure(spread.peak)} {unit} at {input_text(deck, spread.at)}; RMS {figure(spread.rms)}"
    if with_mean:
        mean = spread.mean if abs(spread.mean) > _NO_MEAN * spread.rms else 0.0
        text += f"; mean {figure(mean)}"
    return series.label, text


def _plots(loaded: TravelForces) -> Iterator[Plot]:
    if loaded.cycle.low == loaded.cycle.high:
        return
    yield drive_plot({loaded.drive.quantity: loaded})
    if loaded.shaking_force.spread.peak:
        yield shaking_plot({"shaking force": loaded})


def _tables(result: ForcesResult) -> Iterator[Table]:
    loaded = result.loaded
    deck = loaded.deck

    def column(name: str, series: ForceSeries) -> Column:
        return Column(name, deck.units.label(series.quantity), series.values[loaded.cycle.listed], series.noise)

    def components(prefix: str, force: ForceComponents) -> list[Column]:
        unit = deck.units.label("force")
        noise = loaded.shaking_force.noise
        return [Column(f"{prefix}X", unit, force.x, noise), Column(f"{prefix}Y", unit, force.y, noise)]

    def table(title: str, *columns: Column) -> Table:
        return Table(title, [input_column(deck), *columns], by_position=True)

    yield table(
        "DRIVE AND SHAKING",
        column(loaded.drive.quantity.upper(), loaded.drive),
        column("POWER", loaded.power),
        *components("SHAKING ", result.shaking_force),
        column("SHAKING MOMENT", loaded.shaking_moment),
    )
    for (pin, link), size in loaded.pins.items():
        if np.isfinite(loaded.forces.reactions.pins[pin][link]).any():
            others = listed([each for each in deck.linkage.holders[pin] if each != link])
            title = f"PIN {pin}: FORCE ON {link} FROM {others}"
            yield table(title, *components("F", result.pins[pin][link]), column("SIZE", size))
    for slide, (normal, couple) in zip(deck.linkage.slides, loaded.slides, strict=True):
        name = f"SLIDE AT {slide.point}" if slide.point in deck.linkage.points else "SLIDE"
        title = f"{name}: FORCE ON {slide.slider} FROM {slide.guide}"
        yield table(title, column("NORMAL", normal), column("COUPLE", couple))
