"""Which of the linkages found are shown, and in what order."""

from collections.abc import Sequence
from dataclasses import replace

from psalm_tui.steps.design_path.candidates import EXACT, PathDesign
from psalm_tui.synthesis.ranking import Merits, Ranking, Rules, proportions, ranked

_RULES = Rules(exact=EXACT, like_errors=1.0)
"""A linkage that is as large as a better one of its kind, and transmits alike, adds nothing whatever its error."""


def usable(designs: Sequence[PathDesign]) -> list[PathDesign]:
    """Those that keep to every limit, best first. One that makes a detour is a last resort."""
    in_order = sorted(designs, key=lambda design: design.rank)
    return [each for each in in_order if each.is_sound] or [each for each in in_order if not each.violations]


def shortlist(designs: Sequence[PathDesign], most: int, prefer_driveable: bool) -> Ranking[PathDesign]:
    """So many visibly different designs, with the best of every kind and the farthest from locking among them."""
    ranking = ranked(usable(designs), _merits, _RULES, prefer_driveable)
    leaders = 2 if ranking.trade else 1
    kinds = [design.kind for design in ranking.designs]
    best_angle = max((design.candidate.transmission for design in ranking.designs), default=0.0)

    def claim(row: int) -> tuple[bool, bool, bool]:
        design = ranking.designs[row]
        stands_out = kinds.index(design.kind) == row or design.candidate.transmission == best_angle
        return row >= leaders, not stands_out, prefer_driveable and not design.is_driveable

    rows = sorted(range(len(kinds)), key=claim)[: max(most, leaders)]
    return replace(ranking, designs=tuple(ranking.designs[row] for row in sorted(rows)))


def _merits(design: PathDesign) -> Merits:
    lengths = proportions(design.candidate.linkage)
    return Merits(design.error, design.candidate.transmission, lengths, design.kind, awkwardness=design.awkwardness)
