"""The live drawing: its input, its window, and what it says about the linkage."""

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.kinematics.joints import PinJoint
from psalm_tui.kinematics.plan import Group
from psalm_tui.linkage.plane import Array
from psalm_tui.report import Drawing, Plot, Series, scene
from psalm_tui.report.axes import round_step
from psalm_tui.report.canvas import Canvas, Window
from psalm_tui.report.drawings import draw, scale_bar
from psalm_tui.report.plots import plot_runs
from psalm_tui.steps.planar.transmission import POOR_TRANSMISSION
from psalm_tui.steps.planar.travel_notes import gap_text
from psalm_tui.steps.planar.wording import input_text, span_text
from psalm_tui.tui.lines import Line, text_line, wrapped
from psalm_tui.tui.state.sweep import LinkageSweep, sweep_of, target_points


class DrawingView:
    """Follows the deck, and keeps the last sound linkage in view while the deck has none."""

    def __init__(self) -> None:
        self.is_playing = False
        self.input: float | None = None
        self._sweep: LinkageSweep | None = None
        self._way = 1
        self.fit()

    def fit(self) -> None:
        self._zoom, self._pan = 1.0, 0j
        self._bounds: Array | None = None

    def zoom(self, factor: float) -> None:
        zoom = min(max(self._zoom * factor, 1 / 64), 4096)
        self._zoom, self._pan = zoom, self._pan * zoom / self._zoom

    def pan(self, shift: complex) -> None:
        """By shares of the window."""
        self._pan += shift

    def sweep(self, deck: Deck) -> LinkageSweep | None:
        if deck.has_linkage and not (self._sweep and self._sweep.deck is deck):
            self._sweep = sweep_of(deck)
        if self._sweep:
            inputs, period = self._sweep.inputs, self._sweep.mechanism.period
            value = _open_input(self._sweep) if self.input is None else self.input
            self.input = float(inputs[0] + (value - inputs[0]) % period if period else np.clip(value, *inputs[[0, -1]]))
        return self._sweep

    def step(self, deck: Deck, steps: float) -> None:
        """A step is 5 degrees, or about a fiftieth of a ram's travel."""
        if (sweep := self.sweep(deck)) and self.input is not None:
            self.input += steps * (5.0 if sweep.mechanism.period else round_step(float(np.ptp(sweep.inputs)) / 72))

    def advance(self, deck: Deck) -> None:
        """One frame of the animation, which turns back where the linkage would come apart."""
        if not (sweep := self.sweep(deck)) or (before := self.input) is None:
            self.is_playing = False
            return
        self.step(deck, self._way)
        was_closed, closes = sweep.mechanism.place(np.array([before, self.input])).closes[0]
        has_ended = not sweep.mechanism.period and not sweep.inputs[0] <= self.input <= sweep.inputs[-1]
        if has_ended or (was_closed and not closes):
            self.input, self._way = before, -self._way

    def lines(
        self,
        deck: Deck,
        width: int,
        height: int,
        braille: bool,
        highlight: tuple[str, ...] = (),
        is_brief: bool = False,
    ) -> list[Line]:
        """The drawing, and below it the state of the linkage; or if it `is_brief`, only the scale."""
        sweep = self.sweep(deck)
        if not sweep or self.input is None:
            return self._without_linkage(deck, width, height)
        drawing = sweep.drawing(self.input)
        above = [] if sweep.deck is deck else [text_line("AS IT LAST WAS: the deck has no sound linkage now", "fault")]
        below = [] if is_brief else _status(sweep, drawing, width)
        rows = max(height - len(above) - len(below) - 1, 3)
        canvas = Canvas(width, rows, self._window(sweep, width, rows), braille)
        known = sweep.deck.linkage.holders
        draw(canvas, drawing, 0, highlight if all(name in known for name in highlight) else ())
        if group := sweep.open_group(drawing.motion):
            _mark_open(canvas, drawing, group)
        scale = scale_bar(canvas, drawing.unit)
        bar = [] if is_brief else _travel_bar(sweep, self.input, min(width - len(scale) - 3, 56))
        foot = [*bar, (f"   {scale}", "dim")]
        return [*above, *canvas.runs(), foot, *below]

    def _window(self, sweep: LinkageSweep, columns: int, rows: int) -> Window:
        """The window stays put under small edits, so that it is the linkage that is seen to change."""
        new = _corners(sweep.extent)
        if self._bounds is not None:
            both = _corners(np.concatenate([new, self._bounds]))
            new = both if abs(both[1] - both[0]) < 1.3 * abs(new[1] - new[0]) else new
        self._bounds = new
        return Window.around(new, columns, rows).zoomed(self._zoom).panned(self._pan.real, self._pan.imag)

    def _without_linkage(self, deck: Deck, width: int, height: int) -> list[Line]:
        if not (targets := target_points(deck)).size:
            return wrapped("There is no linkage to draw yet.", width, "dim")
        unit = deck.units.label("length")
        marks = [Series("targets", targets.real, targets.imag, joined=False)]
        return plot_runs(Plot("", f"x, {unit}", f"TARGETS: y, {unit}", marks, true_aspect=True), width, height)


def _open_input(sweep: LinkageSweep) -> float:
    """A first input at which the links do not lie on one another, if the linkage closes at any."""
    if not sweep.mechanism.period:
        return 0.0
    order = np.argsort(np.abs(sweep.inputs - sweep.inputs[0] - 60))
    return float(sweep.inputs[order[sweep.whole.closes[order].argmax()]])


def _corners(points: Array) -> Array:
    points = np.append(points[np.isfinite(points)], [] if np.isfinite(points).any() else [0j])
    return np.array([complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())])


def _mark_open(canvas: Canvas, drawing: Drawing, group: Group) -> None:
    """Question marks from pin to pin, across the space that the group cannot bridge."""
    pins = np.array([scene.point_at(drawing, joint.point, 0) for joint in group.joints if isinstance(joint, PinJoint)])
    pins = pins[np.isfinite(pins)]
    if len(pins) > 1:
        canvas.marks(np.linspace(pins[0], pins[-1], 9)[1:-1], "?", "fault")
    for pin in pins:
        canvas.label(complex(pin), "OPEN", "fault", avoid=("label", "pin", "ground"))


def _travel_bar(sweep: LinkageSweep, value: float, width: int) -> Line:
    """The input's range, with x where a loop is open and a mark where the input stands."""
    low, high = sweep.inputs[[0, -1]]
    ends = span_text(sweep.deck, low, high).split()
    cells = max(width - len(ends[0]) - len(ends[2]) - 4, 4)
    edges = np.linspace(low, high, cells + 1)
    is_open = [sweep.gaps and sweep.travel.gaps_within(*edges[k : k + 2]) for k in range(cells)]
    bar = [("x", "fault") if each else ("=", "dim") for each in is_open]
    bar[min(int((value - low) / (high - low) * cells), cells - 1)] = ("|", "cursor")
    return [(f"{ends[0]} [", "dim"), *bar, (f"] {ends[2]}", "dim")]


def _status(sweep: LinkageSweep, drawing: Drawing, width: int) -> list[Line]:
    motion = drawing.motion
    line: Line = [("input ", ""), (input_text(sweep.deck, motion.inputs[0]), "title")]
    if not motion.closes[0]:
        line += [("   DOES NOT CLOSE", "fault")]
    elif sweep.dyads:
        angle = sweep.transmission(motion)[0]
        least = 0 if sweep.gaps else min(np.nanmin(sweep.transmission(sweep.whole)), angle)
        line += [("   transmission ", ""), (f"{angle:.1f} deg", "warning" if angle < POOR_TRANSMISSION else "title")]
        line += [(f", least {least:.0f}", "warning" if least < POOR_TRANSMISSION else "")]
    if not sweep.gaps:
        return [line]
    period = sweep.mechanism.period or np.inf
    nearest = min(sweep.gaps, key=lambda gap: (gap.end - motion.inputs[0]) % period)
    return [line, *wrapped(gap_text(sweep.deck, sweep.travel, nearest), width, "fault")[:3]]
