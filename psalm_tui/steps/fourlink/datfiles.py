"""ANG.DAT, VEL.DAT and ACC.DAT, in the layout of Freudenstein and Beigi's BASIC program."""

import re

import numpy as np

from psalm_tui.kinematics import Course
from psalm_tui.linkage.plane import Array

NAMES = ("ANG.DAT", "VEL.DAT", "ACC.DAT")
_NOISE = 1e-12
"""A value below this share of the greatest is rounding, and is written as 0."""


def basic_number(value: float) -> str:
    """As BASIC's WRITE gives a single-precision number: seven digits, and no zero before the point."""
    return re.sub(r"^(-?)0\.", r"\1.", f"{value + 0.0:.7G}")


def dat_files(inputs: Array, course: Course, slides: bool) -> dict[str, str]:
    """One line "input,value" a position. A position that lacks any of its values is in none of the files."""
    output, *rates = course
    if not slides:  # the program took twice an arctangent
        output = 180 - (180 - np.round(output, 9)) % 360
    kept = np.isfinite(np.array(course)).all(axis=0)
    files = {}
    for name, values in zip(NAMES, (output, *rates), strict=True):
        noise = _NOISE * np.abs(values[kept]).max(initial=0)
        rows = zip(inputs[kept].tolist(), np.where(np.abs(values) > noise, values, 0)[kept].tolist(), strict=True)
        files[name] = "".join(f"{basic_number(at)},{basic_number(value)}\r\n" for at, value in rows)
    return files
