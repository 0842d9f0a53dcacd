"""Spending part of a run on prices, and so on the bound."""

from solvers.core.budget import Run
from solvers.core.parallel import threads_for
from solvers.engagements.bound import Relaxation
from solvers.engagements.search.best import Best
from solvers.engagements.search.problem import Problem

# Pricing takes its share of the budget, or up to the longer share to make its fewest sweeps.
SHARE, LONGER_SHARE = 0.08, 0.4
FEWEST_SWEEPS, MOST_SWEEPS = 100, 1500
SWEEPS_PER_BOUND = 20


def find_prices(
    problem: Problem, run: Run, best: Best, most_sweeps: int = MOST_SWEEPS
) -> Relaxation:
    relaxation = Relaxation(problem, run.budget.seed, run.budget.workers)
    best.lower_bound_to(problem.plain_bound)
    with threads_for(run) as together:
        while relaxation.sweeps < most_sweeps and not best.proven:
            share = LONGER_SHARE if relaxation.sweeps < FEWEST_SWEEPS else SHARE
            if (relaxation.sweeps and run.spent >= share) or not run.next_slice():
                break
            relaxation.sweep(together)
            if relaxation.sweeps % SWEEPS_PER_BOUND == 1:
                best.lower_bound_to(relaxation.bound())
    best.lower_bound_to(relaxation.bound())
    return relaxation
