"""Refusing a deck whose results would not fit in memory, before any of them is worked out."""

from collections.abc import Iterator, Sequence

from psalm_tui.deck import limits
from psalm_tui.deck.content import Content
from psalm_tui.deck.faults import Fault
from psalm_tui.deck.reading.entries import Entry
from psalm_tui.linkage import Linkage

_FOUR_BAR = (4, 3)
"""Points and moving links, for a deck whose steps make their own linkage."""
_HEAVY_STEPS = {"FORCES": 2, "VIBRATION": 2, "BALANCE": 5}
"""The memory that these take at most, as a multiple of ANALYSE's: they hold the forces several times over."""


def size_faults(content: Content, steps: Sequence[Entry], linkage: Linkage | None = None) -> Iterator[Fault]:
    """Every step keeps its own results, for each point and link at each position."""
    positions = len(content.values("POSITIONS"))
    points, links = (len(linkage.points), len(linkage.moving_links)) if linkage else _FOUR_BAR
    results = sum(_HEAVY_STEPS.get(step.name, 1) for step in steps)
    most_positions = limits.POINT_POSITIONS // (results * (points + limits.POINTS_A_LINK * links))
    if positions <= most_positions:
        return
    repeated = f", counted {results:,} times for the steps," if results > 1 else ""
    cause = (
        f"{points:,} points and {links} moving links at {positions:,} positions{repeated} are beyond the limit of "
        f"{limits.POINT_POSITIONS:,} for points x positions, where a link counts as {limits.POINTS_A_LINK} points"
    )
    fewer = "points or steps" if len(steps) > 1 else "points"
    yield content.fault(cause, f"Give at most {most_positions:,} POSITIONS, or fewer {fewer}", "POSITIONS")
