"""The pages of a report: its summary, each of its figures and each of its tables."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from psalm_tui.linkage.plane import Array
from psalm_tui.report import Chart, Drawing, Facts, Item, Note, Plot, Report, figure, scene
from psalm_tui.report.canvas import Canvas, Window
from psalm_tui.report.drawings import draw, scale_bar
from psalm_tui.report.listing import item_lines
from psalm_tui.report.plots import chart_runs, plot_runs
from psalm_tui.tui.lines import Line, beside, text_line, wrapped
from psalm_tui.tui.view import Scroll, moved

_TEXT_WIDTH, _LEAST_DRAWING = 80, 36


class Picture:
    """A report's drawing at any of its positions, in a window that holds them all."""

    def __init__(self, drawing: Drawing, braille: bool, index: int | None = None) -> None:
        self.drawing, self.braille, self.index = drawing, braille, drawing.index if index is None else index

    def __len__(self) -> int:
        return len(self.drawing.motion.inputs)

    @cached_property
    def _extent(self) -> Array:
        closing = np.flatnonzero(self.drawing.motion.closes)
        points = scene.extent(self.drawing, np.append(self.drawing.index, closing[:: len(closing) // 24 + 1]))
        return scene.in_view(points, self.drawing.motion.linkage.size)

    def lines(self, width: int, height: int) -> list[Line]:
        drawing, rows = self.drawing, max(height - 1, 3)
        canvas = Canvas(width, rows, Window.around(self._extent, width, rows), self.braille)
        draw(canvas, drawing, self.index)
        unit = drawing.motion.linkage.drive.unit(drawing.unit)
        at = (f"input {figure(drawing.motion.inputs[self.index])} {unit}  ", "title")
        is_closed = drawing.motion.closes[self.index]
        return [*canvas.runs(), [at, (scale_bar(canvas, drawing.unit), "dim") if is_closed else ("OPEN", "fault")]]


class Page:
    """`kind` is what the contents call it."""

    kind = ""

    def __init__(self, report: Report, title: str, picture: Picture | None) -> None:
        self.report, self.title, self.picture = report, title, picture

    def lines(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def press(self, key: str) -> bool:
        return False

    def hints(self) -> Sequence[tuple[str, str]]:
        return ()

    def note(self) -> str:
        return ""


class SummaryPage(Page):
    """The warnings and everything in words."""

    kind = "summary"

    def __init__(self, report: Report, picture: Picture | None, more: Sequence[Item] = (), failure: str = "") -> None:
        super().__init__(report, "SUMMARY", picture)
        self._items = [item for item in (*report.items, *more) if isinstance(item, Facts | Note)]
        self._failure, self._scroll = failure, Scroll(" ... more below")

    def lines(self, width: int, height: int) -> list[Line]:
        if self.picture and width >= _TEXT_WIDTH + 2 + _LEAST_DRAWING:
            left = max(_TEXT_WIDTH, width // 2)
            return beside(self._words(left - 1, height), left, self.picture.lines(width - left - 2, height))
        return self._words(width, height)

    def _words(self, width: int, height: int) -> list[Line]:
        lines = wrapped(self._failure, width, "fault", " ** ")
        lines += [line for each in self.report.warnings for line in wrapped(each, width, "warning", " Warning: ")]
        for item in self._items:
            lines += [[]] * bool(lines)
            if isinstance(item, Facts) and item.title != self.title:
                lines.append(text_line(f" {item.title}", "title"))
            lines += [text_line(f" {line}") for line in item_lines(item, width - 1)]
        return self._scroll.shown(lines, height)

    def press(self, key: str) -> bool:
        return self._scroll.press(key)


class DrawingPage(Page):
    kind = "drawing"

    def __init__(self, report: Report, picture: Picture) -> None:
        title = picture.drawing.title
        super().__init__(report, title.partition(" AT INPUT")[0], picture)
        self._own = picture

    def lines(self, width: int, height: int) -> list[Line]:
        return self._own.lines(width, height)

    def hints(self) -> Sequence[tuple[str, str]]:
        return [("Up Down", "position")]

    def press(self, key: str) -> bool:
        index = moved(self._own.index, key, len(self._own), len(self._own) // 10 + 1)
        self._own.index = self._own.index if index is None else index
        return index is not None


class FigurePage(Page):
    kind = "plot"

    def __init__(self, report: Report, item: Plot | Chart, braille: bool) -> None:
        super().__init__(report, item.title, None)
        self._item, self._braille = item, braille
        self._drawn: dict[tuple[int, int], list[Line]] = {}

    def lines(self, width: int, height: int) -> list[Line]:
        if (size := (width, height)) not in self._drawn:
            item = self._item
            runs = plot_runs(item, *size, self._braille) if isinstance(item, Plot) else chart_runs(item, *size)
            self._drawn = {size: runs}
        return self._drawn[size]
