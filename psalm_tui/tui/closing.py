"""Warnings for the form: where the linkage comes apart on its way through the working travel."""

from psalm_tui.deck import Deck, Fault
from psalm_tui.steps.planar.topology import loop_numbers
from psalm_tui.steps.planar.travel_notes import gap_text, working_gaps
from psalm_tui.tui.posing import poser_of


def open_loops(deck: Deck) -> list[Fault]:
    """One for each group that opens, at its loop's lengths. A sketch closes as drawn, so there it is at its inputs."""
    if not deck.has_linkage or deck.designs or not (poser := poser_of(deck)).gaps:
        return []
    warnings: dict[int, Fault] = {}
    for gap in working_gaps(deck, poser.travel):
        loops = loop_numbers(deck.mechanism, deck.mechanism.plan.groups[gap.group]) if deck.has("LENGTHS") else []
        keyword = "LENGTHS" if loops else deck.working_travel.source
        rows = deck.rows(keyword)[loops[-1] - 1 if loops else 0 :] if deck.has(keyword) else []
        cause = gap_text(deck, poser.travel, gap)
        line = rows[0].line if rows else 0
        warnings.setdefault(gap.group, Fault(deck.source, line, cause, "", keyword, is_warning=True))
    return list(warnings.values())
