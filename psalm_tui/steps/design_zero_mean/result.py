"""The result of DESIGN ZERO-MEAN."""

from dataclasses import dataclass, field
from typing import ClassVar, Self

from psalm_tui.control import Control
from psalm_tui.design.four_bars.zero_mean import DRAG_LINK, balance, mobility_class
from psalm_tui.steps.design_zero_mean.steering import SteerableZeroMean
from psalm_tui.steps.designing.steering import Steering, steered
from psalm_tui.steps.four_bars.analysis import confirm
from psalm_tui.steps.four_bars.result import DesignedFourBar, designed_four_bar
from psalm_tui.steps.json_data import NOT_IN_JSON, OPTIONAL_KEY
from psalm_tui.steps.result import StepResult


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ZeroMeanResult(DesignedFourBar, StepResult):
    """A four-bar whose transmission angle swings equally either side of 90 degrees."""

    step: ClassVar[str] = "design"

    defect: float
    """The mean of cos^2(transmission angle) over a turn: c1^2 + c2^2 / 2."""
    c1: float
    c2: float
    """cos(transmission angle) = c1 + c2 cos(crank angle). On a sphere both include the factor sin(coupler / 2)."""
    mobility: str
    """Either "crank-rocker" or "drag-link"."""
    swing: float | None
    """Of the rocker, in degrees; None for a drag-link."""
    balance: float | None = field(metadata=OPTIONAL_KEY)
    """The dimensional balance, (frame / crank)^2; None on a sphere."""
    steering: Steering = field(metadata=NOT_IN_JSON)

    @classmethod
    def of(cls, task: SteerableZeroMean, control: Control) -> Self:
        """Steer and analyse the task's shape. Raises a StepError if it does not move as its mobility class says."""
        (analysis, *_), steering = steered(task, [task.analysed(task.shape)], control)
        shape = analysis.shape
        mobility = mobility_class(shape)
        is_drag_link = mobility == DRAG_LINK
        stroke = analysis.stroke()
        confirm(stroke.turns == is_drag_link, f"move as a {mobility}")
        c1, c2 = shape.terms
        return cls(
            **vars(designed_four_bar(analysis)),
            deck=analysis.deck,
            defect=shape.defect,
            steering=steering,
            c1=c1,
            c2=c2,
            mobility=mobility,
            swing=None if is_drag_link else stroke.greatest - stroke.least,
            balance=None if shape.spherical else balance(shape),
        )
