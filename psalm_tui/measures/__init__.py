"""Named numbers that describe a linkage over its working travel: one design, or a batch of them.

`table.py` has the measures, and `quantities.py` what a PEAK, an RMS and so on can be taken of.
"""

from psalm_tui.measures.batch import Batch, Curves
from psalm_tui.measures.machine import Machine
from psalm_tui.measures.many_designs import measure_designs
from psalm_tui.measures.measure import Goal, Measure, Requirement
from psalm_tui.measures.one_design import Reading, exact, exact_all
from psalm_tui.measures.sense import lack, unit_of

__all__ = [
    "Batch",
    "Curves",
    "Goal",
    "Machine",
    "Measure",
    "Reading",
    "Requirement",
    "exact",
    "exact_all",
    "lack",
    "measure_designs",
    "unit_of",
]
