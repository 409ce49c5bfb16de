"""How the beam responds, for many speeds and depths at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from psalm_tui.control import Control
from psalm_tui.dynamics.vibration.model import STATIONS, BeamModel
from psalm_tui.dynamics.vibration.periodic import HUGE, Hill
from psalm_tui.kinematics.equations import solved
from psalm_tui.linkage.plane import Array, Quantity

_SAMPLES_AT_ONCE = 150_000
_MOST_CASES_AT_ONCE = 300
"""Cases are solved in batches within both of these, which bounds the memory taken and the wait for a stop."""
_IN_CACHE = 1500
"""Samples times cases whose fields fit in the processor's cache."""
_CRAWL = 1e-5
"""A share of the first natural frequency that stands in for a speed of zero."""


@dataclass(frozen=True)
class Response:
    """One case through the cycle: each series is (samples, STATIONS). Deflection and bending are NaN if unstable.

    Without a period there are no Floquet multipliers: `multiplier` is then 0, or HUGE if the beam buckles.
    `bending` is the stress in the fibre on the left of the beam, `axial` the mean stress and `tension` the axial force.
    """

    multiplier: float
    deflection: Array
    bending: Array
    axial: Array
    area: Quantity

    @cached_property
    def tension(self) -> Array:
        return np.asarray(self.axial * self.area)

    @cached_property
    def stress(self) -> Array:
        return np.asarray(np.abs(self.bending) + np.abs(self.axial))

    @property
    def is_stable(self) -> bool:
        return self.multiplier <= 1

    @property
    def peak_deflection(self) -> float:
        return float(np.abs(self.deflection).max())

    @property
    def peak_stress(self) -> float:
        """Bending and axial together."""
        return float(self.stress.max())

    @property
    def peak_compression(self) -> float:
        return max(-float(self.tension.min()), 0.0)


class Peaks(NamedTuple):
    """For each case: its multiplier, and the greatest deflection and stress anywhere. NaN where there is none."""

    multiplier: Array
    deflection: Array
    stress: Array


def response_at(model: BeamModel, speed: float, scale: float = 1.0) -> Response:
    """At one input speed (rad/s, or a ram's length/s), with the beam's depth scaled so."""
    speeds = np.array([speed])
    scales = np.array([scale])
    multipliers, amplitudes = _solution(model, speeds, scales, steady=True)
    (fields,) = _fields(model, amplitudes, speeds, scales, len(amplitudes))
    deflection, bending, axial = (field[..., 0] for field in fields)
    return Response(float(multipliers[0]), deflection, bending, axial, model.beam.scaled(scale).section.area)


def peaks_at(
    model: BeamModel, speeds: ArrayLike, scales: ArrayLike, control: Control, task: str, steady: bool = True
) -> Peaks:
    """Cases that a stop leaves undone are NaN. Unless `steady`, only the multipliers are found."""
    speeds, scales = np.broadcast_arrays(np.asarray(speeds, float), np.asarray(scales, float))
    shape = speeds.shape
    speeds = speeds.ravel()
    scales = scales.ravel()
    found = np.full((3, len(speeds)), np.nan)
    length = min(max(_SAMPLES_AT_ONCE // len(model.inputs), 1), _MOST_CASES_AT_ONCE)
    for start in range(0, len(speeds), length):
        if control.stopped:
            break
        part = slice(start, start + length)
        found[0, part], amplitudes = _solution(model, speeds[part], scales[part], steady)
        if steady:
            found[1:, part] = _greatest(model, amplitudes, speeds[part], scales[part])
        control.report(task, (start + length) / len(speeds))
    return Peaks(*found.reshape(3, *shape))


def surely_stable(model: BeamModel, speeds: Array, scales: Array) -> Array:
    """Whether damping takes more out of a vibration in a cycle than the changes of stiffness could put in.

    A mode's amplitude can grow in a cycle by at most a quarter of the total variation of its log stiffness.
    """
    orders = np.arange(1, model.modes + 1) ** 2
    stiffness = model.stiffness / np.multiply.outer(orders, orders)[..., None]
    first = model.beam.scaled(scales).frequencies(1)[0]
    weights = model.weights(speeds, scales) / first**2
    variation = np.linalg.norm(stiffness - np.roll(stiffness, 1, axis=0), axis=(1, 2)).sum(axis=0) @ weights
    greatest = np.linalg.norm(stiffness, axis=(1, 2)).max(axis=0) @ weights
    decay = model.damping * first * np.radians(model.period)
    return np.asarray(variation * speeds / 4 < decay * (1 - greatest))


def _solution(model: BeamModel, speeds: Array, scales: Array, steady: bool) -> tuple[Array, Array]:
    """The multipliers, and the modes' amplitudes: (samples, modes, cases)."""
    frequencies = model.beam.scaled(scales).frequencies(model.modes)
    weights = model.weights(speeds, scales)
    if not model.period:
        return _static_solution(model, frequencies, weights)
    speeds = np.maximum(np.abs(speeds), _CRAWL * frequencies[0])
    period = float(np.radians(model.period))
    stiffness = model.stiffness
    forcing = model.forcing
    weights = weights / speeds**2
    if len(speeds) == 1:  # its terms can be added up once and for all
        stiffness = np.einsum("...t,tc->...c", stiffness, weights)
        forcing = np.einsum("...t,tc->...c", forcing, weights)
        weights = np.ones((1, 1))
    hill = Hill(stiffness, forcing, weights, frequencies / speeds, model.damping, period)
    return hill.multipliers, hill.steady_state() if steady else np.empty(0)


def _static_solution(model: BeamModel, frequencies: Array, weights: Array) -> tuple[Array, Array]:
    """A motion that does not repeat has no steady state: the beam is taken to follow its load without ringing."""
    matrices = np.moveaxis(model.stiffness @ weights / (frequencies[:, None] * frequencies), -1, 1)
    # Only where the axial load's part is as large as the bending stiffness can the sum fail to be positive.
    in_doubt = np.linalg.norm(matrices, axis=(2, 3)) >= 1
    matrices += np.eye(model.modes)
    is_buckled = np.zeros_like(in_doubt)
    is_buckled[in_doubt] = np.linalg.eigvalsh(matrices[in_doubt])[:, 0] <= 0
    amplitudes = solved(matrices, (model.forcing @ weights / frequencies).mT).mT / frequencies
    ever_buckles = is_buckled.any(axis=0)
    return np.where(ever_buckles, HUGE, 0.0), np.where(ever_buckles, np.nan, amplitudes)


def _fields(model: BeamModel, amplitudes: Array, speeds: Array, scales: Array, length: int) -> Iterator[list[Array]]:
    """Deflection, bending stress E (depth / 2) (-w_xx) and axial stress, each (`length` samples, STATIONS, cases)."""
    beam = model.beam.scaled(scales)
    waves = np.pi * np.arange(1, model.modes + 1)
    shapes = np.sin(np.outer(STATIONS, waves))
    weights = model.weights(speeds, scales) * beam.material.density
    fibre = beam.material.modulus * beam.section.depth / (2 * beam.length**2)
    powers = np.vander(STATIONS, 3, increasing=True)
    for start in range(0, len(amplitudes), length):
        some = amplitudes[start : start + length]
        tension = model.tension[start : start + length]
        parts = ((shapes, some), (shapes * waves**2, some * fibre), (powers, np.tensordot(tension, weights, 1)))
        yield [np.tensordot(along, series, (1, 1)).swapaxes(0, 1) for along, series in parts]


def _greatest(model: BeamModel, amplitudes: Array, speeds: Array, scales: Array) -> Array:
    """The greatest deflection and the greatest stress of each case: (2, cases)."""
    greatest = np.zeros((2, len(speeds)))
    for fields in _fields(model, amplitudes, speeds, scales, max(_IN_CACHE // len(speeds), 1)):
        deflection, bending, axial = (np.abs(field, out=field) for field in fields)
        bending += axial
        greatest = np.maximum(greatest, [deflection.max(axis=(0, 1)), bending.max(axis=(0, 1))])
    return greatest
