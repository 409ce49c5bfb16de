"""Zero-mean linkages, whose transmission angle swings equally either side of 90 deg (the paper's section 3)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from psalm_tui.design.four_bars.shape import LINKS, Shape, cannot, cosine_terms
from psalm_tui.design.four_bars.site import Site
from psalm_tui.linkage import listed
from psalm_tui.synthesis.constraints import Limits

CRANK_ROCKER = "crank-rocker"
DRAG_LINK = "drag-link"

_ZERO_COSINE = 1e-12
_ROUNDING = 1e-9
_BALANCE_MARGIN = 1e-6
"""At a balance of 0 the frame has no length, and at 1 the linkage locks."""


def zero_mean(given: Sequence[float | None], spherical: bool = False) -> Shape:
    """The zero-mean linkage with three given links; the fourth is None. Its input must be a crank.

    The condition is frame^2 + crank^2 = coupler^2 + rocker^2, or on the sphere
    cos frame cos crank = cos coupler cos rocker.
    """
    missing = given.index(None)
    name = LINKS[missing]
    # The missing link's partner is on the same side of the condition, and the other two are on the other.
    partner = {0: 1, 1: 0, 2: 3, 3: 2}[missing]
    first, second = (index for index in range(len(LINKS)) if index not in (missing, partner))
    lengths = [value or 0.0 for value in given]
    if spherical:
        cosines = [math.cos(math.radians(arc)) for arc in lengths]
        product = cosines[first] * cosines[second]
        if abs(cosines[partner]) < _ZERO_COSINE and abs(product) < _ZERO_COSINE:
            raise cannot(f"with these right angles, every {name} gives a zero mean", "Use FOURLINK with your own")
        if abs(product) >= abs(cosines[partner]) - _ZERO_COSINE:
            cause = f"no {name} gives a zero mean, because the {LINKS[partner]} is too near 90 deg"
            raise cannot(cause, f"Make its cosine greater in size than {abs(product):.4g}")
        lengths[missing] = math.degrees(math.acos(product / cosines[partner]))
    else:
        diagonal = math.hypot(lengths[first], lengths[second])
        if lengths[partner] >= diagonal * (1 - _ROUNDING):
            cause = f"no {name} gives a zero mean, because the {LINKS[partner]} is too long"
            raise cannot(cause, f"Make it shorter than {diagonal:.6g}")
        lengths[missing] = math.sqrt(diagonal**2 - lengths[partner] ** 2)
    if cosine_terms(np.array(lengths), spherical)[1] > 1 - _ROUNDING:
        cause = f"a {name} of {lengths[missing]:.6g} gives a zero mean, but the crank then locks within a turn"
        sines = " (their sines, on a sphere)" if spherical else ""
        raise cannot(cause, f"Make frame x crank less than coupler x rocker{sines}")
    return Shape(tuple(lengths), spherical)


def mobility_class(shape: Shape) -> str:
    """Of a zero-mean linkage, by the paper's theorems 1 and 3: the output turns if the frame is the least link.

    Frame and crank share the diagonal of coupler and rocker, and with a turning crank one of them is the least.
    """
    frame, crank = (math.sin(math.radians(each)) if shape.spherical else each for each in shape.lengths[:2])
    return DRAG_LINK if frame < crank else CRANK_ROCKER


def balance(shape: Shape) -> float:
    """A planar linkage's dimensional balance (equation 24a). With a zero mean it is (frame / crank)^2."""
    _, crank, coupler, rocker = shape.lengths
    return (coupler**2 + rocker**2) / crank**2 - 1


def optimal_drag_link(least_balance: float) -> Shape:
    """The zero-mean drag-link of least defect for a balance (equations 26), with a frame of 1.

    Its coupler and output link are equal, and its defect is 2 b / (1 + b)^2.
    """
    if not _BALANCE_MARGIN <= least_balance < 1 - _BALANCE_MARGIN:
        cause = (
            f"a drag-link's frame is its shortest link, so its balance lies between 0 and 1, not at {least_balance:g}"
        )
        raise cannot(cause, "Give (frame / crank) squared: 0.25 for a crank twice the frame")
    crank = 1 / math.sqrt(least_balance)
    arm = math.sqrt((1 + crank**2) / 2)
    return Shape((1.0, crank, arm, arm))


def placed(shape: Shape, limits: Limits) -> Shape:
    """The shape sized and placed within the limits, in its other assembly if need be. Its proportions are fixed."""
    site = Site(limits)
    for solution in (2, 1):
        if found := site.placed(replace(shape, solution=solution)):
            return found
    lengths = listed([f"{link} {length:.4g}" for link, length in zip(LINKS, shape.lengths, strict=True)])
    raise site.refusal(f"no linkage in the proportions of {lengths}")
