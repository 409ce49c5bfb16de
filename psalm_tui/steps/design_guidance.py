"""DESIGN GUIDANCE: the four-link mechanisms that carry a body through given poses."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.design.guidance import Poses, design_guidance
from psalm_tui.report import Report
from psalm_tui.steps.designing import limits
from psalm_tui.steps.designing.dimensions import decks_for, freely_timed
from psalm_tui.steps.designing.guidance_report import GuidanceReport, Offer, dyad_data
from psalm_tui.steps.result import Alternative, StepError, StepResult, untyped_result
from psalm_tui.steps.synthesis.task import target_faults, weights_of

_MOST_POSES = 2000


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    entries = deck.all("TARGET POSE")
    if not entries:
        yield deck.fault("DESIGN GUIDANCE has no poses", "Add TARGET POSE with three or more rows: x y angle", step)
        return
    for entry in entries[1:]:
        yield deck.fault("DESIGN GUIDANCE guides one body", "Put every pose in one TARGET POSE", entry)
    yield from limits.name_faults(deck, step)
    yield from limits.limit_faults(deck, "ABCDPQ")
    yield from limits.unused_warnings(deck, step, "TARGET PATH", "TARGET ANGLE", "TARGET DISTANCE", "TURN", "METHOD")
    if deck.has("POSITIONS") and deck.record("TIMING")["timing"] != "FREE":
        cause = "DESIGN GUIDANCE finds the input at each pose, and replaces POSITIONS"
        yield limits.warning(deck.fault(cause, "Remove them; SYNTHESISE can hold a linkage to a timing", "POSITIONS"))
    if deck.has("TRAVEL"):
        cause = "DESIGN GUIDANCE takes no notice of TRAVEL, as the inputs of a linkage yet to be designed are unknown"
        remedy = "Remove it, or later steps will apply it to the new linkage; SWEEP and ROTATABLE steer the design"
        yield limits.warning(deck.fault(cause, remedy, "TRAVEL"))
    if deck.is_sound("TARGET POSE", "WEIGHTS"):
        faults = list(_row_faults(deck, entries[0])) or list(target_faults(freely_timed(deck), needs_names=False))
        yield from faults
        if not faults and (count := _poses(deck).distinct) < 3:
            cause = (
                f"there {'are only 2 different poses' if count == 2 else 'is only 1 pose'} to guide the body through"
            )
            yield deck.fault(cause, "Give three or more, with weights above zero; add one on the way", entries[0])


def _row_faults(deck: Deck, entry: Entry) -> Iterator[Fault]:
    if len(entry.rows) > _MOST_POSES:
        yield deck.fault(f"there are more than {_MOST_POSES:,} poses, the limit", "Use fewer", entry)
    for row in entry.rows:
        for field in [field for field, value in row.items() if value is None][:1]:
            remedy = "Give a number; only SYNTHESISE and DESIGN PATH can leave part of a pose free"
            yield deck.fault(f"DESIGN GUIDANCE needs the {field} of every pose", remedy, entry, row, field)


def _poses(deck: Deck) -> Poses:
    x, y, angles = np.array([[row["x"], row["y"], row["angle"]] for row in deck.rows("TARGET POSE")]).T
    return Poses.of(x + 1j * y, angles, weights_of(deck, len(x)))


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    poses = _poses(deck)
    reach = deck.record("RANGE").get("distance")
    found = design_guidance(
        poses, limits.limits_of(deck), reach, control, prefer_driveable=not deck.has("TRANSMISSION")
    )
    report = GuidanceReport(found, poses, deck.units.label("length"))
    if not found.designs or found.designs[0].breaches:
        cause = "no four-link mechanism was found that passes near these poses, in their order and on one closure"
        remedy = "Widen RANGE, check" if deck.has("RANGE") else "Check"
        remedy += " the poses' order and the signs of their angles, or drop a pose"
        if found.designs:
            cause, remedy = limits.obstacle(deck, found.designs[0].breaches)
        raise StepError(cause, remedy, Report(step.name, list(report.dyad_items())))
    decks = decks_for(deck, step, [(design.linkage, design.inputs) for design in found.designs], is_free=True)
    weights = weights_of(deck, len(poses))
    offers = [Offer(design, left, weights) for design, left in zip(found.designs, decks, strict=True) if left]
    ranked = [offer.data() for offer in offers]
    data = ranked[0] | {"dyads": list(map(dyad_data, found.dyads)), "range": found.reach, "alternatives": ranked}
    alternatives = [
        Alternative(f"{rank}: {report.description(offer)}", offer.deck)
        for rank, offer in enumerate(offers[1:], start=2)
    ]
    whole = Report(step.name, list(report.items(offers)), list(report.warnings(offers)))
    return untyped_result("design", data, whole, offers[0].deck, alternatives)
