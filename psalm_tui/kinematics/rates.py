"""Exact first and second derivatives of every link's position by the input."""

import numpy as np

from psalm_tui.kinematics.equations import Rate, jacobian, solved, stacked
from psalm_tui.kinematics.joints import Configuration, equations_of
from psalm_tui.kinematics.placement import Placement
from psalm_tui.linkage import FRAME
from psalm_tui.linkage.plane import Array

LOCKED = 1e-13
"""At a smaller margin a group is at its locking position, where its rates are unbounded."""


def link_rates(place: Placement) -> tuple[dict[str, Rate], dict[str, Rate]]:
    """Each link's velocity and acceleration at unit input speed: per radian of a crank, per length of a ram.

    Differentiating a group's constraint equations gives two linear systems with the same matrix.
    """
    linkage = place.plan.linkage
    poses = {link.name: place.pose(link.name) for link in linkage.links}
    velocities = {FRAME: Rate(0j, 0.0)}
    accelerations = {FRAME: Rate(0j, 0.0)}
    for group, fit in zip(place.plan.groups, place.fits, strict=True):
        rows = equations_of(group.joints, Configuration(linkage, place.geometry, poses, place.inputs))
        matrix = jacobian(rows, group.links, place.shape)
        moves = np.broadcast_to(fit.margin > LOCKED, place.shape)[..., None]
        driving = stacked([-row.change(velocities) - row.by_input for row in rows], place.shape)
        velocities |= _by_link(group.links, np.where(moves, solved(matrix, driving), np.nan))
        turning = [-row.change(accelerations) - row.velocity_terms(velocities) for row in rows]
        accelerations |= _by_link(group.links, solved(matrix, stacked(turning, place.shape)))
    return velocities, accelerations


def _by_link(links: tuple[str, ...], values: Array) -> dict[str, Rate]:
    linear = values[..., 0::3] + 1j * values[..., 1::3]
    return {link: Rate(linear[..., k], values[..., 3 * k + 2]) for k, link in enumerate(links)}
