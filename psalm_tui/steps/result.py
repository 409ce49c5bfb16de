"""What a step gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, cast

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.report import Report
from psalm_tui.steps.json_data import NOT_IN_JSON, keyed, plain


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


@dataclass(frozen=True, kw_only=True, eq=False)
class StepResult:
    """What every step gives. Each step's own result adds its findings as fields, which are also its JSON keys.

    `deck` is the resulting deck, and `files` are further texts, by file name, to be written with the tables.
    """

    step: ClassVar[str]

    deck: Deck = field(metadata=NOT_IN_JSON)
    alternatives: Sequence[Alternative] = field(default=(), metadata=NOT_IN_JSON)
    files: Mapping[str, str] = field(default_factory=dict, metadata=NOT_IN_JSON)
    report: Report = field(default=Report("", ()), metadata=NOT_IN_JSON)

    @property
    def warnings(self) -> list[str]:
        return list(self.report.warnings)

    @cached_property
    def data(self) -> Mapping[str, Any]:
        """The step's JSON keys, with series as arrays."""
        return cast(Mapping[str, Any], keyed(self))

    def __getitem__(self, key: str) -> Any:
        return self.data[key]

    def json(self) -> dict[str, Any]:
        """The step as plain lists, numbers and text, with None for NaN."""
        return {key: plain(value) for key, value in self.json_keys().items()}

    def json_keys(self) -> dict[str, Any]:
        """The same with the series still as arrays, which take a quarter of the memory."""
        return {"step": self.step, "warnings": self.warnings, **self.data}


@dataclass(frozen=True, kw_only=True, eq=False)
class UntypedResult(StepResult):
    """The result of a step that has no class of its own yet."""

    step: str  # type: ignore[misc]
    keys: Mapping[str, Any]

    @cached_property
    def data(self) -> Mapping[str, Any]:
        return cast(Mapping[str, Any], keyed(self.keys))


def untyped_result(
    step: str, data: Mapping[str, Any], report: Report, deck: Deck, alternatives: Any = (), files: Any = None
) -> StepResult:
    return UntypedResult(step=step, keys=data, report=report, deck=deck, alternatives=alternatives, files=files or {})
