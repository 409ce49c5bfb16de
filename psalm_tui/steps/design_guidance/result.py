"""What DESIGN GUIDANCE gives."""

from dataclasses import dataclass, field
from typing import ClassVar

from psalm_tui.deck import Deck
from psalm_tui.design.guidance import Dyad, Proposal, Survey
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.design_guidance.task import GuidanceTask
from psalm_tui.steps.designing.steering import Steering
from psalm_tui.steps.json_data import NOT_IN_JSON, json_key
from psalm_tui.steps.planar.result import DrawnLinkage, PlanarResult
from psalm_tui.synthesis.ranking import Trade


@dataclass(frozen=True, kw_only=True)
class DyadDimensions:
    """One dyad, in the deck's unit of length. What its `kind` (RR, PR, RP or PP) does not have is None or NaN."""

    kind: str
    moving: list[float] | None
    """[x, y] of its pin, or of a point of its slide, in the body's axes."""
    centre: list[float] | None
    """[x, y] of its fixed pivot."""
    length: float
    gamma: float
    """Near 0 if the dyad fits the poses well. It has no unit."""
    error: float
    """The root mean square distance from its circle or line."""
    through: list[float] | None
    """[x, y] of a point of its fixed slide."""
    direction: float
    """Of its slide, in degrees from 0 to 180."""

    @classmethod
    def of(cls, dyad: Dyad) -> "DyadDimensions":
        moving = [dyad.moving.real, dyad.moving.imag]
        fixed = [dyad.centre.real, dyad.centre.imag]
        return cls(
            kind=dyad.kind,
            moving=None if dyad.kind == "PP" else moving,
            centre=fixed if dyad.has_fixed_pivot else None,
            length=dyad.length,
            gamma=dyad.gamma,
            error=dyad.error,
            through=fixed if dyad.kind == "PR" else None,
            direction=dyad.slide_angle,
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GuidanceFigures:
    """How well one linkage guides the body. Lengths are in the deck's unit, and angles in degrees."""

    kind: str
    """Such as "four-bar" or "slider-crank"."""
    objective: float
    """The weighted sum of the squared errors of position and of angle."""
    position_error: float
    """The greatest, over the poses that carry weight."""
    angle_error: float
    """The greatest, over the poses that carry weight."""
    transmission: float
    """The worst transmission angle from the first pose to the last; with ROTATABLE, of the whole turn."""
    rotates: bool
    """Whether the input can turn fully."""
    whole_turn_transmission: float
    """The worst transmission angle of a whole turn; NaN if the input cannot make one."""
    size: float
    """The longest span of any link."""
    branch_defect: bool
    order_defect: bool
    defects: tuple[str, ...]
    """Any of "branch", "order" and "miss"."""
    breaches: list[str]
    """The limits that it breaks."""


@dataclass(frozen=True, kw_only=True, eq=False)
class GuidingLinkage(GuidanceFigures):
    """One of the ranked linkages: its dyads, the driver first, its input at each pose, and its sketch."""

    dyads: list[DyadDimensions]
    input: Array = field(repr=False)
    linkage: DrawnLinkage | None = field(repr=False)
    deck: Deck = field(metadata=NOT_IN_JSON, repr=False)
    proposal: Proposal = field(metadata=NOT_IN_JSON, repr=False)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GuidanceResult(GuidanceFigures, PlanarResult):
    """The figures of the best linkage, with every dyad and linkage that was found."""

    step: ClassVar[str] = "design"

    dyads: list[DyadDimensions]
    """Best first."""
    range: float
    """How far from the body's origin the search for moving pivots went."""
    linkages: list[GuidingLinkage] = field(metadata=json_key("alternatives"))
    """Best first."""
    task: GuidanceTask = field(metadata=NOT_IN_JSON)
    survey: Survey = field(metadata=NOT_IN_JSON)
    steering: Steering = field(metadata=NOT_IN_JSON)
    trade: Trade[Proposal] | None = field(metadata=NOT_IN_JSON)
