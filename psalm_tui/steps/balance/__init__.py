"""BALANCE and BALANCE PARTIAL: counterweights, and what they cost."""

from dataclasses import replace

import numpy as np

from psalm_tui.control import Control
from psalm_tui.deck import Deck, Entry
from psalm_tui.deck.writing import with_further_masses
from psalm_tui.dynamics.balance.counterweights import Counterweight, with_counterweights
from psalm_tui.steps.balance.choosing import full_balance_of, full_counterweights, partial_choices
from psalm_tui.steps.balance.report import report
from psalm_tui.steps.balance.result import AddedCounterweight, BalanceResult, TradeOff
from psalm_tui.steps.balance.task import BalanceTask, check
from psalm_tui.steps.dynamics.force_summary import over_cycle_and_travel, summary_of
from psalm_tui.steps.dynamics.travel_forces import TravelForces

__all__ = ["check", "report", "run"]


def run(deck: Deck, step: Entry, control: Control) -> BalanceResult:
    task = BalanceTask.of(deck, step)
    full = full_balance_of(task)
    choices = partial_choices(task) if task.is_partial else [full_counterweights(task, full)]
    discs = choices[-1]
    outcomes = [_carrying(task.before, choice) for choice in choices]
    linkage, points = with_counterweights(deck.linkage, discs)
    return BalanceResult(
        deck=with_further_masses(deck, linkage) if discs else deck,
        partial=task.is_partial,
        possible=full.obstacle is None,
        counterweights=[AddedCounterweight.of(disc, point) for disc, point in zip(discs, points, strict=True)],
        before=over_cycle_and_travel(task.before, summary_of),
        after=over_cycle_and_travel(outcomes[-1], summary_of),
        trade_off=_trade_off([task.before, *outcomes]) if task.is_partial else None,
        task=task,
        obstacle=full.obstacle,
        loaded_after=outcomes[-1],
    )


def _carrying(loaded: TravelForces, discs: list[Counterweight]) -> TravelForces:
    bodies = [each.body(loaded.deck.linkage) for each in discs]
    return replace(loaded, forces=loaded.forces.adding(bodies))


def _trade_off(cases: list[TravelForces]) -> TradeOff:
    """Only RMS values are wanted, so no joint force or exact peak is worked out."""
    masses = np.array([each.moving_mass for each in cases])
    forces = [each.sampled("force", np.abs(each.forces.shaking_force)).spread.rms for each in cases]
    moments = [each.sampled("torque", each.forces.shaking_moment).spread.rms for each in cases]
    return TradeOff(masses - masses[0], np.array(forces), np.array(moments))
