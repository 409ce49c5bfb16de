"""A deck's synthesis blocks as a Problem, and their faults."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.dimension_rows import dimension_of
from psalm_tui.linkage import FRAME, LinkageError, Variation
from psalm_tui.linkage.dimensions import resolve
from psalm_tui.linkage.plane import Array
from psalm_tui.steps.planar.topology import loop_numbers
from psalm_tui.synthesis import Box, Constraints, Problem, Settings, Target, Variable
from psalm_tui.synthesis.all_dimensions import other_dimensions


def target_entries(deck: Deck) -> list[Entry]:
    return [entry for entry in deck.entries if entry.name.startswith("TARGET ")]


def row_count(entry: Entry) -> int:
    return len(entry.rows or entry.values)


def position_count(deck: Deck) -> int:
    """Under free timing the targets say how many positions there are; otherwise POSITIONS does."""
    most = max(map(row_count, target_entries(deck)), default=0)
    is_own_count = deck.record("TIMING")["timing"] == "FREE" and (most > 1 or not deck.has("POSITIONS"))
    return max(most, 1) if is_own_count else len(deck.values("POSITIONS"))


def targets_of(entry: Entry, count: int) -> list[Target]:
    """A TARGET block as one target for each of its columns."""

    def series(values: Sequence[float | None]) -> Array:
        return np.array(np.broadcast_to(np.array(values, float), count))

    head = entry.head
    if entry.name == "TARGET DISTANCE":
        names, floats = tuple(filter(None, (head["point"], head["other"]))), entry.values == ["CONSTANT"]
        return [Target("distance", names, series([0.0] if floats else entry.values), floats)]
    if entry.name == "TARGET ANGLE":
        return [Target("angle", (head["link"],), series(entry.values), bool(head["relative"]))]
    subjects = {"x": "point", "y": "point", "angle": "link"}
    columns = [field.name for field in entry.keyword.forms[0]]
    return [Target(kind, (head[subjects[kind]],), series([row[kind] for row in entry.rows])) for kind in columns]


def weights_of(deck: Deck, count: int) -> Array:
    return np.array(np.broadcast_to(np.array(deck.values("WEIGHTS"), float), count))


def variables_of(deck: Deck) -> list[Variable]:
    """VARY's rows. ALL adds every dimension that they leave open, and that no redundant link fixes."""
    rows = deck.rows("VARY")
    variables = [Variable(dimension_of(row), row["lower"], row["upper"]) for row in rows if row["dimension"] != "ALL"]
    if len(variables) == len(rows):
        return variables
    boxes = constraints_of(deck).boxes
    traced = {entry.head.get(field) or "" for entry in target_entries(deck) for field in ("point", "other")}
    traced |= {box.point for box in boxes}
    # A search cannot land on a box of no width by chance, so such a box must limit the coordinates themselves.
    confined = [box.point for box in boxes if box.low[0] == box.high[0] or box.low[1] == box.high[1]]
    others = other_dimensions(deck.mechanism, [each.dimension for each in variables], traced, confined)
    return [*variables, *map(Variable, others)]


def constraints_of(deck: Deck) -> Constraints:
    """All but the closures to hold and TRAVEL, which need a linkage."""

    def side(value: float | None, otherwise: float) -> float:
        return otherwise if value is None else value

    boxes = tuple(
        Box(
            row["point"],
            (side(row["xmin"], -np.inf), side(row["ymin"], -np.inf)),
            (side(row["xmax"], np.inf), side(row["ymax"], np.inf)),
        )
        for row in deck.rows("KEEP")
    )
    return Constraints(
        deck.record("TRANSMISSION")["angle"], deck.has("ROTATABLE"), deck.record("SWEEP").get("angle"), boxes
    )


def settings_of(deck: Deck) -> Settings:
    return Settings(
        seed=deck.record("SEED")["seed"],
        iterations=deck.record("ITERATIONS").get("iterations"),
        acceptable=deck.record("CONVERGENCE")["acceptable"],
        effort=deck.record("EFFORT")["effort"],
        vertices=deck.record("METHOD").get("vertices"),
    )


def problem_of(deck: Deck) -> Problem:
    count, mechanism, timing = position_count(deck), deck.mechanism, deck.record("TIMING")["timing"]
    positions = np.array(deck.values("POSITIONS"), float)
    if len(positions) != count:
        positions = np.linspace(positions[0], positions[-1], count, endpoint=deck.has("POSITIONS"))
    loops = set(deck.record("HOLD").get("loops", ()))
    held = frozenset(
        index
        for index, group in enumerate(mechanism.plan.groups if deck.has("HOLD") else ())
        if not loops or loops & set(loop_numbers(mechanism, group))
    )
    return Problem(
        mechanism,
        variables_of(deck),
        [target for entry in target_entries(deck) for target in targets_of(entry, count)],
        positions,
        weights_of(deck, count),
        "RELATIVE" if timing == "FREE" and count == 1 else timing,
        over_travel(replace(constraints_of(deck), held=held), deck),
    )


def over_travel(constraints: Constraints, deck: Deck) -> Constraints:
    """The constraints, made to cover TRAVEL. It is counted as POSITIONS are, so it shares any offset of theirs."""
    if not deck.has("TRAVEL"):
        return constraints
    if deck.working_travel.is_cycle:
        return replace(constraints, rotatable=True)
    low, high = sorted(deck.record("TRAVEL")[end] for end in ("start", "end"))
    if deck.record("TIMING")["timing"] == "FREE":
        return replace(constraints, window=(low, high))
    positions = deck.values("POSITIONS")
    return replace(constraints, overrun=(max(min(positions) - low, 0.0), max(high - max(positions), 0.0)))


def target_faults(deck: Deck, needs_names: bool = True) -> Iterator[Fault]:
    """What is wrong with the targets, their number, their weights and the constraints that go with them."""
    count, is_free = position_count(deck), deck.record("TIMING")["timing"] == "FREE"
    against = (
        f"another has {count}" if is_free else f"POSITIONS has {count}{' by default' * (not deck.has('POSITIONS'))}"
    )
    for entry in target_entries(deck):
        if not entry.is_sound:
            continue
        for field in entry.keyword.head:
            if needs_names and field.name in ("point", "link") and not entry.head[field.name]:
                usage = " ".join(
                    each.usage.strip("[]") for each in entry.keyword.head if each.name in ("point", "link")
                )
                yield deck.fault(f"{entry.name} does not name its {field.name}", f"Write {entry.name} {usage}", entry)
        if row_count(entry) not in (1, count) and deck.is_sound("POSITIONS"):
            remedy = "Give one a position, or one for them all" + ", or choose TIMING FREE" * (not is_free)
            yield deck.fault(f"{entry.name} has {row_count(entry)} entries, but {against}", remedy, entry)
        if "CONSTANT" in entry.values and len(entry.values) > 1:
            yield deck.fault("CONSTANT must be the only value", "Remove it, or the other values", entry)
    weights = deck.values("WEIGHTS")
    if len(weights) not in (1, count) and deck.is_sound("POSITIONS"):
        yield deck.fault(f"there are {len(weights)} weights for {count} positions", "Give one a position", "WEIGHTS")
    elif not any(weights):
        yield deck.fault("every weight is zero", "Give some position a weight", "WEIGHTS")
    for row in deck.rows("KEEP"):
        for low, high in (("xmin", "xmax"), ("ymin", "ymax")):
            if row.is_sound and None not in (row[low], row[high]) and row[low] > row[high]:
                cause = f"{low}, {row[low]:g}, is above {high}, {row[high]:g}"
                yield deck.fault(cause, "Write: point xmin xmax ymin ymax", "KEEP", row, low)
    if (deck.record("SWEEP").get("angle") or 0) > 360 and deck.input_unit == "deg":
        yield deck.fault("SWEEP is more than the one turn that free timing allows", "Give 360 at most", "SWEEP")


def dimension_faults(deck: Deck, name: str) -> Iterator[Fault]:
    """The rows of VARY or TOLERANCES that name no dimension, or one that other rows fix."""
    linkage = deck.linkage
    known = {*linkage.points, *linkage.moving_links, FRAME}
    rows = [row for row in deck.rows(name) if row.is_sound and row["dimension"] != "ALL"]
    rows = [row for row in rows if set(dimension_of(row).names) <= known]
    try:
        Variation(linkage, [dimension_of(row) for row in rows])
    except LinkageError as error:
        yield from (
            deck.fault(f"{name}: {fault.cause}", fault.remedy, name, rows[fault.row or 0]) for fault in error.faults
        )
        return
    for row in rows:
        lower, upper, dimension = row.get("lower"), row.get("upper"), dimension_of(row)
        if lower is not None and upper is not None and lower > upper:
            yield deck.fault(
                f"the lower limit, {lower:g}, is above the upper, {upper:g}", "Exchange them", name, row, "lower"
            )
        elif (
            upper is not None
            and upper <= 0 < resolve(linkage, dimension).value
            and set(dimension.names) <= set(linkage.pins)
            and dimension.kind == "LENGTH"
        ):
            yield deck.fault(f"{dimension} must be allowed some length", "Raise its upper limit", name, row, "upper")
