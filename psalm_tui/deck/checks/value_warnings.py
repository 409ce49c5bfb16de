"""Warnings of values that are sound, but are more likely a habit from another program."""

import math
from collections.abc import Iterator

from psalm_tui.deck.content import Content
from psalm_tui.deck.faults import Fault

_GRAVITIES = (9.81, 981, 9810, 32.2, 386.1)
"""Standard gravity in metres, centimetres, millimetres, feet and inches a second squared."""
_GRAVITY_SPREAD = 0.002
"""The share by which people's figures for it differ: 9.8, 9.81, 9.807."""
_FEWEST_STEPS = 4
"""Three positions look like start, end and step only if they make at least so many steps."""


def value_warnings(content: Content) -> Iterator[Fault]:
    """A GRAVITY that looks like an acceleration, and POSITIONS that look like a range without TO and BY."""
    direction = content.record("GRAVITY").get("direction", 0.0)
    if any(math.isclose(abs(direction), each, rel_tol=_GRAVITY_SPREAD) for each in _GRAVITIES):
        cause = f"GRAVITY takes a direction, so gravity acts towards {direction:g} deg"
        yield content.warning(cause, "For downwards, write GRAVITY alone", "GRAVITY")
    positions = content.values("POSITIONS")
    if len(positions) == 3:
        start, end, step = positions
        if 0 < _FEWEST_STEPS * step <= end - start and (end - start) % step == 0 and step < end:
            cause = f"POSITIONS lists just three inputs: {start:g}, {end:g} and {step:g}"
            yield content.warning(cause, f"For a range, write {start:g} TO {end:g} BY {step:g}", "POSITIONS")
