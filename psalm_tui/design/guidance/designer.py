"""From poses to ranked linkages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from psalm_tui.control import Control
from psalm_tui.design.guidance.assessment import Design, paired
from psalm_tui.design.guidance.dyads import Dyad
from psalm_tui.design.guidance.limits import Limits
from psalm_tui.design.guidance.poses import CLOSE_ENOUGH, Poses
from psalm_tui.design.guidance.ranking import Trade, driveable_first, ranked, without_twins
from psalm_tui.design.guidance.search import FourBarSearch
from psalm_tui.design.guidance.simple_motions import pivoted, translators
from psalm_tui.design.guidance.survey import survey
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION

_PAIRED_DYADS = 4
_SAMPLED = 2
_SAMPLED_FOR_FEW = 4
_EFFORTS = (1, 2, 3)


@dataclass(frozen=True)
class Guidance:
    """Dyads and designs, best first. `reach` is a distance from the body's origin that holds the dyads.

    `motion` is "general", "trammel", "translation", "rotation", or "few" for fewer than five poses.
    If there is a `trade`, its designs are the first two.
    """

    motion: str
    dyads: tuple[Dyad, ...]
    designs: tuple[Design, ...]
    reach: float
    trade: Trade | None = None


def design_guidance(
    poses: Poses,
    limits: Limits | None = None,
    reach: float | None = None,
    control: Control | None = None,
    prefer_driveable: bool = True,
) -> Guidance:
    """Linkages for three or more different poses, with moving pivots within `reach` of the body's origin.

    With `prefer_driveable`, a design that can be driven is searched for, and leads unless it is far less accurate.
    """
    limits = limits or Limits()
    control = control or Control()
    control.report("Mapping gamma", 0.0)
    surveyed = survey(poses, reach)
    found = Guidance(surveyed.motion, surveyed.dyads, (), surveyed.reach)
    designer = _Designer(poses, found, reach or np.inf, control)
    designs = designer.designs(limits)
    trade = None
    if prefer_driveable:
        if _lacks_driveable(designs, poses.size) and not control.stopped:
            control.report("Searching for a linkage that can be driven", 0.8)
            stricter = replace(limits, transmission=DRIVEABLE_TRANSMISSION)
            driveable = [design for design in replace(designer, is_trading=True).designs(stricter) if design.is_usable]
            designs = designer.in_order([*designs, *driveable])
        designs, trade = driveable_first(designs, poses.size)
    found = replace(found, designs=tuple(without_twins(designs, trade)), trade=trade)
    if found.motion != "few":
        return found
    dyads = tuple(dict.fromkeys(dyad for design in found.designs for dyad in design.dyads))
    return replace(found, dyads=dyads, reach=max([found.reach, *(abs(dyad.moving) for dyad in dyads)]))


def _lacks_driveable(designs: Sequence[Design], size: float) -> bool:
    """Whether the best ranked design cannot be driven, or those that can give up accuracy."""
    if not designs or not designs[0].is_usable:
        return False
    return not designs[0].is_driveable or driveable_first(designs, size)[1] is not None


@dataclass(frozen=True)
class _Designer:
    """Makes linkages for one surveyed motion, under any limits.

    If it `is_trading`, a usable linkage is already in hand, and accuracy may be given up to meet the limits.
    """

    poses: Poses
    found: Guidance
    reach: float
    control: Control
    is_trading: bool = False

    def designs(self, limits: Limits) -> list[Design]:
        """Those of the motion's own dyads, and sampled four-bars if they will not do; best first."""
        designs: list[Design] = []
        with np.errstate(all="ignore"):
            for design in filter(None, self._of_own_dyads(limits)):
                designs.append(design)
                self.control.report("Pairing the dyads", 0.4)
                if self.control.stopped:
                    break
        if self._wants_more(ranked(designs)) and not (self.control.stopped and designs):
            sampled = self._sampled(limits)
            # One that breaks the limits serves only to show which of them is in the way.
            is_needed = all(design.breaches for design in designs)
            designs += [design for design in sampled if design.is_usable or is_needed]
        return self.in_order(designs)

    def in_order(self, designs: Sequence[Design]) -> list[Design]:
        if self.found.motion != "trammel":
            return ranked(designs)
        return sorted(ranked(designs), key=lambda each: (each.rank[:2], "trammel" not in each.kind, len(each.dyads)))

    def _of_own_dyads(self, limits: Limits) -> Iterator[Design | None]:
        poses, dyads = self.poses, self.found.dyads
        if self.found.motion == "translation":
            for design in filter(None, translators(poses, limits)):
                if all(abs(dyad.moving) <= self.reach for dyad in design.dyads):
                    yield design
        elif self.found.motion == "rotation":
            yield pivoted(dyads[0], poses, limits)
        for pair in combinations(dyads[:_PAIRED_DYADS], 2):
            yield paired(pair, poses, limits)
        if self.found.motion == "trammel" and [dyad.kind for dyad in dyads] == ["PR", "PR", "RR"]:
            # Neither slider can drive through its own dead centre, but the central crank can drive both.
            yield paired((dyads[2], *dyads[:2]), poses, limits, either=False)

    def _wants_more(self, designs: Sequence[Design]) -> bool:
        """Whether the best of these is unusable, or far worse than the two best dyads promise."""
        if self.found.motion == "rotation":  # every dyad then has the same pivot
            return False
        if not designs or not designs[0].is_usable:
            return True
        promised = max(dyad.error for dyad in self.found.dyads[:2])
        return designs[0].error > 3 * promised + CLOSE_ENOUGH * self.poses.size

    def _sampled(self, limits: Limits) -> list[Design]:
        """Search ever harder until a four-bar is usable, and exact too if the poses are few or it is a trade."""
        is_few = self.found.motion == "few"
        wanted_error = CLOSE_ENOUGH * self.poses.size if is_few or self.is_trading else np.inf
        count = _SAMPLED_FOR_FEW if is_few else _SAMPLED
        usable: list[Design] = []
        nearest: list[Design] = []
        for effort in _EFFORTS[:-1] if self.is_trading else _EFFORTS:
            self.control.report("Sampling four-bars", 0.7)
            search = FourBarSearch(self.poses, limits, self.reach, effort, may_miss=self.is_trading and effort > 1)
            designs = search.designs(count, self.found.dyads)
            usable += [design for design in designs if design.is_usable]
            nearest = ranked([*nearest, *designs])[:1]
            if self.control.stopped or any(design.error < wanted_error for design in usable):
                break
        if usable or self.is_trading:
            return without_twins(ranked(usable), None)[:count]
        if nearest and len({breach.limit for breach in nearest[0].breaches}) > 1:
            return self._breaking_one_kind(limits) or nearest
        return nearest

    def _breaking_one_kind(self, limits: Limits) -> list[Design]:
        """A four-bar that keeps to all but one kind of limit, which shows the kind that is in the way."""
        for kind in ("transmission", "rotatable", "sweep", "shortest", "longest", "boxes"):
            eased = replace(limits, **{kind: getattr(Limits(), kind)})
            if eased != limits and not self.control.stopped:
                for design in FourBarSearch(self.poses, eased, self.reach).designs(1):
                    if design.is_usable:
                        return ranked([paired(design.dyads, self.poses, limits, either=False)])
        return []
