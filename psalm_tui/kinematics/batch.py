"""The motion of many designs of one linkage at once. Each moves just as it would alone."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from psalm_tui.kinematics.centres import Centre
from psalm_tui.kinematics.family import NOWHERE, STATE_PARTS, Family, Reading, placing_order
from psalm_tui.kinematics.mechanism import Mechanism
from psalm_tui.kinematics.motion import Course, Motion, contents, link_courses, point_name, rates_at_speed, slide_number
from psalm_tui.kinematics.placement import Placement
from psalm_tui.kinematics.rates import link_rates
from psalm_tui.kinematics.shared_branches import shares_branches
from psalm_tui.linkage import Geometry, LinkageError, Variation
from psalm_tui.linkage.lookup import ByName
from psalm_tui.linkage.plane import Array, Quantity

# After so many families, the designs that are left are unlikely to have anything in common.
_MOST_FAMILIES = 8


class BatchCourse:
    """A quantity and its two rates, each (designs, positions). Each is worked out when it is first read."""

    def __init__(self, position: Callable[[], Array], rates: Callable[[], tuple[Array, Array]]) -> None:
        self._find_position = position
        self._find_rates = rates

    @cached_property
    def position(self) -> Array:
        return self._find_position()

    @property
    def velocity(self) -> Array:
        return self._rates[0]

    @property
    def acceleration(self) -> Array:
        return self._rates[1]

    @cached_property
    def _rates(self) -> tuple[Array, Array]:
        return self._find_rates()

    def __iter__(self) -> Iterator[Array]:
        return iter((self.position, self.velocity, self.acceleration))

    def __repr__(self) -> str:
        return f"<BatchCourse: position, velocity and acceleration, each of shape {self.position.shape}>"


class BatchMotion:
    """What a Motion has, with every series of shape (designs, positions). NaN where a design does not close.

    `values` has a row of the variation's dimensions for each design. `rates` are the input's speed and acceleration.
    `shift`, (designs, 1) or 0, is added to the inputs.
    """

    def __init__(
        self,
        mechanism: Mechanism,
        variation: Variation,
        values: Array,
        inputs: Array,
        rates: tuple[float, float],
        shift: Quantity = 0.0,
    ) -> None:
        self.linkage = mechanism.linkage
        self.inputs: Array = inputs + shift
        self.dimensions: dict[str, Array] = ByName(
            dict(zip(map(str, variation.dimensions), values.T, strict=True)), "dimension"
        )
        self._links = placing_order(mechanism.plan)
        self._common_inputs = inputs.copy()
        self._rates = rates
        self._shape = (len(values), len(inputs))
        self._geometry = variation.geometry(values)
        self._families = [
            (rows, replace(family, shift=shift[rows] if np.ndim(shift) else shift))
            for rows, family in families_of(mechanism, variation, values, self._geometry, inputs)
        ]

    def __repr__(self) -> str:
        designs, positions = self._shape
        closing = self.closes.all(axis=1).sum()
        return (
            f"<BatchMotion of {designs} designs at {positions} positions, {closing} closing at all of them; "
            f"{contents(self.linkage)}>"
        )

    @cached_property
    def closes(self) -> Array:
        return self._gathered(lambda family: family.sample(lambda _: [], 0, self._common_inputs).closes, False)

    def point(self, name: str) -> BatchCourse:
        """A point's position, velocity and acceleration, each as x + iy."""
        name = point_name(self.linkage, name)
        # The first link placed keeps its rates when a later one locks.
        link = min(self.linkage.holders[name], key=self._links.index)

        def rates(place: Placement) -> tuple[Quantity, Quantity]:
            velocity, acceleration = (each[link] for each in link_rates(place, is_batch=True))
            arm = place.turn(link) * place.geometry.places[link, name]
            return (
                velocity.linear + 1j * velocity.angular * arm,
                acceleration.linear + (1j * acceleration.angular - velocity.angular**2) * arm,
            )

        return BatchCourse(
            lambda: self._read(lambda place: [place.point(name)], 1)[0], lambda: self._at_speed(self._read(rates, 2))
        )

    @cached_property
    def angles(self) -> dict[str, BatchCourse]:
        """Each link's angle in degrees, without jumps, and its rates in radians."""
        return ByName({link: self._angle(link) for link in self._links}, "link")

    def slide(self, slider: str | int) -> Course:
        """A slider's signed sliding length along its guide, and its rates."""
        index = slide_number(self.linkage, slider)
        return self._whole.slide(index)

    def centre(self, link: str) -> Centre:
        """A link's instant centre against the frame."""
        return self._whole.centre(link)

    def table(self) -> dict[str, Array]:
        """Every series as a column with one row for each design and position, ready for `pandas.DataFrame`."""
        designs, positions = self._shape
        by_design = {"design": np.arange(designs), **self.dimensions}
        columns = {name: np.repeat(values, positions) for name, values in by_design.items()}
        return ByName(columns | self._whole.table(), "column")

    def _angle(self, link: str) -> BatchCourse:
        def rates(place: Placement) -> list[Quantity]:
            return [each[link].angular for each in link_rates(place, is_batch=True)]

        return BatchCourse(
            lambda: self._gathered(lambda family: family.angles(link, self._common_inputs), np.nan),
            lambda: self._at_speed(self._read(rates, 2).real),
        )

    def _at_speed(self, rates: Array) -> tuple[Array, Array]:
        return rates_at_speed(rates[0], rates[1], *self._rates)

    def _read(self, reading: Reading, count: int) -> Array:
        return self._gathered(lambda family: family.sample(reading, count, self._common_inputs).values, NOWHERE, count)

    @cached_property
    def _whole(self) -> Motion:
        count = STATE_PARTS * len(self._links)
        states = self._gathered(lambda family: family.states(self._common_inputs).values, NOWHERE, count)
        origins, angles = link_courses(self._links, states, *self._rates)
        no_margins = np.empty((0, *self._shape))
        return Motion(self.linkage, self.inputs, self.closes, origins, angles, no_margins, self._geometry)

    def _gathered(self, series_of: Callable[[Family], Array], missing: complex, *leading: int) -> Array:
        """Every family's series in its own rows, of shape (*leading, designs, positions)."""
        if self._families and len(self._families[0][0]) == self._shape[0]:
            return series_of(self._families[0][1])
        gathered = np.full((*leading, *self._shape), missing)
        for rows, family in self._families:
            gathered[..., rows, :] = series_of(family)
        return gathered


def families_of(
    mechanism: Mechanism, variation: Variation, values: Array, geometry: Geometry, inputs: Array
) -> Iterator[tuple[Array, Family]]:
    """The designs, sorted into families, each with its rows. A design that cannot be built is in none."""
    is_buildable = np.ones(len(values), bool)
    for place in geometry.places.values():
        is_buildable &= np.isfinite(np.ravel(place))
    left = np.flatnonzero(is_buildable)
    # Only the drawing says which assembly of a large group is meant, so no other design can stand for it.
    tries = 1 if any(group.is_large for group in mechanism.plan.groups) else _MOST_FAMILIES
    model: Mechanism | None = mechanism
    while left.size:
        if model and tries:
            tries -= 1
            family = model.family(geometry.part(left))
            shares = shares_branches(family, model, inputs)
            if shares.any():
                yield left[shares], family.part(np.flatnonzero(shares))
            left = left[~shares]
        if left.size:
            model = _settled(variation, values[left[0]])
            if model:
                yield left[:1], model.family()
            left = left[1:]


def _settled(variation: Variation, values: Array) -> Mechanism | None:
    try:
        return Mechanism(variation.applied(values))
    except LinkageError:
        return None
