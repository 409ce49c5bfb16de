"""A deck: its text, its typed blocks, its linkage and its faults."""

import math
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from psalm_tui.deck.building import build_linkage, describes_linkage
from psalm_tui.deck.checks.references import reference_faults
from psalm_tui.deck.checks.root_causes import root_causes
from psalm_tui.deck.checks.run_size import size_faults
from psalm_tui.deck.checks.value_warnings import value_warnings
from psalm_tui.deck.content import Content
from psalm_tui.deck.document import Document
from psalm_tui.deck.faults import DeckError, Fault
from psalm_tui.deck.files import recording_reads
from psalm_tui.deck.keywords import KEYWORDS
from psalm_tui.deck.keywords.schema import LOOPS, SKETCH
from psalm_tui.deck.reading.entries import Entry
from psalm_tui.deck.units import UNITS, Units
from psalm_tui.kinematics import Mechanism
from psalm_tui.kinematics.frame_line import frame_line_angle
from psalm_tui.kinematics.to_loops import loops_of
from psalm_tui.kinematics.working_travel import WorkingTravel
from psalm_tui.linkage import Linkage, LinkageError
from psalm_tui.linkage.plane import Array


class Deck(Content):
    """Reading never raises: whatever is wrong is in `faults`. A deck is immutable; see `edited`.

    `source` names it in messages, and files that it mentions are looked for from `folder`.
    `files_read` are its tables, and the cards, layout or other program's file that it was made from. Nothing
    that is saved or exported may replace them.
    """

    def __init__(self, text: str | Document = "", source: str = "deck", folder: Path = Path()) -> None:
        with recording_reads() as tables:
            super().__init__(text if isinstance(text, Document) else Document(text), source, folder)
        self.files_read = frozenset(tables)
        self._mechanism: Mechanism | None = None
        self.diagnostics += value_warnings(self)
        if not describes_linkage(self):
            self.diagnostics += size_faults(self, self.steps)
            return
        unknown = list(reference_faults(self))
        if self.designs:  # names from here on may be those of the linkage to be designed
            unknown = [fault for fault in unknown if KEYWORDS[fault.keyword].section in (LOOPS, SKETCH)]
        self.diagnostics += unknown
        try:
            linkage = build_linkage(self)
            if too_large := list(size_faults(self, self.steps, linkage)):
                raise DeckError(*too_large)
            self._mechanism = self._compiled(linkage)
        except LinkageError as error:
            self.diagnostics += [self.fault_of(found) for found in error.faults]
        except DeckError as error:
            # An unknown name explains whatever else is wrong with its row or its would-be point.
            lines = {fault.line for fault in unknown}
            self.diagnostics += [fault for fault in error.faults if fault.line not in lines]

    def _compiled(self, linkage: Linkage) -> Mechanism:
        if not linkage.loops or self.has("ASSEMBLY"):
            return Mechanism(linkage)
        first = self.values("POSITIONS")[0] + (
            frame_line_angle(linkage, linkage.loops) if self._is_frame_timed else 0.0
        )
        return Mechanism(replace(linkage, assembly=replace(linkage.assembly, input=first)))

    def edited(self, document: Document | str) -> "Deck":
        """The deck with other text, from the same place."""
        if document is self.document:
            return self
        deck = Deck(document, self.source, self.folder)
        deck.files_read |= self.files_read
        return deck

    @property
    def text(self) -> str:
        return self.document.text

    @cached_property
    def faults(self) -> list[Fault]:
        """What is wrong with the data, in the order of the lines. Steps have further needs: see `check`."""
        return root_causes(self)

    @property
    def warnings(self) -> list[Fault]:
        return [fault for fault in self.diagnostics if fault.is_warning]

    @property
    def title(self) -> str:
        return str(self.record("TITLE").get("text", ""))

    @property
    def units(self) -> Units:
        return UNITS[self.record("UNITS")["system"]]

    @property
    def steps(self) -> list[Entry]:
        """The steps in order. A deck with none means ANALYSE."""
        return [entry for entry in self.entries if entry.keyword.is_step] or [Entry(KEYWORDS["ANALYSE"], 0)]

    @property
    def designs(self) -> bool:
        """Whether a step makes a linkage from nothing."""
        return any(step.name.startswith("DESIGN") for step in self.steps)

    @property
    def has_linkage(self) -> bool:
        """Whether the deck gives a linkage that can move."""
        return self._mechanism is not None

    @property
    def mechanism(self) -> Mechanism:
        """The linkage, ready to move. Raises a DeckError if there is none."""
        if self._mechanism is None:
            raise DeckError(*self.faults or [self.no_linkage_fault()])
        return self._mechanism

    def no_linkage_fault(self, step: Entry | str = "") -> Fault:
        remedy = "Give LOOPS, LINKS and LENGTHS, or JOINTS, MEMBERS and DRIVE; psalm example lists decks to start from"
        return self.fault("the deck has no linkage", remedy, step)

    @property
    def linkage(self) -> Linkage:
        return self.mechanism.linkage

    @property
    def _is_frame_timed(self) -> bool:
        return bool(self.record("TIMING")["timing"] == "FRAME")

    @cached_property
    def inputs(self) -> Array:
        """POSITIONS as the input really travels: under TIMING FRAME, with the frame line's angle added."""
        return np.asarray(np.array(self.values("POSITIONS"), float) + self._input_offset)

    @cached_property
    def _input_offset(self) -> float:
        if self._is_frame_timed and self.has_linkage:
            return frame_line_angle(self.linkage, loops_of(self.mechanism))
        return 0.0

    @cached_property
    def working_travel(self) -> WorkingTravel:
        """The inputs that the machine really uses, on the same scale as `inputs`."""
        period = self.mechanism.period if self.has_linkage else 360.0
        if stated := self.record("TRAVEL"):
            return WorkingTravel.stated(
                stated["start"] + self._input_offset, stated["end"] + self._input_offset, period
            )
        return WorkingTravel.implied(self.inputs, period, must_rotate=self.has("ROTATABLE"))

    @property
    def input_unit(self) -> str:
        return self.linkage.drive.unit(self.units.label("length")) if self.has_linkage else "deg"

    @property
    def input_rates(self) -> tuple[float, float]:
        """The input's speed and acceleration in rad/s and rad/s^2 (a ram: length/s). Without SPEED, 1 and 0."""
        if not self.has("SPEED"):
            return 1.0, 0.0
        speed = self.record("SPEED")
        return speed["speed"] * (math.pi / 30 if self.input_unit == "deg" else 1.0), speed["acceleration"]
