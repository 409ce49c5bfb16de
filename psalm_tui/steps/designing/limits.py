"""A deck's limits on a linkage that is yet to be designed: reading them, their faults, and their breaches."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.reading.records import Record
from psalm_tui.design.guidance import Box, Breach, Limits
from psalm_tui.design.guidance.chains import BODY
from psalm_tui.design.guidance.limits import PARTS, TRACER
from psalm_tui.linkage import listed
from psalm_tui.report import degrees, figure
from psalm_tui.steps.designing import deck_limits
from psalm_tui.steps.designing.targets import target_entries

PIVOTS = {"INPUT": "A", "OUTPUT": "D"}
_LIMITING = ("GROUND", "KEEP", "LONGEST", "SHORTEST", "ROTATABLE", "TRANSMISSION", "SWEEP", "TURN", "POSITIONS")
_NAMES = {"point": TRACER, "link": BODY}


def limits_of(deck: Deck) -> Limits:
    """GROUND and KEEP both confine points; where several rows name one point, all must hold."""
    new = deck_limits.limits_of(deck)
    longest, shortest = (
        {row["part"] or "": row["length"] for row in deck.rows(name)} for name in ("LONGEST", "SHORTEST")
    )
    boxes = {point: Box(*box) for point, box in new.boxes.items()}
    return Limits(longest, shortest, boxes, new.transmission, new.rotatable, new.sweep)


def _ground_box(row: Record) -> Box:
    if "x" in row:
        return Box(row["x"], row["x"], row["y"], row["y"])
    return Box(row["xmin"], row["xmax"], row["ymin"], row["ymax"])


def limits_are_readable(deck: Deck) -> bool:
    return deck.is_sound("GROUND", "KEEP", "LONGEST", "SHORTEST")


def limit_faults(deck: Deck, points: Collection[str]) -> Iterator[Fault]:
    """Limits that contradict each other, or confine a point that the linkage will not have."""
    if not limits_are_readable(deck):
        return
    limits = limits_of(deck)
    for name in ("LONGEST", "SHORTEST"):
        lines: dict[str | None, Record] = {}
        for row in deck.rows(name):
            if (first := lines.setdefault(row["part"], row)) is not row:
                yield deck.fault(f"this {name} was already given on line {first.line}", "Keep one of them", name, row)
    for part in [part for part in PARTS if limits.least(part) > limits.greatest(part)][:1]:
        cause = f"the {part} cannot be at least {limits.least(part):g} long and at most {limits.greatest(part):g}"
        yield deck.fault(cause, "Lower SHORTEST or raise LONGEST", "SHORTEST")
    for name in ("GROUND", "KEEP"):
        for row in deck.rows(name):
            point = PIVOTS[row["pivot"]] if name == "GROUND" else row["point"]
            box = limits.box(point)
            if point not in points:
                cause = f"{name} confines {point}, and this kind of linkage has only {listed(sorted(points))}"
                yield deck.fault(cause, "Remove the row, or name one of those points", name, row)
            elif name == "GROUND" and (box.xmin > box.xmax or box.ymin > box.ymax):
                remedy = "Write x y, or xmin xmax ymin ymax, and give each pivot one row"
                yield deck.fault(f"GROUND leaves no room for the {row['pivot'].lower()} pivot", remedy, name, row)
            elif len(deck.rows(name)) > 1 and (box.xmin > box.xmax or box.ymin > box.ymax):
                yield deck.fault(f"KEEP leaves no room for {point}", "Make its boxes overlap", name, row)


def name_faults(deck: Deck, step: Entry) -> Iterator[Fault]:
    """A target may leave its point and link unnamed, or use the names that they are about to get."""
    for entry in target_entries(deck):
        for field, name in _NAMES.items():
            if entry.name != "TARGET DISTANCE" and entry.head.get(field) not in (None, name):
                cause = f"{entry.name} names {entry.head[field]}, but {step.name} calls that {field} {name}"
                yield deck.fault(cause, "Leave the name out", entry, field=field)


def named(entry: Entry) -> Entry:
    """A target with the names that the design gives."""
    head = Record(entry.head.line, entry.head.form)
    head.update({field: value or _NAMES.get(field) for field, value in entry.head.items()})
    return replace(entry, head=head)


def unused_warnings(deck: Deck, step: Entry, *names: str) -> Iterator[Fault]:
    """Blocks that would mislead, because this step takes no notice of them and no later step does."""
    later = [each.name for each in deck.steps if each.line > step.line]
    is_refined = "SYNTHESISE" in later
    for name in filter(deck.has, names):
        if not is_refined and not any(each.startswith("DESIGN") for each in later):
            yield warning(deck.fault(f"{step.name} takes no notice of {name}", "Remove it", name))


def warning(fault: Fault) -> Fault:
    return replace(fault, is_warning=True)


def breach_text(deck: Deck, breach: Breach) -> tuple[str, str]:
    """The block that a linkage does not keep to, and how it falls short."""
    limit, subject, wanted, actual = breach
    length = f"{figure(actual)} {deck.units.label('length')}"
    if limit in ("LONGEST", "SHORTEST"):
        return f"{limit} {wanted:g}", f"its {subject} is {length} long"
    if limit == "BOX":
        pivots = [row["pivot"] for row in deck.rows("GROUND") if PIVOTS[row["pivot"]] == subject]
        block = f"GROUND {pivots[0]}" if pivots else f"KEEP {subject}"
        return (
            block,
            f"its point {subject} is {length} out of place" if actual > 0 else f"it has no point {subject}",
        )
    if limit == "ROTATABLE":
        return limit if deck.has(limit) else "the full turn that a closed path needs", "its input cannot turn fully"
    if limit == "CLOSURE":
        return "closure", "it locks or comes apart on the way"
    what = {"TRANSMISSION": "its transmission angle falls to", "SWEEP": "its input turns", "TURN": "its coupler turns"}
    return f"{limit} {wanted:g}", f"{what[limit]} {degrees(actual)} deg"


def obstacle(deck: Deck, breaches: Collection[Breach]) -> tuple[str, str]:
    """The cause and remedy of a failure, from the breaches of the linkage that came nearest."""
    texts = dict(breach_text(deck, breach) for breach in breaches)
    blocks, how = listed(list(texts)), listed(list(texts.values()))
    if "closure" in texts:  # no one limit is to blame
        blocks = listed([name for name in _LIMITING if deck.has(name)]) or "the task"
    return f"no linkage was found that keeps to {blocks}: in the nearest, {how}", f"Ease {blocks}, or the other limits"
