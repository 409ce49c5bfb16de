"""What a step gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, cast

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.linkage.lookup import ByName
from psalm_tui.report import Facts, Report
from psalm_tui.steps.columns import Columns, main_table, tables_of
from psalm_tui.steps.json_data import NOT_IN_JSON, explain_wrong_keys, keyed, plain

_FACTS_IN_REPR = 4


class StepError(RuntimeError):
    """A step could not be done, although its deck is sound. `report` may show how far it came."""

    def __init__(self, cause: str, remedy: str, report: Report | None = None) -> None:
        super().__init__(cause, remedy, report)
        self.cause = cause
        self.remedy = remedy
        self.report = report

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


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StepResult:
    """What every step gives. Each step's own result adds its findings as fields, which are also its JSON keys.

    `deck` is the resulting deck, and `files` are further texts, by file name, to be written with the tables.
    """

    step: ClassVar[str]

    deck: Deck = field(metadata=NOT_IN_JSON)
    alternatives: Sequence[Alternative] = field(default=(), metadata=NOT_IN_JSON)
    files: Mapping[str, str] = field(default_factory=dict, metadata=NOT_IN_JSON)
    report: Report = field(default=Report("", ()), metadata=NOT_IN_JSON)

    def __init_subclass__(cls) -> None:
        # Or a dataclass would write its own, with every series and the whole report in it.
        cls.__repr__ = StepResult.__repr__  # type: ignore[method-assign]

    def __post_init__(self) -> None:
        explain_wrong_keys(self)

    def __repr__(self) -> str:
        """The keys, each single number with its value; then the start of the report's summary, and its warnings."""
        parts = [f"{key}={value:.6g}" if isinstance(value, float) else key for key, value in self.data.items()]
        facts = [line for item in self.report.items if isinstance(item, Facts) for line in item.lines]
        lines = [f"<{type(self).__name__}: {', '.join(parts)}"]
        lines += [f"{label}: {text}" if label else text for label, text in facts[:_FACTS_IN_REPR]]
        lines += [f"Warning: {warning}" for warning in self.warnings]
        return "\n  ".join(lines) + ">"

    if not TYPE_CHECKING:  # or a type checker would pass any misspelt name

        def __getattr__(self, name: str) -> object:
            if name.startswith("_") or hasattr(type(self), name):
                return object.__getattribute__(self, name)
            choices = ", ".join(each for each in dir(self) if not each.startswith("_"))
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}. It has {choices}.")

    @property
    def warnings(self) -> list[str]:
        return list(self.report.warnings)

    @cached_property
    def data(self) -> Mapping[str, Any]:
        """The step's JSON keys, with series as arrays."""
        return cast(Mapping[str, Any], keyed(self))

    def __getitem__(self, key: str) -> Any:
        return ByName(self.json_keys())[key]

    def __contains__(self, key: object) -> bool:
        return key in self.json_keys()

    @property
    def tables(self) -> dict[str, Columns]:
        """The report's tables by title, each ready for `pandas.DataFrame`."""
        return tables_of(self.report)

    def table(self) -> Columns:
        """Every series in one table with a row for each position; for a step that has none, its first table."""
        return main_table(self.report)

    def json(self) -> dict[str, Any]:
        """The step as plain lists, numbers and text, with None for NaN."""
        return {key: plain(value) for key, value in self.json_keys().items()}

    def json_keys(self) -> dict[str, Any]:
        """The same with the series still as arrays, which take a quarter of the memory."""
        return {"step": self.step, "warnings": self.warnings, **self.data}
