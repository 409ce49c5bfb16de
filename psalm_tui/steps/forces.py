"""FORCES: what every joint bears, what the drive must give, and what shakes the frame."""

from collections.abc import Iterator
from typing import Any

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.loads import VARYING
from psalm_tui.dynamics.flywheel import Flywheel, flywheel_for
from psalm_tui.dynamics.forces import part_of
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Item, Report
from psalm_tui.steps.dynamics import force_report
from psalm_tui.steps.dynamics.checks import loading_faults, mass_faults, speed_fault
from psalm_tui.steps.dynamics.study import Study
from psalm_tui.steps.planar.drawing import drawing_of
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.result import StepResult, untyped_result


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    if not deck.has("SPEED"):
        yield speed_fault(deck, step)
    is_static = deck.has("SPEED") and deck.is_sound("SPEED") and not any(deck.input_rates) and not deck.has("GRAVITY")
    if not (is_static and any(map(deck.has, ("LOADS", *VARYING)))):
        yield from mass_faults(deck, step)
    yield from loading_faults(deck)


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    study = Study.of(deck)
    items: list[Item] = [
        *force_report.summary(study, _flywheel(study)),
        drawing_of(deck, part_of(study.cycle.motion, study.cycle.listed), traced=()),
        *force_report.plots(study),
        *force_report.tables(study),
    ]
    working = {"travel": study.covered} | _summary_data(study)
    summary = _summary_data(study.over_whole_cycle) | {"working": working}
    data = linkage_data(deck) | _series(study) | {"summary": summary}
    return untyped_result("forces", data, Report("FORCES", items, list(study.warnings())), deck)


def _series(study: Study) -> dict[str, Any]:
    chosen, unit, shaking = study.cycle.listed, study.deck.units.coherent("force"), study.forces.shaking_force

    def force(x: Array, y: Array) -> dict[str, Array]:
        return {"x": x[chosen] / unit, "y": y[chosen] / unit}

    pins = study.forces.reactions.pins
    return {
        "torque": study.drive.values[chosen],
        "power": study.power.values[chosen],
        "pins": {pin: {link: force(*pair) for link, pair in links.items()} for pin, links in pins.items()},
        "slides": [
            {
                "slider": slide.slider,
                "guide": slide.guide,
                "normal": normal.values[chosen],
                "couple": couple.values[chosen],
            }
            for slide, (normal, couple) in zip(study.deck.linkage.slides, study.slides, strict=True)
        ],
        "shaking_force": force(shaking.real, shaking.imag),
        "shaking_moment": study.shaking[1].values[chosen],
    }


def _flywheel(study: Study) -> Flywheel | None:
    return flywheel_for(study.cycle, study.forces, study.deck.record("FLUCTUATION")["fluctuation"])


def _summary_data(study: Study) -> dict[str, Any]:
    data = study.summary_data() | {"locking": study.cycle.locks, "flywheel": None}
    if flywheel := _flywheel(study):
        data["flywheel"] = vars(flywheel) | {"energy": flywheel.energy / study.deck.units.coherent("energy")}
    return data
