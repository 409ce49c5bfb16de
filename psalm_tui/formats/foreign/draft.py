"""A linkage as another program has it: points and bodies, under that program's names."""

from dataclasses import dataclass, field
from itertools import combinations

from psalm_tui.deck import limits
from psalm_tui.deck.faults import shown
from psalm_tui.linkage.plane import heading

GROUND = "\0frame"
"""The frame's key, which no file's name for a link can be mistaken for."""


class ForeignError(ValueError):
    """A file cannot be carried over. `where` is a line, or a name whose first mention gives the line."""

    def __init__(self, cause: str, remedy: str, where: int | str = 0) -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.where = where


@dataclass(frozen=True)
class Driver:
    """An input: a link whose angle is that from `pivot` to `tip`, or without them a ram's slider.

    `arc` is the range in degrees through which it rocks, if it does not go round.
    """

    link: str
    pivot: str = ""
    tip: str = ""
    arc: tuple[float, float] | None = None


@dataclass
class Draft:
    """A sketch in the making. Slides are (slider, guide, point, direction); notes are (cause, remedy)."""

    title: str = ""
    points: dict[str, complex] = field(default_factory=dict)
    bodies: dict[str, list[str]] = field(default_factory=lambda: {GROUND: []})
    slides: list[tuple[str, str, str, float]] = field(default_factory=list)
    drivers: list[Driver] = field(default_factory=list)
    notes: list[tuple[str, str]] = field(default_factory=list)
    merged: dict[str, str] = field(default_factory=dict)
    levers: dict[str, tuple[str, str]] = field(default_factory=dict)

    def add_point(self, name: str, at: complex) -> None:
        if name in self.points:
            raise ForeignError(f"two joints are called {shown(name)}", "Give each its own name", name)
        if not abs(at) <= limits.MAGNITUDE:
            raise ForeignError(f"{shown(name)} lies beyond {limits.MAGNITUDE:g}, the limit", "Correct it", name)
        self.points[name] = at
        self._keep_within_limits()

    def add_body(self, wanted: str, *points: str) -> str:
        """A new body, under this name if it is free."""
        name = wanted
        while name in self.bodies or name in self.merged:
            name += "_"
        self.bodies[name] = list(dict.fromkeys(points))
        self._keep_within_limits()
        return name

    def _keep_within_limits(self) -> None:
        if len(self.points) > limits.POINTS or len(self.bodies) > 3 * limits.LOOPS:
            cause = f"the linkage is beyond the limit of {limits.LOOPS} loops and {limits.POINTS:,} points"
            raise ForeignError(cause, "Split it into smaller linkages")

    def add_block(self, point: str, guide: str, direction: float) -> str:
        """A pin in a slot is a block that is pinned there and slides along the slot."""
        block = self.add_body(f"{point}_block", point)
        self.slides.append((block, guide, point, direction))
        return block

    def carrier(self, start: str, towards: str) -> str:
        """The body that carries the line from one point towards another.

        Where the two move apart, that is a new lever, pinned at the first and sliding through a block at the second.
        """
        if self.points[start] == self.points[towards]:
            cause = f"{shown(start)} and {shown(towards)} coincide, so they give no direction"
            raise ForeignError(cause, "Save the linkage in another position", towards)
        self.merge_rigid()
        for name, points in self.bodies.items():
            if start in points and (towards in points or self.levers.get(name) == (start, towards)):
                return name
        lever = self.add_body(f"{start}_lever", start)
        self.levers[lever] = start, towards
        block = self.add_block(towards, lever, float(heading(self.points[towards] - self.points[start])))
        cause = f"the line from {start} to {towards} is on no one link, so {lever} and {block} were added to carry it"
        self.notes.append((cause, ""))
        return lever

    def body_of(self, name: str) -> str:
        """The body that a link has become part of."""
        while name in self.merged:
            name = self.merged[name]
        return name

    def merge(self, *names: str) -> None:
        """Make these bodies one, which takes the name of the frame, or else of the oldest."""
        kept, *others = sorted(set(map(self.body_of, names)), key=list(self.bodies).index)
        for name in others:
            self.bodies[kept] = list(dict.fromkeys(self.bodies[kept] + self.bodies.pop(name)))
            self.merged[name] = kept
        self.slides = [(self.body_of(slider), self.body_of(guide), at, way) for slider, guide, at, way in self.slides]

    def merge_rigid(self) -> None:
        """Bars that make a triangle are one plate. As a dyad, a flat triangle would always be at its dead centre."""
        while names := self._rigid_set():
            self.merge(*names)

    def _rigid_set(self) -> tuple[str, ...]:
        holders: dict[str, list[str]] = {}
        for name, points in self.bodies.items():
            for point in points:
                holders.setdefault(point, []).append(name)
        pins: dict[str, dict[str, complex]] = {name: {} for name in self.bodies}
        for point, names in holders.items():
            for first, second in combinations(names, 2):
                if pins[first].setdefault(second, self.points[point]) != self.points[point]:
                    return first, second
                pins[second][first] = self.points[point]
        for first, around in pins.items():
            for second, at in around.items():
                if first >= second:
                    continue
                for third in sorted(around.keys() & pins[second].keys()):
                    if len({at, around[third], pins[second][third]}) == 3:
                        return first, second, third
        return ()
