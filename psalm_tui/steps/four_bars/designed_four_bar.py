"""A designed four-bar in the deck that it leaves, analysed afresh from that deck."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.deck.cells import spelled, spelled_list
from psalm_tui.design.four_bars.shape import LINKS, Shape
from psalm_tui.kinematics import scan
from psalm_tui.kinematics.fourlink import SPHERICAL, FourLink
from psalm_tui.kinematics.fourlink_motion import FourLinkMotion
from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.kinematics.strokes import Stroke, strokes
from psalm_tui.kinematics.travel import group_margin
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Column, Facts, Item, Plot, Series, Table, degrees, figure
from psalm_tui.steps.designed import designed_deck
from psalm_tui.steps.four_bars.dimensions import sphere_of
from psalm_tui.steps.planar.curves import motion_of
from psalm_tui.steps.planar.drawing import drawing_of
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.planar.transmission import is_poor, poor_transmission_warning
from psalm_tui.steps.result import StepError


def to_scale(deck: Deck, shape: Shape) -> Shape:
    """A planar shape with the length that SCALE asks for."""
    if shape.spherical or not deck.has("SCALE"):
        return shape
    scale = deck.record("SCALE")
    return shape.scaled(scale["link"].lower().replace("output", "rocker"), scale["length"])


class DesignedFourBar:
    """`output` names the driven link. The linkage must close over `travel`, or a StepError is raised."""

    def __init__(
        self,
        given: Deck,
        step: Entry,
        shape: Shape,
        output: str = "ROCKER",
        positions: Sequence[float] | None = None,
        travel: tuple[float, float] = (0.0, 360.0),
    ) -> None:
        self.shape, self.output, self.travel = shape, output, travel
        positions = given.values("POSITIONS") if positions is None else positions
        self._sphere: FourLinkMotion | None = None
        if shape.spherical:
            self.deck = _spherical_deck(given, step, shape, positions)
            self._sphere = FourLinkMotion(FourLink(SPHERICAL, **sphere_of(self.deck)), positions[0])
        else:
            names = {"TARGET ANGLE": [output]} if step.name == "DESIGN FUNCTION" else {}
            self.deck = designed_deck(given, step, shape.linkage(positions[0], output), positions, names)
        self.inputs = np.array(self.deck.values("POSITIONS"), float)
        self._margin = self._sphere.margin if self._sphere else group_margin(self.deck.mechanism, 1)
        self.worst_at, margin = scan.least(self._margin, *travel)
        self.worst = float(transmission_angle(np.array(margin)))
        self.confirm(margin > 0, "close over its whole travel")

    @staticmethod
    def confirm(holds: bool, what: str) -> None:
        if not holds:
            cause = f"the linkage found does not {what} when it is analysed, so it is withheld"
            raise StepError(cause, "The task is at the edge of what a four-bar can do: ease it a little")

    def outputs(self, inputs: Array) -> Array:
        if self._sphere:
            return self._sphere.move(self.shape.solution, inputs).position
        return self.deck.mechanism.move(inputs).angles[self.output].position

    def transmissions(self, inputs: Array) -> Array:
        return transmission_angle(self._margin(inputs))

    def stroke(self) -> Stroke:
        """The output's limits over a full turn of the crank."""
        if self._sphere:
            return self._sphere.stroke(self.shape.solution, 0.0, 360.0)
        return strokes(self.deck.mechanism, 0.0, 360.0, True)[0]

    def data(self) -> dict[str, Any]:
        common = {"input": self.inputs} if self._sphere else linkage_data(self.deck)
        return common | {
            "lengths": self.shape.lengths,
            "spherical": self.shape.spherical,
            "solution": self.shape.solution,
            "transmission": self.worst,
        }

    def dimensions(self) -> Facts:
        unit = "deg of arc" if self._sphere else self.deck.units.label("length")
        names = [name.capitalize() for name in (*LINKS[:3], self.output)]
        pins = ("", "", "", "") if self._sphere else (" A-D", " A-B", " B-C", " D-C")
        named = zip(names, pins, self.shape.lengths, strict=True)
        lines = [(name + ends, f"{figure(length, 6)} {unit}") for name, ends, length in named]
        if self._sphere:
            lines.append(("Assembly", f"solution {self.shape.solution} of FOURLINK SPHERICAL"))
            return Facts("SPHERICAL FOUR-BAR", lines)
        if self.shape.frame_angle:
            lines.append(("Frame line", f"from A to D at {self.shape.frame_angle:.4f} deg"))
        side = "right" if self.shape.solution == 1 else "left"
        lines.append(("Assembly", f"C lies to the {side} of the line from B to D"))
        return Facts("FOUR-BAR", lines)

    @property
    def covered(self) -> str:
        """The travel, for a sentence."""
        low, high = self.travel
        return "the whole turn" if round(high - low, 6) >= 360 else f"inputs {degrees(low)} to {degrees(high)} deg"

    def transmission_line(self) -> tuple[str, str]:
        return (
            "Transmission angle",
            f"worst {degrees(self.worst)} deg over {self.covered}, at input {degrees(self.worst_at)} deg",
        )

    def label(self) -> str:
        """What tells this linkage from another for the same task."""
        longest = figure(max(self.shape.lengths), 3)
        size = f"longest arc {longest} deg" if self._sphere else f"size {longest} {self.deck.units.label('length')}"
        kind = "Spherical four-bar" if self._sphere else "Four-bar"
        return f"{kind}, transmission {self.worst:.1f} deg, {size}"

    def warnings(self, remedy: str = "") -> list[str]:
        return [poor_transmission_warning(self.worst, self.covered, remedy)] if is_poor(self.worst) else []

    def drawing(self) -> list[Item]:
        return [] if self._sphere else [drawing_of(self.deck, motion_of(self.deck))]

    def curve(self) -> Array:
        return np.linspace(*self.travel, 361)

    def transmission_plot(self) -> Plot:
        series = [Series("transmission", self.curve(), self.transmissions(self.curve()))]
        return Plot("TRANSMISSION ANGLE", "input angle, deg", "angle from locking, deg", series)

    def table(self, columns: Sequence[Column]) -> Table:
        ends = Column("INPUT", "deg", self.inputs), Column("TRANSMISSION", "deg", self.transmissions(self.inputs))
        return Table("MOTION", [ends[0], *columns, ends[1]], by_position=not self._sphere)

    def full_turn_items(self) -> Iterator[Item]:
        """The drawing, plots and table of a linkage whose crank turns."""
        yield from self.drawing()
        series = [Series(self.output, self.curve(), self.outputs(self.curve()))]
        yield Plot(f"ANGLE OF {self.output}", "input angle, deg", "angle, deg", series)
        yield self.transmission_plot()
        yield self.table([Column(self.output, "deg", self.outputs(self.inputs))])


def _spherical_deck(deck: Deck, step: Entry, shape: Shape, positions: Sequence[float]) -> Deck:
    document = deck.document.without(step.name)
    document = document.with_only("SPHERE", [[*map(spelled, shape.lengths), str(shape.solution)]])
    if list(positions) != deck.values("POSITIONS"):
        document = document.with_only("POSITIONS", spelled_list(positions))
    if not any(block.keyword and block.keyword.is_step for block in document.blocks):
        document = document.with_block("FOURLINK", [[SPHERICAL]])
    return deck.edited(document)
