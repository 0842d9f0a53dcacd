"""Replanning by ruin and recreate. Work that keeps its person and its time is no change."""

import numpy as np

from solvers.core.budget import Run
from solvers.core.chance import new_dice
from solvers.core.cooling import coolings
from solvers.core.method import Outcome
from solvers.tasks.methods.routed.squeezing import MOVES_A_SLICE
from solvers.tasks.model import Instance, Roster
from solvers.tasks.search import planner
from solvers.tasks.search.best import Best
from solvers.tasks.search.planner import Planner
from solvers.tasks.search.problem import Problem
from solvers.tasks.search.settling import conclude

SLICES_TO_MEND = 10
SLICES_TO_GIVE_UP = 600  # Without placing any more.
SLICES_A_COOLING = 16
COOLINGS_TO_SETTLE = 4
HOTTEST, COLDEST = 0.3, 0.05  # Of what a change and a shift cost, and of a shift alone.
SKIP_CHANCE = 0.05


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem, chance = Problem(instance, start), np.random.default_rng(run.budget.seed)
    decisive = len(instance.windows) ** (1 + instance.is_versatile) + 1  # Too dear to pay.
    cost = min(run.budget.change_cost or 0.0, decisive)
    own = Planner(problem, new_dice(run.budget.seed), start, cost)
    own.take(problem.timetable(start), fills=True)
    _mend(own, run.part(0.6))
    standing, found = own.standing, own.timetable()

    def latest() -> object:
        return found

    hottest, coldest = HOTTEST * (own.scale + cost), COLDEST * own.scale
    growth = 1.0 if cost == decisive else 2.0
    own.totals["skip_chance"] = SKIP_CHANCE
    for cooling in coolings(run, SLICES_A_COOLING, latest, COOLINGS_TO_SETTLE, growth):
        own.take(found)
        for cooled in cooling:
            own.totals["noise"] = (own.scale + cost) * chance.random() ** 4 * 2
            own.anneal(hottest * (coldest / hottest) ** cooled, MOVES_A_SLICE)
            if own.standing < standing:
                standing, found = own.standing, own.timetable()
    best = Best(problem, run, cost)
    best.take(found)
    conclude(best, run)
    return Outcome(best.outcome().roster)


def warm_up() -> None:
    planner.warm_up()


def _mend(own: Planner, run: Run) -> None:
    """Gently at first. Squeezing covers more, but pays no heed to changes."""
    for _ in range(SLICES_TO_MEND):
        if own.open:
            own.anneal(0.0, MOVES_A_SLICE)
    fewest, found, fruitless = own.open, own.timetable(), 0
    while fewest and fruitless < min(SLICES_TO_GIVE_UP, 2 * len(found.window)) and run.next_slice():
        fruitless += 1
        if own.squeeze(fewest - 1, MOVES_A_SLICE):
            fewest, found, fruitless = own.open, own.timetable(), 0
    own.take(found)
