"""The result of DESIGN ZERO-MEAN."""

from dataclasses import dataclass, field
from typing import ClassVar, Self

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars.shape import Shape
from psalm_tui.design.four_bars.zero_mean import DRAG_LINK, balance, mobility_class
from psalm_tui.steps.four_bars.analysis import FourBarAnalysis, confirm
from psalm_tui.steps.four_bars.result import DesignedFourBar, designed_four_bar
from psalm_tui.steps.json_data import OPTIONAL_KEY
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

    @classmethod
    def from_shape(cls, deck: Deck, step: Entry, shape: Shape) -> Self:
        """Analyse the shape. Raises a StepError if it does not move as its mobility class says."""
        mobility = mobility_class(shape)
        is_drag_link = mobility == DRAG_LINK
        analysis = FourBarAnalysis(deck, step, shape, "OUTPUT" if is_drag_link else "ROCKER")
        stroke = analysis.stroke()
        confirm(stroke.turns == is_drag_link, f"move as a {mobility}")
        c1, c2 = shape.terms
        return cls(
            **vars(designed_four_bar(analysis)),
            deck=analysis.deck,
            defect=shape.defect,
            c1=c1,
            c2=c2,
            mobility=mobility,
            swing=None if is_drag_link else stroke.greatest - stroke.least,
            balance=None if shape.spherical else balance(shape),
        )
