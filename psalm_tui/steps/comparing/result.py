"""What a comparison gives."""

from dataclasses import dataclass, field
from typing import Any

from psalm_tui.deck import Deck
from psalm_tui.deck.keywords import FORMAT_VERSION
from psalm_tui.report import Report
from psalm_tui.report.listing import WIDTH, report_lines
from psalm_tui.steps.comparing.figure import Change
from psalm_tui.steps.json_data import NOT_IN_JSON, keyed, plain


@dataclass(frozen=True, eq=False)
class Side:
    """One of the two. `deck` holds the linkage that was `compared`, and `travel` is its working travel."""

    label: str
    source: str
    title: str
    compared: str
    travel: tuple[float, float] | None
    input_unit: str
    deck: Deck = field(metadata=NOT_IN_JSON, repr=False)

    @classmethod
    def of(cls, label: str, deck: Deck, compared: str = "") -> "Side":
        is_sound = deck.has_linkage and not deck.faults
        travel = (deck.working_travel.start, deck.working_travel.end) if is_sound else None
        return cls(label, deck.source, deck.title, compared, travel, deck.input_unit, deck)

    @property
    def is_sound(self) -> bool:
        return self.travel is not None


@dataclass(frozen=True, eq=False)
class Comparison:
    """`figures` and `dimensions` are by name. Everything is in the units of the first deck."""

    a: Side
    b: Side
    figures: dict[str, Change]
    dimensions: dict[str, Change] = field(repr=False)
    warnings: list[str]
    report: Report = field(metadata=NOT_IN_JSON, repr=False)

    def listing(self, width: int = WIDTH) -> str:
        """What `psalm compare` prints."""
        return "".join(f"{line}\n" for line in report_lines(self.report, width))

    def json(self) -> dict[str, Any]:
        """What `psalm compare --json` prints."""
        whole = {"format": FORMAT_VERSION, "units": self.a.deck.units.name, **keyed(self)}
        return dict(plain(whole | {key: list(whole[key].values()) for key in ("figures", "dimensions")}))
