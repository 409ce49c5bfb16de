"""What is selected on the drawing, and the move that it is making."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.report import Drawing, scene
from psalm_tui.report.overlay import TargetPlace

Key = str | tuple[int, int]
"""A point's name, or a target's block and row."""

_KINDS = {"ground": "fixed pivot", "pin": "joint", "slider": "slider", "point": "point", "mass": "mass centre"}


class Handle(NamedTuple):
    """Something that can be selected and moved. A pose has an `angle`."""

    key: Key
    label: str
    at: complex
    angle: float | None = None

    @classmethod
    def of(cls, target: TargetPlace) -> "Handle":
        label = f"{'target' if target.angle is None else 'pose'} {target.row + 1}"
        return cls((target.block, target.row), label, target.at, target.angle)


def handles_of(drawing: Drawing) -> list[Handle]:
    """The points that are in place, by name, and then the targets."""
    marks = [mark for mark in scene.marks(drawing, 0) if np.isfinite(mark.at)]
    marks.sort(key=lambda mark: (len(mark.name), mark.name))
    points = [Handle(mark.name, f"{_KINDS[mark.role]} {mark.name}", mark.at) for mark in marks]
    return [*points, *map(Handle.of, drawing.overlay.targets)]


@dataclass(eq=False)
class Move:
    """The steps of one handle. Each is made afresh from the `deck` and `input` at the start, so no rounding gathers.

    `aim` is where it is wanted, and `reached` where the open deck has it, with the text and input in `result`.
    """

    handle: Handle
    deck: Deck
    input: float
    aim: complex
    reached: complex
    result: tuple[str, float]

    @property
    def is_pending(self) -> bool:
        return self.aim != self.reached


@dataclass
class Selection:
    """`step` is how far an arrow moves; None leaves it to the scale. `spot` is an empty place that was clicked."""

    key: Key | None = None
    step: float | None = None
    spot: complex | None = None
    move: Move | None = None
    is_dragging: bool = False

    def among(self, handles: list[Handle]) -> Handle | None:
        """The selected handle, where it is wanted; the first, if that one is gone."""
        handle = next((each for each in handles if each.key == self.key), handles[0] if handles else None)
        if handle and self.move and self.move.is_pending:
            return handle._replace(at=self.move.aim)
        return handle
