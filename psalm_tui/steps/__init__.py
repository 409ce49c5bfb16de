"""The steps, one package each: a Deck in; a typed result, its Report and the resulting deck out."""

from psalm_tui.steps.result import Alternative, StepError, StepResult
from psalm_tui.steps.runner import Run, check, run

__all__ = ["Alternative", "Run", "StepError", "StepResult", "check", "run"]
