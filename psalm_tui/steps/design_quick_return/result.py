"""The result of DESIGN QUICK-RETURN."""

from dataclasses import dataclass, field
from typing import ClassVar

from psalm_tui.design.four_bars.quick_return import QuickReturn, QuickReturnDesign
from psalm_tui.steps.designing.steering import Steering
from psalm_tui.steps.four_bars.result import DesignedFourBar
from psalm_tui.steps.json_data import NOT_IN_JSON
from psalm_tui.steps.result import StepResult


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class QuickReturnResult(DesignedFourBar, StepResult):
    """A crank-rocker. Its swing and advance are as analysed, and all angles are in degrees."""

    step: ClassVar[str] = "design"

    defect: float
    """The mean of cos^2(transmission angle) over a turn: c1^2 + c2^2 / 2."""
    c1: float
    c2: float
    """cos(transmission angle) = c1 + c2 cos(crank angle). On a sphere both include the factor sin(coupler / 2)."""
    objective: float
    """The defect; on a sphere, twice the defect + the weight x the sum of the arcs' squared cosines."""
    swing: float
    advance: float
    """The forward stroke takes 180 + advance of the crank's travel."""
    time_ratio: float
    """The forward stroke's time over the return's."""
    forward_stroke: list[float]
    """The inputs at which it starts and ends."""
    rocker_angles: tuple[float, float] = field(metadata=NOT_IN_JSON)
    """At those two inputs."""
    task: QuickReturn = field(metadata=NOT_IN_JSON)
    steering: Steering = field(metadata=NOT_IN_JSON)
    design: QuickReturnDesign = field(metadata=NOT_IN_JSON)
