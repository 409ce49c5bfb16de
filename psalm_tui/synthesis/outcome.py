"""How a search is asked for, and what it gives back."""

from dataclasses import dataclass

from psalm_tui.synthesis.verification import Candidate


@dataclass(frozen=True)
class Settings:
    """`iterations` of None leaves the limit to the method. A search stops at an `acceptable` objective.

    `vertices` is the size of the simplex, if it is to have more than one for each unknown and one over.
    """

    seed: int = 1
    iterations: int | None = None
    acceptable: float = 0.0
    effort: float = 1.0
    alternatives: int = 5
    vertices: int | None = None


@dataclass(frozen=True)
class Outcome:
    """`candidates` are usable and truly different, best first. If there are none, `nearest` shows what failed.

    `history` is the best objective so far, after each unit of `work` done.
    """

    candidates: tuple[Candidate, ...]
    stopped: str
    history: tuple[float, ...]
    work: str
    nearest: Candidate | None = None
