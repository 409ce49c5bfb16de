"""The input-output equation of planar and spherical four-bars, for many linkages at once:

    k1 + k2 cos(input) - k3 cos(output) + k4 cos(input) cos(output) + sin(input) sin(output) = 0

In the plane k4 is 1, and this is Freudenstein's equation. Angles are degrees from the frame, as in FourLink.
Lengths run over LINKS along their first axis, then over the linkages; angles are (linkages, positions).
"""

import numpy as np

from psalm_tui.kinematics.fourlink_motion import root_sign
from psalm_tui.linkage.plane import Array, heading, unit

_TRAVEL_SAMPLES = 37
"""Enough that the output turns less than half a turn from one to the next."""


def parameters(lengths: Array, spherical: bool) -> Array:
    """k1 to k4, along the first axis."""
    if not spherical:
        frame, crank, coupler, rocker = lengths
        first = (coupler**2 - frame**2 - crank**2 - rocker**2) / (2 * crank * rocker)
        return np.array([first, frame / rocker, frame / crank, np.ones_like(frame)])
    frame, crank, coupler, rocker = unit(lengths)
    first = (frame.real * crank.real * rocker.real - coupler.real) / (crank.imag * rocker.imag)
    return np.array([first, frame.imag * rocker.real / rocker.imag, frame.imag * crank.real / crank.imag, frame.real])


def lengths_of(k: Array, spherical: bool) -> Array:
    """The inverse of `parameters`, with a planar frame of 1. NaN or negative where there is no such linkage."""
    if not spherical:
        crank = 1 / k[2]
        rocker = 1 / k[1]
        coupler = np.sqrt(1 + crank**2 + rocker**2 + 2 * crank * rocker * k[0])
        return np.array([np.ones_like(crank), crank, coupler, rocker])
    frame = np.arccos(k[3])
    crank = np.arctan2(np.sin(frame), k[2])
    rocker = np.arctan2(np.sin(frame), k[1])
    coupler = np.arccos(k[3] * np.cos(crank) * np.cos(rocker) - k[0] * np.sin(crank) * np.sin(rocker))
    return np.asarray(np.degrees([frame, crank, coupler, rocker]))


def outputs_of(lengths: Array, spherical: bool, inputs: Array, solutions: Array) -> Array:
    """The output angles in solution 1 or 2. Where a linkage does not close, the angle at which it most nearly does."""
    k1, k2, k3, k4 = parameters(lengths, spherical)[..., None]
    crank = unit(inputs)
    # The equation is dot(across, the output's direction) + rest = 0.
    across = k4 * crank.real - k3 + 1j * crank.imag
    rest = k1 + k2 * crank.real
    root = np.sqrt(np.maximum(across.real**2 + across.imag**2 - rest**2, 0))
    return np.asarray(heading(across * (1j * root_sign(solutions[:, None]) * root - rest)))


def output_range(lengths: Array, solutions: Array, starts: Array, sweep: float) -> Array:
    """The least and greatest output of planar linkages, (2, linkages), as their cranks turn `sweep` from `starts`."""
    frame, crank, coupler, rocker = lengths
    # The output reverses only at a dead centre, so with these among the samples its extremes are exact.
    reach = np.array([crank + coupler, crank - coupler])
    with np.errstate(all="ignore"):
        cosines = np.nan_to_num((frame**2 + reach**2 - rocker**2) / (2 * frame * reach))
    dead_centres = np.degrees(np.arccos(np.clip(cosines, -1, 1)))
    to_dead_centres = np.minimum((np.vstack([dead_centres, -dead_centres]) - starts) % 360, sweep)
    evenly = np.linspace(np.zeros_like(starts), sweep, _TRAVEL_SAMPLES)
    inputs = np.sort(starts + np.vstack([evenly, to_dead_centres]), axis=0).T
    outputs = np.unwrap(outputs_of(lengths, False, inputs, solutions), period=360)
    return np.array([outputs.min(axis=1), outputs.max(axis=1)])


def fitted_lengths(inputs: Array, outputs: Array, weights: Array, spherical: bool) -> Array:
    """For each row of angles, the linkage whose equation is best met: a problem of linear least squares."""
    crank, rocker = unit(inputs), unit(outputs)
    columns = [np.ones_like(inputs), crank.real, -rocker.real]
    rest = -crank.imag * rocker.imag
    if spherical:
        columns.append(crank.real * rocker.real)
    else:
        rest -= crank.real * rocker.real
    scale = np.sqrt(weights)[:, None]
    k = np.linalg.pinv(np.stack(columns, axis=-1) * scale) @ (rest[..., None] * scale)
    return lengths_of(k[..., 0].T, spherical)


def with_best_coupler(lengths: Array, spherical: bool, inputs: Array, outputs: Array) -> Array:
    """The linkages with the coupler that meets the equation on average."""
    k = parameters(lengths, spherical)
    _, k2, k3, k4 = k[..., None]
    crank, rocker = unit(inputs), unit(outputs)
    k[0] = -np.mean((k2 + k4 * rocker.real) * crank.real - k3 * rocker.real + crank.imag * rocker.imag, axis=-1)
    return lengths_of(k, spherical)
