"""What every report says of transmission angles: over the whole turn, and when they are poor."""

import math

from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.travel import worst_transmissions
from psalm_tui.report import degrees

POOR_TRANSMISSION = 40.0
"""Hain's recommended least transmission angle, in degrees."""
WHY_POOR = f"Below {POOR_TRANSMISSION:g} deg, forces and errors grow quickly."
ALWAYS_SQUARE = 89.999
"""A dyad whose worst angle is above this, such as a block in a slot, is at 90 degrees throughout."""


def worst_angle(mechanism: Mechanism, low: float, high: float) -> float:
    """The worst transmission angle of any dyad between two inputs, in degrees; NaN if no dyad has one there."""
    dyads = [index for index, group in enumerate(mechanism.plan.groups) if group.is_dyad]
    angles = [angle for _, angle in worst_transmissions(mechanism, dyads, low, high).values()]
    return min(filter(math.isfinite, angles), default=math.nan)


def whole_turn_angle(mechanism: Mechanism) -> float:
    """`worst_angle` over the whole cycle of a crank that turns fully."""
    return worst_angle(mechanism, 0.0, mechanism.period)


def is_poor(angle: float) -> bool:
    """Judged as it is printed, so that 40.00 degrees is never called less than 40."""
    return round(angle, 2) < POOR_TRANSMISSION


def turns_fully_text(whole_turn: float) -> str:
    """To follow "the crank" or "it". A crank may turn fully and yet all but lock on the way, so both are said."""
    if math.isnan(whole_turn):
        return "turns fully"
    return f"turns fully, with a worst transmission angle of {degrees(whole_turn)} deg over the whole turn"


def poor_transmission_warning(angle: float, covered: str, remedy: str = "") -> str:
    """`covered` says over which inputs the angle is the worst, such as "the whole turn"."""
    warning = f"Over {covered}, the transmission angle falls to {degrees(angle)} deg. {WHY_POOR}"
    return f"{warning} {remedy}." if remedy else warning
