"""FOURLINK: both solutions of any of five basic linkages."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, DeckError, Entry, Fault
from psalm_tui.design.four_bars.shape import ordinary_linkage
from psalm_tui.kinematics.fourlink import PLANE, SLIDER, SPHERICAL
from psalm_tui.kinematics.fourlink_motion import SOLUTIONS, FourLinkMotion
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage import LinkageError
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Item, Note, Report, degrees
from psalm_tui.steps.designed import designed_deck
from psalm_tui.steps.four_bars.datfiles import NAMES, dat_files
from psalm_tui.steps.four_bars.dimensions import fourlink_of, frame_offset, pairs_of
from psalm_tui.steps.four_bars.fourlink_report import FourLinkReport, travel_text
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.result import Alternative, StepError, StepResult, untyped_result


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    try:
        fourlink_of(deck, step)
    except DeckError as error:
        yield from error.faults
    if deck.has("DATFILES") and len(deck.all("FOURLINK")) > 1:
        cause = "DATFILES: each of the deck's FOURLINK steps would write the same three files"
        yield deck.fault(cause, "Put each step in a deck of its own", "DATFILES")


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    linkage, inputs = fourlink_of(deck, step), np.array(deck.values("POSITIONS"), float)
    if is_own := linkage.kind == PLANE and not pairs_of(step):
        inputs = deck.inputs + frame_offset(deck)
    motion = FourLinkMotion(linkage)
    if not motion.ranges:
        cause = (
            f"the coupler is too {'short' if motion.is_coupler_short else 'long'} for the linkage to move at any input"
        )
        raise StepError(cause, "Change c, or the other dimensions")
    if not (closes := motion.closes(inputs)).any():
        cause = f"the linkage closes at none of its positions. Its range is {travel_text(motion)}"
        raise StepError(cause, "Choose POSITIONS within it")
    if motion.change_points.size:
        motion = FourLinkMotion(linkage, float(inputs[closes][0]))
    report = FourLinkReport(deck, motion, inputs, _working_travel(deck, motion, inputs))
    warnings, files = list(report.warnings()), {}
    items: list[Item] = [*report.facts(), *_notes(deck, step), *report.plots(), *report.tables()]
    if deck.has("DATFILES"):
        course = report.courses[deck.record("DATFILES")["solution"]]
        files = dat_files(inputs, course, linkage.slides)
        if left_out := int(np.isnan(course.velocity).sum()):
            warnings.append(f"The .DAT files leave out the positions that have no values ({left_out} of them).")
    alternatives = list(_ordinary_decks(deck, step, report))
    planar = deck if is_own else next((each.deck for each in alternatives), None)
    data = report.data() | (linkage_data(planar) if planar else {})
    return untyped_result(
        "fourlink", data, Report(f"FOURLINK {linkage.kind}", items, warnings), deck, alternatives, files
    )


def _working_travel(deck: Deck, motion: FourLinkMotion, inputs: Array) -> WorkingTravel:
    """The deck's working travel on this step's scale of inputs, and for its linkage, which need not be the deck's."""
    if stated := deck.record("TRAVEL"):
        offset = float(inputs[0]) - deck.values("POSITIONS")[0]
        return WorkingTravel.stated(stated["start"] + offset, stated["end"] + offset, motion.period)
    return WorkingTravel.implied(inputs, motion.period, must_rotate=deck.has("ROTATABLE"))


def _notes(deck: Deck, step: Entry) -> Iterator[Note]:
    kind = step.head["kind"]
    if not pairs_of(step) and kind == PLANE:
        shift = f", so each input is its position plus {degrees(offset)} deg" if (offset := frame_offset(deck)) else ""
        yield Note(f"This is the deck's four-bar. Here its angles are measured from its frame line{shift}.")
    if not pairs_of(step) and kind == SPHERICAL and (solution := deck.record("SPHERE")["solution"]):
        yield Note(f"The designed linkage is solution {solution}.")
    if deck.has("DATFILES"):
        yield Note(f"With --out, solution {deck.record('DATFILES')['solution']} is written to {', '.join(NAMES)}.")


def _ordinary_decks(deck: Deck, step: Entry, report: FourLinkReport) -> Iterator[Alternative]:
    """A planar kind as a linkage for the other steps, drawn at the listed position furthest from locking."""
    motion = report.motion
    if motion.linkage.kind not in (PLANE, SLIDER) or deck.has_linkage or len(deck.steps) > 1:
        return
    index = int(np.nanargmax(report.transmission))
    for solution in SOLUTIONS if report.transmission[index] > 0.01 else ():
        try:
            output = float(report.courses[solution].position[index])
            linkage = ordinary_linkage(motion.linkage, float(report.inputs[index]), output)
            left = designed_deck(deck, step, linkage, deck.values("POSITIONS"), {})
        except LinkageError:
            return
        if left.has_linkage:
            yield Alternative(
                f"Solution {solution} as an ordinary linkage", left.edited(left.document.without("DATFILES"))
            )
