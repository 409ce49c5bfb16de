"""The result of FOURLINK. Inputs and angles are in degrees; a slider's output is in the deck's unit of length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from psalm_tui.kinematics.fourlink_motion import FourLinkMotion
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.json_data import NOT_IN_JSON, OPTIONAL_KEY
from psalm_tui.steps.planar.result import DrawnLinkage
from psalm_tui.steps.result import StepResult


@dataclass(frozen=True)
class OutputRange:
    """The output's extremes, and the inputs at which they occur. They mean nothing if it `turns` fully."""

    least: float
    greatest: float
    least_at: float
    greatest_at: float
    turns: bool
    time_ratio: float | None
    """The slower stroke's time over the quicker's, if the input turns fully."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FourLinkSolution:
    """One assembly, with a value for each position: NaN where the linkage does not close."""

    output: Array
    velocity: Array
    """Radians, or length, per radian of input."""
    acceleration: Array
    """The same per radian squared."""
    velocity_at_speed: Array | None = field(metadata=OPTIONAL_KEY)
    """Radians, or length, per second; None if the deck has no SPEED."""
    acceleration_at_speed: Array | None = field(metadata=OPTIONAL_KEY)
    stroke: OutputRange | None = field(metadata=OPTIONAL_KEY)
    """Over all that the linkage could move: a full turn, or the range of the first position that closes."""


@dataclass(frozen=True)
class WorstAngle:
    """The least transmission angle, and the input at which it occurs."""

    angle: float
    at: float


@dataclass(frozen=True)
class WorkingSummary:
    """The working `travel`, as [from, to], and the figures of the part `reached`: None if none of it is."""

    travel: list[float]
    reached: tuple[float, float] | None
    strokes: Sequence[OutputRange]
    transmission: WorstAngle


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FourLinkResult(StepResult):
    """Both solutions of a plane, spherical or skew four-bar or slider-crank."""

    step: ClassVar[str] = "fourlink"

    input: Array
    """At each position, in the machine's axes."""
    kind: str
    dimensions: Mapping[str, float]
    solutions: Sequence[FourLinkSolution]
    """Solution 1, then solution 2."""
    transmission: Array
    """The transmission angle at each position."""
    rotates: bool
    ranges: Sequence[tuple[float, float]]
    """The stretches of input over which the linkage closes."""
    change_points: Sequence[float]
    """The inputs at which the solutions cross."""
    whole_turn_transmission: float | None
    """The worst of a whole turn; None if the input cannot make one."""
    working: WorkingSummary
    linkage: DrawnLinkage | None = field(metadata=OPTIONAL_KEY)
    """The deck's own four-bar, or solution 1 of a planar kind if FOURLINK is the only step."""

    crank_angles: Array = field(metadata=NOT_IN_JSON)
    """The inputs as measured from the frame line, like every other angle here."""
    motion: FourLinkMotion = field(metadata=NOT_IN_JSON)
    working_travel: WorkingTravel = field(metadata=NOT_IN_JSON)
    uses_deck_linkage: bool = field(metadata=NOT_IN_JSON)
    """Whether the dimensions came from the deck's four-bar or SPHERE, and not from the step."""

    @property
    def closes(self) -> Array:
        """Whether the linkage closes at each position."""
        return self.motion.closes(self.crank_angles)
