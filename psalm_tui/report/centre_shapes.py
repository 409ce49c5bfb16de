"""Instant centres on a drawing: a mark with a ray from its link or, for one that is far away, an arrow towards it."""

from collections.abc import Iterator

import numpy as np

from psalm_tui.kinematics import Motion
from psalm_tui.linkage.plane import Array, unit
from psalm_tui.report.model import Drawing
from psalm_tui.report.scene import Mark, Polyline
from psalm_tui.report.text import figure

# As multiples of the linkage's size.
_REACH = 4.0
"""A centre that is further than this from its link would leave the linkage too small to see."""
_ARROW_LENGTH = 0.5
_ROUNDING = 1e-9
_HEAD = np.array([0, -0.12 + 0.06j, np.nan, -0.12 - 0.06j, 0])
"""Of an arrow that is 1 long, about its tip."""


def centres_in_reach(motion: Motion, link: str) -> Array:
    """A link's centre at each position, or NaN where it is too far away to draw."""
    position = motion.centre(link).position
    return np.where(np.abs(position - _middle(motion, link)) <= _REACH * motion.linkage.size, position, np.nan)


def rays(drawing: Drawing, index: int) -> Iterator[Polyline]:
    """From each link to its centre. Each ends in an arrow's head, which has no size if the ray gets there."""
    motion = drawing.motion
    for link in drawing.overlay.instant_centres:
        start = _middle(motion, link)[index]
        position, direction = (series[index] for series in motion.centre(link))
        if np.isfinite(centres_in_reach(motion, link)[index]):
            yield Polyline("ray", link, np.array([start, *(position + 0 * _HEAD)]))
        else:
            way = unit(np.angle(position - start, deg=True) if np.isnan(direction) else direction)
            arrow = _ARROW_LENGTH * motion.linkage.size * way
            yield Polyline("ray", link, np.array([start, *(start + arrow * (1 + _HEAD))]))


def marks(drawing: Drawing, index: int) -> Iterator[Mark]:
    """Each is named only if there are several."""
    links = drawing.overlay.instant_centres
    for link in links:
        yield Mark("centre", link if len(links) > 1 else "", complex(centres_in_reach(drawing.motion, link)[index]))


def captions(drawing: Drawing, index: int) -> Iterator[str]:
    """Where each centre is, in words."""
    for link in drawing.overlay.instant_centres:
        position, direction = (series[index] for series in drawing.motion.centre(link))
        if np.isfinite(position):
            noise = _ROUNDING * drawing.motion.linkage.size
            x, y = (figure(part if abs(part) > noise else 0.0) for part in (position.real, position.imag))
            yield f"instant centre of {link}, at {x}, {y}"
        elif np.isfinite(direction):
            yield f"instant centre of {link}, at infinity towards {figure(direction)} deg"


def _middle(motion: Motion, link: str) -> Array:
    return motion.carried(link, np.mean(motion.linkage.link(link).places)).position
