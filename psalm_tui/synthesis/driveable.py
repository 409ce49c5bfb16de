"""When a deck sets no TRANSMISSION: whether a design that can be driven leads, or a more accurate one."""

DRIVEABLE_TRANSMISSION = 30.0
"""Degrees. A linkage whose worst transmission angle is this or more can be driven under load."""

_TOLERATED_ERROR_RATIO = 2.0
_NEGLIGIBLE_ERROR = 1e-3
"""As a share of the task's size."""


def accuracy_leads(driveable_error: float, least_error: float, task_size: float) -> bool:
    """Whether the best driveable design gives up too much accuracy to lead. All three are in one unit."""
    return driveable_error > max(_TOLERATED_ERROR_RATIO * least_error, _NEGLIGIBLE_ERROR * task_size)
