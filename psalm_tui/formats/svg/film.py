"""The positions through which an animation of a drawing runs."""

from dataclasses import replace

import numpy as np

from psalm_tui.kinematics import Mechanism, travel_of
from psalm_tui.report import Drawing

_FRAMES_A_SPAN = 120


def film_of(drawing: Drawing) -> tuple[Drawing, list[int]] | None:
    """The drawing at finer positions, and their order in one cycle. None if the linkage is not moved.

    The linkage is never taken apart: it goes round if its input does, and else to and fro.
    """
    inputs, mechanism = drawing.motion.inputs, Mechanism(drawing.motion.linkage)
    travel, drawn_at = travel_of(mechanism), float(inputs[drawing.index])
    reach, working = travel.range_at(drawn_at), drawing.travel
    if reach is None or working is None or working.low == working.high:
        return None
    if working.is_cycle and travel.rotates:
        frames = round(_FRAMES_A_SPAN * travel.period / 360)
        values, order = drawn_at + np.linspace(0, travel.period, frames + 1), list(range(frames + 1))
    else:
        low, high = reach if working.is_cycle else (working.low, working.high)
        low, high = (low, high) if travel.rotates else (max(low, reach[0]), min(high, reach[1]))
        # Easing at the ends also evens out the rush of the links towards a limit position.
        values = low + (high - low) * (1 - np.cos(np.linspace(1e-3, np.pi - 1e-3, _FRAMES_A_SPAN // 2 + 1))) / 2
        cycle = [*range(len(values)), *range(len(values) - 2, 0, -1)]
        first = int(np.abs(values - drawn_at).argmin())
        order = cycle[first:] + cycle[: first + 1]
    motion = mechanism.move(values)
    order = [index for index in order if motion.closes[index]]
    return (replace(drawing, motion=motion, index=order[0]), order) if order else None
