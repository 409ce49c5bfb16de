"""The ruled area in which a figure is drawn."""

from dataclasses import dataclass

import numpy as np

from psalm_tui.formats.svg.markup import FAINT, INK, WIDTH, element, path_data, text
from psalm_tui.linkage.plane import Array, Quantity
from psalm_tui.report.axes import Axis, round_step

# In pixels.
LEFT, TOP = 96, 48
AREA_WIDTH, AREA_HEIGHT = WIDTH - LEFT - 40, 400
_TALLEST = 640
_FLATTEST = 200
_SPARE = 44  # round a mechanism, for its labels
_GRID_SPACING = 60

_FINEST_PIXEL = 1e-12  # of the distance from the origin; a finer one would show only rounding


@dataclass(frozen=True)
class PlotArea:
    """Two axes and the pixels that they span."""

    x: Axis
    y: Axis
    height: float = AREA_HEIGHT

    @classmethod
    def around(cls, points: Array) -> "PlotArea":
        """An area at true aspect, with room for labels round these points (x + iy)."""
        points = points[np.isfinite(points)] if np.isfinite(points).any() else np.zeros(1, complex)
        width, height = float(np.ptp(points.real)), float(np.ptp(points.imag))
        middle = complex(points.real.min() + width / 2, points.imag.min() + height / 2)
        pixel = max(width / (AREA_WIDTH - 2 * _SPARE), height / (_TALLEST - 2 * _SPARE))
        pixel = max(pixel, _FINEST_PIXEL * abs(middle)) or 1 / AREA_WIDTH
        rows = max(round(height / pixel) + 2 * _SPARE, _FLATTEST)
        half = complex(AREA_WIDTH, rows) * pixel / 2
        step = round_step(_GRID_SPACING * pixel)
        low, high = middle - half, middle + half
        return cls(Axis(low.real, high.real, step), Axis(low.imag, high.imag, step), rows)

    @property
    def bottom(self) -> float:
        """The y below the x axis's label."""
        return TOP + self.height + 68

    def pixels(self, points: Quantity) -> Quantity:
        """Where points (x + iy, in the axes' units) lie on the page."""
        across = (np.real(points) - self.x.low) / (self.x.high - self.x.low)
        down = (self.y.high - np.imag(points)) / (self.y.high - self.y.low)
        return LEFT + AREA_WIDTH * across + 1j * (TOP + self.height * down)

    def ruled(self, x_label: str, y_label: str, content: str, grid: bool = True) -> str:
        """The grid, the content cut off at the area's edges, and the axes' numbers and labels."""
        lines: list[complex] = []
        words = []
        grid_width, grid_height = (AREA_WIDTH, self.height) if grid else (0, 0)
        for value, number in self.x.ticks:
            at = self.pixels(complex(value, self.y.low))
            lines += [at + 5j, at - 1j * grid_height, np.nan]
            words.append(text(number, at + 20j, text_anchor="middle"))
        for value, number in self.y.ticks:
            at = self.pixels(complex(self.x.low, value))
            lines += [at - 5, at + grid_width, np.nan]
            words.append(text(number, at - 9 + 4.5j, text_anchor="end"))
        words.append(text(x_label, complex(LEFT + AREA_WIDTH / 2, TOP + self.height + 42), text_anchor="middle"))
        words.append(text(y_label, complex(-TOP - self.height / 2, 20), text_anchor="middle", transform="rotate(-90)"))
        # A curve that runs along an edge keeps its whole width.
        window = element("rect", x=LEFT - 5, y=TOP - 5, width=AREA_WIDTH + 10, height=self.height + 10)
        parts = [
            element("clipPath", window, id=f"box{self.height:g}"),
            element("path", d=path_data(np.array(lines, complex)), stroke=FAINT if grid else INK, fill="none"),
            element("rect", x=LEFT, y=TOP, width=AREA_WIDTH, height=self.height, stroke=INK, fill="none"),
            element("g", f"\n{content}\n", clip_path=f"url(#box{self.height:g})"),
        ]
        return "\n".join([*parts, *words])
