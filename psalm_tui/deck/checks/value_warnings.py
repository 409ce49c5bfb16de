"""Warnings of values that are sound, but are more likely a habit from another program."""

import math
from collections.abc import Iterator
from dataclasses import replace

from psalm_tui.deck.content import Content
from psalm_tui.deck.faults import Fault

_GRAVITIES = (9.81, 981, 9810, 32.2, 386.1)


def doubts(content: Content) -> Iterator[Fault]:
    direction = content.record("GRAVITY").get("direction", 0.0)
    if any(math.isclose(abs(direction), each, rel_tol=0.002) for each in _GRAVITIES):
        cause = f"GRAVITY takes a direction, so gravity acts towards {direction:g} deg"
        yield replace(content.fault(cause, "For downwards, write GRAVITY alone", "GRAVITY"), is_warning=True)
    if len(positions := content.values("POSITIONS")) == 3:
        start, end, step = positions
        if 0 < 4 * step <= end - start and (end - start) % step == 0 and step < end:
            cause = f"POSITIONS lists just three inputs: {start:g}, {end:g} and {step:g}"
            remedy = f"For a range, write {start:g} TO {end:g} BY {step:g}"
            yield replace(content.fault(cause, remedy, "POSITIONS"), is_warning=True)
