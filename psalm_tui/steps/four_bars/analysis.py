"""A designed four-bar in its resulting deck, analysed afresh from that deck as a check on the design."""

from collections.abc import Iterator, Sequence

import numpy as np

from psalm_tui.deck import Deck, Entry
from psalm_tui.deck.cells import spelled, spelled_list
from psalm_tui.design.four_bars.shape import LINKS, Shape, proportion
from psalm_tui.kinematics import scan
from psalm_tui.kinematics.fourlink import SPHERICAL, FourLink
from psalm_tui.kinematics.fourlink_motion import FourLinkMotion
from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.kinematics.strokes import Stroke, strokes
from psalm_tui.kinematics.travel import group_margin
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.designing.designed_deck import designed_deck
from psalm_tui.steps.designing.violations import obstacle
from psalm_tui.steps.four_bars.limits import binding_limits, meaningless_limit_warnings
from psalm_tui.steps.result import StepError
from psalm_tui.synthesis.constraints import Limits, Transmission, Violation
from psalm_tui.synthesis.constraints.proportions import Proportion
from psalm_tui.synthesis.constraints.protocol import SLACK

WHOLE_TURN = (0.0, 360.0)
_DYAD = 1
"""The place of coupler and rocker among a four-bar's groups: after the crank."""


def confirm(holds: bool, what: str) -> None:
    """Withhold a design whose analysis does not bear it out. `what` completes "the linkage does not ..."."""
    if not holds:
        cause = f"the linkage found does not {what} when it is analysed, so it is withheld"
        raise StepError(cause, "The task is at the edge of what a four-bar can do: ease it a little")


class FourBarAnalysis:
    """Angles are in degrees. The linkage must close and keep the limits over `travel`, or a StepError is raised.

    `output_link` names the driven link. `transmission` is the worst angle of the travel, at input `transmission_at`.
    """

    def __init__(
        self,
        given: Deck,
        step: Entry,
        shape: Shape,
        output_link: str = "ROCKER",
        positions: Sequence[float] | None = None,
        travel: tuple[float, float] = WHOLE_TURN,
    ) -> None:
        self.shape = shape
        self.output_link = output_link
        self.travel = travel
        if positions is None:
            positions = given.values("POSITIONS")
        self._sphere: FourLinkMotion | None = None
        if shape.spherical:
            self.deck = _spherical_deck(given, step, shape, positions)
            arcs = [self.deck.record("SPHERE")[link] for link in LINKS]
            self._sphere = FourLinkMotion(FourLink(SPHERICAL, *arcs), positions[0])
        else:
            names = {"TARGET ANGLE": [output_link]} if step.name == "DESIGN FUNCTION" else {}
            self.deck = designed_deck(given, step, shape.linkage(positions[0], output_link), positions, names)
        self.inputs = np.array(self.deck.values("POSITIONS"), float)
        self._margin = self._sphere.margin if self._sphere else group_margin(self.deck.mechanism, _DYAD)
        self.transmission_at, least_margin = scan.least(self._margin, *travel)
        self.transmission = float(transmission_angle(np.array(least_margin)))
        confirm(least_margin > 0, "close over its whole travel")
        self.limits = binding_limits(given, step)
        self.meaningless_limits = list(meaningless_limit_warnings(given, step))
        if violations := list(self._violations(self.limits)):
            raise StepError(*obstacle(given, violations))

    def _violations(self, limits: Limits) -> Iterator[Violation]:
        if not self.shape.spherical:
            if limits.constraints:
                yield from limits.violations(limits.trial(self.deck.mechanism, np.array(self.travel)))
            return
        clearance = float(np.radians(self.transmission - limits.transmission))
        if clearance < -SLACK:
            yield Violation(Transmission(limits.transmission), clearance, value=self.transmission)
        ratio = float(proportion(np.array(self.shape.lengths), spherical=True))
        for limit in limits.of_kind(Proportion):
            if ratio > limit.ratio * (1 + SLACK):
                yield Violation(limit, limit.ratio / ratio - 1, value=ratio)

    def outputs(self, inputs: Array) -> Array:
        """The driven link's angle at each input."""
        if self._sphere:
            return self._sphere.move(self.shape.solution, inputs).position
        return self.deck.mechanism.move(inputs).angles[self.output_link].position

    def transmissions(self, inputs: Array) -> Array:
        """The transmission angle at each input, from 0 (locked) to 90."""
        return transmission_angle(self._margin(inputs))

    def stroke(self) -> Stroke:
        """The output's limits over a full turn of the crank."""
        if self._sphere:
            return self._sphere.stroke(self.shape.solution, *WHOLE_TURN)
        return strokes(self.deck.mechanism, *WHOLE_TURN, True)[0]


def _spherical_deck(deck: Deck, step: Entry, shape: Shape, positions: Sequence[float]) -> Deck:
    document = deck.document.without(step.name)
    document = document.with_only("SPHERE", [[*map(spelled, shape.lengths), str(shape.solution)]])
    if list(positions) != deck.values("POSITIONS"):
        document = document.with_only("POSITIONS", spelled_list(positions))
    if not any(block.keyword and block.keyword.is_step for block in document.blocks):
        document = document.with_block("FOURLINK", [[SPHERICAL]])
    return deck.edited(document)
