"""Limits on the lengths of links."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from psalm_tui.linkage import Dimension, Geometry, listed
from psalm_tui.linkage.plane import Quantity
from psalm_tui.synthesis.constraints.parts import PARTS, Parts, Span
from psalm_tui.synthesis.constraints.protocol import UNBOUNDED, Batch, Constraint, Margin, Trial


@dataclass(frozen=True)
class LengthLimit(Constraint):
    """A limit on one `part`. With none, it is on every part except the `exempt`, which have limits of their own."""

    length: float
    part: str = ""
    exempt: frozenset[str] = frozenset()

    finding = "its {subject} is {length} long"

    @classmethod
    def table(cls, lengths: Mapping[str, float]) -> list[Self]:
        """A limit for each part. The one under "" serves the parts that are not named."""
        return [cls(length, part, frozenset(lengths) - {part}) for part, length in lengths.items()]

    def __str__(self) -> str:
        return f"{self.keyword} {self.length:g} {self.part}".rstrip()

    def covers(self, part: str) -> bool:
        return part == self.part if self.part else part not in self.exempt

    def spans(self, parts: Parts) -> list[Span]:
        return [span for span in parts.spans if self.covers(span.part)]

    @abstractmethod
    def room(self, length: Quantity) -> Quantity:
        """How far a length is inside the limit."""

    def clearances(self, batch: Batch) -> Iterator[Quantity]:
        for span in self.spans(batch.parts):
            if span in batch.indirect:
                yield self.room(span.length(batch.place.geometry)) / batch.size

    def margins(self, trial: Trial) -> Iterator[Margin]:
        geometry = Geometry.of(trial.mechanism.linkage)
        for span in self.spans(trial.parts):
            length = float(span.length(geometry))
            yield Margin(self, self.room(length) / (self.length or trial.size), span.part, length)

    def lack(self, parts: Parts) -> tuple[str, str] | None:
        present = [part for part in PARTS if any(span.part == part for span in parts.spans)]
        if not self.part or self.part in present:
            return None
        choices = f"name {listed(present, 'or')}, or " if present else ""
        return f"the linkage has no {self.part} with a length", f"Remove the row, or {choices}limit a LENGTH in VARY"


class Longest(LengthLimit):
    """No two pins of a link are farther apart than this, nor is an arm longer, nor a slide's offset greater."""

    keyword = "LONGEST"
    remedy = "Allow a greater length"

    def room(self, length: Quantity) -> Quantity:
        return self.length - length

    def bounds(self, dimension: Dimension, parts: Parts) -> tuple[float, float]:
        if not any(span.is_measured_by(dimension) for span in self.spans(parts)):
            return UNBOUNDED
        is_signed = any(slide.origin in dimension.names for slide in parts.linkage.slides)
        return -self.length if is_signed else -np.inf, self.length


class Shortest(LengthLimit):
    """No two pins of a link are closer than this. An offset may be zero, and so may an arm unless it is named."""

    keyword = "SHORTEST"
    remedy = "Allow a smaller length"

    def covers(self, part: str) -> bool:
        return super().covers(part) and (part != "ARM" or self.part == "ARM")

    def spans(self, parts: Parts) -> list[Span]:
        return [span for span in super().spans(parts) if not span.is_offset and self.length > 0]

    def room(self, length: Quantity) -> Quantity:
        return length - self.length

    def bounds(self, dimension: Dimension, parts: Parts) -> tuple[float, float]:
        is_limited = any(span.is_measured_by(dimension) for span in self.spans(parts))
        return (self.length, np.inf) if is_limited else UNBOUNDED
