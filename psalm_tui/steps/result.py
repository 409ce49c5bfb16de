"""What a step gives back."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.report import Report

_ROWS_A_PIECE = 10_000


class StepError(RuntimeError):
    """A step could not be done, although its deck is sound. `report` may show how far it came."""

    def __init__(self, cause: str, remedy: str, report: Report | None = None) -> None:
        super().__init__(cause, remedy, report)
        self.cause, self.remedy, self.report = cause, remedy, report

    def __str__(self) -> str:
        return f"{self.cause}. {self.remedy}."

    def fault(self, deck: Deck, step: Entry) -> Fault:
        cause = f"{step.name}: {self.cause.removeprefix(f'{step.name}: ')}"
        return Fault(deck.source, step.line, cause, self.remedy, step.name)


@dataclass(frozen=True)
class Alternative:
    """Another linkage that a step offers, as a whole deck that can be adopted."""

    label: str
    deck: Deck


@dataclass(frozen=True)
class StepResult:
    """`data` has the step's JSON keys, with series as arrays. `deck` is the deck that the step leaves.

    `files` are further texts, by file name, to be written with the tables.
    """

    step: str
    data: Mapping[str, Any]
    report: Report
    deck: Deck
    alternatives: Sequence[Alternative] = ()
    files: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, key: str) -> Any:
        return self.data[key]

    def json(self) -> dict[str, Any]:
        """The step as plain lists, numbers and text, with None for NaN."""
        return {key: plain(value) for key, value in self.json_keys().items()}

    def json_keys(self) -> dict[str, Any]:
        """The same with the series still as arrays, which take a quarter of the memory."""
        return {"step": self.step, "warnings": list(self.report.warnings), **self.data}


def json_pieces(value: Any) -> Iterator[str]:
    """The JSON text of `plain(value)`, in pieces, so that long series are never all in memory as lists or text."""
    if isinstance(value, Mapping):
        yield "{"
        for index, (key, each) in enumerate(value.items()):
            yield f"{', ' if index else ''}{json.dumps(str(key))}: "
            yield from json_pieces(each)
        yield "}"
    elif isinstance(value, list | tuple):
        yield "["
        for index, each in enumerate(value):
            yield ", " if index else ""
            yield from json_pieces(each)
        yield "]"
    elif isinstance(value, np.ndarray) and value.ndim:
        yield "["
        for start in range(0, len(value), _ROWS_A_PIECE):
            yield ", " if start else ""
            yield json.dumps(plain(value[start : start + _ROWS_A_PIECE]), allow_nan=False)[1:-1]
        yield "]"
    else:
        yield json.dumps(plain(value), allow_nan=False)


def plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray):
        is_whole = value.dtype.kind != "f" or np.isfinite(value).all()
        return (value if is_whole else np.where(np.isfinite(value), value.astype(object), np.array(None))).tolist()
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, float | np.floating):
        return float(value) if np.isfinite(value) else None
    return value.item() if isinstance(value, np.generic) else value
