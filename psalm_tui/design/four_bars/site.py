"""Sizing and placing a four-bar whose task is all angles, so that it keeps the limits on lengths and places.

For one shape and one direction of the frame line, each such limit says: a span of the shape x the scale <= the room
that there is for it. So the scales that keep them all form an interval. A search for a shape has only to keep that
interval from being empty, and needs no unknowns for size or place. The work is done on the shrinkage, 1 / scale,
because the sign of the room, which is known beforehand, then tells a lower bound from an upper one.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from psalm_tui.design.four_bars.equation import output_range
from psalm_tui.design.four_bars.shape import LINKS, Shape, cannot, greatest_cosine
from psalm_tui.linkage import LinkageError, listed
from psalm_tui.linkage.plane import Array, Quantity, heading, unit, wrapped
from psalm_tui.synthesis.constraints import Box, Constraint, Ground, Keep, Limits, Longest, Shortest
from psalm_tui.synthesis.constraints.proportions import Scale
from psalm_tui.synthesis.solver import MARGIN

POINTS = ("A", "B", "C", "D")
_AXES = {"X": 0.0, "Y": 90.0}
_DIRECTION_STEP = 5.0
"""Degrees between the directions that are tried for the frame line, besides those that the pivots' boxes mark out."""
_WIDENING = 1.5 * MARGIN
"""A search aims a little inside each limit, so it must see some width between two limits that coincide."""
_MAGNIFICATION = 10.0
"""Of the clearances, so that the widening oversteps a limit by far less than the exact check allows."""
_ROUNDING = 1e-9


class Shapes(NamedTuple):
    """A batch of planar four-bars of any size: `lengths` is (4, shapes), and the rest are (shapes,).

    The crank travels `sweep` degrees anticlockwise from `starts`, which are measured from the frame line.
    """

    lengths: Array
    solutions: Array
    starts: Array
    sweep: float

    @classmethod
    def turning_fully(cls, lengths: Array, solution: int = 2) -> "Shapes":
        count = lengths.shape[1]
        return cls(lengths, np.full(count, solution), np.zeros(count), 360.0)


class _Fit(NamedTuple):
    """span x scale <= room. It `is_exact` if it is one side of an equality."""

    span: Quantity
    room: float
    is_exact: bool


@dataclass(frozen=True)
class Site:
    """What SCALE, LONGEST, SHORTEST, GROUND and KEEP leave to a planar four-bar. Angles are in degrees."""

    limits: Limits

    @cached_property
    def constraints(self) -> list[Constraint]:
        return [each for each in self.limits if isinstance(each, Scale | Longest | Shortest | Ground | Keep)]

    @property
    def binds_shape(self) -> bool:
        """SCALE alone suits any shape."""
        return not all(isinstance(each, Scale) for each in self.constraints)

    @property
    def fixes_direction(self) -> bool:
        """Whether the pivots' places leave the frame line only one direction."""
        return bool(self.limits.boxes) and len(self.directions) == 1

    def refusal(self, linkage: str) -> LinkageError:
        """`linkage` is the subject of the sentence, such as "no crank-rocker"."""
        names = [str(each) for each in self.constraints]
        keywords = list(dict.fromkeys(each.keyword for each in self.constraints))
        return cannot(f"{linkage} can be sized and placed to keep {listed(names)}", f"Ease {listed(keywords, 'or')}")

    @cached_property
    def directions(self) -> Array:
        """The directions of the frame line to try, of those that the pivots allow; the nearest to +x first."""
        if not self.limits.boxes:
            return np.zeros(1)
        tried = np.concatenate([np.arange(0, 360, _DIRECTION_STEP), list(self._marked_directions())])
        _, distinct = np.unique(np.round(wrapped(tried), 9), return_index=True)
        tried = wrapped(tried[distinct])
        tried = tried[np.argsort(np.abs(tried), kind="stable")]
        frame_only = Shapes.turning_fully(np.ones((4, 1)))
        is_allowed = _least_clearance(self._fits(frame_only, tried[None], ("frame",), ("A", "D")))[0] > -_ROUNDING
        return np.asarray(tried[is_allowed] if is_allowed.any() else tried[:1])

    def clearances(self, shapes: Shapes, frame_angles: Array | None = None) -> Array:
        """(shapes, any number): all positive for a shape that fits. With no `frame_angles`, each takes its best."""
        if not self.binds_shape:
            return np.empty((len(shapes.starts), 0))
        if frame_angles is None:
            best = _least_clearance(self._fits(shapes, self.directions[None])).argmax(axis=1)
            frame_angles = self.directions[best]
        fits = self._fits(shapes, frame_angles[:, None])
        columns = [np.ones((len(frame_angles), 1))]
        for fit in fits:
            if fit.room <= 0:
                columns.append(-_MAGNIFICATION * fit.span + (_WIDENING if fit.is_exact else 0.0))
        for lower, upper in product(fits, fits):
            if lower.room > 0 > upper.room:
                widening = _WIDENING if lower.is_exact and upper.is_exact else 0.0
                columns.append(_MAGNIFICATION * _gap(lower.span / lower.room, upper.span / upper.room) + widening)
        return np.hstack(columns)

    def placed(self, shape: Shape, start: float = 0.0, sweep: float = 360.0, may_turn: bool = True) -> Shape | None:
        """The shape at its size and in its place, or None if it fits nowhere. `start` and `sweep` are as in Shapes.

        It is as large as the limits allow, if they cap its size. Otherwise size and place change as little as they can.
        """
        if shape.spherical or not self.constraints:
            return shape
        shapes = Shapes(np.array(shape.lengths)[:, None], np.array([shape.solution]), np.array([start]), sweep)
        directions = self.directions if may_turn else np.array([shape.frame_angle])
        clearances = _least_clearance(self._fits(shapes, directions[None]))[0]
        best = np.minimum(clearances, -_ROUNDING).argmax()  # the first that fits
        if not clearances[best] > -_WIDENING / _MAGNIFICATION:
            return None
        direction = directions[best].reshape(1, 1)
        sized = self._sized(shape, self._fits(shapes, direction))
        origin = self._origin(shapes._replace(lengths=np.array(sized.lengths)[:, None]), direction)
        return replace(sized, frame_angle=direction.item(), origin=origin)

    def _sized(self, shape: Shape, fits: list[_Fit]) -> Shape:
        if scales := self.limits.of_kind(Scale):
            return shape.scaled(scales[0].part.lower(), scales[0].length)
        least, greatest = (bound.item() for bound in _shrinkages(fits))
        longest = max(shape.lengths)
        wanted = 1 / least if least > _ROUNDING else max(1 / greatest, longest)
        return shape.scaled(LINKS[shape.lengths.index(longest)], wanted)

    def _origin(self, shapes: Shapes, direction: Array) -> complex:
        """For one shape of its true size: the crank's pivot that is nearest to (0, 0), of those allowed."""
        coordinates = []
        for axis, angle in _AXES.items():
            coordinate = 0.0
            # The ranges overlap, but for rounding, so the crank's own pivot has the last word.
            for point in reversed(POINTS):
                low, high = self.limits.box(point).sides(axis)
                least, greatest = _extent(shapes, point, angle - direction)
                coordinate = min(max(coordinate, low - least.item()), high - greatest.item())
            coordinates.append(coordinate)
        return complex(*coordinates)

    def _length_range(self, link: str) -> tuple[float, float]:
        part = link.upper()
        scales = [each.length for each in self.limits.of_kind(Scale) if each.part == part]
        return max([self.limits.least(part), *scales]), min([self.limits.greatest(part), *scales])

    def _fits(
        self, shapes: Shapes, directions: Array, links: tuple[str, ...] = LINKS, points: tuple[str, ...] = POINTS
    ) -> list[_Fit]:
        """The limits on these links and points. Each span is (shapes, directions), as a share of the longest link."""
        shapes = shapes._replace(lengths=shapes.lengths / shapes.lengths.max(axis=0))
        zeros = np.zeros((len(shapes.starts), directions.shape[1]))
        fits = []
        for link in links:
            length = shapes.lengths[LINKS.index(link), :, None] + zeros
            least, greatest = self._length_range(link)
            fits.append(_Fit(length, greatest, least == greatest))
            if least > 0:
                fits.append(_Fit(-length, -least, least == greatest))
        for axis, angle in _AXES.items():
            confined = [point for point in points if axis in self.limits.box(point).closed_axes]
            sides = {point: self.limits.box(point).sides(axis) for point in confined}
            extents = {point: _extent(shapes, point, angle - directions + zeros) for point in confined}
            for ahead, behind in product(confined, confined):
                room = sides[ahead][1] - sides[behind][0]
                is_exact = room == sides[ahead][0] - sides[behind][1]
                is_one_pivot = ahead == behind and ahead in "AD"
                if np.isfinite(room) and not is_one_pivot:
                    fits.append(_Fit(extents[ahead][1] - extents[behind][0], room, is_exact))
        return fits

    def _marked_directions(self) -> Iterator[float]:
        """Towards the corners and middle of D's box as seen from A's, and to where the frame just reaches its sides."""
        first, second = self.limits.box("A"), self.limits.box("D")
        seen = Box(
            second.xmin - first.xmax, second.xmax - first.xmin, second.ymin - first.ymax, second.ymax - first.ymin
        )
        xs, ys = ([side for side in seen.sides(axis) if np.isfinite(side)] for axis in _AXES)
        corners = [complex(x, y) for x, y in product(xs, ys)]
        if corners:
            yield from heading(np.array([*corners, np.mean(corners)]))
        for frame in self._length_range("frame"):
            for axis, sides in zip(_AXES.values(), (xs, ys), strict=True):
                for side in sides:
                    if abs(side) < frame < np.inf:
                        angle = np.degrees(np.arccos(side / frame))
                        yield from (axis + angle, axis - angle)


def _extent(shapes: Shapes, point: str, axis: Array) -> tuple[Array, Array]:
    """A point's least and greatest distance from A along an `axis`, (shapes, directions), given from the frame line."""
    frame, crank, _, rocker = shapes.lengths[..., None]
    pivot = frame * unit(axis).real if point in "CD" else np.zeros_like(axis)
    if point in "AD":
        return pivot, pivot
    if point == "B":
        radius = crank
        low = shapes.starts[:, None]
        high = low + shapes.sweep
    else:
        radius = rocker
        low, high = output_range(*shapes)[..., None]
    behind = greatest_cosine(low - axis + 180, high - axis + 180)
    ahead = greatest_cosine(low - axis, high - axis)
    return pivot - radius * behind, pivot + radius * ahead


def _shrinkages(fits: list[_Fit]) -> tuple[Array, Array]:
    """The least and the greatest 1 / scale that the fits allow."""
    zeros = np.zeros_like(fits[0].span)
    least = np.max([zeros, *(fit.span / fit.room for fit in fits if fit.room > 0)], axis=0)
    greatest = np.min([zeros + np.inf, *(fit.span / fit.room for fit in fits if fit.room < 0)], axis=0)
    return least, greatest


def _gap(lower: Array, upper: Array) -> Array:
    """How far an upper bound is above a lower one, as a share of their size."""
    return np.asarray((upper - lower) / (np.hypot(lower, upper) + np.finfo(float).tiny))


def _least_clearance(fits: list[_Fit]) -> Array:
    """(shapes, directions): negative where no scale keeps all the fits."""
    least, greatest = _shrinkages(fits)
    gap = _gap(least, greatest) if any(fit.room < 0 for fit in fits) else np.ones_like(least)
    # Where one point must lie ahead of another, no scale helps if it does not.
    orders = [-fit.span - (2 * _WIDENING if fit.room < 0 else 0.0) for fit in fits if fit.room <= 0]
    return np.asarray(np.min([gap, *orders], axis=0))
