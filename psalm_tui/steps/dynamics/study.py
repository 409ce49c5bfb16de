"""A deck's forces over its working travel, in the deck's units: their peaks, and what must be said about them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.deck.loads import loading_of
from psalm_tui.dynamics.cycle import Cycle, Spread
from psalm_tui.dynamics.forces import Forces
from psalm_tui.dynamics.loads import Body
from psalm_tui.kinematics import Travel, scan, travel_of
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage import FRAME, listed
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.dynamics.wording import loading_warnings
from psalm_tui.steps.planar.travel_notes import travel_warnings, working_change_points
from psalm_tui.steps.planar.wording import covered_text, input_text
from psalm_tui.steps.result import StepError


@dataclass(frozen=True)
class Measure:
    """A series with a value for each of the cycle's samples, in the deck's unit of `quantity`.

    `path` is where its spread goes in the JSON summary. Smaller values than `noise` are rounding.
    """

    label: str
    path: tuple[str, ...]
    quantity: str
    values: Array
    noise: float
    spread: Spread

    def with_samples(self, inputs: Array, values: Array) -> "Measure":
        """The measure with the greatest of these further values as its peak, if it is greater."""
        best = int(np.argmax(np.nan_to_num(np.abs(values))))
        if self.spread.peak and abs(values[best]) > abs(self.spread.peak) + self.noise:
            return replace(self, spread=replace(self.spread, peak=float(values[best]), at=float(inputs[best])))
        return self


class Recipe(NamedTuple):
    """How to make a Measure: `series` gives its values, in coherent units, from the forces at any inputs."""

    label: str
    path: tuple[str, ...]
    quantity: str
    series: Callable[[Forces], Array]


@dataclass(frozen=True)
class Study:
    deck: Deck
    travel: Travel
    cycle: Cycle
    forces: Forces

    @classmethod
    def of(cls, deck: Deck, whole_cycle: bool = False) -> "Study":
        """Over the working travel. Raises a StepError if the linkage closes nowhere in it, or at no position.

        With `whole_cycle` it is over a full turn if the input can make one, and otherwise over POSITIONS.
        """
        travel, loading = travel_of(deck.mechanism), loading_of(deck)
        covered = _whole_cycle(deck, travel) if whole_cycle else deck.working_travel
        cycle = Cycle(deck.mechanism, travel, covered, deck.inputs, loading)
        for samples, where in ((cycle.listed, "at none of its positions"), (cycle.within, "nowhere in its TRAVEL")):
            if not cycle.motion.closes[samples].any():
                cause = " ".join([f"the linkage closes {where}.", *travel_warnings(deck, travel)][:2])
                raise StepError(cause.rstrip("."), "Run ANALYSE, then change its lengths or those inputs")
        return cls(deck, travel, cycle, Forces(deck.mechanism, cycle.motion, loading))

    @cached_property
    def over_whole_cycle(self) -> "Study":
        """The same loading as `of` covers it with `whole_cycle`: for the JSON summaries that are defined so."""
        covered, cycle = _whole_cycle(self.deck, self.travel), self.cycle
        if cycle.low == covered.low and (cycle.is_periodic if covered.is_cycle else cycle.high == covered.high):
            return self
        loading = self.forces.loading
        cycle = Cycle(self.deck.mechanism, self.travel, covered, self.deck.inputs, loading)
        return replace(self, cycle=cycle, forces=Forces(self.deck.mechanism, cycle.motion, loading))

    def adding(self, bodies: list[Body]) -> "Study":
        loading = self.forces.loading
        return replace(self, forces=replace(self.forces, loading=replace(loading, bodies=(*loading.bodies, *bodies))))

    @property
    def moving_mass(self) -> float:
        return sum(body.mass for body in self.forces.loading.bodies)

    @property
    def covered(self) -> tuple[float, float]:
        """The working travel for the JSON. A load that repeats only after several turns lengthens a whole cycle."""
        working = self.deck.working_travel
        if self.cycle.high > working.high:
            return self.cycle.low, self.cycle.high
        return working.start, working.end

    @property
    def extent_text(self) -> str:
        """What peaks and RMS values are taken over."""
        return covered_text(self.deck, self.cycle.low, self.cycle.high, self.cycle.is_periodic)

    def measure(self, label: str, path: tuple[str, ...], quantity: str, coherent: Array) -> Measure:
        size, speed = self.deck.linkage.size, abs(self.forces.loading.speed)
        per_force = {"force": 1.0, "torque": size, "power": speed * self.deck.linkage.drive.lever(size)}
        unit = self.deck.units.coherent(quantity)
        values, noise = coherent / unit, self._noise * per_force[quantity] / unit
        return Measure(label, path, quantity, values, noise, self.cycle.spread(values, noise))

    @cached_property
    def _noise(self) -> float:
        size, sizes = self.deck.linkage.size, np.zeros(len(self.cycle.inputs))
        for effort in self.forces.efforts:
            sizes += np.abs(effort.force) + np.abs(effort.couple) / size
        known = sizes[np.isfinite(sizes)]
        return (1e-6 if self.deck.mechanism.change_points else 1e-10) * float(np.median(known)) if known.size else 0.0

    def exact_measures(self, recipes: list[Recipe]) -> list[Measure]:
        """Measures whose peaks are found between the samples too, all from one further motion."""
        cycle, mechanism = self.cycle, self.deck.mechanism
        measures = [self.measure(each.label, each.path, each.quantity, each.series(self.forces)) for each in recipes]
        summits = [
            scan.summits(cycle.inputs[cycle.within], np.abs(each.values[cycle.within]))
            for each in measures
            if 0 < abs(each.spread.peak) < np.inf
        ]
        inputs = cycle.clear_of_change_points(np.unique(np.concatenate([[], *summits])))
        if not inputs.size:
            return measures
        closer = Forces(mechanism, mechanism.move(inputs), self.forces.loading)
        return [
            measure.with_samples(inputs, recipe.series(closer) / self.deck.units.coherent(recipe.quantity))
            for measure, recipe in zip(measures, recipes, strict=True)
        ]

    @cached_property
    def _overall(self) -> list[Measure]:
        effort = self.deck.linkage.drive.effort
        return self.exact_measures(
            [
                Recipe(f"Drive {effort}", ("torque",), effort, lambda forces: forces.torque),
                Recipe("Drive power", ("power",), "power", lambda forces: forces.torque * forces.loading.speed),
                Recipe("Shaking force", ("shaking_force",), "force", lambda forces: np.abs(forces.shaking_force)),
                Recipe("Shaking moment", ("shaking_moment",), "torque", lambda forces: forces.shaking_moment),
            ]
        )

    @property
    def drive(self) -> Measure:
        return self._overall[0]

    @property
    def power(self) -> Measure:
        return self._overall[1]

    @property
    def shaking(self) -> tuple[Measure, Measure]:
        return self._overall[2], self._overall[3]

    def pin_links(self, pin: str) -> list[str]:
        """The links whose force at a pin is worth showing: of two, the second is only the first reversed."""
        links = sorted(self.deck.linkage.holders[pin], key=lambda link: link != FRAME)
        return links[1:] if len(links) == 2 else links

    @cached_property
    def pins(self) -> list[Measure]:
        """The size of each pin's force."""

        def recipe(pin: str, link: str) -> Recipe:
            label = f"Pin {pin} on {link}" if len(self.deck.linkage.holders[pin]) > 2 else f"Pin {pin}"
            return Recipe(label, ("pins", pin, link), "force", lambda forces: forces.reactions.pins[pin][link].size)

        pins = self.forces.reactions.pins
        return self.exact_measures([recipe(pin, link) for pin in pins for link in self.pin_links(pin)])

    @cached_property
    def slides(self) -> list[tuple[Measure, Measure]]:
        """Each slide's normal force and couple."""

        def recipes(k: int, name: str) -> list[Recipe]:
            path = ("slides", str(k))
            return [
                Recipe(f"{name}, force", (*path, "normal"), "force", lambda on: on.reactions.slides[k].normal),
                Recipe(f"{name}, couple", (*path, "couple"), "torque", lambda on: on.reactions.slides[k].couple),
            ]

        names = [f"{slide.slider} on {slide.guide}" for slide in self.deck.linkage.slides]
        found = self.exact_measures([each for k, name in enumerate(names) for each in recipes(k, name)])
        return list(zip(found[::2], found[1::2], strict=True))

    @property
    def joints(self) -> list[Measure]:
        return [*self.pins, *(measure for pair in self.slides for measure in pair)]

    def summary_data(self) -> dict[str, Any]:
        data: dict[str, Any] = {"mass": self.moving_mass, "pins": {}, "slides": {}}
        for measure in (self.drive, self.power, *self.shaking, *self.joints):
            place = data
            for key in measure.path:
                place = place.setdefault(key, {})
            place |= vars(measure.spread)
        for pin, on in data["pins"].items():
            on |= {link: next(iter(on.values())) for link in self.deck.linkage.holders[pin] if link not in on}
        return data | {"slides": list(data["slides"].values())}

    def warnings(self) -> Iterator[str]:
        deck, cycle = self.deck, self.cycle
        yield from travel_warnings(deck, self.travel)
        yield from loading_warnings(deck, self.forces.loading)
        if cycle.locks:
            yield (
                f"At input {listed([input_text(deck, at) for at in cycle.locks[:6]])} the linkage is at a locking "
                "position, where the forces are unbounded. There are no peaks or RMS values: for those, give "
                "a TRAVEL that is clear of it."
            )
            return
        if unbounded := [each for each in self.joints if np.isinf(each.spread.peak)]:
            yield (
                f"The forces at {_joint_names(unbounded)} are unbounded at the change point at input "
                f"{input_text(deck, unbounded[0].spread.at)}. In a real linkage, flexing and clearance decide them."
            )
        if unknown := [each for each in self.joints if np.isnan(each.spread.peak)]:
            yield (
                f"The forces at {_joint_names(unknown)} are indeterminate: the linkage has a redundant link or joint, "
                "so they depend on stiffness and fit, and are left out. The drive and the shaking are determinate."
            )
        elif working_change_points(deck) and not unbounded:
            yield "Exactly at a change point, the force along the links that lie in line is indeterminate."


def _whole_cycle(deck: Deck, travel: Travel) -> WorkingTravel:
    low, high = float(deck.inputs.min()), float(deck.inputs.max())
    return WorkingTravel(low, low + travel.period if travel.rotates else high, "POSITIONS", travel.rotates)


def _joint_names(measures: list[Measure]) -> str:
    pins = list(dict.fromkeys(each.path[1] for each in measures if each.path[0] == "pins"))
    slides = dict.fromkeys(
        f"the slide of {each.label.rsplit(',', 1)[0]}" for each in measures if each.path[0] != "pins"
    )
    return listed([f"{'pins' if len(pins) > 1 else 'pin'} {listed(pins)}"] * bool(pins) + list(slides))
