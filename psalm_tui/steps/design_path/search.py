"""The plan of the searches: one for each kind of linkage, and again for a driveable one if that may pay."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import inf

from psalm_tui.control import Control, Progress
from psalm_tui.design.path.task import FOUR_LINK_KINDS, SIX_BAR, PathTask
from psalm_tui.design.path.topologies import POINTS, SIX_BARS, six_bars
from psalm_tui.steps.design_path.candidates import EXACT, PathDesign
from psalm_tui.steps.design_path.one_kind import NAMES, Found, KindSearch, four_links, searched, share_of, start_from
from psalm_tui.steps.design_path.shortlist import shortlist, usable
from psalm_tui.synthesis import Settings
from psalm_tui.synthesis.constraints import Keep, Rotatable
from psalm_tui.synthesis.ranking import DRIVEABLE_TRANSMISSION
from psalm_tui.synthesis.worker_pool import WorkerPool, cores

# Shares of the general search's usual effort. Slides have fewer dimensions, and need fewer starts.
_ALONE = 0.65
_TOGETHER = {"FOUR-BAR": 0.5, "SLIDER-CRANK": 0.25, "SLOTTED": 0.25}
_SIX_BAR_EFFORT = 0.75
_SIX_BAR_SECOND_EFFORT = 0.375
_FIRST_SEARCH = 0.6
"""Its share of the progress shown, when a second search may follow."""


@dataclass(frozen=True)
class PathOutcome:
    """Usable `designs`, the leader first, and the `task` that the leader solves.

    If there are none, `nearest` shows why. `published` is the best linkage of Buskiewicz's method before any
    polish, if the method was used.
    """

    task: PathTask
    designs: tuple[PathDesign, ...]
    published: PathDesign | None
    nearest: PathDesign | None
    is_trade: bool


def design_path(task: PathTask, kind: str | None, method: str, settings: Settings, control: Control) -> PathOutcome:
    """`kind` is one of FOUR_LINK_KINDS or SIX_BAR; with none, each four-link kind is tried that has the named points.

    `method` is "AUTO" or "BUSKIEWICZ". A closed path gets a fully turning crank.
    """
    control = _with_best_so_far(control)
    if task.is_closed:
        task = replace(task, limits=task.limits.replacing(Rotatable()))
    first_part = share_of(control, "", 0.0, _FIRST_SEARCH) if task.prefers_driveable else control
    jobs = [] if kind == SIX_BAR else _jobs(task, kind, method, settings)
    if kind == SIX_BAR:
        found = _six_bars(task, SIX_BARS, settings, _SIX_BAR_EFFORT, first_part)
    else:
        found = _four_links(jobs, first_part)
    driveable_task = task.keeping(DRIVEABLE_TRANSMISSION)
    if task.prefers_driveable and not control.stopped and (names := _worth_searching_again(found)):
        second_part = share_of(control, "", _FIRST_SEARCH, 1 - _FIRST_SEARCH)
        if kind == SIX_BAR:
            found += _six_bars(driveable_task, names, settings, _SIX_BAR_SECOND_EFFORT, second_part)
        else:
            again = [replace(job, task=driveable_task) for job in jobs if NAMES[job.kind] in names]
            found += _four_links(again, second_part)
    designs = [design for each in found for design in each.designs]
    ranking = shortlist(designs, settings.alternatives + 1, task.prefers_driveable)
    listed = ranking.designs
    published = [design for each in found for design in each.published if not design.violations]
    return PathOutcome(
        driveable_task if task.prefers_driveable and listed and listed[0].is_driveable else task,
        listed,
        min(published, key=lambda design: design.rank, default=None),
        None if listed else min(designs, key=lambda design: design.rank, default=None),
        is_trade=ranking.trade is not None,
    )


def _worth_searching_again(found: Sequence[Found]) -> set[str]:
    """The kinds that beat every driveable linkage so far. A stricter limit cannot make the others better."""
    designs = usable([design for each in found for design in each.designs])
    to_beat = min((design.error for design in designs if design.is_driveable), default=inf)
    return {design.kind for design in designs if max(design.error, EXACT) < to_beat}


def _with_best_so_far(control: Control) -> Control:
    """Each search reports its own best; the designer should see the best of them all."""
    best = Progress("", 0.0)

    def report(progress: Progress) -> None:
        nonlocal best
        if progress.best is not None and (best.best is None or progress.best < best.best):
            best = progress
        control.send(replace(best, task=progress.task, fraction=progress.fraction))

    return replace(control, on_progress=report)


def _jobs(task: PathTask, kind: str | None, method: str, settings: Settings) -> list[KindSearch]:
    """A search for each four-link kind that is to be tried."""
    kinds = [kind] if kind else [each for each in FOUR_LINK_KINDS if set(task.limits.boxes) <= set(POINTS[each])]
    if len(kinds) == 1:
        return [KindSearch(task, kinds[0], method, replace(settings, effort=settings.effort * _ALONE))]
    shared = [replace(settings, effort=settings.effort * _TOGETHER[each], alternatives=3) for each in kinds]
    return [KindSearch(task, each, method, share) for each, share in zip(kinds, shared, strict=True)]


def _four_links(jobs: Sequence[KindSearch], control: Control) -> list[Found]:
    """Several kinds are searched side by side, each on one core."""
    if len(jobs) == 1:
        return [four_links(jobs[0], share_of(control, NAMES[jobs[0].kind], 0.0, 1.0))]
    done = count()
    workers = min(control.jobs or cores(), cores(), len(jobs)) - 1

    def own_work(job: KindSearch) -> Found:
        share = 1 / (len(jobs) - workers)
        return four_links(job, replace(share_of(control, NAMES[job.kind], share * next(done), share), jobs=1))

    with WorkerPool(four_links, own_work, workers, control) as pool:
        return list(pool.results(jobs))


def _six_bars(
    task: PathTask, names: Collection[str], settings: Settings, effort: float, control: Control
) -> list[Found]:
    """Each named six-bar grows from the best four-bar, so that it can hardly do worse."""
    kept = (each for each in task.limits if not isinstance(each, Keep) or each.point in POINTS["FOUR-BAR"])
    simpler = replace(task, limits=replace(task.limits, constraints=tuple(kept)))
    (roots,) = _four_links(_jobs(simpler, "FOUR-BAR", "AUTO", settings), share_of(control, "", 0.0, 0.1))
    linkage, inputs = start_from(roots.designs, task, "FOUR-BAR")
    starts = [(name, start) for name, start in six_bars(linkage, inputs, task) if name in names]
    each = replace(settings, effort=settings.effort * effort, alternatives=3)
    found = []
    for index, (name, start) in enumerate(starts):
        part = share_of(control, name, 0.1 + 0.9 * index / len(starts), 0.9 / len(starts))
        found.append(Found(searched(name, task, start, inputs, each, part), []))
        if control.stopped:
            break
    return found
