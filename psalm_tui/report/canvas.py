"""A canvas of characters, in 7-bit ASCII or in braille dots."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.report.text import safe, width_of

CELL_ASPECT = 2.0
"""A terminal's character cell is about twice as tall as it is wide."""

TextRun = tuple[str, str]
"""Text and its role, by which a screen may colour it."""

_BRAILLE_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]])
_DOTS_DOWN, _DOTS_ACROSS = _BRAILLE_BITS.shape
_BLANK_BRAILLE = 0x2800
# What a label costs for each cell that it should avoid, and for touching another label. Any other cell in use costs 1.
_COST_OF_AVOIDED = 9
_COST_OF_TOUCHING = 5
_SLOPE_BOUNDS = (35, 75, 105, 145)
"""The slopes, in degrees, at which one leaning character gives way to the next."""
_DEPTH_BOUNDS = (0.27, 0.73)
"""The shares of a cell, from its top, that part high, middle and low characters."""
_LEVEL = 2
"""A line within so many degrees of level is all dashes."""


@dataclass(frozen=True)
class Window:
    """The part of the plane that is shown: from the centre of the lower left cell to that of the upper right."""

    low: complex
    high: complex

    @classmethod
    def around(cls, points: Array, columns: int, rows: int, margin: int = 2) -> "Window":
        """The least window at true aspect that shows the points, with some columns and half as many rows spare."""
        points = points[np.isfinite(points)] if np.isfinite(points).any() else np.zeros(1, complex)
        low = complex(points.real.min(), points.imag.min())
        high = complex(points.real.max(), points.imag.max())
        across, up = max(columns - 1, 1), max(rows - 1, 1) * CELL_ASPECT
        scale = max((high - low).real / max(across - 2 * margin, 1), (high - low).imag / max(up - 2 * margin, 1))
        half = (scale or max(abs(low), 1.0) / across) * complex(across, up) / 2
        return cls((low + high) / 2 - half, (low + high) / 2 + half)

    def zoomed(self, factor: float) -> "Window":
        """Magnified about its centre."""
        centre = (self.low + self.high) / 2
        half = (self.high - self.low) / 2 / factor
        return Window(centre - half, centre + half)

    def panned(self, right: float, up: float) -> "Window":
        """Moved by shares of its own width and height."""
        shift = complex(right * (self.high - self.low).real, up * (self.high - self.low).imag)
        return Window(self.low + shift, self.high + shift)


class Canvas:
    """Later drawing covers earlier drawing."""

    def __init__(self, columns: int, rows: int, window: Window, braille: bool = False) -> None:
        self.columns = max(columns, 1)
        self.rows = max(rows, 1)
        self.window = window
        self.braille = braille
        self._characters = np.full((self.rows, self.columns), " ", object)
        self._roles = np.full((self.rows, self.columns), "", object)
        self._dots = np.zeros((self.rows, self.columns), int)

    @property
    def cell_size(self) -> complex:
        """A cell's width + i height, in the window's units."""
        size = self.window.high - self.window.low
        return complex(size.real / max(self.columns - 1, 1), size.imag / max(self.rows - 1, 1))

    @property
    def dot_size(self) -> complex:
        """The same for one dot of braille."""
        return complex(self.cell_size.real / _DOTS_ACROSS, self.cell_size.imag / _DOTS_DOWN)

    def cell(self, points: Array | complex) -> Array:
        """Column + i row, with whole numbers at the cells' centres and row 0 at the top."""
        size = self.window.high - self.window.low
        offset = np.asarray(points) - self.window.low
        rows = (1 - offset.imag / size.imag) * (self.rows - 1)
        return np.asarray(offset.real / size.real * (self.columns - 1) + 1j * rows)

    def point(self, column: int, row: int) -> complex:
        """The inverse of `cell`: the place at a cell's centre."""
        return self.window.low + complex(column * self.cell_size.real, (self.rows - 1 - row) * self.cell_size.imag)

    def line(self, points: Array, role: str, character: str = "") -> None:
        """A polyline, broken at NaN. In ASCII it is drawn with `character`, or else by its slope."""
        cells = self.cell(points)
        starts, ends = self._clipped(cells[:-1], cells[1:])
        runs = ends - starts
        across, down = (_DOTS_ACROSS, _DOTS_DOWN) if self.braille else (1, 1)
        counts = np.ceil(np.maximum(np.abs(runs.real) * across, np.abs(runs.imag) * down)).astype(int) + 1
        segment = np.repeat(np.arange(len(counts)), counts)
        along = (np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment]) / np.maximum(counts - 1, 1)[segment]
        samples = starts[segment] + along * runs[segment]
        if self.braille:
            self._set_dots(samples, role)
        else:
            self._set(samples, character or _by_slope(runs[segment], samples), role)

    def marks(self, points: Array | complex, character: str, role: str) -> None:
        """A character at each point, given as x + iy."""
        self._set(np.atleast_1d(self.cell(points)), character, role)

    def underline(self, point: complex, character: str, role: str) -> None:
        """Three characters in the row below a point's own cell."""
        cell = complex(self.cell(point))
        self._set(np.floor(cell.real + 0.5) + np.arange(-1, 2) + 1j * (np.floor(cell.imag + 0.5) + 1), character, role)

    def label(
        self, point: complex, text: str, role: str, avoid: tuple[str, ...] = (), is_optional: bool = False
    ) -> None:
        """Text beside a point, where it covers least.

        Cells with a role in `avoid` are covered last, and never by a label that `is_optional`.
        """
        cell = complex(self.cell(point))
        if not (abs(cell.real) < 2 * self.columns and abs(cell.imag) < 2 * self.rows):
            return
        text = "".join(c if width_of(c) == 1 else "?" for c in safe(text))
        column, row = round(cell.real), round(cell.imag)
        size = len(text)
        places = [
            (0, 1),
            (0, -size),
            (-1, 0),
            (-1, 1),
            (-1, -size),
            (1, 1),
            (1, -size),
            (1, 0),
            (0, 2),
            (0, -size - 1),
        ]
        costs = {}
        for down, right in places:
            r, c = row + down, column + right
            if 0 <= r < self.rows and c >= 0 and c + size <= self.columns:
                covered = self._roles[r, c : c + size]
                beside = self._roles[r, max(c - 1, 0) : c + size + 1]
                costs[r, c] = sum(_COST_OF_AVOIDED if each in avoid else 1 for each in covered if each)
                if role in beside:
                    costs[r, c] += _COST_OF_TOUCHING
        if costs and not (is_optional and min(costs.values()) >= _COST_OF_TOUCHING):
            r, c = min(costs, key=lambda place: costs[place])
            self._characters[r, c : c + size] = list(text)
            self._roles[r, c : c + size] = role

    def runs(self) -> list[list[TextRun]]:
        """Each row as runs of text with one role."""
        return [
            [("".join(c for c, _ in run), role) for role, run in groupby(zip(*row, strict=True), lambda each: each[1])]
            for row in zip(self._characters.tolist(), self._roles.tolist(), strict=True)
        ]

    def _clipped(self, starts: Array, ends: Array) -> tuple[Array, Array]:
        """The parts of the segments that are on the canvas (Liang and Barsky)."""
        finite = np.isfinite(starts) & np.isfinite(ends)
        starts = starts[finite]
        runs = ends[finite] - starts
        first, last = np.zeros(len(starts)), np.ones(len(starts))
        with np.errstate(all="ignore"):
            for start, run, count in (
                (starts.real, runs.real, self.columns),
                (starts.imag, runs.imag, self.rows),
            ):
                near, far = (-1 - start) / run, (count - start) / run
                first, last = np.fmax(first, np.fmin(near, far)), np.fmin(last, np.fmax(near, far))
        seen = first <= last
        return starts[seen] + first[seen] * runs[seen], starts[seen] + last[seen] * runs[seen]

    def _inside(self, cells: Array) -> tuple[Array, Array, Array]:
        columns, rows = np.floor(cells.real + 0.5), np.floor(cells.imag + 0.5)
        inside = (columns >= 0) & (columns < self.columns) & (rows >= 0) & (rows < self.rows)
        return inside, rows[inside].astype(int), columns[inside].astype(int)

    def _set(self, cells: Array, characters: str | Array, role: str) -> None:
        inside, rows, columns = self._inside(cells)
        self._characters[rows, columns] = characters if isinstance(characters, str) else characters[inside]
        self._roles[rows, columns] = role

    def _set_dots(self, cells: Array, role: str) -> None:
        inside, rows, columns = self._inside(cells)
        within = cells[inside] - columns - 1j * rows + (0.5 + 0.5j)
        down = np.clip(within.imag * _DOTS_DOWN, 0, _DOTS_DOWN - 1).astype(int)
        across = np.clip(within.real * _DOTS_ACROSS, 0, _DOTS_ACROSS - 1).astype(int)
        bits = _BRAILLE_BITS[down, across]
        np.bitwise_or.at(self._dots, (rows, columns), bits)
        rows, columns = np.divmod(np.unique(rows * self.columns + columns), self.columns)
        self._characters[rows, columns] = [chr(_BLANK_BRAILLE + dots) for dots in self._dots[rows, columns]]
        self._roles[rows, columns] = role


def _by_slope(runs: Array, samples: Array) -> Array:
    """The character that leans most like the line. A shallow line also shows how high in its cell it lies."""
    slope = np.degrees(np.arctan2(-runs.imag * CELL_ASPECT, runs.real)) % 180
    leaning = np.array(list("-/|\\-"), object)[np.searchsorted(_SLOPE_BOUNDS, slope)]
    height = np.array(list("'-."), object)[np.searchsorted(_DEPTH_BOUNDS, (samples.imag + 0.5) % 1)]
    is_shallow = (leaning == "-") & (np.abs(slope - 90) < 90 - _LEVEL)
    return np.asarray(np.where(is_shallow, height, leaning))


def plain_lines(rows: list[list[TextRun]]) -> list[str]:
    """Rows of runs as text, without their roles."""
    return ["".join(text for text, _ in row).rstrip() for row in rows]
