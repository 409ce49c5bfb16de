"""Linkages from which the search for a path generator can start, proposed from the wanted path alone."""

from psalm_tui.design.path.buskiewicz import FreeCoupler, Proposal, buskiewicz
from psalm_tui.design.path.task import FOUR_LINK_KINDS, SIX_BAR, PathTask
from psalm_tui.design.path.topologies import POINTS, SIX_BARS, four_link, six_bars

__all__ = [
    "FOUR_LINK_KINDS",
    "POINTS",
    "SIX_BAR",
    "SIX_BARS",
    "FreeCoupler",
    "PathTask",
    "Proposal",
    "buskiewicz",
    "four_link",
    "six_bars",
]
