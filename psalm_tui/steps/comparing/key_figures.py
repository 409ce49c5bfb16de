"""The figures that tell whether a change made a linkage better. They are quick enough to follow each edit.

Each covers the working travel, and is worked out by the code that the reports use.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from psalm_tui.deck import Deck, DeckError
from psalm_tui.deck.loads import VARYING
from psalm_tui.kinematics.strokes import Stroke
from psalm_tui.linkage import LinkageError, listed
from psalm_tui.steps import forces
from psalm_tui.steps.analyse.figures import MotionFigures
from psalm_tui.steps.comparing.error_figures import error_figures
from psalm_tui.steps.comparing.figure import Figure
from psalm_tui.steps.dynamics.travel_forces import TravelForces
from psalm_tui.steps.planar.wording import input_text, span_text
from psalm_tui.steps.result import StepError

Measure = Callable[[MotionFigures], Iterator[Figure]]
"""Gives its figures for a sound deck that has a linkage: none at all where it does not apply."""

_NO_TRAVEL = "the linkage cannot cover its working travel"


def key_figures(deck: Deck) -> list[Figure]:
    """Of the deck as it is written: no step is run. A deck that cannot be measured gives one figure, which says why."""
    faults = deck.faults
    if faults or not deck.has_linkage:
        reason = f"the deck has a fault: {faults[0].cause}" if faults else "the deck has no linkage"
        return [Figure("TRANSMISSION", "deg", deck.units, note=reason)]
    with np.errstate(all="ignore"):
        motion = MotionFigures(deck)
        return [figure for measure in MEASURES for figure in measure(motion)]


def stroke_name(deck: Deck, stroke: Stroke) -> str:
    """The output's link; with its guide, if it slides on several."""
    guides = {slide.guide for slide in deck.linkage.slides if slide.slider == stroke.link}
    if stroke.slide is None or len(guides) == 1:
        return stroke.link
    return f"{stroke.link} ON {deck.linkage.slides[stroke.slide].guide}"


def _strokes(motion: MotionFigures) -> Iterator[Figure]:
    deck = motion.deck
    working = motion.working
    part = f"only over {span_text(deck, *working.moved)}, where it closes" if motion.gaps and working.moved else ""
    timed = set()
    is_still = not working.strokes and (working.moved is None or working.moved[0] == working.moved[1])
    for stroke in motion.reachable.strokes if is_still else working.strokes:
        link = stroke_name(deck, stroke)
        name, quantity = (f"SWING {link}", "deg") if stroke.slide is None else (f"STROKE {link}", "length")
        if is_still or stroke.turns:
            why_still = _NO_TRAVEL if motion.gaps else "the working travel is one position"
            yield Figure(name, quantity, deck.units, note=why_still if is_still else "it turns fully")
            continue
        yield Figure(name, quantity, deck.units, stroke.greatest - stroke.least, part)
        if link not in timed:
            timed.add(link)
            yield Figure(f"TIME-RATIO {link}", "", deck.units, stroke.time_ratio, _why_untimed(motion, stroke))


def _why_untimed(motion: MotionFigures, stroke: Stroke) -> str:
    if stroke.time_ratio:
        return ""
    if not motion.travel.rotates:
        return "the input does not turn fully"
    if not motion.working.is_full_turn:
        return "the working travel is less than a turn"
    return "it does not move" if stroke.least == stroke.greatest else "it reverses more than twice a turn"


def _transmission(motion: MotionFigures) -> Iterator[Figure]:
    deck = motion.deck
    angles = [each.angle for each in motion.working.transmissions if math.isfinite(each.angle)]
    larger = [link for group in deck.mechanism.plan.groups if group.is_large for link in group.links]
    note = f"no one angle measures it for {listed(larger)}" if larger else ""
    worst = min(angles, default=None)
    if motion.gaps and motion.working.moved is None:
        worst = None
        note = _NO_TRAVEL
    elif any(gap.condition != "ram closed" for gap in motion.gaps):
        worst = 0.0
        note = "it locks within the working travel"
    elif worst is None:
        note = note or "the linkage has no dyad"
    yield Figure("TRANSMISSION", "deg", deck.units, worst, note)


def _peak_torque(motion: MotionFigures) -> Iterator[Figure]:
    """Without its sign. A ram's is a force."""
    deck = motion.deck
    if any(map(deck.has, ("MASSES", "BEAM", "LOADS", *VARYING))):
        yield Figure("PEAK TORQUE", deck.linkage.drive.effort, deck.units, *_peak_or_reason(motion))


def _peak_or_reason(motion: MotionFigures) -> tuple[float | None, str]:
    deck = motion.deck
    if not deck.has("SPEED"):
        return None, "the deck has no SPEED; SPEED 0 gives the holding effort"
    try:
        if faults := [fault for fault in forces.check(deck, deck.steps[0]) if not fault.is_warning]:
            return None, faults[0].cause.replace(f"{deck.steps[0].name} needs", "it needs")
        spread = TravelForces.of(deck, motion.travel).drive_alone.spread
    except StepError:
        return None, _NO_TRAVEL
    except (DeckError, LinkageError) as error:
        return None, error.faults[0].cause
    if math.isinf(spread.peak):
        return None, f"it is unbounded at input {input_text(deck, spread.at)}"
    return (None, "it is indeterminate") if math.isnan(spread.peak) else (abs(spread.peak), "")


MEASURES: tuple[Measure, ...] = (_strokes, _transmission, lambda motion: error_figures(motion.deck), _peak_torque)
