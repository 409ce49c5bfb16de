"""DESIGN GUIDANCE: the four-link mechanisms that carry a body through given poses."""

from psalm_tui.steps.design_guidance.report import report
from psalm_tui.steps.design_guidance.run import run
from psalm_tui.steps.design_guidance.task import check

__all__ = ["check", "report", "run"]
