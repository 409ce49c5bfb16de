"""FOURLINK: both solutions of any of five basic linkages."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars.shape import ordinary_linkage
from psalm_tui.kinematics.fourlink import PLANE, SLIDER, FourLink
from psalm_tui.kinematics.fourlink_motion import SOLUTIONS, FourLinkMotion
from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.linkage import LinkageError
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.designing.designed_deck import designed_deck
from psalm_tui.steps.fourlink.datfiles import dat_files
from psalm_tui.steps.fourlink.report import range_text, report
from psalm_tui.steps.fourlink.result import FourLinkResult
from psalm_tui.steps.fourlink.summary import solution_of, working_summary, worst_transmission
from psalm_tui.steps.fourlink.task import check, fourlink_of, frame_offset, pairs_of, working_travel_of
from psalm_tui.steps.planar.result import drawn_linkage
from psalm_tui.steps.result import Alternative, StepError

__all__ = ["FourLinkResult", "check", "report", "run"]

_LEAST_DRAWN_TRANSMISSION = 0.01
"""Degrees. A sketch any nearer to locking does not show which assembly it means."""


def run(deck: Deck, step: Entry, control: Control) -> FourLinkResult:
    linkage = fourlink_of(deck, step)
    uses_deck_linkage = not pairs_of(step)
    is_deck_four_bar = uses_deck_linkage and linkage.kind == PLANE
    inputs = deck.inputs + frame_offset(deck) if is_deck_four_bar else np.array(deck.values("POSITIONS"), float)
    motion = _motion(linkage, inputs)
    working = working_travel_of(deck, inputs, motion.period)
    transmission = np.where(motion.closes(inputs), transmission_angle(motion.margin(inputs)), np.nan)
    alternatives = list(_ordinary_decks(deck, step, motion, inputs, transmission))
    planar = deck if is_deck_four_bar else next((each.deck for each in alternatives), None)
    files = {}
    if deck.has("DATFILES"):
        files = dat_files(inputs, motion.move(deck.record("DATFILES")["solution"], inputs), linkage.slides)
    return FourLinkResult(
        deck=deck,
        alternatives=alternatives,
        files=files,
        input=planar.inputs if planar else inputs,
        kind=linkage.kind,
        dimensions=linkage.dimensions,
        solutions=[solution_of(deck, motion, solution, inputs) for solution in SOLUTIONS],
        transmission=transmission,
        rotates=motion.rotates,
        ranges=motion.ranges,
        change_points=sorted(np.round(motion.change_points, 4) % 360),
        whole_turn_transmission=worst_transmission(motion, 0.0, 360.0).angle if motion.rotates else None,
        working=working_summary(motion, inputs, working),
        linkage=drawn_linkage(planar) if planar else None,
        crank_angles=inputs,
        motion=motion,
        working_travel=working,
        uses_deck_linkage=uses_deck_linkage,
    )


def _motion(linkage: FourLink, inputs: Array) -> FourLinkMotion:
    """With its solutions numbered as at the first input that closes. Raises a StepError if none does."""
    motion = FourLinkMotion(linkage)
    if not motion.ranges:
        fault = "short" if motion.is_coupler_short else "long"
        cause = f"the coupler is too {fault} for the linkage to move at any input"
        raise StepError(cause, "Change c, or the other dimensions")
    closes = motion.closes(inputs)
    if not closes.any():
        cause = f"the linkage closes at none of its positions. Its range is {range_text(motion)}"
        raise StepError(cause, "Choose POSITIONS within it")
    return FourLinkMotion(linkage, float(inputs[closes][0])) if motion.change_points.size else motion


def _ordinary_decks(
    deck: Deck, step: Entry, motion: FourLinkMotion, inputs: Array, transmission: Array
) -> Iterator[Alternative]:
    """A planar kind as a linkage for the other steps, drawn at the listed position furthest from locking."""
    if motion.linkage.kind not in (PLANE, SLIDER) or deck.has_linkage or len(deck.steps) > 1:
        return
    if np.nanmax(transmission) <= _LEAST_DRAWN_TRANSMISSION:
        return
    drawn = int(np.nanargmax(transmission))
    for solution in SOLUTIONS:
        output = float(motion.move(solution, inputs).position[drawn])
        try:
            linkage = ordinary_linkage(motion.linkage, float(inputs[drawn]), output)
            resulting = designed_deck(deck, step, linkage, deck.values("POSITIONS"), {})
        except LinkageError:
            return
        if resulting.has_linkage:
            ordinary = resulting.edited(resulting.document.without("DATFILES"))
            yield Alternative(f"Solution {solution} as an ordinary linkage", ordinary)
