"""ANALYSE: the motion of every point, link and slide."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.kinematics import Course, Motion
from psalm_tui.linkage import FRAME, listed
from psalm_tui.report import Column, Item, Note, Plot, Report, Series, Table
from psalm_tui.steps.planar.curves import curve_inputs, motion_of, without_spikes
from psalm_tui.steps.planar.drawing import drawing_of
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.planar.topology import loop_numbers
from psalm_tui.steps.planar.wording import input_column, input_label, input_text
from psalm_tui.steps.result import StepError, StepResult, untyped_result
from psalm_tui.steps.summary import MotionSummary


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    if deck.has_linkage and not deck.mechanism.period and not (deck.has("POSITIONS") or deck.has("TRAVEL")):
        cause = "the input is a ram, and the default POSITIONS of 0 to 360 are meant for a crank"
        yield Fault(
            deck.source,
            deck.all("DRIVE")[0].line,
            cause,
            "Give its TRAVEL, or its POSITIONS",
            "POSITIONS",
            is_warning=True,
        )


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    motion, summary = motion_of(deck), MotionSummary(deck)
    warnings = [*summary.warnings(), *_locking_warnings(deck, motion)]
    if not motion.closes.any():
        cause = " ".join(["the linkage closes at none of its positions.", *warnings[: len(summary.gaps)]])
        remedy = "Change those lengths"
        if summary.travel.ranges:
            remedy += ", or choose POSITIONS within its travel"
        raise StepError(cause.rstrip("."), remedy, Report("ANALYSE", [summary.facts()]))
    items = [summary.facts(), drawing_of(deck, motion), *_plots(deck, summary), *_tables(deck, motion)]
    data = linkage_data(deck) | _series(deck, motion) | {"summary": summary.data()}
    return untyped_result("analyse", data, Report("ANALYSE", items, warnings), deck)


def _locking_warnings(deck: Deck, motion: Motion) -> Iterator[str]:
    rates = np.array([course.velocity for course in motion.angles.values()])
    locked = motion.inputs[motion.closes & np.isnan(rates).any(axis=0)]
    if locked.size:
        places = listed(
            [input_text(deck, value) for value in locked[:6]] + [f"{locked.size - 6} more"] * (locked.size > 6)
        )
        yield f"At input {places} the linkage is at a locking position, where its rates are unbounded and are left out."


def _dyads(deck: Deck) -> dict[str, int]:
    """Each dyad's place in the plan, by the name of its loop."""
    mechanism = deck.mechanism
    return {
        f"LOOP {(loop_numbers(mechanism, group) or [index])[-1]}": index
        for index, group in enumerate(mechanism.plan.groups)
        if group.is_dyad
    }


def _series(deck: Deck, motion: Motion) -> dict[str, Any]:
    linkage = deck.linkage
    points = {}
    for name in linkage.points:
        parts = [part for series in motion.point(name) for part in (series.real, series.imag)]
        points[name] = dict(zip(("x", "y", "vx", "vy", "ax", "ay"), parts, strict=True))
    links = {
        link.name: dict(zip(("angle", "omega", "alpha"), motion.angles[link.name], strict=True))
        for link in linkage.links
    }
    slides = [
        {"slider": slide.slider, "guide": slide.guide}
        | dict(zip(("length", "velocity", "acceleration"), motion.slide(index), strict=True))
        for index, slide in enumerate(linkage.slides)
    ]
    transmission = [
        {"links": deck.mechanism.plan.groups[index].links, "angle": motion.transmission(index)}
        for index in _dyads(deck).values()
    ]
    return {"points": points, "links": links, "slides": slides, "transmission": transmission}


def _rate_units(deck: Deck, unit: str) -> tuple[str, str]:
    per = "s" if deck.has("SPEED") else deck.input_unit.replace("deg", "rad")
    return f"{unit}/{per}", f"{unit}/{per}^2"


def _plots(deck: Deck, summary: MotionSummary) -> Iterator[Plot]:
    """The last output that the summary describes, and the transmission angles."""
    if deck.working_travel.low == deck.working_travel.high:
        return
    motion, length = motion_of(deck, curve_inputs(deck)), deck.units.label("length")
    order = list(motion.angles)
    for stroke in sorted(summary.working.strokes, key=lambda each: order.index(each.link))[-1:]:
        if stroke.slide is None:
            course, units = motion.angles[stroke.link], ("deg", _rate_units(deck, "rad")[0])
            names = ("angle", "angular velocity")
        else:
            course, units = motion.slide(stroke.slide), (length, _rate_units(deck, length)[0])
            names = ("sliding length", "sliding velocity")
        for name, unit, values in zip(names, units, course, strict=False):
            if summary.gaps and name.endswith("velocity"):
                values = without_spikes(values)
            series = [Series(stroke.link, motion.inputs, values)]
            yield Plot(f"{name.upper()} OF {stroke.link}", input_label(deck), f"{name}, {unit}", series)
    curves = [Series(name.lower(), motion.inputs, motion.transmission(k)) for name, k in _dyads(deck).items()]
    if curves := [curve for curve in curves if np.any(curve.y < 89.999)]:
        title = "TRANSMISSION ANGLE" + f" OF {curves[0].name.upper()}" * (len(curves) == 1 < len(_dyads(deck)))
        yield Plot(title, input_label(deck), "angle from locking, deg", curves)


def _tables(deck: Deck, motion: Motion) -> Iterator[Item]:
    linkage, length = deck.linkage, deck.units.label("length")
    speed, acceleration = deck.input_rates
    per_input = linkage.drive.lever(linkage.size) / linkage.size
    noises = 1e-11 * np.array([1, abs(speed) * per_input, (speed * per_input) ** 2 + abs(acceleration) * per_input])

    def columns(names: tuple[str, ...], units: tuple[str, ...], course: Course, scale: float) -> list[Column]:
        return [Column(*each) for each in zip(names, units, course, scale * noises, strict=True)]

    def table(title: str, columns: list[Column]) -> Table:
        return Table(title, [input_column(deck), *columns], by_position=True)

    if not deck.has("SPEED"):
        per = "radian of input" if deck.input_unit == "deg" else "unit of travel"
        yield Note(f"The deck gives no SPEED, so rates are per {per}.")
    linear = (length, *_rate_units(deck, length))
    for link in linkage.moving_links:
        if link not in linkage.drive.cranks:
            turning = columns(("ANGLE", "OMEGA", "ALPHA"), ("deg", *_rate_units(deck, "rad")), motion.angles[link], 1)
            slides = [k for k, slide in enumerate(linkage.slides) if slide.slider == link]
            if not any(linkage.slides[k].guide == FRAME for k in slides):
                yield table(f"LINK {link}", turning)
    for index, slide in enumerate(linkage.slides):
        sliding = columns(("LENGTH", "VELOCITY", "ACCELERATION"), linear, motion.slide(index), linkage.size)
        yield table(f"SLIDE OF {slide.slider} ON {slide.guide}", sliding)
    for name in linkage.points:
        if FRAME not in linkage.holders[name]:
            course = motion.point(name)
            x = columns(("X", "VX", "AX"), linear, Course(*(series.real for series in course)), linkage.size)
            y = columns(("Y", "VY", "AY"), linear, Course(*(series.imag for series in course)), linkage.size)
            yield table(f"POINT {name}", [column for pair in zip(x, y, strict=True) for column in pair])
    if dyads := _dyads(deck):
        yield table("TRANSMISSION ANGLES", [Column(name, "deg", motion.transmission(k)) for name, k in dyads.items()])
    fixed = [name for name in linkage.points if FRAME in linkage.holders[name]]
    places = np.array([linkage.link(FRAME).at(name) for name in fixed], complex)
    noise = 1e-11 * linkage.size
    yield Table(
        "FRAME POINTS",
        [
            Column("POINT", "", fixed),
            Column("X", length, places.real, noise),
            Column("Y", length, places.imag, noise),
        ],
    )
