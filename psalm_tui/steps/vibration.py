"""VIBRATION: how far a uniform, pin-ended link bends, and the speeds to avoid."""

from collections.abc import Iterator
from typing import Any

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry, Fault
from psalm_tui.deck.loads import varying_loads
from psalm_tui.deck.loads.beams import link_rows
from psalm_tui.deck.loads.springs import ENDS, seat_of
from psalm_tui.dynamics.forces import part_of
from psalm_tui.report import Item, Report
from psalm_tui.steps.dynamics.beam_study import BeamStudy
from psalm_tui.steps.dynamics.checks import loading_faults
from psalm_tui.steps.dynamics.running import Running
from psalm_tui.steps.dynamics.sized import Sized
from psalm_tui.steps.dynamics.sweep import Sweep
from psalm_tui.steps.planar.drawing import drawing_of
from psalm_tui.steps.planar.result import linkage_data
from psalm_tui.steps.result import StepResult, untyped_result

_MOST_SPEEDS = 5000


def check(deck: Deck, step: Entry) -> Iterator[Fault]:
    if not deck.has("SPEED") and not deck.has("SPEEDS"):
        cause = "VIBRATION needs a speed, and the deck has no SPEED"
        yield deck.fault(cause, "Add SPEED for the running speed, SPEEDS for a range, or both", step)
    if len(deck.values("SPEEDS")) > _MOST_SPEEDS:
        cause = f"SPEEDS: there are more than {_MOST_SPEEDS:,} speeds, the limit"
        yield deck.fault(cause, "List fewer: the speeds between them are searched anyway", "SPEEDS")
    faults, link = list(loading_faults(deck)), _link(deck, step)
    yield from faults
    if not deck.has("BEAM") or (
        link and deck.is_sound("BEAM") and all(link != row["link"] for row in deck.rows("BEAM"))
    ):
        remedy = f"Add a row such as BEAM {link or 'COUPLER'} RECTANGLE width depth STEEL"
        yield deck.fault(f"VIBRATION needs the section and material of {link or 'a link'}, from BEAM", remedy, step)
    elif not faults and any(row["link"] == link for row in link_rows(deck, "BEAM")):
        yield from _end_faults(deck, link)


def _link(deck: Deck, step: Entry) -> str:
    return str(step.head.get("link") or next((row.get("link") or "" for row in deck.rows("BEAM")), ""))


def _end_faults(deck: Deck, link: str) -> Iterator[Fault]:
    """Whatever loads the link other than by forces at its two pins."""
    linkage, pins = deck.linkage, deck.linkage.pins_of(link)
    body, refused = linkage.link(link), "so it is not a uniform, pin-ended link"

    def is_between(point: str) -> bool:
        return point in body.points and all(abs(body.at(point) - body.at(pin)) > 1e-9 * linkage.size for pin in pins)

    if link == linkage.drive.link:
        row = next(row for row in link_rows(deck, "BEAM") if row["link"] == link)
        cause = f"VIBRATION: {link} is the input link, and the drive's torque bends it, so it is not pin-ended"
        yield deck.fault(cause, "Choose a coupler or a connecting rod", "BEAM", row, "link")
    for row in link_rows(deck, "MASSES"):
        if row["link"] == link and (row["inertia"] or (row["mass"] and is_between(row["point"]))):
            cause = f"VIBRATION: MASSES gives {link} a further mass or inertia at {row['point']}, {refused}"
            remedy = f"Remove the row: BEAM supplies the mass. Only point masses at {' or '.join(pins)} may be added"
            yield deck.fault(cause, remedy, "MASSES", row, "point")
    loads = [(entry, row) for entry in deck.all("LOADS") for row in entry.rows if row.is_sound]
    for entry, row in [*loads, *((entry, entry.head) for entry in varying_loads(deck))]:
        if "p" in row:
            bends = any(is_between(row[end]) and seat_of(deck, row, end) == link for end in ENDS)
        else:
            bends = row["link"] == link and ("point" not in row or is_between(row["point"]))
        if bends:
            cause = f"VIBRATION: this load bends {link} other than through its pins, {refused}"
            yield deck.fault(cause, f"Move the load to {' or '.join(pins)}, or to another link", entry, row)


def run(deck: Deck, step: Entry, control: Control) -> StepResult:
    beam = BeamStudy(deck, _link(deck, step))
    parts: list[BeamStudy | Running | Sweep | Sized] = [beam]
    parts += [Running(beam)] if deck.has("SPEED") else []
    parts += [Sweep(beam, control)] if deck.has("SPEEDS") else []
    parts += [Sized(beam, control)] if deck.has("ALLOWED") and not control.stopped else []
    warnings = [warning for part in parts for warning in part.warnings()]
    if not step.head.get("link") and len(deck.rows("BEAM")) > 1:
        warnings.append(f"This is for {beam.beam.link}, the first BEAM. For another, name it after VIBRATION.")
    if control.stopped:
        warnings.append("Stopped early: speeds that were not reached are left out, and unstable bands may be missing.")
    cycle = beam.study.cycle
    items: list[Item] = [part.facts() for part in parts]
    items.append(drawing_of(deck, part_of(cycle.motion, cycle.listed), traced=()))
    items += [item for part in parts for item in part.items()]
    data: dict[str, Any] = linkage_data(deck) | {"deflection": None}
    for part in parts:
        data |= part.data()
    return untyped_result("vibration", data, Report("VIBRATION", items, warnings), deck)
