"""Good four-bars out of very many: for three or four poses, and where the minima make no usable linkage."""

from collections.abc import Sequence

import numpy as np

from psalm_tui.design.guidance.assessment import Design, paired
from psalm_tui.design.guidance.dyad_samples import DyadSampler
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.fits import Circles
from psalm_tui.design.guidance.gamma import GammaField
from psalm_tui.design.guidance.limits import Limits
from psalm_tui.design.guidance.poses import Poses
from psalm_tui.design.guidance.ranking import are_alike, are_twins
from psalm_tui.design.guidance.sampling import Estimates, Estimator
from psalm_tui.linkage.plane import Array

_MOST_POSES = 20
_PLACES = 500
_KEPT = 60
_STARTS = 6
"""The dyads kept for each pivot, and the pairs refined, under each of the penalties."""

_PENALTIES = (20.0, 2000.0)
"""The cost of a unit of shortfall. The mild one favours accurate pairs just outside the limits, which refining may
bring inside; the harsh one, pairs that are inside already."""

_PENALTY_GROWTH = 1.5
_ROUNDS = 16
_NEIGHBOURS = 5
_FIRST_STEP = 0.15
"""As a share of the pair's middling length."""

_SPARE_TRIES = 8

Pairs = tuple[Circles, Circles]
"""Drivers, and a follower for each."""


class FourBarSearch:
    """Tries every pair from a sample of RR dyads, then looks ever more closely round the best unlike pairs.

    Every limit steers both stages. A greater `effort` draws another, larger sample, and refines it for longer.
    Dyads fit the poses as well as their pins or pivots allow, unless the search `may_miss` to keep to the limits.
    """

    def __init__(self, poses: Poses, limits: Limits, reach: float, effort: int = 1, may_miss: bool = False) -> None:
        self.poses = poses
        self.limits = limits
        self.effort = effort
        self.may_miss = may_miss
        self.field = GammaField(poses)
        thinned = poses.thinned(_MOST_POSES)
        self.sampler = DyadSampler(thinned, limits, reach, np.random.default_rng(effort))
        self.estimator = Estimator(thinned, limits, reach)

    def designs(self, count: int, seeds: Sequence[Dyad] = ()) -> list[Design]:
        """Up to `count` unlike usable four-bars; failing that, the nearest to the limits. `seeds` join the sample."""
        with np.errstate(all="ignore"):
            drivers, followers = (self._sample(pivot, seeds) for pivot in "AD")
            starts = self._starts(drivers, followers)
            if starts is None:
                return []
            met = self._refined(*starts)
            return self._verified(met, self.estimator.of_pairs(*met), count)

    def _sample(self, pivot: str, seeds: Sequence[Dyad]) -> Circles:
        """The best dyads for pivot A or D, and a thinning share of the rest."""
        given = [(seed.moving, seed.centre, seed.length) for seed in seeds if seed.kind == "RR"]
        known = [Circles(*(np.array([value]) for value in each)) for each in given]
        dyads = Circles.joined([*known, self.sampler.scattered(pivot, _PLACES * self.effort**2)])
        costs, shortfall = self.estimator.of_dyads(pivot, dyads)
        # A pivot that is fixed at a point gives one dyad many times over.
        _, firsts = np.unique(dyads.moving, return_index=True)
        possible = np.sort(firsts[np.isfinite(costs[firsts])])
        kept = []
        for penalty in _PENALTIES:
            order = possible[np.argsort((costs + penalty * shortfall)[possible], kind="stable")]
            count = min(_KEPT * self.effort, len(order))
            skips = (len(order) - count) * np.linspace(0, 1, count) ** 5
            kept.append(order[np.arange(count) + skips.astype(int)])
            possible = np.setdiff1d(possible, kept[-1])
        return dyads.part(np.concatenate(kept))

    def _starts(self, drivers: Circles, followers: Circles) -> tuple[Pairs, Array] | None:
        """The best unlike pairs, and the penalty under which each was chosen; None if every pair has a defect."""
        estimates = self.estimator.of_pairs(drivers.part(np.s_[:, None]), followers)
        chosen = []
        for penalty in _PENALTIES:
            merits = estimates.penalised(penalty)
            for _ in range(_STARTS * self.effort):
                if not np.isfinite(merits).any():
                    break
                row, column = np.unravel_index(merits.argmin(), merits.shape)
                chosen.append((row, column, penalty))
                merits[are_alike(estimates.lengths, estimates.lengths[row, column])] = np.inf
        if not chosen:
            return None
        rows, columns, penalties = map(np.array, zip(*chosen, strict=True))
        return (drivers.part(rows), followers.part(columns)), penalties

    def _refined(self, pairs: Pairs, penalties: Array) -> Pairs:
        """Each pair moves to the best of its neighbours, round after round. Returns every pair met on the way."""
        drivers, followers = pairs
        steps = _FIRST_STEP * np.median(self.estimator.of_pairs(*pairs).lengths, axis=-1)
        starts = np.arange(len(steps))
        met = [pairs]
        for _ in range(_ROUNDS * self.effort):
            near_drivers = self.sampler.around("A", drivers, steps, _NEIGHBOURS, self.may_miss)
            near_followers = self.sampler.around("D", followers, steps, _NEIGHBOURS, self.may_miss)
            estimates = self.estimator.of_pairs(
                near_drivers.part(np.s_[..., None]), near_followers.part(np.s_[:, None])
            )
            merits = estimates.penalised(penalties[:, None, None])
            rows, columns = np.divmod(merits.reshape(len(starts), -1).argmin(axis=1), merits.shape[2])
            drivers, followers = near_drivers.part((starts, rows)), near_followers.part((starts, columns))
            met.append((drivers, followers))
            steps = steps * np.where(rows + columns > 0, 1.1, 0.4)
            penalties = penalties * _PENALTY_GROWTH
        return Circles.joined([each[0] for each in met]), Circles.joined([each[1] for each in met])

    def _verified(self, pairs: Pairs, estimates: Estimates, count: int) -> list[Design]:
        """Assemble and move the pairs, best first, passing over those like one that has been accepted."""
        waiting = np.lexsort((estimates.cost, estimates.shortfall))
        waiting = waiting[np.isfinite(estimates.cost[waiting])]
        usable: list[Design] = []
        flawed: list[Design] = []
        for _ in range(count + _SPARE_TRIES):
            if not len(waiting) or len(usable) == count or (usable and estimates.shortfall[waiting[0]] > 0):
                break
            best = waiting[0]
            design = paired([self._dyad(side.part([best])) for side in pairs], self.poses, self.limits, either=False)
            if design and design.is_usable:
                if not any(are_twins(design, other) for other in usable):
                    usable.append(design)
                waiting = waiting[~are_alike(estimates.lengths[waiting], estimates.lengths[best])]
            else:  # a like pair that is a little further from the limit may yet pass
                flawed += [design] if design else []
                waiting = waiting[~are_alike(estimates.lengths[waiting], estimates.lengths[best], 0.01)]
        return usable or flawed[:1]

    def _dyad(self, one: Circles) -> Dyad:
        moving, centre, length = (each.item() for each in one)
        return self.field.rated(Dyad("RR", moving, centre, length))
