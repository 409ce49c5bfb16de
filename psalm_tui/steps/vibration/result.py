"""The result of VIBRATION."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from psalm_tui.dynamics.vibration.buckling import BucklingMargin
from psalm_tui.dynamics.vibration.chart import StabilityGrid
from psalm_tui.dynamics.vibration.resonance import CriticalSpeed
from psalm_tui.dynamics.vibration.response import Response
from psalm_tui.dynamics.vibration.sizing import Sizing
from psalm_tui.dynamics.vibration.survey import SpeedSurvey
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.json_data import NOT_IN_JSON, OPTIONAL_KEY
from psalm_tui.steps.planar.result import PlanarResult
from psalm_tui.steps.vibration.task import VibrationTask


@dataclass(frozen=True)
class Harmonic:
    """Of the mid-span deflection, with `order` cycles a turn. Order 0 is the mean, with its sign."""

    order: float
    amplitude: float


@dataclass(frozen=True)
class RunningPeaks:
    """The greatest values anywhere on the beam at the running speed. `stress` is bending and axial together.

    `multiplier` is the largest Floquet modulus, or None if the motion does not repeat.
    """

    stable: bool
    multiplier: float | None
    deflection: float
    bending_stress: float
    stress: float
    compression: float


@dataclass(frozen=True)
class LightestSection:
    """The section, and its worst figures over the speeds. A round one has no `width`: its `depth` is its diameter.

    `governed_by` is "deflection", "stress", "buckling", "stability" or, for the least depth tried, "slenderness".
    """

    depth: float
    width: float | None
    bore: float
    mass: float
    deflection: float
    stress: float
    buckling_factor: float
    governed_by: str


@dataclass(frozen=True, eq=False)
class RunningState:
    """The beam at the running speed, in coherent units, and the share by which spare modes change its peaks."""

    response: Response
    change: float


@dataclass(frozen=True, eq=False)
class SpeedSweep:
    """Every speed that was tried, in coherent units. There is no `grid` for one speed, or after a stop."""

    survey: SpeedSurvey
    grid: StabilityGrid | None
    is_complete: bool


@dataclass(frozen=True)
class SectionSearch:
    """`sizing` is None if no section will do, or if the search was stopped."""

    sizing: Sizing | None
    is_complete: bool


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class VibrationResult(PlanarResult):
    """In the deck's units; a crank's speeds are in rev/min. What the deck does not ask for is None.

    A deflection or a bending stress is NaN at an unstable speed, where there is no steady state.
    """

    step: ClassVar[str] = "vibration"

    link: str
    travel: tuple[float, float]
    """The least and the greatest input that the figures cover."""
    frequencies: Array
    """The natural frequencies in Hz, with no axial load."""
    buckling_load: float
    """Euler's load in the plane of motion."""
    buckling_factor: float
    """The lesser buckling load, in or out of that plane, over the peak compression; infinite if there is none."""
    critical_speeds: Sequence[CriticalSpeed]

    # With SPEED. The series are at mid-span, with a value for each of `input`.
    deflection: Array | None = None
    """From the line between the pins, to the left of the link's x axis."""
    stress: Array | None = field(default=None, metadata=OPTIONAL_KEY)
    """Of bending, in the fibre on the left."""
    tension: Array | None = field(default=None, metadata=OPTIONAL_KEY)
    """The axial force."""
    harmonics: Sequence[Harmonic] | None = field(default=None, metadata=OPTIONAL_KEY)
    summary: RunningPeaks | None = field(default=None, metadata=OPTIONAL_KEY)

    # With SPEEDS. The series have a value for each of `speeds`.
    speeds: Array | None = field(default=None, metadata=OPTIONAL_KEY)
    multiplier: Array | None = field(default=None, metadata=OPTIONAL_KEY)
    """The largest Floquet modulus: above 1 the speed is unstable. NaN if the motion does not repeat."""
    peak_deflection: Array | None = field(default=None, metadata=OPTIONAL_KEY)
    peak_stress: Array | None = field(default=None, metadata=OPTIONAL_KEY)
    """Bending and axial together."""
    unstable: Array | None = field(default=None, metadata=OPTIONAL_KEY)
    """The speeds at which each unstable band starts and ends: (bands, 2)."""

    lightest: LightestSection | None = field(default=None, metadata=OPTIONAL_KEY)
    """With ALLOWED, unless no section will do."""

    task: VibrationTask = field(metadata=NOT_IN_JSON)
    margin: BucklingMargin = field(metadata=NOT_IN_JSON)
    is_link_named: bool = field(metadata=NOT_IN_JSON)
    running: RunningState | None = field(default=None, metadata=NOT_IN_JSON)
    sweep: SpeedSweep | None = field(default=None, metadata=NOT_IN_JSON)
    search: SectionSearch | None = field(default=None, metadata=NOT_IN_JSON)
    was_stopped: bool = field(default=False, metadata=NOT_IN_JSON)

    @cached_property
    def data(self) -> Mapping[str, Any]:
        """The JSON tells a search that found no section (null) from no search (no key)."""
        return {**super().data, "lightest": None} if self.search and not self.lightest else super().data
