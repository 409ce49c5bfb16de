"""Instant centres: the point about which a link is turning, against the frame."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from psalm_tui.kinematics.family import NOWHERE
from psalm_tui.linkage import FRAME, Linkage
from psalm_tui.linkage.plane import Array, heading

_FAR = 1e7
"""A centre more than so many of the linkage's sizes away is at infinity: what is left of the turning is rounding."""
_AT_REST = 1e-7
"""A link is at rest for an instant if its speed is below this share of what its acceleration soon gives it."""
_DIRECTION_DECIMALS = 9
"""Rounding must not turn a direction of 0 into 180."""


class Centre(NamedTuple):
    """`position` is x + iy. At infinity it is NaN, and `direction` says where it lies: degrees, from 0 up to 180.

    Both are NaN where the link has no rates, or does not move at all.
    """

    position: Array
    direction: Array


def instant_centre(origin: Sequence[Array], angle: Sequence[Array], size: float) -> Centre:
    """From the position, velocity and acceleration of a link's origin and of its angle.

    The centre is where v + i omega r = 0. For a link that is reversing, v and omega both vanish, and their ratio
    is that of the accelerations.
    """
    position, velocity, acceleration = origin
    _, omega, alpha = angle
    speed = np.abs(velocity) + size * np.abs(omega)
    gain = np.abs(acceleration) + size * np.abs(alpha)
    # Rates may be at any input speed, so speed is compared with acceleration as v^2 is with a x size.
    is_reversing = speed <= _AT_REST * np.sqrt(gain * size)
    linear = np.where(is_reversing, acceleration, velocity)
    angular = np.where(is_reversing, alpha, omega)
    is_far = np.abs(linear) > _FAR * size * np.abs(angular)
    with np.errstate(all="ignore"):
        centre = np.where(is_far, NOWHERE, position + 1j * linear / angular)
    direction = np.round(heading(1j * linear), _DIRECTION_DECIMALS) % 180
    return Centre(centre, np.where(is_far, direction, np.nan))


def floating_links(linkage: Linkage) -> list[str]:
    """The links that are neither pinned to the frame nor slide on it. Only their centres move."""
    held = {link for pin in linkage.pins_of(FRAME) for link in linkage.holders[pin]}
    for slide in linkage.slides:
        if FRAME in (slide.slider, slide.guide):
            held |= {slide.slider, slide.guide}
    return [link for link in linkage.moving_links if link not in held]
