"""The working travel, sampled finely enough for peaks and means, and the places where forces have no bound."""

from dataclasses import dataclass, replace

import numpy as np

from psalm_tui.dynamics.loads import Loading
from psalm_tui.kinematics import Course, Mechanism, Motion, Travel
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage.plane import Array

_SAMPLES = 720
# A peak is missed by about a fifth of the second difference of a group's log margin.
_SHARP = 2e-3
# Nearer to locking than this (for a dyad, 0.1 degree), a force is only a large number that means nothing.
_LOCKED_DYAD, _LOCKED_GROUP = 3e-6, 1e-8
# A force that grows between these two distances from a change point, as shares of the span, has no bound there.
_PROBES = np.array([2e-5, 2e-4])


@dataclass(frozen=True)
class Spread:
    """A series over the travel. `peak` is the value of greatest size, which occurs at the input `at`.

    If the series is unbounded, `peak` is infinite and the rest NaN. If it is indeterminate, all are NaN.
    """

    peak: float
    at: float = np.nan
    rms: float = np.nan
    mean: float = np.nan


class Cycle:
    """The inputs from `low` to `high`: a working travel, which if it is a whole cycle is that of the loads too.

    `motion` has rates by the input, NaN at a locking position. `listed` indexes the listed inputs in it and
    `within` the samples of the travel, whose shares of it are `weights`. `locks` are the locking positions met.
    """

    def __init__(
        self, mechanism: Mechanism, travel: Travel, working: WorkingTravel, listed: Array, loading: Loading
    ) -> None:
        self.mechanism = mechanism
        self.is_periodic = travel.rotates and working.is_cycle
        period = loading.period(mechanism.period)
        self.low, self.high = working.low, working.high
        if self.is_periodic or self.high - self.low > period > 0:
            self.high = self.low + period
        change_points = self._change_points()
        probes = np.add.outer(change_points, np.multiply.outer([-1, 1], _PROBES * mechanism.span)).reshape(-1, 2)
        probes = probes[((self.low <= probes) & (probes <= self.high)).all(axis=1)]
        even = np.linspace(self.low, self.high, _SAMPLES * max(round(period / 360), 1) + 1)
        corners = [each.corners(self.low, self.high) for each in loading.schedules]
        motion = mechanism.move(np.unique(np.concatenate([even, listed, probes.ravel(), *corners])))
        gaps = travel.gaps_within(self.low - 1e-6, self.high + 1e-6)
        for _ in range(0 if gaps else 3):
            if not (more := self._finer_inputs(motion)).size:
                break
            motion = mechanism.move(np.union1d(motion.inputs, more))
        self.inputs = motion.inputs
        self.listed, self._probes = np.searchsorted(self.inputs, listed), np.searchsorted(self.inputs, probes)
        self.within = np.flatnonzero((self.low <= self.inputs) & (self.inputs <= self.high))
        steps = np.diff(self.inputs[self.within])
        self.weights = (np.append(steps, 0) + np.append(0, steps)) / (2 * steps.sum()) if steps.size else np.ones(1)
        least = [[_LOCKED_DYAD if group.is_dyad else _LOCKED_GROUP] for group in mechanism.plan.groups]
        self.is_locked = motion.closes & (self._margins(motion) < least).any(axis=0)
        self.motion = _without_rates(motion, self.is_locked) if self.is_locked.any() else motion
        edges = [edge for gap in gaps for edge in (gap.start, gap.end) if self.low - 1e-6 <= edge <= self.high + 1e-6]
        self.locks: list[float] = []
        for at in (*edges, *self.inputs[self.within][self.is_locked[self.within]].tolist()):
            if all(abs(at - other) > 1e-3 * mechanism.span for other in self.locks):
                self.locks.append(at)
        self.locks.sort()

    def spread(self, values: Array, noise: float = 0.0) -> Spread:
        """Of a real series with a value for each sample. Sizes below `noise` are rounding."""
        if self.locks:
            # Rounding grows towards a locking position, as everything else does.
            is_nothing = np.isfinite(values).any() and np.nanmax(np.abs(values)) <= 1e4 * noise
            return Spread(0.0, self.low, 0.0, 0.0) if is_nothing else Spread(np.inf, self.locks[0])
        near, far = np.abs(values[self._probes]).T
        values = values[self.within]
        known = np.isfinite(values)
        if self.weights[known].sum() < 0.9:
            return Spread(np.nan)
        values, weights = values[known], self.weights[known] / self.weights[known].sum()
        sizes = np.abs(values)
        if (growing := near > 3 * far + max(noise, 1e-3 * float(np.median(sizes)))).any():
            first = self.inputs[self._probes[growing.argmax()]]
            return Spread(np.inf, float(first[0] - (first[1] - first[0]) * _PROBES[0] / np.ptp(_PROBES)))
        if sizes.max() <= noise:
            return Spread(0.0, self.low, 0.0, 0.0)
        best = np.argmax(sizes >= sizes.max() - noise)
        at, rms = self.inputs[self.within][known][best], np.sqrt(weights @ values**2)
        return Spread(float(values[best]), float(at), float(rms), float(weights @ values))

    def clear_of_change_points(self, inputs: Array) -> Array:
        """Those of the inputs at which a force is not mostly rounding, as it is beside a change point."""
        distances = np.abs(np.subtract.outer(inputs, self._change_points()))
        return np.asarray(inputs[(distances > _PROBES[1] * self.mechanism.span).all(axis=1)])

    def _change_points(self) -> Array:
        """Each of them wherever the travel meets it, or nearly does."""
        points, period = np.array([at for _, at in self.mechanism.change_points]), self.mechanism.period
        if not period:
            return points
        shifts = np.arange(-period, self.high - self.low + period, period)
        return np.sort(np.add.outer(shifts, self.low + (points - self.low) % period), axis=None)

    def _margins(self, motion: Motion) -> Array:
        """The groups' margins, raised near their change points, which do not lock."""
        mechanism, margins = self.mechanism, motion.margins.copy()
        for group, at in mechanism.change_points:
            offsets = motion.inputs - at
            offsets -= mechanism.period * np.round(offsets / mechanism.period) if mechanism.period else 0.0
            margins[mechanism.plan.groups.index(group), np.abs(offsets) < 0.03 * mechanism.span] = np.nan
        return margins

    def _finer_inputs(self, motion: Motion) -> Array:
        """Further inputs where a group is so near to locking that its forces change quickly."""
        margins = np.log(np.clip(self._margins(motion), _LOCKED_GROUP, 1.0))
        steps = np.diff(motion.inputs)
        # A table's jump puts two samples too close together to give a slope.
        slopes = np.diff(margins) / np.where(steps > 1e-7 * self.mechanism.span, steps, np.nan)
        bends = np.abs(np.diff(slopes)) * np.maximum(steps[1:], steps[:-1])
        is_sharp = (bends > _SHARP).any(axis=0) & (self.low <= motion.inputs[1:-1]) & (motion.inputs[1:-1] <= self.high)
        chosen = np.union1d(np.flatnonzero(is_sharp), np.flatnonzero(is_sharp) + 1)
        return np.asarray(np.linspace(motion.inputs[chosen], motion.inputs[chosen + 1], 7)[1:-1].ravel())


def _without_rates(motion: Motion, where: Array) -> Motion:
    blank = np.where(where, np.nan, 1.0)
    origins, angles = (
        {
            link: Course(each.position, each.velocity * blank, each.acceleration * blank)
            for link, each in courses.items()
        }
        for courses in (motion.origins, motion.angles)
    )
    return replace(motion, origins=origins, angles=angles)
