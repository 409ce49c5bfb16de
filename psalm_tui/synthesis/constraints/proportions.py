"""Limits on a four-bar's scale and proportions, for the DESIGN steps whose task is all angles."""

from collections.abc import Iterator
from dataclasses import dataclass

from psalm_tui.linkage import Geometry
from psalm_tui.synthesis.constraints.protocol import Constraint, Margin, Trial


def _lengths(trial: Trial) -> list[tuple[str, float]]:
    """Each link's part and its length from pin to pin."""
    geometry = Geometry.of(trial.mechanism.linkage)
    spans = [span for span in trial.parts.spans if span.part != "ARM" and not span.is_offset]
    return [(span.part, float(span.length(geometry))) for span in spans]


@dataclass(frozen=True)
class Scale(Constraint):
    """One `part` has exactly this length."""

    part: str
    length: float

    keyword = "SCALE"
    finding = "its {subject} is {length} long"
    remedy = "Give another length"

    def __str__(self) -> str:
        return f"SCALE {self.part} {self.length:g}"

    def margins(self, trial: Trial) -> Iterator[Margin]:
        for part, length in _lengths(trial):
            if part == self.part:
                yield Margin(self, -abs(length / self.length - 1), part, length)


@dataclass(frozen=True)
class Proportion(Constraint):
    """No link is more than `ratio` times as long as another."""

    ratio: float

    keyword = "PROPORTION"
    finding = "its links are more unequal than that"
    remedy = "Allow a greater ratio"

    def __str__(self) -> str:
        return f"PROPORTION {self.ratio:g}"

    def margins(self, trial: Trial) -> Iterator[Margin]:
        lengths = [length for _, length in _lengths(trial)]
        ratio = max(lengths) / min(lengths)
        yield Margin(self, self.ratio / ratio - 1, value=ratio)
