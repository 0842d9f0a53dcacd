"""Chains mend most plans. Where they cannot, `auto` covers ever longer times around the gaps."""

import numpy as np

from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.cooling import coolings
from solvers.core.method import Outcome
from solvers.tasks.methods.auto import method as auto
from solvers.tasks.methods.replan.loyal import loyal_roster
from solvers.tasks.methods.replan.mender import Mender
from solvers.tasks.model import Instance, Roster
from solvers.tasks.search.settling import completed
from solvers.tasks.smallest import smallest_instance

MOVES_A_SLICE = 150
SLICES_TO_MEND = 10
SLICES_A_COOLING = 16
COOLINGS_TO_SETTLE = 4
HOTTEST, COLDEST = 0.3, 0.1  # Of what a change and a shift cost, and of a shift alone.
SHARE_FOR_A_TRY, SECONDS_FOR_A_TRY = 0.1, 0.3
SHARE_FOR_ALL = 0.7


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    decisive = len(instance.windows) + 1  # No change that costs so much can pay.
    cost = min(run.budget.change_cost or 0.0, decisive)
    mender, remarks = Mender(instance, start, cost, new_dice(run.budget.seed)), tuple[str, ...]()
    if not mender.has_places:
        return Outcome(mender.roster())
    _descend(mender)
    if len(mender.open_tasks):
        remarks = _cover(instance, mender, run)
    if mender.moves_others:
        mender.take(loyal_roster(instance, start, mender.roster(), run, new_dice(run.budget.seed)))
        _descend(mender)
    hottest, growth = HOTTEST * (1 + cost), 1.0 if cost == decisive else 2.0
    for cooling in coolings(run, SLICES_A_COOLING, lambda: mender.best, COOLINGS_TO_SETTLE, growth):
        mender.return_to_best()
        for cooled in cooling:
            mender.anneal(hottest * (COLDEST / hottest) ** cooled, MOVES_A_SLICE)
    if not len(mender.open_tasks):
        return Outcome(mender.roster())
    return completed(instance, start, Outcome(mender.roster(), None, remarks), run, cost)


def warm_up() -> None:
    auto.warm_up()
    Mender(smallest_instance(), (), 1.0, new_dice(0)).anneal(0.0, 1)


def _descend(mender: Mender) -> None:
    for _ in range(SLICES_TO_MEND):
        mender.anneal(0.0, MOVES_A_SLICE)


def _cover(instance: Instance, mender: Mender, run: Run) -> tuple[str, ...]:
    """Gives what is known of the places that stay open."""
    reach = 0
    while len(gaps := mender.open_tasks) and not run.over:
        apart = np.maximum(
            instance.start[:, None] - instance.end[gaps],
            instance.start[gaps] - instance.end[:, None],
        ).min(axis=1)
        is_far, roster = apart >= reach, mender.roster()
        held = tuple(
            item._replace(pinned=item.pinned or bool(is_far[item.task])) for item in roster
        )
        part = (
            run.part(SHARE_FOR_A_TRY, SECONDS_FOR_A_TRY)
            if is_far.any()
            else run.part(SHARE_FOR_ALL)
        )
        outcome = auto.cover(instance, held, part)
        mender.take(outcome.roster)
        if not is_far.any():
            return outcome.remarks
        reach = 2 * reach + int(np.median(instance.end - instance.start))
    return ()
