"""What STUDY finds. A series has one value for each of `values`; in a map, [i, j] is also at `second_values[j]`."""

from dataclasses import dataclass, field

import numpy as np

from psalm_tui.deck import Deck
from psalm_tui.linkage.lookup import ByName
from psalm_tui.linkage.plane import Array
from psalm_tui.measures import Goal, Requirement
from psalm_tui.steps.columns import Columns
from psalm_tui.steps.json_data import NOT_IN_JSON, OPTIONAL_KEY
from psalm_tui.steps.planar.result import PlanarResult
from psalm_tui.steps.planar.stale_masses import with_stale_masses
from psalm_tui.steps.result import StepResult
from psalm_tui.steps.study.task import StudyTask


@dataclass(frozen=True, eq=False)
class Studied:
    """A measure of each design, in the deck's units. NaN where it has none, and infinite where it is unbounded."""

    name: str
    values: Array
    unit: str = field(metadata=NOT_IN_JSON)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StudyResult(PlanarResult):
    """A design `assembles` if it moves through the whole working travel, and `meets` if it also keeps every REQUIRE.

    Every design is `tried`, unless the study was stopped. `best` is the index of the one that best
    serves the `goal`, of those that meet. `holds` has a series for each requirement.
    """

    step = "study"

    dimensions: list[str]
    values: Array
    second_values: Array | None = field(metadata=OPTIONAL_KEY)
    studied: list[Studied]
    assembles: Array
    meets: Array
    tried: Array
    best: tuple[int, ...] | None = field(metadata=OPTIONAL_KEY)
    goal: Goal | None = field(metadata=NOT_IN_JSON)
    holds: dict[Requirement, Array] = field(metadata=NOT_IN_JSON)
    task: StudyTask = field(metadata=NOT_IN_JSON)

    def measure(self, name: str) -> Array:
        """The series of one of the studied measures."""
        series: dict[str, Array] = ByName({each.name: each.values for each in self.studied}, "measure")
        return series[name]

    def table(self) -> Columns:
        """A row for each design."""
        return self.tables["DESIGNS"]

    def design(self, *index: int) -> Deck:
        """The deck with the dimensions of one design. Raises a DeckError if they make no linkage."""
        number = int(np.arange(self.meets.size).reshape(self.meets.shape)[index])
        changed = StepResult(deck=self.task.deck_of(self.deck, number))
        return with_stale_masses(self.deck, changed, uses_masses=False).deck
