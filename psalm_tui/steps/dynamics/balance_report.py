"""The summary, tables and plots of BALANCE."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.dynamics.balance.counterweights import Allowance, Counterweight, is_counterweight
from psalm_tui.dynamics.balance.full import Obstacle
from psalm_tui.linkage import listed
from psalm_tui.linkage.plane import Array, heading
from psalm_tui.report import Column, Facts, Item, Note, Plot, Series, Table, degrees, figure
from psalm_tui.steps.dynamics.force_report import plotted, shaking_plot, shaking_trace
from psalm_tui.steps.dynamics.study import Study
from psalm_tui.steps.dynamics.wording import amount, speed_text, spring_lines
from psalm_tui.steps.planar.wording import input_label

_RIM_CLEARANCE = 0.8
"""A disc that is advised reaches this share of the way from its centre to its pin, which leaves room for the pin."""


def verdict(obstacle: Obstacle | None) -> str:
    """Whether full force balance is possible, and if not why."""
    if obstacle is None:
        return "possible"
    slides = listed([f"{slide.slider} on {slide.guide}" for slide in obstacle.slides])
    return (
        f"not possible: no chain of pins joins {listed(obstacle.links)} to the frame, because of the "
        f"{'slides' if len(obstacle.slides) > 1 else 'slide'} of {slides}"
    )


def summary(
    before: Study,
    after: Study,
    possible: str,
    weights: Sequence[Counterweight],
    allowances: Sequence[Allowance] | None,
    moment_weight: float,
) -> Facts:
    """`allowances` are given for a partial balance only."""
    deck, lines = before.deck, [("Full force balance", possible)]
    if allowances is not None:
        aim = "the least RMS shaking force"
        if moment_weight:
            aim += f" and moment, with a weight of {moment_weight:g} on the moment"
        lines += [("Aim", aim), ("Allowed", "; ".join(_allowance_text(deck, each) for each in allowances) or "no link")]
    if weights:
        added = amount(deck, sum(each.mass for each in weights), "mass")
        lines.append(
            ("Counterweights", f"{len(weights)}, on {listed([each.link for each in weights])}: {added} in all")
        )
    elif allowances is None or not after.shaking[0].spread.peak:
        lines.append(("Counterweights", "none: the linkage is balanced already"))
    elif any(is_counterweight(each.point) for each in deck.linkage.masses):
        lines.append(("Counterweights", "no more: further ones would gain little over those in MASSES"))
    else:
        lines.append(("Counterweights", "none: no allowed one would help"))
    lines.append(("Compared", f"at {speed_text(deck, before.forces.loading.speed)}, over {before.extent_text}"))
    return Facts("SUMMARY", [*lines, *spring_lines(deck)])


def _allowance_text(deck: Deck, allowance: Allowance) -> str:
    mass = f"up to {amount(deck, allowance.mass, 'mass')} more" if np.isfinite(allowance.mass) else "any mass"
    return f"{allowance.link}, {mass} within {amount(deck, allowance.radius, 'length')}"


def counterweight_tables(deck: Deck, weights: Sequence[Counterweight], points: Sequence[str]) -> Iterator[Item]:
    def column(name: str, quantity: str) -> Column:
        values = np.array([getattr(each, name) for each in weights])
        return Column(name.upper(), deck.units.label(quantity), values, 1e-9 * (name == "angle"))

    if not weights:
        return
    names = Column("POINT", "", points)
    moments = np.array([each.mass * each.radius for each in weights])
    yield Table(
        "COUNTERWEIGHTS",
        [
            names,
            Column("LINK", "", [each.link for each in weights]),
            Column("PIN", "", [each.pin for each in weights]),
            Column("MASS x RADIUS", deck.units.label("unbalance"), moments),
            column("angle", "deg"),
            column("mass", "mass"),
            column("radius", "length"),
        ],
    )
    bearings = "".join(_bearing_text(deck, *each) for each in zip(weights, points, strict=True))
    yield Note(f"Each centre lies at that radius from its pin, and at that angle from the link's x axis.{bearings}")
    plate = weights[0].plate
    inertias = Column("OWN INERTIA", deck.units.label("inertia"), np.array([plate.inertia(w.mass) for w in weights]))
    material = deck.record("DISCS").get("material", "" if deck.has("DISCS") else "STEEL")
    title = f"AS DISCS OF {material or 'DENSITY ' + amount(deck, plate.density, 'density')}"
    yield Table(title, [names, column("diameter", "length"), column("thickness", "length"), inertias])


def _bearing_text(deck: Deck, weight: Counterweight, point: str) -> str:
    """The angle from a line that can be found on the metal, if the link has another pin."""
    at = deck.linkage.link(weight.link).at
    for other in deck.linkage.pins_of(weight.link):
        if line := at(other) - at(weight.pin):
            angle = float(heading(weight.offset / line))
            side = "anticlockwise" if angle >= 0 else "clockwise"
            return f" {point} is {degrees(abs(angle))} deg {side} from the line from {weight.pin} to {other}."
    return ""


def disc_warnings(deck: Deck, weights: Sequence[Counterweight], points: Sequence[str]) -> Iterator[str]:
    """Each disc that covers its own pin, and the radius or the plate that would clear it."""
    for weight, point in zip(weights, points, strict=True):
        if not weight.covers_pin:
            continue
        radius = _rounded_up(weight.radius_for_reach(_RIM_CLEARANCE))
        mass = weight.mass * weight.radius / radius
        cure = f"{amount(deck, mass, 'mass')} at a radius of {amount(deck, radius, 'length')} (see COUNTERWEIGHTS)"
        thickness = _rounded_up(weight.thickness * (weight.reach / _RIM_CLEARANCE) ** 2)
        if thickness <= 2 * weight.diameter * _RIM_CLEARANCE / weight.reach:  # any longer, it is a rod
            cure += f", or as a disc {amount(deck, thickness, 'length')} thick at this radius (see DISCS)"
        yield (
            f"The disc {point} on {weight.link} covers its own pivot, {weight.pin}: it is "
            f"{amount(deck, weight.diameter, 'length')} across, and its centre is only "
            f"{amount(deck, weight.radius, 'length')} from {weight.pin}. The same mass x radius would clear it as "
            f"{cure}. Otherwise bore it for the pivot, and allow for the hole."
        )


def _rounded_up(value: float) -> float:
    """To two digits."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return math.ceil(value / step) * step


def comparison(before: Study, after: Study) -> Table:
    """Before and after, side by side."""

    def figures(study: Study) -> Iterator[tuple[str, str, float]]:
        yield "Moving mass", "mass", study.moving_mass
        for each in (*study.shaking, study.drive):
            yield f"{each.label}, peak", each.quantity, abs(each.spread.peak)
            yield f"{each.label}, RMS", each.quantity, np.inf if np.isinf(each.spread.peak) else each.spread.rms
        for each in (*study.pins, *(normal for normal, _ in study.slides)):
            yield f"{each.label.removesuffix(', force')}, peak", each.quantity, abs(each.spread.peak)

    def text(value: float) -> str:
        return "unbounded" if np.isinf(value) else "indeterminate" if np.isnan(value) else figure(value)

    def column(name: str, cells: list[str]) -> Column:
        width = max(map(len, [name, *cells]))
        return Column(name, "", [cell.rjust(width) for cell in cells])

    labels, quantities, old = zip(*figures(before), strict=True)
    new = [value for _, _, value in figures(after)]
    changes = [f"{100 * (b / a - 1):+z.1f}%" if a and np.isfinite(a + b) else "" for a, b in zip(old, new, strict=True)]
    return Table(
        "BEFORE AND AFTER",
        [
            Column("QUANTITY", "", labels),
            Column("UNIT", "", [before.deck.units.label(each) for each in quantities]),
            column("BEFORE", [text(value) for value in old]),
            column("AFTER", [text(value) for value in new]),
            column("CHANGE", changes),
        ],
    )


def trade_off_data(before: Study, choices: Sequence[Study]) -> dict[str, Array]:
    """The added mass and the RMS shaking that is left, from no counterweight to the best."""
    studies = [before, *choices]
    masses = np.array([study.moving_mass for study in studies])
    forces, moments = np.array([[each.spread.rms for each in study.shaking] for study in studies]).T
    return {"mass": masses - masses[0], "shaking_force": forces, "shaking_moment": moments}


def trade_off(before: Study, choices: Sequence[Study]) -> Iterator[Item]:
    if not choices:
        return
    label, (masses, forces, moments) = before.deck.units.label, trade_off_data(before, choices).values()
    left = {name: 100 * values / values[0] for name, values in (("force", forces), ("moment", moments)) if values[0]}
    yield Table(
        "THE BEST THAT LESS MASS CAN DO",
        [
            Column("ADDED MASS", label("mass"), masses),
            Column("RMS FORCE", label("force"), forces),
            Column("RMS MOMENT", label("torque"), moments),
            *(Column(f"{name.upper()} LEFT", "%", np.round(values, 1)) for name, values in left.items()),
        ],
    )
    curves = [Series(f"shaking {name}", masses, values) for name, values in left.items()]
    yield Plot("WHAT IS LEFT FOR THE MASS ADDED", f"added mass, {label('mass')}", "RMS left, %", curves)


def plots(before: Study, after: Study) -> Iterator[Plot]:
    deck, cycle, studies = before.deck, before.cycle, {"before": before, "after": after}
    if cycle.low == cycle.high:
        return
    if after.shaking[0].spread.peak and not cycle.locks:
        yield shaking_plot(before, [shaking_trace(study, name) for name, study in studies.items()])
    inputs, drive = cycle.inputs[cycle.within], before.drive
    if np.allclose(drive.values, after.drive.values, rtol=1e-9, atol=drive.noise, equal_nan=True):
        return
    curves = [
        Series(name, inputs, plotted(each, each.drive.values, each.drive.noise)) for name, each in studies.items()
    ]
    yield Plot(drive.label.upper(), input_label(deck), f"{drive.quantity}, {deck.units.label(drive.quantity)}", curves)
