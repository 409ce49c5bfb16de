"""What every step on a planar linkage shares: its motion, its JSON keys, its input column and its drawing."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics import Motion, travel_of
from psalm_tui.kinematics.to_sketch import to_sketch
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage import FRAME
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Drawing, degrees, figure

_CURVE_POINTS = 361


def motion_of(deck: Deck, inputs: Array | None = None) -> Motion:
    """The deck's motion at its SPEED, at its POSITIONS or at other inputs."""
    return deck.mechanism.move(deck.inputs if inputs is None else inputs, *deck.input_rates)


def curve_inputs(deck: Deck) -> Array:
    """Inputs over the working travel, close enough together to draw smooth curves."""
    low, high = deck.working_travel.low, deck.working_travel.high
    turns = min(np.ceil((high - low) / deck.mechanism.span), 8) or 1
    return np.linspace(low, high, int(turns) * (_CURVE_POINTS - 1) + 1)


def without_spikes(rates: Array) -> Array:
    """Towards a limit of travel a rate grows without bound, and would flatten the rest of its plot."""
    if not np.isfinite(rates).any():
        return rates
    return np.where(np.abs(rates) <= 4 * np.nanpercentile(np.abs(rates), 75), rates, np.nan)


def linkage_data(deck: Deck) -> dict[str, Any]:
    """The JSON keys "input" and "linkage"."""
    return {"input": deck.inputs, "linkage": sketch_data(deck)}


def sketch_data(deck: Deck) -> dict[str, Any] | None:
    """The linkage as a sketch at the first input that closes, with a point for each BEAM's mass; None if none does."""
    for start in range(0, len(deck.inputs), 4096):
        inputs = deck.inputs[start : start + 4096]
        if (closes := deck.mechanism.place(inputs).closes[0]).any():
            drawn_at = float(inputs[closes.argmax()])
            sketch = to_sketch(deck.mechanism, drawn_at)
            joints, members = dict(sketch.joints), dict(sketch.members)
            masses = [(mass.link, mass.mass, mass.inertia, mass.point) for mass in deck.linkage.masses]
            if deck.has("BEAM"):
                from psalm_tui.deck.beams import beams_of  # few decks need it

                for beam in beams_of(deck):
                    centre = f"{beam.link}-CENTRE"
                    while centre in joints:
                        centre += "'"
                    joints[centre] = sum(joints[pin] for pin in beam.pins) / 2
                    members[beam.link] = (*members[beam.link], centre)
                    masses.append((beam.link, beam.body.mass, beam.body.inertia, centre))
            return {
                "joints": {name: [at.real, at.imag] for name, at in joints.items()},
                "members": members,
                "slides": sketch.slides,
                "drive": sketch.drive,
                "masses": masses,
                "axes": sketch.axes,
                "ram": deck.linkage.drive.is_ram,
                "drawn_at": drawn_at,
            }
    return None


def input_column(deck: Deck) -> Column:
    return Column("INPUT", deck.input_unit, deck.inputs)


def input_label(deck: Deck) -> str:
    return f"input {'travel' if deck.linkage.drive.is_ram else 'angle'}, {deck.input_unit}"


def input_text(deck: Deck, value: float) -> str:
    """An input value for a sentence, with its unit."""
    return length_text(deck, value) if deck.linkage.drive.is_ram else f"{degrees(value)} deg"


def span_text(deck: Deck, low: float, high: float) -> str:
    return f"{input_text(deck, low).split()[0]} to {input_text(deck, high)}"


def working_text(deck: Deck) -> str:
    """The working travel in words that can follow "over"."""
    working = deck.working_travel
    return covered_text(deck, working.low, working.high, working.is_cycle and travel_of(deck.mechanism).rotates)


def covered_text(deck: Deck, low: float, high: float, is_whole_cycle: bool) -> str:
    """The inputs that a figure covers, in words that can follow "over"."""
    if is_whole_cycle:
        turns = (high - low) / 360
        return "a full turn of the input" if math.isclose(turns, 1) else f"{figure(turns)} turns of the input"
    if low == high:
        return f"the one position, {input_text(deck, low)}"
    return f"the working travel, {span_text(deck, low, high)}"


def length_text(deck: Deck, value: float) -> str:
    """A length for a sentence, with its unit. What is only rounding is given as zero."""
    return f"{figure(value * (abs(value) > 1e-9 * deck.linkage.size))} {deck.units.label('length')}"


def traced_points(deck: Deck) -> list[str]:
    """The points whose paths are worth drawing: those that only ride on a moving link."""
    linkage = deck.linkage
    plain = {mass.point for mass in linkage.masses} | {slide.origin for slide in linkage.slides}
    return [
        point
        for point in linkage.points
        if point not in linkage.pins and point not in plain and FRAME not in linkage.holders[point]
    ]


def drawing_of(
    deck: Deck, motion: Motion, traced: Sequence[str] | None = None, targets: Array | None = None
) -> Drawing:
    """The mechanism at the listed position where it is most open, with the paths of the traced points."""
    names = traced_points(deck) if traced is None else list(traced)
    paths = deck.mechanism.paths(names, curve_inputs(deck))[:, 0]
    index = _clearest(motion, deck.working_travel)
    title = f"MECHANISM AT INPUT {input_text(deck, motion.inputs[index])}"
    named_paths = list(zip(names, paths, strict=True))
    return Drawing(title, motion, index, deck.units.label("length"), named_paths, targets, travel=deck.working_travel)


def _clearest(motion: Motion, working: WorkingTravel) -> int:
    """A position, used if possible, where no two pins are close together and the links do not lie flat."""
    is_used = motion.closes & working.holds(motion.inputs)
    tried = np.flatnonzero(is_used if is_used.any() else motion.closes)
    tried = tried[:: len(tried) // 72 + 1]
    if not tried.size or len(motion.linkage.pins) < 3:
        return int(tried[0]) if tried.size else 0
    pins = np.array([motion.point(pin).position[tried] for pin in motion.linkage.pins[:12]])
    sides = pins[:, None] - pins[None]
    areas = np.abs((np.conj(sides[:, :, None]) * sides[:, None, :]).imag) / motion.linkage.size**2
    return int(tried[np.argmax(np.log(areas + 0.01).sum(axis=(0, 1, 2)))])
