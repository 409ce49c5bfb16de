"""Floquet multipliers and periodic solutions of coupled Hill equations, for many cases at once.

    y'' + 2 damping r y' + (r^2 + K(t)) y = f(t)

Each step is the two-term recurrence that is exact for a lone damped oscillator under a constant load. One pass
over the period gives the monodromy matrix M and the forced response b; the periodic solution starts at
(I - M)^-1 b, so no transient is waited for. By hand, because SciPy's integrators take one case at a time.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from psalm_tui.kinematics.equations import solved
from psalm_tui.linkage.plane import Array

_BLOCK = 15
"""Samples whose matrices are made together: few enough to stay in the cache."""
_SIDE_BY_SIDE = 256
"""Stretches times cases that make an array long enough for NumPy to work on at full speed."""
_MOST_STRETCHES = 48
_NEUTRAL = 1e-7
"""A multiplier this near to 1 is 1: an undamped mode is not to seem unstable by rounding."""
TINY = 1e-300
"""Stands in for a multiplier of 0 in a logarithm."""
HUGE = 1e100
"""Greater multipliers than this are given as this."""


@dataclass(frozen=True)
class Hill:
    """K and f are sums of terms, sampled evenly over the period and weighted differently for each case.

    Shapes: `stiffness` (samples, modes, modes, terms), `forcing` (samples, modes, terms), `weights` (terms, cases)
    and `frequencies`, the r, (modes, cases).
    """

    stiffness: Array
    forcing: Array
    weights: Array
    frequencies: Array
    damping: float
    period: float

    @cached_property
    def multipliers(self) -> Array:
        """Each case's largest Floquet modulus: the growth of a disturbance in a period. Above 1 it is unstable."""
        monodromy = self._transitions[-1, :, :-1, :-1]
        is_finite = np.abs(monodromy).max(axis=(1, 2)) < HUGE
        moduli = np.abs(np.linalg.eigvals(np.where(is_finite[:, None, None], monodromy, 0.0))).max(axis=1)
        growth = np.log(np.where(is_finite, np.maximum(moduli, TINY), HUGE))
        growth[np.abs(growth) < _NEUTRAL] = 0.0
        return np.asarray(np.exp(np.minimum(growth / np.sqrt(self._slowing[0]), np.log(HUGE))))

    def steady_state(self) -> Array:
        """The periodic y, of shape (samples, modes, cases); NaN for an unstable case, which never settles to it."""
        modes = len(self.frequencies)
        is_stable = self.multipliers <= 1
        whole = np.where(is_stable[:, None, None], self._transitions[-1, :, :-1], 0.0)
        start = solved(np.eye(2 * modes) - whole[..., :-1], whole[..., -1])
        start = np.pad(np.where(is_stable[:, None], start, np.nan), ((0, 0), (0, 1)), constant_values=1.0)
        history = np.empty((self._stretches, len(self.forcing) // self._stretches, *self.frequencies.shape))
        fading = self._recurrence[1][:, None]
        with np.errstate(all="ignore"):
            now, before = np.split(np.einsum("scij,cj->isc", self._transitions[:-1, :, :-1], start), 2)
            for sample, (matrix, push) in enumerate(self._steps()):
                history[:, sample] = now.swapaxes(0, 1)
                after = np.einsum("ijsc,jsc->isc", matrix, now) - fading * before + push
                now, before = after, now
        return history.reshape(-1, *self.frequencies.shape)

    @cached_property
    def _stretches(self) -> int:
        """With few cases, the period is cut into this many stretches, which are stepped through side by side."""
        most = min(_MOST_STRETCHES, max(_SIDE_BY_SIDE // self.weights.shape[1], 1))
        return max(count for count in range(1, most + 1) if len(self.forcing) % count == 0)

    @cached_property
    def _slowing(self) -> Array:
        """The factor on each mode's squared frequency that brings it down to a radian a step, if it is above.

        So fast a mode follows its load statically. Giving it more mass keeps that response exact, and lets a
        fixed number of steps serve for any speed, however low.
        """
        added = np.abs(np.einsum("sjjt->sjt", self.stiffness)).max(axis=0) @ np.abs(self.weights)
        fastest = len(self.forcing) / self.period
        return np.asarray(np.minimum(1.0, fastest**2 / (self.frequencies**2 + added)))

    @cached_property
    def _recurrence(self) -> tuple[Array, Array, Array]:
        """a, b and c of: y_next = a y - b y_before + c (f - K y)."""
        turn = self.frequencies * np.sqrt(self._slowing) * self.period / len(self.forcing)
        change = np.expm1(turn * complex(-self.damping, np.sqrt(1 - self.damping**2)))
        return 2 + 2 * change.real, np.exp(-2 * self.damping * turn), np.abs(change) ** 2 / self.frequencies**2

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        """-K and f, each laid out in memory as (mode, sample of a stretch, ..., stretch, term)."""

        def laid_out(table: Array) -> Array:
            stretches = table.reshape(self._stretches, -1, *table.shape[1:])
            return np.moveaxis(stretches, (0, 2), (-2, 0))

        return np.negative(laid_out(self.stiffness), order="C"), np.ascontiguousarray(laid_out(self.forcing))

    def _steps(self) -> Iterator[tuple[Array, Array]]:
        """For each sample of a stretch, the matrix that multiplies y and the push: (modes, ..., stretches, cases)."""
        own, _, compliance = self._recurrence
        modes = np.arange(len(own))
        weights = self.weights * compliance[:, None]

        def summed(block: Array) -> Array:
            """Its terms added up for each case, with the samples first."""
            total = block.reshape(len(own), -1, block.shape[-1]) @ weights
            return np.asarray(total.reshape(*block.shape[:-1], -1).swapaxes(0, 1))

        stiffness, forcing = self._tables
        for start in range(0, forcing.shape[1], _BLOCK):
            matrices = summed(stiffness[:, start : start + _BLOCK])
            pushes = summed(forcing[:, start : start + _BLOCK])
            matrices[:, modes, modes] += own[:, None]
            yield from zip(matrices, pushes, strict=True)

    @cached_property
    def _transitions(self) -> Array:
        """[[M, b], [0, 1]] from the start of the period to that of each stretch, and last to its end.

        The state is y at one sample and at the one before. Shape: (stretches + 1, cases, size, size).
        """
        modes, cases = self.frequencies.shape
        identity = np.tile(np.eye(2 * modes + 1)[..., None, None], (self._stretches, cases))
        now, before, last = np.split(identity, [modes, 2 * modes])
        fading = self._recurrence[1][:, None, None]
        with np.errstate(all="ignore"):
            for matrix, push in self._steps():
                after = np.einsum("ijsc,jksc->iksc", matrix, now)
                before *= fading
                after -= before
                after[:, -1] += push
                now, before = after, now
            each = np.concatenate([now, before, last]).transpose(2, 3, 0, 1).copy()
            start = np.broadcast_to(np.eye(2 * modes + 1), each.shape[1:])
            return np.array(list(accumulate(each, lambda so_far, following: following @ so_far, initial=start)))
