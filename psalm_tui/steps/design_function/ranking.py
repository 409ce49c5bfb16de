"""The order in which function generators are offered, and what the leader gives up."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from psalm_tui.report import degrees
from psalm_tui.steps.design_function.report import fit_text
from psalm_tui.steps.design_function.result import EXACT, FunctionGenerator
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION, Merits, Rules, is_driveable, ranked

Generators = list[FunctionGenerator]

_RULES = Rules(like_lengths=1e-3)
"""A little change of length may gain much transmission angle, so by their lengths only mirror copies are twins."""


def traded(accurate: Generators, driveable: Generators) -> tuple[Generators, str]:
    """The designs of both searches with the leader first, and what it gives up. Each list has its best first."""
    least = f"{DRIVEABLE_TRANSMISSION:g} deg"
    if not driveable:
        return accurate, f"No linkage was found that keeps a transmission angle of {least}."
    closest = accurate[0]
    ranking = ranked([closest, *driveable], _merits, _rules(closest), prefer_driveable=True)
    leader = ranking.designs[0]
    if ranking.trade and leader is ranking.trade.accurate:
        second = ranking.trade.driveable
        return [leader, second, *accurate[1:]], (
            f"This is the most accurate linkage found ({_fit_and_angle(leader)}). It leads because keeping {least} "
            f"more than doubles the error. Alternative 1 is the best that does ({_fit_and_angle(second)})."
        )
    closer = [each for each in (*accurate, *driveable) if each.rms_error < leader.rms_error]
    if leader.is_exact or not closer:
        return [leader], ""
    return [leader, *closer], (
        f"This is the best linkage found that keeps a transmission angle of {least} ({_fit_and_angle(leader)}). "
        f"A closer fit is possible ({_fit_and_angle(closer[0])}). TRANSMISSION sets another limit."
    )


def without_twins(designs: Generators) -> Generators:
    return list(ranked(designs, _merits, _rules(designs[0])).designs)


def best_first(designs: Sequence[FunctionGenerator], prefer_driveable: bool) -> Generators:
    """Designs from anywhere. Of exact ones, the farthest from locking leads."""
    ordered = sorted(designs, key=lambda each: (max(each.rms_error, EXACT), -each.transmission))
    return list(ranked(ordered, _merits, _rules(ordered[0]), prefer_driveable).designs)


def _output_range(design: FunctionGenerator) -> float:
    """The task's size, in degrees. Two targets may be equal, and then any size will do."""
    return float(np.ptp(design.task.wanted)) or 1.0


def _rules(design: FunctionGenerator) -> Rules:
    return replace(_RULES, exact=EXACT / _output_range(design))


def _merits(design: FunctionGenerator) -> Merits:
    proportions = np.array(design.lengths) / max(design.lengths)
    error = design.rms_error / _output_range(design)
    return Merits(error, design.transmission, proportions, kind=is_driveable(design.transmission))


def _fit_and_angle(design: FunctionGenerator) -> str:
    return f"{fit_text(design)}, transmission {degrees(design.transmission)} deg"
