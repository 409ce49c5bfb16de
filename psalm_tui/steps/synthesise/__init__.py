"""SYNTHESISE: change chosen dimensions so that the linkage meets its targets, or its goal and requirements."""

from psalm_tui.steps.synthesise.faults import check
from psalm_tui.steps.synthesise.report import report
from psalm_tui.steps.synthesise.run import run

__all__ = ["check", "report", "run"]
