"""A force, torque or power through the travel, and how each that is reported is read from the forces."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from psalm_tui.dynamics.cycle import Spread
from psalm_tui.dynamics.forces import Forces
from psalm_tui.linkage import FRAME, Linkage
from psalm_tui.linkage.plane import Array

SeriesKey = str | tuple[str, str] | tuple[int, str]
"""A name such as "power"; a pin and a link; or a slide's index and "normal" or "couple"."""


@dataclass(frozen=True)
class ForceSeries:
    """A value for each of the cycle's samples, in the deck's unit of `quantity`. Below `noise` they are rounding."""

    label: str
    quantity: str
    values: Array
    noise: float
    spread: Spread

    def with_samples(self, inputs: Array, values: Array) -> "ForceSeries":
        """The series with the greatest of these further values as its peak, if it is greater."""
        best = int(np.argmax(np.nan_to_num(np.abs(values))))
        if self.spread.peak and abs(values[best]) > abs(self.spread.peak) + self.noise:
            return replace(self, spread=replace(self.spread, peak=float(values[best]), at=float(inputs[best])))
        return self


class SeriesSource(NamedTuple):
    """`read` gives a series' values, in coherent units, from the forces at any inputs."""

    key: SeriesKey
    label: str
    quantity: str
    read: Callable[[Forces], Array]


def shown_pin_forces(linkage: Linkage) -> Iterator[tuple[str, str]]:
    """Each pin, with each link whose force there is worth showing: of two, one is only the other reversed."""
    for pin in linkage.pins:
        links = sorted(linkage.holders[pin], key=lambda link: link != FRAME)
        for link in links[1:] if len(links) == 2 else links:
            yield pin, link


def series_sources(linkage: Linkage) -> Iterator[SeriesSource]:
    """Of the drive, the shaking and every joint."""
    effort = linkage.drive.effort
    yield SeriesSource("drive", f"Drive {effort}", effort, lambda forces: forces.torque)
    yield SeriesSource("power", "Drive power", "power", lambda forces: forces.torque * forces.loading.speed)
    yield SeriesSource("shaking_force", "Shaking force", "force", lambda forces: np.abs(forces.shaking_force))
    yield SeriesSource("shaking_moment", "Shaking moment", "torque", lambda forces: forces.shaking_moment)
    for pin, link in shown_pin_forces(linkage):
        yield _pin_source(linkage, pin, link)
    for index in range(len(linkage.slides)):
        yield from _slide_sources(linkage, index)


def _pin_source(linkage: Linkage, pin: str, link: str) -> SeriesSource:
    label = f"Pin {pin} on {link}" if len(linkage.holders[pin]) > 2 else f"Pin {pin}"
    return SeriesSource((pin, link), label, "force", lambda forces: forces.reactions.pins[pin][link].size)


def _slide_sources(linkage: Linkage, index: int) -> Iterator[SeriesSource]:
    slide = linkage.slides[index]
    name = f"{slide.slider} on {slide.guide}"
    yield SeriesSource((index, "normal"), f"{name}, force", "force", lambda on: on.reactions.slides[index].normal)
    yield SeriesSource((index, "couple"), f"{name}, couple", "torque", lambda on: on.reactions.slides[index].couple)
