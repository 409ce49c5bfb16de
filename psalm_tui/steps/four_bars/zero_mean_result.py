"""The result of a step that designs a zero-mean linkage."""

from psalm_tui.deck import Deck, Entry
from psalm_tui.design.four_bars.shape import Shape
from psalm_tui.design.four_bars.zero_mean import DRAG_LINK, balance, mobility_class
from psalm_tui.report import Facts, Report, degrees, figure
from psalm_tui.steps.four_bars.designed_four_bar import DesignedFourBar
from psalm_tui.steps.result import StepResult, untyped_result


def zero_mean_result(deck: Deck, step: Entry, shape: Shape) -> StepResult:
    mobility = mobility_class(shape)
    built = DesignedFourBar(deck, step, shape, "OUTPUT" if mobility == DRAG_LINK else "ROCKER")
    stroke, (mean, amplitude) = built.stroke(), shape.terms
    built.confirm(stroke.turns == (mobility == DRAG_LINK), f"move as a {mobility}")
    swing = None if stroke.turns else stroke.greatest - stroke.least
    motion = "the output turns fully" if swing is None else f"a swing of {degrees(swing)} deg, with a time ratio of 1"
    lines = [
        ("Mobility class", f"{mobility}: {motion}"),
        ("Transmission angle", f"from {degrees(built.worst)} to {degrees(180 - built.worst)} deg over the whole turn"),
        ("Transmission defect", f"{figure(shape.defect)} (c1 = 0, c2 = {amplitude:.5f})"),
    ]
    data = built.data() | {"defect": shape.defect, "c1": mean, "c2": amplitude, "mobility": mobility, "swing": swing}
    if not shape.spherical:
        lines.append(("Dimensional balance", figure(balance(shape))))
        data["balance"] = balance(shape)
    items = [built.dimensions(), Facts("AS ANALYSED", lines), *built.full_turn_items()]
    return untyped_result("design", data, Report(step.name, items, built.warnings()), built.deck)
