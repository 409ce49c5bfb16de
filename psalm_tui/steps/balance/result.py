"""The result of BALANCE and BALANCE PARTIAL."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from psalm_tui.dynamics.balance.counterweights import Counterweight
from psalm_tui.dynamics.balance.full import Obstacle
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.balance.task import BalanceTask
from psalm_tui.steps.dynamics.force_summary import ForceSummary
from psalm_tui.steps.dynamics.travel_forces import TravelForces
from psalm_tui.steps.json_data import NOT_IN_JSON, OPTIONAL_KEY
from psalm_tui.steps.planar.result import PlanarResult


@dataclass(frozen=True)
class AddedCounterweight:
    """A disc whose centre is the new `point` of the link, in the deck's units of mass and length.

    That lies at `radius` from the `pin`, and `angle` degrees anticlockwise from the link's x axis.
    """

    link: str
    pin: str
    mass: float
    radius: float
    angle: float
    diameter: float
    thickness: float
    covers_pin: bool
    point: str
    disc: Counterweight = field(metadata=NOT_IN_JSON, repr=False)

    @classmethod
    def of(cls, disc: Counterweight, point: str) -> "AddedCounterweight":
        return cls(
            link=disc.link,
            pin=disc.pin,
            mass=disc.mass,
            radius=disc.radius,
            angle=disc.angle,
            diameter=disc.diameter,
            thickness=disc.thickness,
            covers_pin=disc.covers_pin,
            point=point,
            disc=disc,
        )


@dataclass(frozen=True, eq=False)
class TradeOff:
    """Added masses, from none to the best, and the least RMS shaking that each leaves over the working travel."""

    mass: Array
    shaking_force: Array
    shaking_moment: Array


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class BalanceResult(PlanarResult):
    """In the deck's units. The resulting deck has the counterweights among its MASSES."""

    step: ClassVar[str] = "balance"

    partial: bool
    """Whether this was BALANCE PARTIAL."""
    possible: bool
    """Whether full force balance is possible on some set of links."""
    counterweights: Sequence[AddedCounterweight]
    before: ForceSummary
    after: ForceSummary
    trade_off: TradeOff | None = field(metadata=OPTIONAL_KEY)
    """Of a partial balance only."""

    task: BalanceTask = field(metadata=NOT_IN_JSON)
    obstacle: Obstacle | None = field(metadata=NOT_IN_JSON)
    loaded_after: TravelForces = field(metadata=NOT_IN_JSON)
