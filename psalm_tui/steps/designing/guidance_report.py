"""The report and the JSON of DESIGN GUIDANCE."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.design.guidance import Design, Dyad, GammaField, Guidance, Poses
from psalm_tui.design.guidance.limits import TRACER
from psalm_tui.design.guidance.poses import CLOSE_ENOUGH
from psalm_tui.kinematics import travel_of
from psalm_tui.linkage import listed
from psalm_tui.linkage.plane import Array, heading
from psalm_tui.report import Chart, Column, Facts, Item, Note, Plot, Series, Table, degrees, figure
from psalm_tui.steps.designing.dimensions import dimension_items
from psalm_tui.steps.designing.limits import breach_text
from psalm_tui.steps.planar.curves import motion_of
from psalm_tui.steps.planar.drawing import drawing_of
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.planar.transmission import is_poor, poor_transmission_warning, turns_fully_text
from psalm_tui.steps.planar.travel_notes import travel_warnings
from psalm_tui.steps.planar.wording import input_column, span_text
from psalm_tui.synthesis.driveable import DRIVEABLE_TRANSMISSION

NOTICEABLE = 0.01
"""An error of this share of the task's size earns a warning."""

_NOISE = 1e-7
_ANGLE_NOISE = 1e-5
"""Errors below this share of the task's size, and these degrees, are only what the search left: they print as 0."""

_MOTIONS = {
    "general": "",
    "few": "With fewer than five poses there are endless exact answers. These were chosen for their transmission "
    "angle and proportions; GROUND, LONGEST and ROTATABLE steer the choice.",
    "trammel": "This is a trammel's motion, or its inverse: a whole circle of slides fits it. The two in the table "
    "of dyads lie best in line with your axes.",
    "translation": "The body does not turn, so a PP dyad (two slides) can hold it, whatever its path. That leaves "
    "two freedoms; with one input, the path must be a line or a circle.",
    "rotation": "The body only turns about one point, so a single pivot carries it.",
}
_SHADES, _SHARES = " .:+*#", [0.5, 0.25, 0.12, 0.05, 0.015]


@dataclass(frozen=True)
class Offer:
    """A design as a deck. `weights` are the deck's own, as the objective needs them."""

    design: Design
    deck: Deck
    weights: Array

    @property
    def misses(self) -> tuple[float, float]:
        """The greatest errors of position and of angle, over the poses that carry weight."""
        counts = self.weights > 0
        return float(np.abs(self.design.offsets[counts]).max()), float(np.abs(self.design.twists[counts]).max())

    @property
    def size(self) -> float:
        """The greatest distance within any link."""
        return self.design.linkage.size

    @property
    def covered(self) -> str:
        """The inputs over which the design's transmission angle is the worst."""
        if self.deck.has("ROTATABLE") and self.design.rotates:
            return "the whole turn"
        return f"inputs {span_text(self.deck, self.deck.inputs.min(), self.deck.inputs.max())}"

    def data(self) -> dict[str, Any]:
        design = self.design
        return {
            "kind": design.kind,
            "dyads": [dyad_data(dyad) for dyad in design.dyads],
            "objective": float(self.weights @ (np.abs(design.offsets) ** 2 + design.twists**2)),
            "position_error": self.misses[0],
            "angle_error": self.misses[1],
            "transmission": design.transmission,
            "rotates": design.rotates,
            "whole_turn_transmission": design.whole_turn,
            "size": self.size,
            "branch_defect": "branch" in design.defects,
            "order_defect": "order" in design.defects,
            "defects": design.defects,
            "breaches": [breach_text(self.deck, breach)[0] for breach in design.breaches],
            **linkage_data(self.deck),
        }


def dyad_data(dyad: Dyad) -> dict[str, Any]:
    moving, centre = ([point.real, point.imag] for point in (dyad.moving, dyad.centre))
    return {
        "kind": dyad.kind,
        "moving": None if dyad.kind == "PP" else moving,
        "centre": centre if dyad.kind[0] == "R" else None,
        "length": dyad.length,
        "gamma": dyad.gamma,
        "error": dyad.error,
        "through": centre if dyad.kind == "PR" else None,
        "direction": _direction(dyad),
    }


def _direction(dyad: Dyad) -> float:
    return float(heading(dyad.way) + 1e-7) % 180 - 1e-7 if dyad.kind in ("PR", "RP") else np.nan


class GuidanceReport:
    def __init__(self, found: Guidance, poses: Poses, unit: str) -> None:
        self.found = found
        self.poses = poses
        self.unit = unit

    def description(self, offer: Offer) -> str:
        """What tells a linkage from the others on offer. An error that is only rounding does not."""
        design = offer.design
        parts = [
            design.kind,
            f"transmission {design.transmission:.0f} deg",
            f"size {figure(offer.size, 3)} {self.unit}",
        ]
        if design.error > CLOSE_ENOUGH * self.poses.size:
            parts.append(f"error {figure(offer.misses[0], 3)} {self.unit}")
        parts += [f"{defect} defect" for defect in design.defects]
        if design.breaches:
            parts.append("breaks the limits")
        return ", ".join(parts)

    def label(self, design: Design) -> str:
        """Its dyads' numbers in the table, the driver first; one that is not there goes by its kind."""
        dyads = self.found.dyads
        return "+".join(str(dyads.index(dyad) + 1) if dyad in dyads else dyad.kind for dyad in design.dyads)

    def items(self, offers: Sequence[Offer]) -> Iterator[Item]:
        best = offers[0]
        yield Facts("SUMMARY", list(self._summary(best)))
        if (trade := self._trade(offers)) and best.design.is_driveable:
            yield Note(trade)
        if note := _MOTIONS[self.found.motion]:
            yield Note(note)
        yield drawing_of(best.deck, motion_of(best.deck), [TRACER], self.poses.points)
        yield from dimension_items(best.deck)
        yield from self._errors(best)
        yield from self.dyad_items()
        if len(offers) > 1:
            yield from self._ranking(offers)

    @property
    def _noise(self) -> float:
        return _NOISE * self.poses.size

    def _trade(self, offers: Sequence[Offer]) -> str:
        """What is gained and lost between the most accurate linkage and the best that can be driven."""
        if len(offers) < 2 or offers[1].design not in (self.found.trade or ()):
            return ""
        first, second = (
            f"misses by up to {self._misses(offer)}, with a worst transmission angle of "
            f"{degrees(offer.design.transmission)} deg over {offer.covered}"
            for offer in offers[:2]
        )
        if offers[0].design.is_driveable:
            return (
                f"Linkage 1 leads because it can be driven: it {first}. Linkage 2 is more accurate: it {second}. "
                "TRANSMISSION sets your own least angle."
            )
        return (
            f"Linkage 1 leads for its accuracy, but is hard to drive: it {first}. Linkage 2 can be driven: "
            f"it {second}. TRANSMISSION {DRIVEABLE_TRANSMISSION:g} puts such a linkage first."
        )

    def _length(self, value: float) -> str:
        return f"{figure(value if value > self._noise else 0.0, 4)} {self.unit}"

    def _misses(self, offer: Offer) -> str:
        distance, angle = offer.misses
        return f"{self._length(distance)} and {figure(angle if angle > _ANGLE_NOISE else 0.0, 4)} deg"

    def _summary(self, best: Offer) -> Iterator[tuple[str, str]]:
        design, deck = best.design, best.deck
        yield "Linkage", f"{design.kind}, of dyads {self.label(design)}"
        yield "Guided body", "COUPLER, with its origin at P and its x axis through Q"
        driver = f"{deck.linkage.drive.link}, from {span_text(deck, deck.inputs[0], deck.inputs[-1])}"
        yield "Driven by", f"{driver}; it {turns_fully_text(design.whole_turn)}" if design.rotates else driver
        yield "Greatest errors", f"{self._misses(best)}, over {len(self.poses)} poses"
        yield "Transmission angle", f"worst {degrees(design.transmission)} deg, over {best.covered}"
        yield "Defects", listed(design.defects) or "none: it meets the poses in order, on one closure"

    def _errors(self, best: Offer) -> Iterator[Item]:
        design, numbers = best.design, np.arange(1, len(self.poses) + 1)
        errors = [
            Column("X ERROR", self.unit, design.offsets.real, self._noise),
            Column("Y ERROR", self.unit, design.offsets.imag, self._noise),
            Column("ANGLE ERROR", "deg", design.twists, _ANGLE_NOISE),
        ]
        if design.error > 1e-4 * self.poses.size:
            series = [Series("error", numbers, np.abs(design.offsets))]
            yield Plot("ERROR IN THE POSITION OF P", "pose", f"error, {self.unit}", series)
        columns = [input_column(best.deck), Column("POSE", "", numbers), *errors]
        yield Table("POSES: ACTUAL LESS WANTED", columns, by_position=True)

    def dyad_items(self) -> Iterator[Item]:
        dyads, unit, noise = self.found.dyads, self.unit, 1e-9 * self.poses.size
        if self.found.motion in ("translation", "rotation"):
            return
        if self.poses.distinct > 3:
            yield self._map()
            yield Note(
                "Gamma is near 0 where a point of the body moves on a circle or a line; the numbers mark dyads. "
                "It also falls far from P, which means nothing."
            )
        if not dyads:
            if self.found.motion != "few":
                yield Note(f"Gamma has no minimum within {self._length(self.found.reach)} of P.")
            return
        moving, centres = (np.array([getattr(dyad, name) for dyad in dyads]) for name in ("moving", "centre"))
        numbers = Column("DYAD", "", [f"{number} {dyad.kind}" for number, dyad in enumerate(dyads, start=1)])
        places = {"MOVING X": moving.real, "MOVING Y": moving.imag, "FIXED X": centres.real, "FIXED Y": centres.imag}
        places["LENGTH"] = np.array([dyad.length for dyad in dyads])
        columns = [Column(name, unit, values, noise) for name, values in places.items()]
        if has_slides := any(dyad.kind != "RR" for dyad in dyads):
            columns.append(Column("SLIDE", "deg", np.array([_direction(dyad) for dyad in dyads]), 1e-7))
        if self.found.motion != "few":
            columns.append(Column("GAMMA", "", np.array([dyad.gamma for dyad in dyads]), 1e-13))
        yield Table("DYADS, BEST FIRST", [numbers, *columns])
        note = "MOVING is in the body's axes and FIXED in the machine's. RR is a link between the two."
        if has_slides:
            note += " PR is a pin on a fixed slide through FIXED; RP is a slide through MOVING on a fixed swivel."
        yield Note(note)

    def _map(self) -> Chart:
        places, gammas = GammaField(self.poses).chart(self.found.reach, 45)
        levels = [float(f"{level:.2g}") for level in np.quantile(gammas, _SHARES)]
        legend = [(_SHADES[0], f"(blank) above {levels[0]:g}")]
        legend += [(shade, f"below {level:g}") for shade, level in zip(_SHADES[1:], levels, strict=True)]
        pins = [(str(k), dyad.moving) for k, dyad in enumerate(self.found.dyads[:9], start=1) if dyad.kind[1] == "R"]
        title = "MAP OF GAMMA"
        labels = (f"{axis} in the body's axes, {self.unit}" for axis in "xy")
        classes = (gammas[..., None] < levels).sum(axis=-1)
        return Chart(title, next(labels), next(labels), places[0].real, places[:, 0].imag, classes, legend, pins[::-1])

    def _ranking(self, offers: Sequence[Offer]) -> Iterator[Item]:
        designs = [offer.design for offer in offers]
        distances, angles = np.array([offer.misses for offer in offers]).T
        faults = [[*design.defects, "limits"] if design.breaches else design.defects for design in designs]
        whole_turns = [f"{design.whole_turn:.1f}" if design.rotates else "no" for design in designs]
        columns = [
            Column("LINKAGE", "", [f"{rank} {design.kind}" for rank, design in enumerate(designs, start=1)]),
            Column("DYADS", "", [self.label(design) for design in designs]),
            Column("ERROR", self.unit, _rounded(distances, self._noise)),
            Column("ERROR", "deg", _rounded(angles, _ANGLE_NOISE)),
            Column("TRANS.", "deg", np.round([design.transmission for design in designs], 1)),
            Column("TURN", "deg", whole_turns),
            Column("SIZE", self.unit, _rounded(np.array([offer.size for offer in offers]))),
        ]
        if any(faults):
            columns.append(Column("DEFECTS", "", [" ".join(each) or "none" for each in faults]))
        yield Table("LINKAGES, BEST FIRST", columns)
        is_sampled = any(dyad not in self.found.dyads for design in designs for dyad in design.dyads)
        covered = "a whole turn" if offers[0].deck.has("ROTATABLE") else "the inputs from the first pose to the last"
        note = (
            f"The first dyad drives. Errors are the greatest. TRANS. is the worst transmission angle over {covered}; "
            "TURN is the worst over a whole turn, if the crank can make one. SIZE is the longest span of any link."
        )
        if is_sampled and self.found.motion != "translation":
            note += (
                " A dyad shown as RR is not at a minimum of gamma: it gives up some accuracy to make a usable linkage."
            )
        yield Note(note)

    def warnings(self, offers: Sequence[Offer]) -> Iterator[str]:
        best, closest = offers[0], self.found.dyads[:2]
        if best.design.defects:
            yield f"No sound linkage was found for these poses. The one handed back {self._faults(best)}."
        elif best.design.error > NOTICEABLE * self.poses.size:
            yield (
                f"No usable four-link mechanism was found that meets these poses closely: the best misses by up to "
                f"{self._misses(best)}. Drop a pose or lower its weight; three or four can usually be met exactly."
            )
        for offer in offers[1:] if self.found.motion == "general" else ():
            if not offer.design.is_usable and all(dyad in offer.design.dyads for dyad in closest):
                yield f"Dyads 1 and 2 fit the poses best, but are passed over: their linkage {self._faults(offer)}."
        yield from travel_warnings(best.deck, travel_of(best.deck.mechanism))
        if (trade := self._trade(offers)) and not best.design.is_driveable:
            yield trade
        elif is_poor(best.design.transmission):
            yield poor_transmission_warning(best.design.transmission, best.covered, "TRANSMISSION sets a least angle")
        if is_poor(best.design.whole_turn) and degrees(best.design.whole_turn) != degrees(best.design.transmission):
            remedy = "If the crank is to turn fully, give ROTATABLE and TRANSMISSION"
            yield poor_transmission_warning(best.design.whole_turn, "the whole turn", remedy)

    def _faults(self, offer: Offer) -> str:
        design, poses = offer.design, [str(pose + 1) for pose in offer.design.strays]
        noun = "poses" if len(poses) > 1 else "pose"
        which = f"{noun} {listed(poses)}" if len(poses) < 6 else f"{len(poses)} of the poses"
        texts = {
            "branch": f"has a branch defect: it reaches {which} only through a dead centre, or if taken apart",
            "order": "has an order defect: its input must turn back to meet the poses in the order given",
            "miss": f"misses the poses by up to {self._misses(offer)}",
        }
        broken = ["breaks {}: {}".format(*breach_text(offer.deck, breach)) for breach in design.breaches]
        return "; and it ".join([*(texts[defect] for defect in design.defects), *broken])


def _rounded(values: Array, noise: float = 0.0) -> Array:
    return np.array([float(f"{value:.3g}") if value > noise else 0.0 for value in values])
