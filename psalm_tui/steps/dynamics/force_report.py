"""The summary, plots and tables of FORCES."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.dynamics.flywheel import Flywheel
from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.linkage import listed
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Plot, Series, Table, figure
from psalm_tui.steps.dynamics.study import Measure, Study
from psalm_tui.steps.dynamics.wording import amount, speed_text, spring_lines
from psalm_tui.steps.planar.wording import input_column, input_label, input_text

_NEAR_LOCKING = 15.0


def summary(study: Study, flywheel: Flywheel | None) -> Iterator[Facts]:
    deck, loading = study.deck, study.forces.loading
    speed = speed_text(deck, loading.speed)
    if loading.acceleration:
        unit = deck.input_unit.replace("deg", "rad")
        speed += f" and {figure(loading.acceleration)} {unit}/s^2, at every position"
    lines = [
        ("Speed", speed),
        ("Moving mass", amount(deck, study.moving_mass, "mass")),
        ("Gravity", f"towards {figure(deck.record('GRAVITY')['direction'])} deg" if loading.gravity else "none"),
        *spring_lines(deck),
        ("Taken over", study.extent_text),
        *(_line(study, each, with_mean=True) for each in (study.drive, study.power)),
        *(_line(study, each) for each in study.shaking),
    ]
    if flywheel:
        total, own = (amount(deck, each, "inertia") for each in (flywheel.inertia, flywheel.own_inertia))
        lines += [
            ("Flywheel", f"{total} in all keeps the speed within a band of {figure(100 * flywheel.fluctuation)}%"),
            ("", f"(energy swing {amount(deck, flywheel.energy, 'energy')}; the links' own mean inertia is {own})"),
        ]
    yield Facts("SUMMARY", lines)
    if not study.cycle.locks:
        yield Facts("JOINT FORCES", [_line(study, each) for each in study.joints])


def _line(study: Study, measure: Measure, with_mean: bool = False) -> tuple[str, str]:
    spread, deck = measure.spread, study.deck
    if np.isnan(spread.peak):
        return measure.label, "indeterminate"
    if np.isinf(spread.peak):
        return measure.label, f"unbounded at {input_text(deck, spread.at)}"
    if not spread.peak:
        return measure.label, "none"
    text = f"peak {figure(spread.peak)} {deck.units.label(measure.quantity)} at {input_text(deck, spread.at)}"
    mean = spread.mean * (abs(spread.mean) > 1e-5 * spread.rms)
    return measure.label, f"{text}; RMS {figure(spread.rms)}" + f"; mean {figure(mean)}" * with_mean


def plotted(study: Study, values: Array, noise: float) -> Array:
    """A series over the travel, without rounding noise or the climb towards a locking position."""
    cycle, values = study.cycle, np.where(np.abs(values) <= noise, 0, values)
    if cycle.locks:
        dyads = [group.is_dyad for group in study.deck.mechanism.plan.groups]
        is_near = (transmission_angle(cycle.motion.margins[dyads]) < _NEAR_LOCKING).any(axis=0)
        distance = np.abs(cycle.inputs[:, None] - cycle.locks).min(axis=1) / (cycle.high - cycle.low or 1.0)
        values = np.where((distance < 0.01) | (is_near & (distance < 0.05)), np.nan, values)
    return np.asarray(values[cycle.within])


def shaking_trace(study: Study, name: str) -> Series:
    force = plotted(study, study.forces.shaking_force / study.deck.units.coherent("force"), study.shaking[0].noise)
    return Series(name, force.real, force.imag)


def shaking_plot(study: Study, traces: list[Series]) -> Plot:
    unit = study.deck.units.label("force")
    origin = Series("no force", np.zeros(1), np.zeros(1), joined=False)
    return Plot("SHAKING FORCE, POLAR TRACE", f"x, {unit}", f"y, {unit}", [*traces, origin], true_aspect=True)


def plots(study: Study) -> Iterator[Plot]:
    deck, cycle, drive = study.deck, study.cycle, study.drive
    if cycle.low == cycle.high:
        return
    curve = Series(drive.quantity, cycle.inputs[cycle.within], plotted(study, drive.values, drive.noise))
    yield Plot(drive.label.upper(), input_label(deck), f"{drive.quantity}, {deck.units.label(drive.quantity)}", [curve])
    if study.shaking[0].spread.peak:
        yield shaking_plot(study, [shaking_trace(study, "shaking force")])


def tables(study: Study) -> Iterator[Table]:
    deck, chosen, force = study.deck, study.cycle.listed, study.shaking[0]

    def column(name: str, measure: Measure) -> Column:
        return Column(name, deck.units.label(measure.quantity), measure.values[chosen], measure.noise)

    def components(start: str, x: Array, y: Array) -> list[Column]:
        unit, size = deck.units.label("force"), deck.units.coherent("force")
        return [Column(start + name, unit, part[chosen] / size, force.noise) for name, part in (("X", x), ("Y", y))]

    def table(title: str, *columns: Column) -> Table:
        return Table(title, [input_column(deck), *columns], by_position=True)

    shaking = study.forces.shaking_force
    yield table(
        "DRIVE AND SHAKING",
        column(study.drive.quantity.upper(), study.drive),
        column("POWER", study.power),
        *components("SHAKING ", shaking.real, shaking.imag),
        column("SHAKING MOMENT", study.shaking[1]),
    )
    for measure in study.pins:
        _, pin, link = measure.path
        others = listed([each for each in deck.linkage.holders[pin] if each != link])
        columns = [*components("F", *study.forces.reactions.pins[pin][link]), column("SIZE", measure)]
        if np.isfinite(study.forces.reactions.pins[pin][link]).any():
            yield table(f"PIN {pin}: FORCE ON {link} FROM {others}", *columns)
    for slide, (normal, couple) in zip(deck.linkage.slides, study.slides, strict=True):
        title = f"SLIDE AT {slide.point}: " if slide.point in deck.linkage.points else "SLIDE: "
        yield table(
            f"{title}FORCE ON {slide.slider} FROM {slide.guide}", column("NORMAL", normal), column("COUPLE", couple)
        )
