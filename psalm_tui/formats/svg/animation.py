"""The positions through which an animation of a drawing runs."""

from dataclasses import replace

import numpy as np

from psalm_tui.kinematics import Mechanism, travel_of
from psalm_tui.report import Drawing

_FRAMES_A_SPAN = 120
_END_GAP = 1e-3  # radians of the easing cosine: the frames stop just short of a limit, where the loops barely close


def animation_frames(drawing: Drawing) -> tuple[Drawing, list[int]] | None:
    """The drawing at finer positions, and their order in one cycle. None if the linkage is not moved.

    The linkage is never taken apart: it goes round if its input does, and else to and fro.
    """
    inputs = drawing.motion.inputs
    mechanism = Mechanism(drawing.motion.linkage)
    travel = travel_of(mechanism)
    drawn_at = float(inputs[drawing.index])
    reach = travel.range_at(drawn_at)
    working = drawing.travel
    if reach is None or working is None or working.low == working.high:
        return None
    if working.is_cycle and travel.rotates:
        frames = round(_FRAMES_A_SPAN * travel.period / 360)
        values = drawn_at + np.linspace(0, travel.period, frames + 1)
        order = list(range(frames + 1))
    else:
        low, high = reach if working.is_cycle else (working.low, working.high)
        if not travel.rotates:
            low, high = max(low, reach[0]), min(high, reach[1])
        # Easing at the ends also evens out the rush of the links towards a limit position.
        phases = np.linspace(_END_GAP, np.pi - _END_GAP, _FRAMES_A_SPAN // 2 + 1)
        values = low + (high - low) * (1 - np.cos(phases)) / 2
        cycle = [*range(len(values)), *range(len(values) - 2, 0, -1)]
        first = int(np.abs(values - drawn_at).argmin())
        order = cycle[first:] + cycle[: first + 1]
    motion = mechanism.move(values)
    order = [index for index in order if motion.closes[index]]
    return (replace(drawing, motion=motion, index=order[0]), order) if order else None
