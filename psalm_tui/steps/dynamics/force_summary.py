"""The peaks, RMS values and means that the results of FORCES and BALANCE give."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, TypeVar

from psalm_tui.dynamics.cycle import Spread
from psalm_tui.steps.dynamics.travel_forces import TravelForces
from psalm_tui.steps.json_data import OPTIONAL_KEY


@dataclass(frozen=True)
class SlideSummary:
    normal: Spread
    couple: Spread


@dataclass(frozen=True, kw_only=True)
class ForceSummary:
    """In the deck's units, over a full turn if the input can make one, and otherwise over POSITIONS.

    `working` is the same over the working travel, and only it has a `travel`: (start, end).
    `mass` is all that moves. `torque` is a force for a ram. `pins[point][link]` is of the force's size.
    """

    mass: float
    torque: Spread
    power: Spread
    shaking_force: Spread
    shaking_moment: Spread
    pins: Mapping[str, Mapping[str, Spread]]
    slides: Sequence[SlideSummary]
    travel: tuple[float, float] | None = field(default=None, metadata=OPTIONAL_KEY)
    working: Self | None = field(default=None, metadata=OPTIONAL_KEY)


_Summary = TypeVar("_Summary", bound=ForceSummary)


def summary_of(loaded: TravelForces) -> ForceSummary:
    """Over the travel that these forces cover."""
    pins: dict[str, dict[str, Spread]] = {}
    for (pin, link), series in loaded.pins.items():
        # Of two links only one has a series: the force on the other is of the same size.
        on_links = pins.setdefault(pin, dict.fromkeys(loaded.deck.linkage.holders[pin], series.spread))
        on_links[link] = series.spread
    return ForceSummary(
        mass=loaded.moving_mass,
        torque=loaded.drive.spread,
        power=loaded.power.spread,
        shaking_force=loaded.shaking_force.spread,
        shaking_moment=loaded.shaking_moment.spread,
        pins=pins,
        slides=[SlideSummary(normal.spread, couple.spread) for normal, couple in loaded.slides],
    )


def over_cycle_and_travel(loaded: TravelForces, summarise: Callable[[TravelForces], _Summary]) -> _Summary:
    """The summary of the whole cycle, with that of the working travel in it."""
    working = replace(summarise(loaded), travel=_working_ends(loaded))
    return replace(summarise(loaded.over_whole_cycle), working=working)


def _working_ends(loaded: TravelForces) -> tuple[float, float]:
    """A load that repeats only after several turns lengthens a working travel that is a whole cycle."""
    working = loaded.deck.working_travel
    if loaded.cycle.high > working.high:
        return loaded.cycle.low, loaded.cycle.high
    return working.start, working.end
