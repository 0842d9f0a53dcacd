"""Replanning: everyone's week answers the cover, at a cost for each day that changes."""

from copy import deepcopy

import numpy as np

from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.cooling import coolings
from solvers.core.method import Outcome
from solvers.shifts.engine.scales import scales_of
from solvers.shifts.methods import exact
from solvers.shifts.methods.auto import method as auto
from solvers.shifts.methods.starting import first_roster
from solvers.shifts.model import Instance, Roster
from solvers.shifts.primitives.compiler import compile_rules
from solvers.shifts.search.best import Best
from solvers.shifts.search.moves import new_desk
from solvers.shifts.search.problem import OFF, Problem
from solvers.shifts.search.replan import new_record, sweep
from solvers.shifts.search.start import middle_prices, strict_pace
from solvers.shifts.search.state import State, count_changes, miscount_of

DECISIVE = 20  # Times the most that a shift is worth: a change that costs so much never pays.
SLICES_A_COOLING = 12
COOLINGS_TO_SETTLE = 4
WEEKS_A_SLICE = 60  # Of those who have no change, each slice takes so many.
NOISE = 0.7  # Of a change's cost, at the start of a cooling.
SECONDS_TO_PROVE = 2.0

warm_up, WARM_UPS = auto.warm_up, auto.WARM_UPS


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    weights = instance.weights
    longest = instance.longest_shift // 60 + 1
    on_cover = longest * (weights["uncovered"] + weights["surplus"])
    worth = on_cover + weights["second_skill"] + weights["unskilled"] + weights["split_rest"]
    if instance.beyond_weeks:
        worth += scales_of(compile_rules(instance)).worth
    decisive = DECISIVE * (worth or 1.0)
    cost = min(run.budget.change_cost or 0.0, decisive)
    problem, state, best = first_roster(instance, start, run, cost)
    if instance.employees:
        _mend(problem, deepcopy(state), run, best)
    if problem.model.weights.change < decisive or not (best.feasible or problem.unmet):
        auto.improve(problem, state, run, best)
    elif (
        best.found
        and run.budget.iterations is None
        and exact.size(problem) <= auto.MOST_CHOICES_TO_PROVE
    ):
        exact.improve(problem, run.part(most_seconds=SECONDS_TO_PROVE), best)
    return best.outcome()


def _mend(problem: Problem, state: State, run: Run, best: Best) -> None:
    """Shake the weeks of those who have changes, and let others take over what the counts need."""
    model, chance, record = problem.model, np.random.default_rng(run.budget.seed), new_record(state)
    desk = new_desk(model, new_dice(run.budget.seed))
    prices = middle_prices(problem)
    strict = strict_pace(problem)
    jobs, homes = np.arange(model.due.size).reshape(model.due.shape), model.homes
    for turn, cooling in enumerate(
        coolings(run, SLICES_A_COOLING, lambda: best.found, COOLINGS_TO_SETTLE)
    ):
        for cooled in cooling:
            differs = (state.option != homes["option"]) | (
                (state.option != OFF) & (state.role != homes["role"])
            )
            chosen = jobs[differs.any(axis=1)].ravel()
            if count_changes(model, state.option, state.role) or miscount_of(model, state):
                chosen = np.union1d(chosen, chance.choice(jobs.ravel(), WEEKS_A_SLICE))
            heat = max(0.0, 1 - 2 * cooled) if turn else 0.0
            loose = strict._replace(
                rule_pull=model.weights.change,
                noise=NOISE * heat * model.weights.change,
                is_strict=False,
            )
            sweep(model, state, prices, loose if heat else strict, chosen, 1, desk, record)
            best.offer_record(record)
