"""The names that a DESIGN step gives its targets, and the blocks that it takes no notice of."""

from collections.abc import Iterator
from dataclasses import replace

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.reading.records import Record
from psalm_tui.design.guidance.chains import BODY
from psalm_tui.steps.designing.targets import target_entries
from psalm_tui.synthesis.constraints import TRACER

_NAMES = {"point": TRACER, "link": BODY}
_SIZED_BY_THEIR_TASK = {"DESIGN PATH", "DESIGN GUIDANCE"}


def name_faults(deck: Deck, step: Entry) -> Iterator[Fault]:
    """A target may leave its point and link unnamed, or use the names that they are about to get."""
    for entry in target_entries(deck):
        for field, name in _NAMES.items():
            if entry.name != "TARGET DISTANCE" and entry.head.get(field) not in (None, name):
                cause = f"{entry.name} names {entry.head[field]}, but {step.name} calls that {field} {name}"
                yield deck.fault(cause, "Leave the name out", entry, field=field)


def named(entry: Entry) -> Entry:
    """A target with the names that the design gives."""
    head = Record(entry.head.line, entry.head.form)
    head.update({field: value or _NAMES.get(field) for field, value in entry.head.items()})
    return replace(entry, head=head)


def unused_warnings(deck: Deck, step: Entry, *names: str) -> Iterator[Fault]:
    """Blocks that would mislead, because this step takes no notice of them and no later step does."""
    later = [each.name for each in deck.steps if each.line > step.line]
    is_refined = "SYNTHESISE" in later
    for name in filter(deck.has, names):
        if not is_refined and not any(each.startswith("DESIGN") for each in later):
            yield warning(deck.fault(f"{step.name} takes no notice of {name}", "Remove it", name))


def unused_travel(deck: Deck, step: Entry, covered: str = "the crank's whole turn") -> Iterator[Fault]:
    """A warning from a step whose task sets the inputs that it covers."""
    if deck.has("TRAVEL"):
        cause = f"{step.name} takes no account of TRAVEL: it covers {covered}"
        remedy = "Remove TRAVEL, or check that it suits the designed linkage in the steps that follow"
        yield warning(deck.fault(cause, remedy, "TRAVEL"))


def unused_proportions(deck: Deck, step: Entry) -> Iterator[Fault]:
    """SCALE and PROPORTION size a four-bar whose task is all angles. Other searches have lengths to go by."""
    others = {each.name for each in deck.steps} - _SIZED_BY_THEIR_TASK
    if not any(name.startswith("DESIGN") for name in others):
        for name in filter(deck.has, ("SCALE", "PROPORTION")):
            cause = f"{step.name} takes no notice of {name}"
            yield warning(deck.fault(cause, "Limit the lengths with LONGEST and SHORTEST instead", name))


def warning(fault: Fault) -> Fault:
    return replace(fault, is_warning=True)
