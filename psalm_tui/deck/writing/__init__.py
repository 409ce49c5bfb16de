"""Writing results into a deck, leaving all else in it as it is."""

from psalm_tui.deck.writing.inputs import retimed, with_shifted_travel
from psalm_tui.deck.writing.linkage import (
    document_of,
    loop_blocks,
    sketch_blocks,
    with_further_masses,
    with_linkage,
)

__all__ = [
    "document_of",
    "loop_blocks",
    "retimed",
    "sketch_blocks",
    "with_further_masses",
    "with_linkage",
    "with_shifted_travel",
]
