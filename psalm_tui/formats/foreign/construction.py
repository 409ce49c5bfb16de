"""Drawing a linkage whose file gives each joint by its distances from earlier ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from psalm_tui.deck.faults import shown
from psalm_tui.formats.foreign.draft import GROUND, Draft, Driver, ForeignError
from psalm_tui.linkage import listed
from psalm_tui.linkage.plane import heading, unit

_ROUNDING = 1e-12  # of a radius
_UNDECIDED = 1e-6  # of the gap between two assemblies: a hint so near to half way favours neither
SAVED_PRECISION = 1e-9
"""A saved position that is within this share of the linkage's size of a solved one is that one."""


class OpenLoopError(ForeignError):
    def __init__(self, joint: str) -> None:
        cause = f"the joint {shown(joint)} cannot be assembled: its links do not reach it as the file has them"
        super().__init__(cause, "Correct the lengths, or save the linkage in a position where it closes", joint)


@dataclass(frozen=True)
class Recipe:
    """How a joint is found from its `parents`; of two places, it takes the nearer to `hint`.

    A "ground" lies at its hint. A "crank" turns about its parent, by `angle` degrees a step. A "pin" joins a bar from
    each parent. A "slider" has a bar to the first and runs on the line through the other two. A "fixed" joint is
    `angle` degrees off the line from its first parent to its second. A missing length is measured to the hint.
    """

    name: str
    kind: str
    hint: complex | None
    parents: tuple[str, ...] = ()
    lengths: tuple[float | None, ...] = ()
    angle: float = 0.0


def constructed(recipes: Sequence[Recipe]) -> Draft:
    """The linkage as saved. If the hints are only rough, as pylinkage first solves it: one step of the crank on."""
    ordered = _in_order(recipes)
    try:
        draft = _drawn(ordered, steps=0)
    except OpenLoopError:
        return _drawn(ordered, steps=1)
    size = max(map(abs, draft.points.values()), default=0.0)
    hints = [(each.hint, draft.points[each.name]) for each in ordered if each.kind in ("pin", "slider")]
    if all(hint is not None and abs(hint - at) <= SAVED_PRECISION * size for hint, at in hints):
        return draft
    try:
        return _drawn(ordered, steps=1)
    except OpenLoopError:
        return draft


def _in_order(recipes: Sequence[Recipe]) -> list[Recipe]:
    """Each joint after its parents."""
    names = {each.name for each in recipes}
    for each in recipes:
        if missing := [parent for parent in each.parents if parent not in names]:
            cause = f"the joint {shown(each.name)} hangs from {shown(missing[0])}, which is not in the file"
            raise ForeignError(cause, "Add that joint to the linkage and save it again", each.name)
    known: set[str] = set()
    ordered = []
    waiting = list(recipes)
    while waiting:
        ready = [each for each in waiting if known.issuperset(each.parents)]
        if not ready:
            cause = f"the joints {listed([shown(each.name) for each in waiting[:6]])} are defined by each other"
            raise ForeignError(cause, "Define each joint from earlier ones", waiting[0].name)
        ordered += ready
        waiting = [each for each in waiting if not known.issuperset(each.parents)]
        known |= {each.name for each in ready}
    return ordered


def _drawn(recipes: Sequence[Recipe], steps: int) -> Draft:
    draft = Draft()
    for recipe in recipes:
        name = recipe.name
        parents = recipe.parents
        draft.add_point(name, _place(draft, recipe, steps))
        if recipe.kind == "ground":
            draft.bodies[GROUND].append(name)
        elif recipe.kind == "crank":
            if parents[0] not in draft.bodies[GROUND]:
                cause = f"the crank {shown(name)} turns about a moving joint, and an input must be pivoted to the frame"
                raise ForeignError(cause, "Replace it by links, or give it a fixed pivot", name)
            draft.drivers.append(Driver(draft.add_body(f"{name}_driver", parents[0], name), parents[0], name))
        elif recipe.kind == "fixed":
            carrier = draft.carrier(*parents)
            draft.bodies[carrier].append(name)
        else:
            for number, parent in enumerate(parents[: len(recipe.lengths)], start=1):
                draft.add_body(f"{name}_link{number}", parent, name)
            if recipe.kind == "slider":
                add_slider(draft, name, parents[1], parents[2])
    return draft


def add_slider(draft: Draft, point: str, start: str, end: str) -> None:
    """Let a point run along the line through two others."""
    draft.add_block(point, draft.carrier(start, end), float(heading(draft.points[end] - draft.points[start])))


def _place(draft: Draft, recipe: Recipe, steps: int) -> complex:
    name = recipe.name
    parents = [draft.points[parent] for parent in recipe.parents]
    if recipe.hint is None and (recipe.kind == "ground" or None in recipe.lengths):
        raise ForeignError(f"the joint {shown(name)} has neither a position nor its lengths", "Give them", name)
    hint = parents[0] if recipe.hint is None else recipe.hint
    lengths = [abs(hint - at) if given is None else given for given, at in zip(recipe.lengths, parents, strict=False)]
    if recipe.kind == "ground":
        return hint
    if recipe.kind == "crank":
        return complex(parents[0] + lengths[0] * unit(heading(hint - parents[0]) + steps * recipe.angle))
    if recipe.kind == "fixed":
        return complex(parents[0] + lengths[0] * unit(heading(parents[1] - parents[0]) + recipe.angle))
    if recipe.kind == "slider":
        places = on_line(name, parents[0], lengths[0], parents[1], parents[2] - parents[1])
    else:
        places = _on_circles(name, parents[0], lengths[0], parents[1], lengths[1])
    first, second = (abs(place - hint) for place in places)
    if abs(first - second) < _UNDECIDED * abs(places[0] - places[1]):
        draft.notes.append((f"the file does not say which of two ways {name} is assembled", "Check the drawing"))
    return places[0] if first < second else places[1]


def _on_circles(name: str, first: complex, radius: float, second: complex, other: float) -> tuple[complex, complex]:
    span = abs(second - first)
    if not span > _ROUNDING * radius:
        raise OpenLoopError(name)
    along = (span**2 + radius**2 - other**2) / (2 * span)
    way = (second - first) / span
    return on_line(name, first, radius, first + along * way, 1j * way)


def on_line(name: str, centre: complex, radius: float, through: complex, way: complex) -> tuple[complex, complex]:
    """The two places of a line that are so far from a centre."""
    way = unit(heading(way))
    seen = (centre - through) / way
    if abs(seen.imag) > radius * (1 + _ROUNDING):
        raise OpenLoopError(name)
    half = math.sqrt(max(radius**2 - seen.imag**2, 0.0))
    return through + way * (seen.real + half), through + way * (seen.real - half)
