"""What a designer must be told about a linkage's motion."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.kinematics.plan import GroupKind
from psalm_tui.linkage import listed
from psalm_tui.report import degrees
from psalm_tui.steps.analyse.figures import MotionFigures
from psalm_tui.steps.analyse.result import AnalysisResult
from psalm_tui.steps.planar.topology import group_name
from psalm_tui.steps.planar.transmission import WHY_POOR, is_poor
from psalm_tui.steps.planar.travel_notes import travel_warnings, working_change_points
from psalm_tui.steps.planar.wording import input_text

# A dyad nearly has a change point if its worst angle is between these degrees, or its gap under this share of a turn.
_NEARLY_FLAT = (1e-3, 1.0)
_NARROW_GAP = 0.01
_MOST_NAMED = 6


def warnings_of(result: AnalysisResult) -> Iterator[str]:
    yield from travel_warnings(result.deck, result.figures.travel)
    yield from _poor_transmission(result.figures)
    yield from _near_change_points(result.figures)
    yield from _locking_positions(result)


def _poor_transmission(figures: MotionFigures) -> Iterator[str]:
    """Gaps and change points have warnings of their own. A crank that can turn fully may well be turned."""
    deck = figures.deck
    changing = working_change_points(deck)
    whole = figures.reachable if figures.travel.rotates else figures.working
    for used, anywhere in zip(figures.working.transmissions, whole.transmissions, strict=True):
        worst = used if is_poor(used.angle) else anywhere
        if is_poor(worst.angle) and used.group not in changing and not figures.gaps_of(used.group):
            where = input_text(deck, worst.input)
            if worst is not used:
                where += ", outside the working travel"
            name = group_name(deck.mechanism, worst.group)
            yield f"The transmission angle of {name} falls to {degrees(worst.angle)} deg at input {where}. {WHY_POOR}"


def _near_change_points(figures: MotionFigures) -> Iterator[str]:
    mechanism = figures.deck.mechanism
    changing = [group for group, _ in mechanism.change_points]
    for worst in figures.working.transmissions:
        if worst.group.kind is not GroupKind.RRR or worst.group in changing or not mechanism.period:
            continue
        if gaps := figures.gaps_of(worst.group):
            is_near = min(gap.end - gap.start for gap in gaps) < _NARROW_GAP * mechanism.span
        else:
            is_near = figures.travel.rotates and _NEARLY_FLAT[0] < worst.angle < _NEARLY_FLAT[1]
        if is_near:
            yield (
                f"The lengths of {group_name(mechanism, worst.group)} come close to giving a change point. "
                "If it is meant to stay a parallelogram, its opposite sides must be exactly equal."
            )


def _locking_positions(result: AnalysisResult) -> Iterator[str]:
    rates = np.array([link.omega for link in result.links.values()])
    locked = result.input[result.motion.closes & np.isnan(rates).any(axis=0)]
    places = [input_text(result.deck, value) for value in locked[:_MOST_NAMED]]
    if locked.size > _MOST_NAMED:
        places.append(f"{locked.size - _MOST_NAMED} more")
    if places:
        yield (
            f"At input {listed(places)} the linkage is at a locking position, where its rates are unbounded and are "
            "left out."
        )
