"""The linkages that a run offers, and the keys that adopt them."""

import re
from collections.abc import Sequence

from psalm_tui.steps import Alternative, Run, StepResult

_DIGITS = "123456789"


def _name(offer: Alternative) -> str:
    return offer.label.partition(":")[0]


def by_key(step: StepResult) -> dict[str, Alternative]:
    """Each alternative takes the digit in its own name if it can, so that keys agree with the step's tables."""
    keys: dict[str, Alternative] = {}
    others = []
    for offer in step.alternatives:
        digit = re.search(r"\b[1-9]$|^\w+ ([1-9]) ", _name(offer))
        if not digit or keys.setdefault(digit[1] or digit[0], offer) is not offer:
            others.append(offer)
    if keys:  # alternatives that start from 2 leave 1 to the best
        keys.setdefault("1", Alternative("the best", step.deck))
    keys |= zip([digit for digit in _DIGITS if digit not in keys], others, strict=False)
    return dict(sorted(keys.items()))


def of_row(run: Run, offers: Sequence[Alternative], row_name: str) -> Alternative:
    """The alternative that a table's row is about, or else the run's own result."""
    named = (each for each in offers if f"{row_name} ".startswith(f"{_name(each)} "))
    return next(named, Alternative("the result", run.deck))
