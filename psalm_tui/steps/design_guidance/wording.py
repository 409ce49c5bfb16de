"""Phrases that describe a guiding linkage."""

from psalm_tui.design.guidance.poses import CLOSE_ENOUGH
from psalm_tui.linkage import listed
from psalm_tui.report import degrees, figure
from psalm_tui.steps.design_guidance.result import GuidanceResult, GuidingLinkage
from psalm_tui.steps.design_guidance.task import GuidanceTask
from psalm_tui.steps.designing.labels import label
from psalm_tui.steps.designing.violations import violation_text
from psalm_tui.steps.planar.wording import span_text
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION

LENGTH_NOISE = 1e-7
ANGLE_NOISE = 1e-5
"""Errors below this share of the task's size, and these degrees, are only what the search left: they print as 0."""

_MOST_POSES_LISTED = 5


def description(linkage: GuidingLinkage, task: GuidanceTask) -> str:
    """What tells a linkage from the others on offer. An error that is only rounding does not."""
    remarks = []
    if linkage.proposal.error > CLOSE_ENOUGH:
        remarks.append(f"error {figure(linkage.position_error, 3)} {task.length_unit}")
    remarks += [f"{defect} defect" for defect in linkage.defects]
    if linkage.breaches:
        remarks.append("breaks the limits")
    return label(linkage.kind, linkage.deck, linkage.transmission, ", ".join(remarks))


def errors_text(linkage: GuidingLinkage, task: GuidanceTask) -> str:
    """Its greatest errors of position and of angle."""
    distance = linkage.position_error if linkage.position_error > LENGTH_NOISE * task.poses.size else 0.0
    angle = linkage.angle_error if linkage.angle_error > ANGLE_NOISE else 0.0
    return f"{figure(distance, 4)} {task.length_unit} and {figure(angle, 4)} deg"


def travel_text(linkage: GuidingLinkage) -> str:
    """The inputs that its worst transmission angle covers."""
    if linkage.deck.has("ROTATABLE") and linkage.rotates:
        return "the whole turn"
    return f"inputs {span_text(linkage.deck, linkage.input.min(), linkage.input.max())}"


def defects_text(linkage: GuidingLinkage, task: GuidanceTask) -> str:
    """Its defects and the limits that it breaks, to follow "it"."""
    numbers = [str(index + 1) for index in linkage.proposal.unreached_poses]
    if len(numbers) > _MOST_POSES_LISTED:
        unreached = f"{len(numbers)} of the poses"
    else:
        unreached = f"{'poses' if len(numbers) > 1 else 'pose'} {listed(numbers)}"
    phrases = {
        "branch": f"has a branch defect: it reaches {unreached} only through a dead centre, or if taken apart",
        "order": "has an order defect: its input must turn back to meet the poses in the order given",
        "miss": f"misses the poses by up to {errors_text(linkage, task)}",
    }
    parts = [phrases[defect] for defect in linkage.defects]
    for violation in linkage.proposal.violations:
        limit, how = violation_text(linkage.deck, violation)
        parts.append(f"breaks {limit}: {how}")
    return "; and it ".join(parts)


def trade_text(result: GuidanceResult) -> str:
    """What is gained and lost between the most accurate linkage and the best that can be driven; "" if nothing."""
    trade = result.trade
    if trade is None or len(result.linkages) < 2 or result.linkages[1].proposal not in trade:
        return ""
    first, second = (
        f"misses by up to {errors_text(linkage, result.task)}, with a worst transmission angle of "
        f"{degrees(linkage.transmission)} deg over {travel_text(linkage)}"
        for linkage in result.linkages[:2]
    )
    if result.linkages[0].proposal.merits.is_driveable:
        return (
            f"Linkage 1 leads because it can be driven: it {first}. Linkage 2 is more accurate: it {second}. "
            "TRANSMISSION sets your own least angle."
        )
    return (
        f"Linkage 1 leads for its accuracy, but is hard to drive: it {first}. Linkage 2 can be driven: "
        f"it {second}. TRANSMISSION {DRIVEABLE_TRANSMISSION:g} puts such a linkage first."
    )
