"""Analysis, synthesis, force balancing and link vibration of linkages. The names in `__all__` are the API."""

TYPE_CHECKING = False  # importing typing would lengthen the start, in which Ctrl+C cannot yet be caught
if TYPE_CHECKING:
    from typing import Any

    from psalm_tui.api import (
        Control,
        Deck,
        DeckError,
        Fault,
        Run,
        StepResult,
        check,
        listing,
        load,
        move,
        parse,
        run,
        save,
    )

__version__ = "0.1.0"

__all__ = [
    "Control",
    "Deck",
    "DeckError",
    "Fault",
    "Run",
    "StepResult",
    "check",
    "listing",
    "load",
    "move",
    "parse",
    "run",
    "save",
]


def __getattr__(name: str) -> "Any":
    # Loaded on first use, so that `psalm help` and the search's worker processes start quickly.
    if name in __all__:
        from importlib import import_module

        return getattr(import_module("psalm_tui.api"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
