"""Harmonics of the load, and the speeds at which one meets a natural frequency."""

from dataclasses import dataclass

import numpy as np

from psalm_tui.dynamics.vibration.model import BeamModel
from psalm_tui.linkage.plane import Array


@dataclass(frozen=True)
class CriticalSpeed:
    """At `speed`, the load's harmonic of `order` cycles a turn meets the frequency of `mode`.

    `share` is that harmonic's amplitude in the mode, over the greatest load on any mode at that speed.
    """

    mode: int
    order: float
    speed: float
    share: float


def harmonics(model: BeamModel, series: Array) -> tuple[Array, Array]:
    """The orders, in cycles a turn, and the complex amplitude of each in a series that has the samples first."""
    amplitudes = np.fft.rfft(series, axis=0) * (2 / len(series))
    amplitudes[0] /= 2
    return np.arange(len(amplitudes)) * 360 / model.period, amplitudes


def critical_speeds(model: BeamModel, least_share: float, scale: float = 1.0) -> list[CriticalSpeed]:
    """In rad/s: mode by mode, fastest first. They are those of the unloaded beam: mean tension raises them a little."""
    orders, amplitudes = harmonics(model, model.forcing)
    greatest = np.abs(model.forcing).max(axis=(0, 1))
    found = []
    for mode, frequency in enumerate(model.beam.scaled(scale).frequencies(model.modes)):
        speeds = frequency / orders[1:]
        weights = model.weights(speeds, np.full(len(speeds), scale))
        loads = greatest @ weights
        shares = np.abs(np.einsum("kt,tk->k", amplitudes[1:, mode], weights)) / np.where(loads > 0, loads, np.inf)
        found += [
            CriticalSpeed(mode + 1, float(orders[k + 1]), float(speeds[k]), float(shares[k]))
            for k in np.flatnonzero(shares >= least_share)
        ]
    return found
