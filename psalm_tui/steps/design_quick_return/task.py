"""The task of DESIGN QUICK-RETURN, from the deck, and its faults."""

from collections.abc import Iterator
from dataclasses import replace

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.four_bars.quick_return import QuickReturn, advance_for
from psalm_tui.steps.designing.design_checks import unused_travel
from psalm_tui.steps.four_bars.checks import design_faults
from psalm_tui.steps.four_bars.limits import binding_limits

_DEFAULT_ARC_WEIGHT = 1.0


def task_of(deck: Deck, step: Entry) -> QuickReturn:
    head = step.head
    return QuickReturn(
        head["swing"],
        advance_for(head["ratio"]) if "ratio" in head else head["advance"],
        arc_weight=(head["weight"] or _DEFAULT_ARC_WEIGHT) if head["spherical"] else None,
        limits=binding_limits(deck, step),
    )


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    if step.head["weight"] and not step.head["spherical"]:
        cause = f"{step.name}: {step.head['weight']:g} would be a weight, which only a spherical design has"
        yield deck.fault(cause, "Remove it, or write SPHERICAL before it", step, field="weight")
    task = task_of(deck, step)
    if obstacle := task.obstacle():
        cause, remedy = obstacle
        # A swing and an advance that are each sound make a sound deck, whose step will then fail.
        is_sound = task.swing < 180 and abs(task.advance) < 180
        yield replace(deck.fault(f"{step.name}: {cause}", remedy, step), is_warning=is_sound)
    yield from unused_travel(deck, step)
    yield from design_faults(deck, step)
