"""BALANCE and BALANCE PARTIAL: counterweights, and what they cost."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.loads.beams import material_of, named_material
from psalm_tui.deck.writing import with_further_masses
from psalm_tui.dynamics.balance.counterweights import (
    Allowance,
    Counterweight,
    Plate,
    free_allowance,
    with_counterweights,
)
from psalm_tui.dynamics.balance.full import FullBalance
from psalm_tui.dynamics.balance.rebalance import PartialTask
from psalm_tui.dynamics.forces import part_of
from psalm_tui.linkage import FRAME, listed
from psalm_tui.report import Facts, Item, Report
from psalm_tui.steps.dynamics import balance_report
from psalm_tui.steps.dynamics.checks import counterweight_faults, loading_faults, mass_faults
from psalm_tui.steps.dynamics.study import Study
from psalm_tui.steps.dynamics.wording import amount, speed_text
from psalm_tui.steps.planar.drawing import drawing_of
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.planar.wording import input_text
from psalm_tui.steps.result import StepError, StepResult, untyped_result


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    if step.head["weight"] and not step.head["partial"]:
        cause = "BALANCE: a weight on the shaking moment needs PARTIAL"
        yield deck.fault(cause, f"Write BALANCE PARTIAL {step.head['weight']:g}, or remove the number", step)
    yield from mass_faults(deck, step)
    yield from loading_faults(deck)
    yield from counterweight_faults(deck)


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    before, is_partial = _study(deck), bool(step.head["partial"])
    full = FullBalance(deck.mechanism, before.forces.loading.bodies, *_whole_travel(before))
    obstacle, allowances = full.obstacle(), _allowances(deck, is_partial)
    verdict = balance_report.verdict(obstacle)
    left = [each.left_on(deck.linkage) for each in allowances]
    if is_partial and obstacle is None:
        verdict += ", if any link may carry any counterweight"
    if is_partial:
        choices = _partial(before, allowances, step.head["weight"])
    elif obstacle:
        cause = f"full force balance by counterweights is {verdict}"
        raise StepError(cause, "Use BALANCE PARTIAL to leave the least shaking force", _refusal(verdict))
    else:
        choices = [_full(deck, full, left)]
    weights, studies = choices[-1], [before.adding([each.body(deck.linkage) for each in choice]) for choice in choices]
    after = studies[-1]
    linkage, points = with_counterweights(deck.linkage, weights)
    balanced = with_further_masses(deck, linkage) if weights else deck
    discs = [(point, weight.diameter / 2) for point, weight in zip(points, weights, strict=True)]
    motion = replace(part_of(before.cycle.motion, before.cycle.listed), linkage=linkage)
    items: list[Item] = [
        balance_report.summary(before, after, verdict, weights, left if is_partial else None, step.head["weight"]),
        *balance_report.counterweight_tables(deck, weights, points),
        balance_report.comparison(before, after),
        *balance_report.trade_off(before, studies if len(choices) > 1 else []),
        replace(drawing_of(deck, motion, traced=()), discs=discs),
        *balance_report.plots(before, after),
    ]
    data = linkage_data(balanced) | {
        "partial": is_partial,
        "possible": obstacle is None,
        "counterweights": [_weight_data(*each) for each in zip(weights, points, strict=True)],
        "before": _summary_data(before),
        "after": _summary_data(after),
    }
    if is_partial:
        data["trade_off"] = balance_report.trade_off_data(before, studies)
    title = "BALANCE PARTIAL" if is_partial else "BALANCE"
    warnings = [*_warnings(before, after, is_partial), *balance_report.disc_warnings(deck, weights, points)]
    return untyped_result("balance", data, Report(title, items, warnings), balanced)


def _study(deck: Deck) -> Study:
    """Balance does not depend on the speed, but something must move for there to be shaking to compare."""
    study = Study.of(deck)
    if any(deck.input_rates):
        return study
    return replace(study, forces=replace(study.forces, loading=replace(study.forces.loading, speed=1.0)))


def _warnings(before: Study, after: Study, is_partial: bool) -> Iterator[str]:
    yield from after.warnings()
    deck = before.deck
    if not deck.has("SPEED") or not any(deck.input_rates):
        yield (
            f"The deck gives no SPEED to run at, so forces are compared at {speed_text(deck, 1.0)}. "
            "The counterweights are the same for any steady speed."
        )
    if is_partial and before.travel.rotates and not before.cycle.is_periodic and not deck.has("TRAVEL"):
        yield (
            f"This balance is the best over {before.extent_text}, which is all that POSITIONS cover. If the input "
            "turns fully, add ROTATABLE."
        )
    moments = [study.shaking[1].spread.rms for study in (before, after)]
    if moments[1] > 1.1 * moments[0] > 0:
        yield (
            f"The counterweights raise the RMS shaking moment by {100 * (moments[1] / moments[0] - 1):.0f}%. "
            "BALANCE PARTIAL with a weight trades the force against it."
        )


def _whole_travel(study: Study) -> tuple[float, float]:
    """All that the input can reach from the working travel. Full balance of any part of that is balance of it all."""
    cycle = study.cycle
    if study.travel.rotates:
        return cycle.low, cycle.low + study.travel.period
    first = float(cycle.inputs[cycle.within][cycle.motion.closes[cycle.within]][0])
    return study.travel.range_at(first) or (cycle.low, cycle.high)


def _allowances(deck: Deck, pivoted_only: bool) -> list[Allowance]:
    if rows := deck.rows("COUNTERWEIGHTS"):
        return [Allowance(row["link"], row["radius"], math.inf if row["mass"] is None else row["mass"]) for row in rows]
    return _free_allowances(deck, pivoted_only)


def _free_allowances(deck: Deck, pivoted_only: bool = False) -> list[Allowance]:
    linkage = deck.linkage
    pivoted = {link for pin in linkage.pins_of(FRAME) for link in linkage.holders[pin]}
    return [free_allowance(linkage, link) for link in linkage.moving_links if link in pivoted or not pivoted_only]


def _plate(deck: Deck) -> Plate:
    if not deck.has("DISCS"):
        return Plate(named_material(deck, "STEEL").density)
    return Plate(material_of(deck, deck.record("DISCS")).density, deck.record("DISCS")["thickness"])


def _full(deck: Deck, full: FullBalance, allowances: list[Allowance]) -> list[Counterweight]:
    """The best way to balance within the allowances, or a StepError that says what would make one."""
    limits, plate, refusal = {each.link: each for each in allowances}, _plate(deck), _refusal("possible")
    too_heavy: Counterweight | None = None
    for weights in full.solutions(allowances, plate):
        heavy = next((each for each in weights if each.mass > limits[each.link].mass * (1 + 1e-12)), None)
        if heavy is None:
            return weights
        too_heavy = too_heavy or heavy
    if too_heavy:
        limit, needed = limits[too_heavy.link].mass, too_heavy.mass * too_heavy.radius
        cause = (
            f"full force balance needs {amount(deck, too_heavy.mass, 'mass')} on {too_heavy.link} at a radius of "
            f"{amount(deck, too_heavy.radius, 'length')}, and COUNTERWEIGHTS allows {amount(deck, limit, 'mass')}"
        )
        remedy = f"Allow that mass, or a radius of {amount(deck, needed / limit, 'length')}, or use BALANCE PARTIAL"
        raise StepError(cause, remedy, refusal)
    allowed = [each.link for each in allowances if each.mass]
    wider = [limits[each.link] if each.link in allowed else each for each in _free_allowances(deck)]
    lacking = ([each.link for each in weights if each.link not in allowed] for weights in full.solutions(wider, plate))
    cause = "full force balance is not possible with counterweights only on the links that COUNTERWEIGHTS allows"
    more = min(lacking, key=len, default=[])
    remedy = f"Allow one on {listed(more)} too" if more else "Allow greater radii"
    raise StepError(cause, f"{remedy}, or use BALANCE PARTIAL", refusal)


def _partial(study: Study, allowances: list[Allowance], moment_weight: float) -> list[list[Counterweight]]:
    """The lighter choices, and last the best."""
    if study.cycle.locks:
        where = input_text(study.deck, study.cycle.locks[0])
        cause = f"the shaking force is unbounded at the locking position at input {where}, so it has no RMS value"
        raise StepError(cause, "Give the travel that the machine really uses in TRAVEL")
    return PartialTask(study.cycle, study.forces, allowances, _plate(study.deck), moment_weight).choices()


def _refusal(verdict: str) -> Report:
    return Report("BALANCE", [Facts("SUMMARY", [("Full force balance", verdict)])])


def _summary_data(study: Study) -> dict[str, Any]:
    working = {"travel": study.covered} | study.summary_data()
    return study.over_whole_cycle.summary_data() | {"working": working}


def _weight_data(weight: Counterweight, point: str) -> dict[str, str | float]:
    names = ("link", "pin", "mass", "radius", "angle", "diameter", "thickness", "covers_pin")
    return {name: getattr(weight, name) for name in names} | {"point": point}
