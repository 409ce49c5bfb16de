"""The linkages that a run offers, and the keys that adopt them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from psalm_tui.steps import Alternative, Run, StepResult
from psalm_tui.steps.comparing.figure import Figure
from psalm_tui.steps.comparing.key_figures import key_figures

_DIGITS = "123456789"
_ROUNDING = 1e-6
"""An error below this share of the size comes only from the rounding of the deck's numbers."""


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


class MeasuredOffer(NamedTuple):
    """`figures` has its "error", its "transmission" and its "size"."""

    offer: Alternative
    key: str
    name: str
    figures: dict[str, Figure]


def measured_offers(run: Run, step: StepResult) -> list[MeasuredOffer]:
    """The run's own result, if it has one, and then the step's alternatives."""
    offers = list(step.alternatives)
    if run.deck.text != run.given.text:
        offers.insert(0, Alternative("the result", run.deck))
    keys = {each.deck.text: key for key, each in by_key(step).items()}
    return [MeasuredOffer(each, keys.get(each.deck.text, ""), _short_name(each), _figures(each)) for each in offers]


def _short_name(offer: Alternative) -> str:
    """A bare number says too little, so it keeps the kind of linkage that follows it."""
    name = _name(offer)
    return re.split(r"[:,;]", offer.label)[1].strip() if name.isdigit() else name


def _figures(offer: Alternative) -> dict[str, Figure]:
    deck = offer.deck
    found = {each.name: each for each in key_figures(deck)}
    size = deck.linkage.size if deck.has_linkage else None
    error = found.get("ERROR", Figure("ERROR", "length", deck.units))
    if size and error.value and error.quantity == "length" and error.value < _ROUNDING * size:
        error = replace(error, value=0.0)
    return {
        "error": error,
        "transmission": found["TRANSMISSION"],
        "size": Figure("SIZE", "length", deck.units, size),
    }
