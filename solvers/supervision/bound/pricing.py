"""Finding prices, and with them a bound, in the first part of a run."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.budget import Run
from solvers.core.parallel import Work
from solvers.supervision.bound.market import Market
from solvers.supervision.bound.plain import hopeful_gains
from solvers.supervision.bound.relaxation import Relaxation
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import Problem

# Shares of the budget by which each step has ended.
MARKET_UNTIL = 0.08
PRICING_UNTIL = 0.4

MARKET_ROUNDS = 150
MOST_ROUNDS = 200
USUAL_ROUNDS = 30  # Steps shrink further after these.
QUICK_ROUNDS = 5  # In these, tasks may be watched in part.
FIRST_STEP, LAST_STEP = 0.06, 0.02  # Of a typical gain.


class Prices(NamedTuple):
    by_task: Floats
    shares: Floats  # By pair: how often its window's best shift had it.


def find_prices(
    problem: Problem,
    typical: float,
    run: Run,
    best: Best,
    together: Callable[[Sequence[Work]], None],
) -> Prices:
    market, progress = Market(problem, hopeful_gains(problem), typical), 0.0
    while progress < 1 and not run.interrupted:
        market.trade(pace=1 - progress)
        progress = max(progress + 1 / MARKET_ROUNDS, run.spent / MARKET_UNTIL)
    relaxation, progress = Relaxation(problem, market.prices, typical, run.budget.workers), 0.0
    while not best.proven and run.next_slice():
        began, rounds, is_last = run.spent, relaxation.rounds, progress >= 1
        prices = relaxation.mean_prices if is_last and rounds > QUICK_ROUNDS else relaxation.prices
        bound = relaxation.bound_at(prices, is_last or rounds >= QUICK_ROUNDS, run, together)
        if bound is not None:
            best.lower_bound_to(bound)
        if is_last:
            break
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress
        relaxation.step(step / np.sqrt(max(1.0, rounds / USUAL_ROUNDS)))
        progress = max(rounds / MOST_ROUNDS, (2 * run.spent - began) / PRICING_UNTIL)
    trust = min(1.0, relaxation.rounds / (2 * QUICK_ROUNDS))
    return Prices(
        relaxation.mean_prices, trust * relaxation.mean_shares + (1 - trust) * market.shares
    )
