"""Dropping what cannot stay mends any roster. Further changes are made where they pay."""

import numpy as np

from solvers.core.budget import Budget, Run
from solvers.core.chance import new_dice
from solvers.core.cooling import coolings
from solvers.core.method import Outcome
from solvers.engagements.methods.auto.advice import advise
from solvers.engagements.methods.replan.moves import Past, anneal
from solvers.engagements.model import Instance, Roster
from solvers.engagements.search.best import Best
from solvers.engagements.search.pricing import MOST_SWEEPS, find_prices
from solvers.engagements.search.problem import build_problem
from solvers.engagements.search.state import new_work, recount, smallest_problem

DECISIVE = 1e4  # In typical days' gains, as is the next.
HOTTEST = 0.12
MOVES_A_SLICE = 10_000
MOVES_A_DAY = 100  # In the first cooling. Each is twice as long as the last.
FEWEST_SLICES = 5
COOLINGS_TO_SETTLE = 3


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    cost = min((run.budget.change_cost or 0.0) / problem.unit, DECISIVE)
    home, second_home = problem.grid(start), problem.grid(start[::-1])
    seeds = np.argwhere(problem.calendar.free & ((home != second_home) | (cost < DECISIVE)))
    if not len(seeds):
        return Outcome(problem.roster(home))
    best = Best(problem, run, start)
    relaxation = find_prices(problem, run, best, MOST_SWEEPS if cost < DECISIVE else 1)
    suggested, ceilings = advise(problem, relaxation).suggested, relaxation.ceilings()
    past = Past(
        home, second_home, cost, np.ascontiguousarray(seeds), suggested, new_dice(run.budget.seed)
    )
    slices = max(FEWEST_SLICES, MOVES_A_DAY * len(seeds) / MOVES_A_SLICE)
    moves = min(MOVES_A_SLICE, MOVES_A_DAY * len(seeds))
    for cooling in coolings(run, slices, lambda: best.found, COOLINGS_TO_SETTLE, growth=2):
        work = new_work(problem, best.grid, ceilings)
        for cooled in cooling:
            anneal(work, past, HOTTEST * (1 - cooled) ** 2, moves)
            changes = int(
                ((work.bookings.grid != home) & (work.bookings.grid != second_home)).sum()
            )
            best.offer_grid(work.bookings.grid, recount(work) - cost * changes)
    return best.outcome()


def warm_up() -> None:
    run = Run(Budget(iterations=3))
    problem = smallest_problem()
    relaxation = find_prices(problem, run, Best(problem, run, ()), 1)
    past = Past(
        problem.grid(()),
        problem.grid(()),
        0.0,
        np.zeros((1, 2), np.int64),
        advise(problem, relaxation).suggested,
        new_dice(0),
    )
    anneal(new_work(problem, past.home, relaxation.ceilings()), past, 0.0, 1)
