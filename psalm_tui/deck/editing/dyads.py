"""The eight valid dyads (Oldham, section 4.4), and adding a loop made of one."""

import math
from dataclasses import dataclass

import numpy as np

from psalm_tui.deck.cells import EMPTY, spelled, spelled_roughly
from psalm_tui.deck.deck import Deck
from psalm_tui.deck.document import Document
from psalm_tui.deck.editing.arrays import ArcCells, LoopCells, fresh_link, fresh_points, loop_cells, with_loops
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.kinematics import Mechanism
from psalm_tui.linkage import FRAME
from psalm_tui.linkage.loop_rules import GUIDE_AFTER, GUIDE_BEFORE
from psalm_tui.linkage.plane import Array, dot, heading, unit

_FIRST_CRANK = 40.0
"""The length of the crank that a deck's first loop is given."""
_ARM_ANGLE = 30.0
"""Degrees from the driver's axis to its new point, which keeps that point clear of its other arcs."""
_REACH = 2.6
"""A dyad's reach, as a multiple of the radius of the path that drives it: enough to keep it well from locking."""
_NEGLIGIBLE = 1e-9
"""A share of the reach."""
_SAMPLES = 73
"""Over the travel: every 5 degrees of a full turn."""
_AMPLE_MARGIN = 0.25
"""The closure margin of a dyad that is 30 degrees from locking."""


@dataclass(frozen=True)
class DyadTemplate:
    """`lengths` are marks of sliding, or multiples of the dyad's reach; `pivot` is how far off its pivot lies.

    In the `picture` the driving link is on the left and the frame on the right.
    """

    name: str
    joints: str
    links: tuple[str, str]
    lengths: tuple[float | str, float | str]
    pivot: float
    picture: str

    @property
    def closure(self) -> str:
        return EMPTY if all(isinstance(length, str) for length in self.lengths) else "+"


_RRR = r"""
       o
      / \
     /   \
 ---o     O
         ^^^"""
_CYLINDER = r"""
     +------
 ---o|  #=======O
     +------   ^^^"""
_LEVER = r"""
     \
 ---[o]
       \
        O
       ^^^"""
_RRP = r"""
 ---o.
      '-.
    ====[o]====
    ^^^^^^^^^^^"""
_PRR = r"""
 ====[o]====
       \
        \
         O
        ^^^"""
_RPP = r"""
     :
 ---[o]
     :
   ==+--[ ]====
   ^^^^^^^^^^^^"""
_PPR = r"""
 ===[ ]--+===
         :
        [O]
        ^:^"""
_PRP = r"""
       //
  ===[[o]]=====
  ^^^//^^^^^^^^
    //"""

DYADS = (
    DyadTemplate("Coupler and rocker", "pin, pin, pin", ("COUPLER", "ROCKER"), (1, 1), 1.4, _RRR),
    DyadTemplate("Oscillating cylinder", "pin, slide, pin", ("CYLINDER", "PLUNGER"), (0, GUIDE_BEFORE), 1, _CYLINDER),
    DyadTemplate("Block on a slotted lever", "pin, slide, pin", ("BLOCK", "LEVER"), (GUIDE_AFTER, 0), 1, _LEVER),
    DyadTemplate("Rod and slider", "pin, pin, slide", ("ROD", "RAM"), (1, GUIDE_AFTER), 0, _RRP),
    DyadTemplate("Sleeve and rocker", "slide, pin, pin", ("SLEEVE", "ROCKER"), (GUIDE_BEFORE, 1.5), 0.6, _PRR),
    DyadTemplate("Scotch yoke", "pin, slide, slide", ("BLOCK", "YOKE"), (GUIDE_AFTER, GUIDE_AFTER), 0, _RPP),
    DyadTemplate("Yoke on a swivel", "slide, slide, pin", ("YOKE", "SWIVEL"), (GUIDE_BEFORE, GUIDE_BEFORE), 1, _PPR),
    DyadTemplate("Rapson slide", "slide, pin, slide", ("SLEEVE", "CARRIAGE"), (GUIDE_BEFORE, GUIDE_AFTER), 0.8, _PRP),
)


def with_loop_added(deck: Deck, dyad: DyadTemplate, driver: str = "") -> Document:
    """A new loop from a new point of the `driver` link to the frame, proportioned so that it closes.

    In a deck with no loops yet, the driver is a new crank.
    """
    loops = loop_cells(deck.document)
    names = fresh_points(deck)
    if loops and not deck.has_linkage:
        raise EditError("A new loop is fitted to the linkage, so mend its faults first.")
    if loops:
        lead, path = _lead(deck, loops, driver)
        pivot = deck.linkage.link(FRAME).at(deck.linkage.pivot)
        size = deck.linkage.size
    else:
        lead = [ArcCells(next(names), "CRANK", spelled(_FIRST_CRANK))]
        path = _FIRST_CRANK * unit(np.arange(0, 360, 10))
        pivot = 0j
        size = _FIRST_CRANK
    centre = complex(path.real.min() + path.real.max(), path.imag.min() + path.imag.max()) / 2
    reach = max(_REACH * float(np.abs(path - centre).max()), size / 2)
    taken = {arc.link.upper() for loop in loops for arc in loop.arcs}
    arcs = [
        ArcCells(next(names), fresh_link(link, taken), each if isinstance(each, str) else spelled_roughly(each * reach))
        for link, each in zip(dyad.links, dyad.lengths, strict=True)
    ]
    last = next(names)
    trials = []
    for way in (1, 1j, -1j, -1):
        back = pivot - (centre + dyad.pivot * reach * way)
        length, angle = _frame_arc(dyad, back, way, reach)
        frame = ArcCells(last, FRAME, spelled_roughly(length), spelled(round(angle) % 360))
        trials.append(with_loops(deck.document, [*loops, LoopCells([*lead, *arcs, frame], dyad.closure)]))
    return max(trials, key=lambda trial: _merit(deck.edited(trial)))


def _frame_arc(dyad: DyadTemplate, back: complex, way: complex, reach: float) -> tuple[float, float]:
    """The length and angle of the arc that closes the loop. `back` runs from the dyad's pivot to the input's."""
    if dyad.lengths[1] != GUIDE_AFTER:
        return abs(back), float(heading(back))
    # The arc drops square onto the line of sliding.
    across = complex(way) if dyad.pivot else -1j * way
    offset = float(dot(across, back))
    if abs(offset) <= _NEGLIGIBLE * reach:
        return 0.0, float(heading(across))
    return abs(offset), float(heading(across if offset > 0 else -across))


def _travel(deck: Deck) -> Array:
    return np.linspace(deck.inputs.min(), deck.inputs.max(), _SAMPLES)


def _lead(deck: Deck, loops: list[LoopCells], driver: str) -> tuple[list[ArcCells], Array]:
    """The arcs from the input pivot to a new point of the driver, and the path of that point."""
    linkage = deck.linkage
    row = next(row for row, loop in enumerate(linkage.loops) if driver in loop.links)
    loop = linkage.loops[row]
    arc = loop.links.index(driver)
    lead = [ArcCells(each.joint, each.link) for each in loops[row].arcs[: arc + 1]]
    if loop.joints[arc] not in linkage.link(driver).points:  # a slider's arc may start on its guide
        arc += 1
        lead.append(ArcCells(loops[row].arcs[arc].joint, lead[-1].link))
    lead[-1].length = spelled_roughly(linkage.size / 2)
    lead[-1].angle = spelled(_ARM_ANGLE)
    carrying = linkage.with_point("new point", driver, loop.joints[arc], float(lead[-1].length), _ARM_ANGLE)
    path = Mechanism(carrying).paths(["new point"], _travel(deck))[0, 0]
    if not np.isfinite(path).any():
        raise EditError("The linkage closes at none of its positions, so a loop cannot be fitted. Correct it first.")
    return lead, path[np.isfinite(path)]


def _merit(deck: Deck) -> float:
    """How far the newest dyad keeps from locking; anything beyond 30 degrees is as good as the best."""
    if not deck.has_linkage:
        return -math.inf
    place = deck.mechanism.place(_travel(deck))
    links = set(deck.linkage.loops[-1].links[-3:-1])
    group = next(k for k, each in enumerate(deck.mechanism.plan.groups) if links & set(each.links))
    margins = np.ravel(place.fits[group].margin)
    return float(margins[np.isfinite(margins)].min(initial=_AMPLE_MARGIN))
