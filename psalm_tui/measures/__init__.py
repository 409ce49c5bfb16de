"""Named numbers that describe a linkage over its working travel: one design, or a batch of them.

`table.py` has the measures, and `quantities.py` what a PEAK, an RMS and so on can be taken of.
"""

from psalm_tui.measures.batch import Batch, Curves
from psalm_tui.measures.designs import Reading, assembling, exact, exact_all, measure_designs, survey
from psalm_tui.measures.machine import Machine
from psalm_tui.measures.measure import Goal, Measure, Requirement
from psalm_tui.measures.sense import lack, unit_of

__all__ = [
    "Batch",
    "Curves",
    "Goal",
    "Machine",
    "Measure",
    "Reading",
    "Requirement",
    "assembling",
    "exact",
    "exact_all",
    "lack",
    "measure_designs",
    "survey",
    "unit_of",
]
