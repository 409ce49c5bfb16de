"""The task of DESIGN FUNCTION, from the deck, and its faults."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.four_bars.function_task import FunctionTask
from psalm_tui.linkage.plane import wrapped
from psalm_tui.steps.four_bars.checks import design_faults
from psalm_tui.steps.four_bars.limits import binding_limits

TARGET = "TARGET ANGLE"
_SAME_INPUT = 1e-9
"""Degrees."""


def _targets(deck: Deck) -> list[Entry]:
    """A target on another link is for a later step."""
    return [entry for entry in deck.all(TARGET) if entry.head.get("link") in (None, "OUTPUT")]


def task_of(deck: Deck, step: Entry) -> FunctionTask:
    target = _targets(deck)[0]
    inputs = np.array(deck.values("POSITIONS"), float)
    return FunctionTask(
        inputs,
        np.array(target.values, float),
        np.array(deck.values("WEIGHTS"), float) * np.ones_like(inputs),
        spherical=bool(step.head["spherical"]),
        free_input=deck.record("TIMING")["timing"] == "RELATIVE",
        free_output=bool(target.head["relative"]),
        defect_weight=step.head["weight"],
        limits=binding_limits(deck, step),
        stated_travel=tuple(deck.record("TRAVEL").values()),
    )


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    yield from _target_faults(deck, step)
    yield from design_faults(deck, step)


def _target_faults(deck: Deck, step: Entry) -> Iterator[Fault]:
    targets = _targets(deck)
    if deck.record("TIMING")["timing"] == "FREE":
        cause = f"{step.name} ties each output angle to an input angle, so its timing cannot be FREE"
        yield deck.fault(cause, "Use TIMING RELATIVE to leave only the crank's starting angle free", "TIMING")
    if not deck.has("POSITIONS"):
        yield deck.fault(f"{step.name} needs the input angles", "List them in POSITIONS", step)
    if not targets:
        yield deck.fault(f"{step.name} needs the output angles", f"List them in {TARGET}, without a link's name", step)
    elif len(targets) > 1:
        yield deck.fault(f"{step.name} has one output, and this is a second {TARGET}", "Keep one of them", targets[1])
    elif deck.has("POSITIONS") and deck.is_sound("POSITIONS", TARGET, "WEIGHTS"):
        yield from _value_faults(deck, step, targets[0])


def _value_faults(deck: Deck, step: Entry, target: Entry) -> Iterator[Fault]:
    count = len(deck.values("POSITIONS"))
    weights = len(deck.values("WEIGHTS"))
    if len(target.values) != count:
        cause = f"{TARGET} has {len(target.values)} angles and POSITIONS has {count}"
        yield deck.fault(cause, "Give one angle a position, with . for a free one", target)
    elif weights not in (1, count):
        yield deck.fault(f"WEIGHTS has {weights} values and POSITIONS has {count}", "Give one a position", "WEIGHTS")
    else:
        task = task_of(deck, step)
        inputs = task.inputs[task.counted]
        outputs = task.outputs[task.counted]
        if np.all(np.abs(wrapped(inputs - inputs[:1])) < _SAME_INPUT):
            cause = f"{step.name} needs targets at two or more different input angles"
            yield deck.fault(cause, "Give more POSITIONS, each with an angle and a weight above 0", target)
        elif np.ptp(outputs) == 0 and len(outputs) > 2:
            cause = f"{TARGET} is the same everywhere, and no four-bar holds its output still"
            yield deck.fault(cause, "Give angles that change with the input", target)
