"""What a function generator must do, and how well any number of candidates do it.

A candidate is a row of unknowns: the logarithms of crank, coupler and output link for a frame of 1, or on a sphere
the four arcs in radians; then the free angles, in radians. Its solution, 1 or 2, goes with it.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from psalm_tui.design.four_bars.equation import outputs_of
from psalm_tui.design.four_bars.shape import LEAST_TRANSMISSION, LINKS, cosine_terms, greatest_cosine
from psalm_tui.design.four_bars.site import Shapes, Site
from psalm_tui.linkage.plane import Array, unit, wrapped
from psalm_tui.synthesis.constraints import Limits
from psalm_tui.synthesis.constraints.proportions import Proportion

GREATEST_PROPORTION = 20.0
"""Left alone, a close fit often ends in a link of no length or of infinite length."""

_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(12)
_PAIRS = np.array(list(combinations(range(len(LINKS)), 2))).T
_LEAST_ARC = 1e-6
_GREATEST_LOGARITHM = 15.0
"""A wild step of the search is clipped to these, so that it does not divide by zero or overflow."""


@dataclass(frozen=True)
class FunctionTask:
    """The output angle wanted at each input angle, in degrees, and the weight of each. NaN leaves one free.

    A free input or output may be offset by any constant. A planar frame line points at `frame_angle`, or anywhere if
    `frame_may_turn`. The objective is the weighted sum of squared errors + `defect_weight` x the defect over the
    travel. The travel takes in the inputs, and the two ends of the `stated_travel` if there is one.
    """

    inputs: Array
    outputs: Array
    weights: Array
    spherical: bool = False
    free_input: bool = False
    free_output: bool = False
    frame_angle: float = 0.0
    frame_may_turn: bool = False
    defect_weight: float = 0.0
    limits: Limits = field(default_factory=Limits)
    stated_travel: tuple[float, ...] = ()

    @property
    def transmission(self) -> float:
        """The least transmission angle."""
        return self.limits.transmission or LEAST_TRANSMISSION

    @cached_property
    def proportion(self) -> float:
        """The greatest ratio of two links."""
        return min((each.ratio for each in self.limits.of_kind(Proportion)), default=GREATEST_PROPORTION)

    @cached_property
    def site(self) -> Site:
        return Site(self.limits)

    @property
    def is_frame_immaterial(self) -> bool:
        """With both offsets free, the linkage does its task whichever way it is turned."""
        return self.free_input and self.free_output

    @cached_property
    def travel(self) -> tuple[float, float]:
        """The inputs between which the linkage must close: at most one turn."""
        inputs = np.concatenate([self.inputs, self.stated_travel])
        low = float(inputs.min())
        return low, low + 360 if self.limits.rotatable else min(float(inputs.max()), low + 360)

    @cached_property
    def counted(self) -> Array:
        """The indices of the targets that count."""
        return np.flatnonzero(np.isfinite(self.outputs) & (self.weights > 0))

    @cached_property
    def wanted(self) -> Array:
        """The outputs that count, in order of input and without jumps of a turn."""
        ordered = self.counted[np.argsort(self.inputs[self.counted], kind="stable")]
        return np.unwrap(self.outputs[ordered], period=360)

    def thinned(self, most: int) -> "FunctionTask":
        """The task with no more than so many of its targets, and with the same travel and total weight."""
        if len(self.counted) <= most:
            return self
        ordered = self.counted[np.argsort(self.inputs[self.counted])]
        starts = np.linspace(0, len(ordered), most, endpoint=False).astype(int)
        weights = np.zeros_like(self.weights)
        for group in np.split(ordered, starts[1:]):
            weights[group[np.argmax(self.weights[group])]] = self.weights[group].sum()
        return replace(self, weights=weights)

    @cached_property
    def freedoms(self) -> Array:
        """Each free angle as a row: how it shifts the input and the output, as measured from the frame line."""
        rows = []
        if self.free_input:
            rows.append((1, 0))
        if self.free_output:
            rows.append((0, 1))
        if self.frame_may_turn and not self.is_frame_immaterial:
            rows.append((1, 1))
        return np.array(rows, float).reshape(-1, 2)

    @property
    def length_unknowns(self) -> int:
        return len(LINKS) if self.spherical else len(LINKS) - 1

    @property
    def unknowns(self) -> int:
        return self.length_unknowns + len(self.freedoms)

    def candidates(self, lengths: Array, angles: Array) -> Array:
        """From lengths, (4, candidates), and free angles in radians, (candidates, freedoms)."""
        sizes = np.radians(lengths) if self.spherical else np.log(lengths[1:] / lengths[0])
        return np.hstack([sizes.T, angles])

    def lengths(self, candidates: Array) -> Array:
        """(4, candidates): for a frame of 1, or degrees of arc."""
        sizes = candidates[:, : self.length_unknowns].T
        if self.spherical:
            return np.asarray(np.clip(np.degrees(sizes), _LEAST_ARC, 180 - _LEAST_ARC))
        return np.vstack([np.ones(len(candidates)), np.exp(np.clip(sizes, -_GREATEST_LOGARITHM, _GREATEST_LOGARITHM))])

    def shifts(self, candidates: Array) -> Array:
        """The degrees to take from the inputs and outputs to measure them from the frame: (2, candidates, 1)."""
        angles = candidates[:, self.length_unknowns :]
        return np.asarray(self.frame_angle + np.degrees(angles @ self.freedoms).T[..., None])

    def frame_angles(self, candidates: Array) -> Array:
        """The direction of each frame line in degrees: the shift of whichever end has no offset."""
        if self.is_frame_immaterial:
            return np.full(len(candidates), self.frame_angle)
        input_shift, output_shift = self.shifts(candidates)[..., 0]
        return np.asarray(output_shift if self.free_input else input_shift)

    def errors(self, candidates: Array, solutions: Array) -> Array:
        """The true error at each target that counts, in degrees: (candidates, targets)."""
        input_shift, output_shift = self.shifts(candidates)
        inputs = self.inputs[self.counted] - input_shift
        outputs = outputs_of(self.lengths(candidates), self.spherical, inputs, solutions) + output_shift
        return np.asarray(wrapped(outputs - self.outputs[self.counted]))

    def defect_terms(self, candidates: Array) -> Array:
        """Numbers whose squares add up to the mean cos^2(transmission angle) over the travel, by Gauss's rule.

        The paper's factor for a sphere is left out: a search would shorten the coupler to gain by it.
        """
        low, high = self.travel
        inputs = low + (high - low) * (_NODES + 1) / 2 - self.shifts(candidates)[0]
        mean, amplitude = cosine_terms(self.lengths(candidates)[..., None], self.spherical)
        return np.asarray((mean + amplitude * unit(inputs).real) * np.sqrt(_NODE_WEIGHTS / 2))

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

    def locking_cosines(self, candidates: Array) -> Array:
        """(candidates, 2): the cosine of the least angle from each locking position. Over 1, the linkage parts."""
        low, high = (end - self.shifts(candidates)[0, :, 0] for end in self.travel)
        mean, amplitude = cosine_terms(self.lengths(candidates), self.spherical)
        folding = mean + amplitude * greatest_cosine(low, high)
        stretching = -mean + amplitude * greatest_cosine(low + 180, high + 180)
        return np.column_stack([folding, stretching])

    def clearances(self, candidates: Array, solutions: Array) -> Array:
        """Positive where the limits are kept. They are in closed form, since on a sphere there is no Mechanism."""
        lengths = self.lengths(candidates)
        columns = [
            unit(self.transmission).real - self.locking_cosines(candidates),
            np.log(self.proportion) - np.abs(self.spreads(candidates)),
        ]
        if self.spherical:  # arcs that are all small are in proportion, but make a planar linkage
            columns.append(unit(lengths).imag.T - 1 / self.proportion)
        elif self.site.binds_shape:
            low, high = self.travel
            shapes = Shapes(lengths, solutions, low - self.shifts(candidates)[0, :, 0], high - low)
            turns_freely = self.is_frame_immaterial and self.frame_may_turn
            columns.append(self.site.clearances(shapes, None if turns_freely else self.frame_angles(candidates)))
        return np.hstack(columns)
