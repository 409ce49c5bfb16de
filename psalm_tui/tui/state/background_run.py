"""A run of the deck's steps, done in a worker thread."""

import time
from threading import Event

from psalm_tui.control import Control, Progress
from psalm_tui.deck import Deck, DeckError, Fault
from psalm_tui.steps import Run, StepResult, run
from psalm_tui.synthesis.progress import SearchProgress


class BackgroundRun:
    """The worker only sets attributes, and the screen reads them when it paints.

    `result` grows step by step. `history` has (seconds, least objective) for the search in hand, and
    `leading` is its last progress that came with a linkage.
    A run that `is_asked_for` was started by the user, and not by opening a file.
    """

    def __init__(self, deck: Deck, is_asked_for: bool) -> None:
        self.result = Run(deck)
        self.is_asked_for = is_asked_for
        self.is_adopted = False
        self.progress = Progress("starting", 0.0)
        self.leading: Progress | None = None
        self.history: list[tuple[float, float]] = []
        self.control = Control(self._on_progress)
        self.finished = Event()
        self._started = time.monotonic()
        self._ended = 0.0

    @property
    def is_running(self) -> bool:
        return not self.finished.is_set()

    @property
    def seconds(self) -> float:
        return (self._ended or time.monotonic()) - self._started

    @property
    def new_deck(self) -> Deck | None:
        """The resulting deck of the steps so far, if they changed it."""
        return self.result.deck if self.result.deck.text != self.result.given.text else None

    def work(self) -> None:
        given = self.result.given
        try:
            self.result = run(given, self.control, self._on_step)
        except DeckError as error:  # a file that the deck names may have changed
            self.result = Run(given, self.result.steps, error.faults[0])
        except Exception as error:  # noqa: BLE001 - whatever a step does, the user's work must stay on the screen
            cause = f"the run stopped on a fault in the program ({type(error).__name__}: {error})"
            failure = Fault(given.source, 0, cause, "Please report it, with the deck")
            self.result = Run(given, self.result.steps, failure)
        self._ended = time.monotonic()
        self.finished.set()

    def _on_progress(self, progress: Progress) -> None:
        self.progress = progress
        if isinstance(progress, SearchProgress) and progress.leader:
            self.leading = progress
        if progress.best is not None and (not self.history or progress.best != self.history[-1][1]):
            self.history.append((self.seconds, progress.best))

    def _on_step(self, step: StepResult) -> None:
        self.result = Run(self.result.given, (*self.result.steps, step))
        self.history = []
        self.leading = None
        self.progress = Progress("starting", 0.0)
