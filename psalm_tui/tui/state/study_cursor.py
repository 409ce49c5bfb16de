"""The cursor that a study's pages share, which is on one of its designs."""

import numpy as np

from psalm_tui.deck import Deck, DeckError
from psalm_tui.linkage.dimensions import resolve
from psalm_tui.steps import Alternative
from psalm_tui.steps.study.result import StudyResult
from psalm_tui.steps.study.wording import design_text, failing_text, value_text


class StudyCursor:
    """`design` is a design's number, and its row in the study's table. It starts nearest to the deck's own."""

    def __init__(self, study: StudyResult) -> None:
        self.study = study
        task = study.task
        given = [resolve(study.deck.linkage, each).value for each in task.dimensions]
        nearest = [np.abs(values - value).argmin() for values, value in zip(task.values, given, strict=True)]
        self.design = int(np.ravel_multi_index(nearest, task.shape))
        self._built: tuple[int, Deck | str] | None = None

    @property
    def _index(self) -> list[int]:
        return list(map(int, np.unravel_index(self.design, self.study.task.shape)))

    @property
    def values(self) -> list[float]:
        """Of the studied dimensions."""
        return [float(values[k]) for values, k in zip(self.study.task.values, self._index, strict=True)]

    def move(self, axis: int, steps: int) -> None:
        """Towards greater values of one dimension, in whatever order the deck lists them."""
        ascending, places = np.unique(self.study.task.values[axis], return_index=True)
        rank = int(np.searchsorted(ascending, self.values[axis]))
        index = self._index
        index[axis] = places[min(max(rank + steps, 0), len(places) - 1)]
        self.design = int(np.ravel_multi_index(index, self.study.task.shape))

    @property
    def deck(self) -> Deck | str:
        """The design as a deck; or why it makes none."""
        if not self._built or self._built[0] != self.design:
            try:
                self._built = (self.design, self.study.design(*self._index))
            except DeckError as error:
                self._built = (self.design, error.faults[0].cause)
        return self._built[1]

    @property
    def offer(self) -> Alternative | None:
        deck = self.deck
        return Alternative(design_text(self.study, self.design), deck) if isinstance(deck, Deck) else None

    @property
    def failing(self) -> str:
        return failing_text(self.study, self.design)

    def note(self, title: str) -> str:
        """The design, with the measure that a page of this title shows."""
        shown = [each for each in self.study.studied if each.name in title]
        shown.sort(key=lambda each: len(each.name))  # one name may be the start of another
        measures = [f"{each.name} {value_text(each, self.design)}" for each in shown[-1:]]
        return ": ".join([design_text(self.study, self.design), *measures]) + "."
