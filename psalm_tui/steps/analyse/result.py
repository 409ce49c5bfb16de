"""What ANALYSE finds. A series has one value a position, and is NaN where the linkage does not close.

Rates are per second at the deck's SPEED or, without one, per radian of a crank or per length of a ram.
"""

import math
from dataclasses import dataclass, field

from psalm_tui.deck import Deck
from psalm_tui.kinematics import Course, Motion
from psalm_tui.kinematics.centres import Centre
from psalm_tui.kinematics.strokes import Stroke
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.analyse.figures import MotionFigures, Span, WorstTransmission
from psalm_tui.steps.json_data import NOT_IN_JSON, json_key
from psalm_tui.steps.planar.result import PlanarResult
from psalm_tui.steps.planar.travel_notes import listed_gaps, ranges_from


@dataclass(frozen=True, eq=False)
class PointMotion:
    """A point's position, velocity and acceleration along the machine's axes, in the deck's unit of length."""

    x: Array
    y: Array
    vx: Array
    vy: Array
    ax: Array
    ay: Array

    @classmethod
    def of(cls, course: Course) -> "PointMotion":
        return cls(*(part for series in course for part in (series.real, series.imag)))


@dataclass(frozen=True, eq=False)
class LinkMotion:
    """The angle of a link's x axis in degrees anticlockwise, without jumps; and its rates, in radians."""

    angle: Array
    omega: Array
    alpha: Array


@dataclass(frozen=True, eq=False)
class InstantCentre:
    """The point about which a link turns. At infinity `x` and `y` are NaN, and `direction` is from 0 up to 180 deg."""

    x: Array
    y: Array
    direction: Array

    @classmethod
    def of(cls, centre: Centre) -> "InstantCentre":
        return cls(centre.position.real, centre.position.imag, centre.direction)


@dataclass(frozen=True, eq=False)
class SlideMotion:
    """A slide's signed sliding length along its guide, and its rates."""

    slider: str
    guide: str
    length: Array
    velocity: Array
    acceleration: Array


@dataclass(frozen=True, eq=False)
class DyadTransmission:
    """A dyad's transmission angle in degrees: 90 is best, and 0 locks."""

    links: tuple[str, ...]
    angle: Array


@dataclass(frozen=True)
class OpenRange:
    """Inputs at which some links cannot close, the condition that they break, and the length by which they do."""

    links: tuple[str, ...]
    start: float = field(metadata=json_key("from"))
    end: float = field(metadata=json_key("to"))
    condition: str
    shortfall: float | None


@dataclass(frozen=True)
class WorkingSummary:
    """Swings, strokes and the worst transmission angles over the working `travel`."""

    travel: Span
    strokes: list[Stroke]
    transmission: list[WorstTransmission]


@dataclass(frozen=True)
class MotionSummary:
    """`working` covers the inputs that the machine uses; `strokes` and `transmission`, all that it can reach.

    `grashof` and `defect` are a four-bar's. `ranges` are the inputs over which the linkage closes.
    """

    grashof: str | None
    defect: float | None
    rotates: bool
    ranges: list[Span]
    strokes: list[Stroke]
    transmission: list[WorstTransmission]
    working: WorkingSummary
    gaps: list[OpenRange]

    @classmethod
    def of(cls, figures: MotionFigures) -> "MotionSummary":
        four_bar = figures.four_bar
        used = figures.deck.working_travel
        return cls(
            grashof=four_bar.kind if four_bar else None,
            defect=four_bar.defect if four_bar and figures.travel.rotates else None,
            rotates=figures.travel.rotates,
            ranges=_ranges(figures),
            strokes=figures.reachable.strokes,
            transmission=figures.reachable.transmissions,
            working=WorkingSummary((used.start, used.end), figures.working.strokes, figures.working.transmissions),
            gaps=_open_ranges(figures),
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AnalysisResult(PlanarResult):
    """The motion of each point and link by name, of each slide and dyad in order, and its summary."""

    step = "analyse"

    points: dict[str, PointMotion]
    links: dict[str, LinkMotion]
    slides: list[SlideMotion]
    transmission: list[DyadTransmission]
    centres: dict[str, InstantCentre]
    summary: MotionSummary
    motion: Motion = field(metadata=NOT_IN_JSON)
    figures: MotionFigures = field(metadata=NOT_IN_JSON)

    @classmethod
    def of(cls, deck: Deck, motion: Motion, figures: MotionFigures) -> "AnalysisResult":
        linkage = deck.linkage
        groups = enumerate(deck.mechanism.plan.groups)
        moving = in_motion(deck, motion)
        return cls(
            deck=deck,
            points={name: PointMotion.of(motion.point(name)) for name in linkage.points},
            links={link.name: LinkMotion(*motion.angles[link.name]) for link in linkage.links},
            slides=[SlideMotion(each.slider, each.guide, *motion.slide(k)) for k, each in enumerate(linkage.slides)],
            transmission=[DyadTransmission(each.links, motion.transmission(k)) for k, each in groups if each.is_dyad],
            centres={link: InstantCentre.of(moving.centre(link)) for link in linkage.moving_links},
            summary=MotionSummary.of(figures),
            motion=motion,
            figures=figures,
        )


def in_motion(deck: Deck, motion: Motion) -> Motion:
    """The deck's motion with rates that show how it moves, which those at SPEED 0 do not."""
    return motion if deck.input_rates[0] else deck.mechanism.move(motion.inputs)


def _ranges(figures: MotionFigures) -> list[Span]:
    """A crank's are placed by POSITIONS, and not by where it happens to be drawn."""
    travel = figures.travel
    first = float(figures.deck.inputs.min())
    if travel.rotates:
        return [(first, first + travel.period)]
    if travel.period:
        return sorted(ranges_from(figures.deck, travel, first))
    return [travel.endless(*each) for each in travel.ranges]


def _open_ranges(figures: MotionFigures) -> list[OpenRange]:
    found = []
    for gap in listed_gaps(figures.deck, figures.travel):
        start, end = figures.travel.endless(gap.start, gap.end)
        shortfall = gap.shortfall if math.isfinite(end - start) else None
        links = figures.deck.mechanism.plan.groups[gap.group].links
        found.append(OpenRange(links, start, end, gap.condition, shortfall))
    return found
