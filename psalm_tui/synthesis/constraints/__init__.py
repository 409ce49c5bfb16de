"""The limits that a design must keep to: one class a limit, all with the protocol of `Constraint`."""

from psalm_tui.linkage.box import Box
from psalm_tui.synthesis.constraints.lengths import Longest, Shortest
from psalm_tui.synthesis.constraints.limits import Limits
from psalm_tui.synthesis.constraints.motion import Assembles, OffLocking, Rotatable, Sweep, Transmission, Turn
from psalm_tui.synthesis.constraints.parts import PARTS, PIVOTS, TRACER, Parts, lengths_of
from psalm_tui.synthesis.constraints.places import Ground, Keep
from psalm_tui.synthesis.constraints.protocol import Batch, Constraint, Margin, Trial, Violation
from psalm_tui.synthesis.constraints.required import Required
from psalm_tui.synthesis.constraints.ties import Tie

__all__ = [
    "PARTS",
    "PIVOTS",
    "TRACER",
    "Assembles",
    "Batch",
    "Box",
    "Constraint",
    "Ground",
    "Keep",
    "Limits",
    "Longest",
    "Margin",
    "OffLocking",
    "Parts",
    "Required",
    "Rotatable",
    "Shortest",
    "Sweep",
    "Tie",
    "Transmission",
    "Trial",
    "Turn",
    "Violation",
    "lengths_of",
]
