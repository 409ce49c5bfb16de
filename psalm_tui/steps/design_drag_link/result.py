"""The result of DESIGN DRAG-LINK."""

from dataclasses import dataclass

from psalm_tui.steps.design_zero_mean.result import ZeroMeanResult


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DragLinkResult(ZeroMeanResult):
    """A planar zero-mean linkage whose output turns fully, so that it has no `swing`."""
