"""A first linkage of each kind, for the search to start from."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.design.guidance import Dyad
from psalm_tui.design.guidance.chains import BODY, chain
from psalm_tui.design.path.task import SIX_BAR, PathTask
from psalm_tui.kinematics import Mechanism
from psalm_tui.linkage import FRAME, Linkage, Sketch, from_sketch
from psalm_tui.linkage.plane import Array
from psalm_tui.synthesis.constraints import TRACER

POINTS = {"FOUR-BAR": "ABCDP", "SLIDER-CRANK": "ABCP", "SLOTTED": "ABDP", SIX_BAR: "ABCDEFGP"}

# Each is the four-bar A B C D with a second dyad E F G, whose link E F carries P. These links hold E and G.
SIX_BARS = {
    "Stephenson III six-bar": ("ROD", FRAME),
    "Watt I six-bar (a)": ("ROD", "ROCKER"),
    "Watt I six-bar (b)": ("ROD", "CRANK"),
    "Stephenson I six-bar": ("CRANK", "ROCKER"),
    "Watt II six-bar": ("ROCKER", FRAME),
}


def four_link(task: PathTask, kind: str) -> Linkage:
    """An ordinary linkage with a fully turning crank, about the path's size and beside it."""
    middle, size = complex(task.points.mean()), task.size
    near, far = size * (-0.5 - 0.9j), size * (0.9 - 0.7j)
    crank = Dyad("RR", near, middle + near - size * (0.1 + 0.35j))
    outputs = {
        "FOUR-BAR": Dyad("RR", far, middle + far - size * (0.1 + 1.1j)),
        "SLIDER-CRANK": Dyad("PR", far, way=np.exp(0.2j)),
        "SLOTTED": Dyad("RP", centre=middle + far, way=np.exp(0.3j)),
    }
    return chain((crank, outputs[kind]), middle, 1 + 0j)


def six_bars(four_bar: Linkage, inputs: Array, task: PathTask) -> Iterator[tuple[str, Linkage]]:
    """Each six-bar, grown from a four-bar. Where E is on the rod it is put at P, so that the path is unchanged."""
    travel = np.linspace(inputs.min(), inputs.min() + 360 if task.limits.rotatable else inputs.max(), 37)
    place = Mechanism(four_bar).place(travel)
    paths = {name: np.broadcast_to(place.point(name), place.shape)[0] for name in "ABCDP"}
    a, b, c, d, p = paths.values()
    holds = {"CRANK": a + (b - a) * (0.9 + 0.2j), "ROCKER": d + (c - d) * (0.9 + 0.2j), "ROD": p}
    for name, (first, second) in SIX_BARS.items():
        if name.startswith("Watt II ") and task.timing == "FREE":
            continue  # its point traces only a four-bar's curve, with other timing
        near = holds[first]
        far = np.full(len(travel), near.mean() + 1.5j * task.size) if second == FRAME else holds[second]
        # Two equal links, long enough to bridge the widest gap, close all the way.
        middle = len(travel) // 2
        base = (far - near)[middle]
        height = np.sqrt((0.7 * np.abs(far - near).max()) ** 2 - abs(base) ** 2 / 4)
        joints = {point: complex(path[middle]) for point, path in (paths | {"E": near, "G": far}).items()}
        joints["F"] = joints["E"] + base * (0.5 + 1j * height / abs(base))
        members = {FRAME: ["A", "D"], "CRANK": ["A", "B"], "ROD": ["B", "C"], "ROCKER": ["D", "C"]}
        members[first].append("E")
        members[second].append("G")
        members |= {BODY: ["E", "F", TRACER], "LEVER": ["G", "F"]}
        yield name, from_sketch(Sketch(dict(sorted(joints.items())), members, "CRANK"))
