"""Faults that the four-bar design steps share."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from psalm_tui.deck import Deck, Entry, Fault

_LIMITS = ("LONGEST", "SHORTEST", "GROUND", "KEEP", "SWEEP", "TRANSMISSION", "PROPORTION", "SCALE")


def unused_travel(deck: Deck, step: Entry, covered: str) -> Iterator[Fault]:
    """A warning from a step whose task sets the inputs that it covers."""
    if deck.has("TRAVEL"):
        cause = f"{step.name} takes no account of TRAVEL: it covers {covered}"
        remedy = "Remove TRAVEL, or check that it suits the designed linkage in the steps that follow"
        yield replace(deck.fault(cause, remedy, "TRAVEL"), is_warning=True)


def design_faults(deck: Deck, step: Entry, heeds: tuple[str, ...]) -> Iterator[Fault]:
    """`heeds` names the limits that the step keeps. No other may be passed over in silence."""
    if "TRAVEL" not in heeds:
        yield from unused_travel(deck, step, "the crank's whole turn")
    is_spherical = bool(step.head.get("spherical"))
    later = takewhile(lambda each: not each.name.startswith("DESIGN"), (s for s in deck.steps if s.line > step.line))
    for each in later if is_spherical else ():
        if each.name != "FOURLINK":
            cause = f"{each.name} works on a planar linkage, and {step.name} leaves a spherical one"
            yield deck.fault(cause, "Analyse it with FOURLINK SPHERICAL", each)
    if all(each is step or each.name in ("ANALYSE", "FOURLINK") for each in deck.steps):
        for name in _LIMITS:
            if deck.has(name) and (name not in heeds or (is_spherical and name == "SCALE")):
                cause = f"{step.name}{' SPHERICAL' * is_spherical} takes no account of {name}"
                remedy = "Remove it" + ", and limit the size with SCALE and PROPORTION" * name.endswith("EST")
                yield Fault(deck.source, deck.all(name)[0].line, cause, remedy, name, is_warning=True)
