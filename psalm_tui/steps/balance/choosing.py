"""The counterweights for a task, or a StepError that says why there are none and what would give some."""

from psalm_tui.dynamics.balance.counterweights import Counterweight, free_allowance
from psalm_tui.dynamics.balance.full import FullBalance, Obstacle
from psalm_tui.dynamics.balance.rebalance import Rebalance
from psalm_tui.linkage import listed
from psalm_tui.report import Facts, Report
from psalm_tui.steps.balance.task import BalanceTask
from psalm_tui.steps.dynamics.wording import amount
from psalm_tui.steps.planar.wording import input_text
from psalm_tui.steps.result import StepError

_MASS_ROUNDING = 1e-12
"""A counterweight may pass its greatest mass by this share."""


def verdict(obstacle: Obstacle | None) -> str:
    """Whether full force balance is possible, and if not why."""
    if obstacle is None:
        return "possible"
    slides = listed([f"{slide.slider} on {slide.guide}" for slide in obstacle.slides])
    return (
        f"not possible: no chain of pins joins {listed(obstacle.links)} to the frame, because of the "
        f"{'slides' if len(obstacle.slides) > 1 else 'slide'} of {slides}"
    )


def full_balance_of(task: BalanceTask) -> FullBalance:
    """Over all that the input can reach from the working travel: full balance of any part of that is of it all."""
    cycle = task.before.cycle
    travel = task.before.travel
    if travel.rotates:
        low, high = cycle.low, cycle.low + travel.period
    else:
        closing = cycle.within[cycle.motion.closes[cycle.within]]
        low, high = travel.range_at(float(cycle.inputs[closing[0]])) or (cycle.low, cycle.high)
    return FullBalance(task.deck.mechanism, task.before.forces.loading.bodies, low, high)


def full_counterweights(task: BalanceTask, full: FullBalance) -> list[Counterweight]:
    """The best way to balance fully within the allowances."""
    if full.obstacle:
        cause = f"full force balance by counterweights is {verdict(full.obstacle)}"
        raise _refusal(cause, "Use BALANCE PARTIAL to leave the least shaking force", full.obstacle)
    allowances = task.allowances_left
    greatest = {each.link: each.mass for each in allowances}
    too_heavy: list[Counterweight] = []
    for weights in full.solutions(allowances, task.plate):
        heavy = [each for each in weights if each.mass > greatest[each.link] * (1 + _MASS_ROUNDING)]
        if not heavy:
            return weights
        too_heavy = too_heavy or heavy
    if too_heavy:
        raise _too_heavy(task, too_heavy[0], greatest[too_heavy[0].link])
    raise _too_few_links(task, full)


def partial_choices(task: BalanceTask) -> list[list[Counterweight]]:
    """The lighter choices, and last the best."""
    cycle = task.before.cycle
    if cycle.locks:
        where = input_text(task.deck, cycle.locks[0])
        cause = f"the shaking force is unbounded at the locking position at input {where}, so it has no RMS value"
        raise StepError(cause, "Give the travel that the machine really uses in TRAVEL")
    return Rebalance(cycle, task.before.forces, task.allowances, task.plate, task.moment_weight).choices()


def _too_heavy(task: BalanceTask, weight: Counterweight, allowed: float) -> StepError:
    deck = task.deck
    cause = (
        f"full force balance needs {amount(deck, weight.mass, 'mass')} on {weight.link} at a radius of "
        f"{amount(deck, weight.radius, 'length')}, and COUNTERWEIGHTS allows {amount(deck, allowed, 'mass')}"
    )
    radius = amount(deck, weight.mass * weight.radius / allowed, "length")
    return _refusal(cause, f"Allow that mass, or a radius of {radius}, or use BALANCE PARTIAL")


def _too_few_links(task: BalanceTask, full: FullBalance) -> StepError:
    linkage = task.deck.linkage
    allowed = {each.link: each for each in task.allowances_left if each.mass}
    every_link = [allowed.get(link) or free_allowance(linkage, link) for link in linkage.moving_links]
    solutions = full.solutions(every_link, task.plate)
    lacking = ([each.link for each in weights if each.link not in allowed] for weights in solutions)
    fewest = min(lacking, key=len, default=[])
    cause = "full force balance is not possible with counterweights only on the links that COUNTERWEIGHTS allows"
    remedy = f"Allow one on {listed(fewest)} too" if fewest else "Allow greater radii"
    return _refusal(cause, f"{remedy}, or use BALANCE PARTIAL")


def _refusal(cause: str, remedy: str, obstacle: Obstacle | None = None) -> StepError:
    summary = Facts("SUMMARY", [("Full force balance", verdict(obstacle))])
    return StepError(cause, remedy, Report("BALANCE", [summary]))
