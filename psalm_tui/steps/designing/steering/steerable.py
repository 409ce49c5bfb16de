"""What a DESIGN step must say about its task, so that its linkages can be changed without losing it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar, Generic, TypeVar

from psalm_tui.deck import Deck, Entry
from psalm_tui.measures import Goal
from psalm_tui.synthesis import Candidate, Problem

Design = TypeVar("Design")


class Steerable(ABC, Generic[Design]):
    """`Design` is whatever the step keeps of one linkage. `deck` is the deck that the `step` was given."""

    is_exact: ClassVar[bool] = False
    """Whether the task must be met exactly. If not, accuracy gives way to the requirements."""
    usual_goal: ClassVar[Goal | None] = None
    """What the step's own method makes best, besides meeting the task."""

    def __init__(self, deck: Deck, step: Entry) -> None:
        self.deck = deck
        self.step = step

    @abstractmethod
    def deck_of(self, design: Design) -> Deck:
        """Its resulting deck, on which every requirement is judged."""

    @abstractmethod
    def problem_of(self, design: Design, deck: Deck) -> Problem:
        """The task and the limits, for the linkage of the design's `deck`, with all that the step may vary."""

    @abstractmethod
    def design_of(self, like: Design, candidate: Candidate) -> Design | None:
        """A solution of `like`'s problem, after the step's own checks; None if it fails them."""

    def ranked(self, designs: Sequence[Design]) -> Sequence[Design]:
        """By the step's own rules, the leader first."""
        return designs

    def further_starts(self, leader: Design) -> Iterable[Design]:
        """Linkages that are not worth offering as they are, but from which a better one may be reached."""
        return ()
