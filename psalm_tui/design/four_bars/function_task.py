"""What a function generator must do, and how well any number of candidates do it."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from psalm_tui.design.four_bars.equation import outputs_of
from psalm_tui.design.four_bars.shape import LEAST_TRANSMISSION, cosine_terms
from psalm_tui.linkage.plane import Array, unit, wrapped

GREATEST_PROPORTION = 20.0
"""Left alone, a close fit often ends in a link of no length or of infinite length."""

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(12)
_PAIRS = np.array(list(combinations(range(4), 2))).T


@dataclass(frozen=True)
class FunctionTask:
    """The output angle wanted at each input angle, in degrees, and the weight of each. NaN leaves one free.

    A free input or output may be offset by any constant. `frame_may_turn` lets a planar frame line leave the x
    axis. The objective is the weighted sum of squared errors + `defect_weight` x the defect over the travel.
    The travel takes in the inputs, and the two ends of the `stated_travel` if there is one.
    """

    inputs: Array
    outputs: Array
    weights: Array
    spherical: bool = False
    free_input: bool = False
    free_output: bool = False
    frame_may_turn: bool = False
    defect_weight: float = 0.0
    transmission: float = LEAST_TRANSMISSION
    proportion: float = GREATEST_PROPORTION
    rotatable: bool = False
    stated_travel: tuple[float, ...] = ()

    @cached_property
    def travel(self) -> tuple[float, float]:
        """The inputs between which the linkage must close: at most one turn."""
        inputs = np.concatenate([self.inputs, self.stated_travel])
        low = float(inputs.min())
        return low, low + 360 if self.rotatable else min(float(inputs.max()), low + 360)

    @cached_property
    def wanted(self) -> Array:
        """The outputs that count, in order of input and without jumps of a turn."""
        ordered = self.counted[np.argsort(self.inputs[self.counted], kind="stable")]
        return np.unwrap(self.outputs[ordered], period=360)

    @cached_property
    def counted(self) -> Array:
        return np.flatnonzero(np.isfinite(self.outputs) & (self.weights > 0))

    def thinned(self, most: int) -> "FunctionTask":
        """The task with no more than so many of its targets, and with the same travel and total weight."""
        if len(self.counted) <= most:
            return self
        ordered = self.counted[np.argsort(self.inputs[self.counted])]
        starts = np.linspace(0, len(ordered), most, endpoint=False).astype(int)
        groups = np.split(ordered, starts[1:])
        weights = np.zeros_like(self.weights)
        for group in groups:
            weights[group[np.argmax(self.weights[group])]] = self.weights[group].sum()
        return replace(self, weights=weights)

    @cached_property
    def freedoms(self) -> Array:
        """Each free angle as a row: how it shifts the input and the output, as measured from the frame line."""
        rows = [(1, 0)] * self.free_input + [(0, 1)] * self.free_output + [(1, 1)] * self.frame_may_turn
        return np.array(rows[:2], float).reshape(-1, 2)

    # A candidate is a row: the logarithms of three lengths (frame 1) or four arcs, then the free angles, in radians.
    def candidates(self, lengths: Array, angles: Array) -> Array:
        return np.hstack([(np.radians(lengths) if self.spherical else np.log(lengths[1:] / lengths[0])).T, angles])

    def lengths(self, candidates: Array) -> Array:
        if self.spherical:
            return np.asarray(np.clip(np.degrees(candidates[:, :4].T), 1e-6, 180 - 1e-6))
        return np.vstack([np.ones(len(candidates)), np.exp(np.clip(candidates[:, :3].T, -15, 15))])

    def shifts(self, candidates: Array) -> Array:
        """What to take from the task's inputs and outputs to measure them from the frame: (2, candidates, 1)."""
        return np.asarray(np.degrees(candidates[:, 3 + self.spherical :] @ self.freedoms).T[..., None])

    def errors(self, candidates: Array, solutions: Array) -> Array:
        """The true error at each target that counts, in degrees."""
        (input_shift, output_shift), at = self.shifts(candidates), self.counted
        angles = outputs_of(self.lengths(candidates), self.spherical, self.inputs[at] - input_shift, solutions)
        return np.asarray(wrapped(angles + output_shift - self.outputs[at]))

    def defect_terms(self, candidates: Array) -> Array:
        """Numbers whose squares add up to the mean cos^2(transmission angle) over the travel, by Gauss's rule.

        The paper's factor for a sphere is left out: a search would shorten the coupler to gain by it.
        """
        lengths, (low, high) = self.lengths(candidates)[..., None], self.travel
        mean, amplitude = cosine_terms(lengths, self.spherical)
        cosines = mean + amplitude * unit(low + (high - low) * (_NODES + 1) / 2 - self.shifts(candidates)[0]).real
        return np.asarray(cosines * np.sqrt(_NODE_WEIGHTS / 2))

    def residuals(self, candidates: Array, solutions: Array) -> Array:
        """Numbers whose squares add up to the objective."""
        errors = np.sqrt(self.weights[self.counted]) * self.errors(candidates, solutions)
        if not self.defect_weight:
            return np.asarray(errors)
        return np.hstack([errors, np.sqrt(self.defect_weight) * self.defect_terms(candidates)])

    def spreads(self, candidates: Array) -> Array:
        """The logarithm of the ratio of each pair of links."""
        lengths = self.lengths(candidates)
        sizes = np.log(unit(lengths).imag if self.spherical else lengths)
        return np.asarray(sizes[_PAIRS[0]] - sizes[_PAIRS[1]]).T

    def violations(self, candidates: Array) -> Array:
        """Positive where a limit is broken: the transmission angle anywhere in the travel, or the proportion."""
        lengths, (low, high) = self.lengths(candidates), self.travel
        mean, amplitude = cosine_terms(lengths, self.spherical)
        middle = np.abs(wrapped((low + high) / 2 - self.shifts(candidates)[0, :, 0]))
        nearest, furthest = unit(np.clip([middle - (high - low) / 2, middle + (high - low) / 2], 0, 180)).real
        cosines = np.array([mean + amplitude * nearest, -mean - amplitude * furthest]).T
        limits = [cosines - unit(self.transmission).real, np.abs(self.spreads(candidates)) - np.log(self.proportion)]
        # Arcs that are all small are in proportion, but make a planar linkage.
        sines = unit(lengths).imag.T if self.spherical else np.empty((len(candidates), 0))
        return np.hstack([*limits, 1 / self.proportion - sines])
