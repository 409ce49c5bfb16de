"""A deck with its faults, its warnings and its grids."""

from functools import cached_property

from psalm_tui.deck import Deck, Fault
from psalm_tui.deck.editing.grids import Grid, Place, grids_of, place_of
from psalm_tui.steps import check
from psalm_tui.steps.planar.topology import loop_numbers
from psalm_tui.steps.planar.travel_notes import gap_text, working_gaps
from psalm_tui.tui.state.sweep import sweep_of


class CheckedDeck:
    """A deck with what every screen asks of it, worked out once."""

    def __init__(self, deck: Deck) -> None:
        self.deck = deck

    @cached_property
    def _found(self) -> list[Fault]:
        return check(self.deck)

    @cached_property
    def open_loops(self) -> list[Fault]:
        return [] if self.errors else _open_loops(self.deck)

    @cached_property
    def faults(self) -> list[Fault]:
        """Faults, then warnings."""
        return sorted([*self._found, *self.open_loops], key=lambda fault: fault.is_warning)

    @property
    def errors(self) -> list[Fault]:
        return [fault for fault in self._found if not fault.is_warning]

    @cached_property
    def grids(self) -> list[Grid]:
        return grids_of(self.deck)

    @cached_property
    def placed_faults(self) -> list[tuple[Place, Fault]]:
        return [(place_of(fault, self.deck, self.grids), fault) for fault in self.faults]


def _open_loops(deck: Deck) -> list[Fault]:
    """One for each group that opens, at its loop's lengths. A sketch closes as drawn, so there it is at its inputs."""
    if not deck.has_linkage or deck.designs or not (sweep := sweep_of(deck)).gaps:
        return []
    warnings: dict[int, Fault] = {}
    for gap in working_gaps(deck, sweep.travel):
        loops = loop_numbers(deck.mechanism, deck.mechanism.plan.groups[gap.group]) if deck.has("LENGTHS") else []
        keyword = "LENGTHS" if loops else deck.working_travel.source
        rows = deck.rows(keyword)[loops[-1] - 1 if loops else 0 :] if deck.has(keyword) else []
        cause = gap_text(deck, sweep.travel, gap)
        line = rows[0].line if rows else 0
        warnings.setdefault(gap.group, Fault(deck.source, line, cause, "", keyword, is_warning=True))
    return list(warnings.values())
