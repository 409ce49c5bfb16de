"""A deck's linkage at any input, for the live drawing: positions only, and as much of it as will close."""

from functools import cached_property, lru_cache

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics import Course, Gap, Motion, Travel, travel_of
from psalm_tui.kinematics.motion import transmission_angle
from psalm_tui.kinematics.placement import CLOSING_TOLERANCE
from psalm_tui.kinematics.plan import Group
from psalm_tui.linkage import FRAME
from psalm_tui.linkage.plane import Array, heading
from psalm_tui.report import Drawing, scene
from psalm_tui.steps.planar.drawing import traced_points

_SAMPLES = 361
_CLEAR_MARGIN = 0.2


def target_points(deck: Deck) -> Array:
    rows = [row for name in ("TARGET PATH", "TARGET POSE") for row in deck.rows(name) if row.is_sound]
    return np.array([complex(row["x"], row["y"]) for row in rows if None not in (row["x"], row["y"])], complex)


class LinkageSweep:
    """`inputs` cover the working travel. If that is one position, a crank's whole turn or a little of a ram's."""

    def __init__(self, deck: Deck) -> None:
        self.deck, self.mechanism = deck, deck.mechanism
        low, high = deck.working_travel.low, deck.working_travel.high
        if self.mechanism.period and (low == high or deck.working_travel.is_cycle):
            high = low + self.mechanism.period
        elif low == high:
            low, high = low - deck.linkage.size / 10, high + deck.linkage.size / 10
        self.inputs = np.linspace(low, high, _SAMPLES)
        self.whole = self.motion(self.inputs)

    def motion(self, inputs: Array) -> Motion:
        """A link is NaN only where its own group, or an earlier one, is open. The rates are not worked out."""
        place, closes = self.mechanism.place(inputs), np.ones(len(inputs), bool)
        unknown = np.full(len(inputs), np.nan)
        origins = {FRAME: Course(np.zeros(len(inputs), complex), unknown, unknown)}
        angles, margins = {FRAME: Course(np.zeros(len(inputs)), unknown, unknown)}, []
        with np.errstate(all="ignore"):
            for group, fit in zip(self.mechanism.plan.groups, place.fits, strict=True):
                margins.append(np.where(closes, np.broadcast_to(fit.margin, place.shape)[0], np.nan))
                closes = closes & (margins[-1] >= -CLOSING_TOLERANCE)
                for link in group.links:
                    origin, turn = (np.broadcast_to(part, place.shape)[0] for part in place.pose(link))
                    origins[link] = Course(np.where(closes, origin, np.nan), unknown, unknown)
                    angles[link] = Course(np.where(closes, heading(turn), np.nan), unknown, unknown)
        return Motion(self.deck.linkage, inputs, closes, origins, angles, np.array(margins))

    @cached_property
    def travel(self) -> Travel:
        return travel_of(self.mechanism)

    @cached_property
    def gaps(self) -> list[Gap]:
        """A linkage that keeps well away from locking is spared the close search for narrow gaps."""
        is_clear = (self.whole.margins > _CLEAR_MARGIN).all()
        return [] if is_clear else self.travel.gaps_within(self.inputs[0], self.inputs[-1])

    @cached_property
    def _paths(self) -> list[tuple[str, Array]]:
        """Those of the points that ride on links or have targets; failing these, of the last pin."""
        linkage = self.deck.linkage
        aimed = [entry.head.get("point") for name in ("TARGET PATH", "TARGET POSE") for entry in self.deck.all(name)]
        moving = [point for point in linkage.points if FRAME not in linkage.holders[point]]
        traced = {*traced_points(self.deck), *aimed}
        names = [point for point in moving if point in traced] or moving[-1:]
        return [(name, self.whole.point(name).position) for name in names]

    @cached_property
    def _targets(self) -> Array:
        return target_points(self.deck)

    def drawing(self, value: float) -> Drawing:
        """Position 0 is the one to draw; the others show how long the guides must be."""
        motion = self.motion(np.array([value, *self.inputs[::10]]))
        return Drawing("", motion, 0, self.deck.units.label("length"), self._paths, self._targets)

    @cached_property
    def extent(self) -> Array:
        """Points that span the whole movement. One that runs off towards infinity is not followed."""
        linkage = self.deck.linkage
        points = [self.whole.point(name).position for name in linkage.points]
        drawing = Drawing("", self.whole, 0, "")
        if linkage.slides:
            points += [each.points for index in (0, _SAMPLES // 2) for each in scene.polylines(drawing, index)]
        return np.concatenate([scene.in_view(np.concatenate(points), linkage.size), self._targets])

    @cached_property
    def dyads(self) -> list[int]:
        return [index for index, group in enumerate(self.mechanism.plan.groups) if group.is_dyad]

    def transmission(self, motion: Motion) -> Array:
        """The least of the dyads' transmission angles at each position."""
        return np.where(motion.closes, transmission_angle(motion.margins[self.dyads].min(axis=0)), np.nan)

    def open_group(self, motion: Motion) -> Group | None:
        """The group that fails to close at position 0."""
        failing = np.flatnonzero(~(motion.margins[:, 0] >= -CLOSING_TOLERANCE))
        return self.mechanism.plan.groups[failing[0]] if failing.size else None


@lru_cache(maxsize=1)
def sweep_of(deck: Deck) -> LinkageSweep:
    """The form's warnings and the drawing share the work of each edit."""
    return LinkageSweep(deck)
