"""Finding prices, and with them a bound, in the first part of a run."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.budget import Run
from solvers.core.parallel import Together
from solvers.supervision.bound.market import Market
from solvers.supervision.bound.plain import hopeful_gains
from solvers.supervision.bound.relaxation import Relaxation
from solvers.supervision.search.best import Best
from solvers.supervision.search.problem import Problem

MARKET_SHARE = 0.2
MARKET_ROUNDS = 150
MOST_ROUNDS = 200
USUAL_ROUNDS = 30  # Steps shrink further after these.
QUICK_ROUNDS = 5  # In these, tasks may be watched in part.
FIRST_STEP, LAST_STEP = 0.05, 0.016  # Of a typical gain.


class Prices(NamedTuple):
    by_task: Floats
    shares: Floats  # By pair: how often its window's best shift had it.


def typical_gain(problem: Problem) -> float:
    """What one task adds to the objective. A few tasks of huge priority do not count for much."""
    pairs, windows, weights = problem.model.pairs, problem.model.windows, problem.model.weights
    gains = abs(hopeful_gains(problem))
    gains = gains[gains > 0]
    usual = gains.clip(max=5 * np.median(gains)).mean() if len(gains) else 0.0
    worked = np.minimum(windows["longest"], windows["closes"] - windows["opens"]).sum()
    time_share = (pairs["end"] - pairs["start"]).mean() / worked
    on_shifts = 0.1 * weights.workload * time_share + 0.5 * weights.groups / len(windows)
    return float(max(usual, on_shifts)) or 1.0


def find_prices(problem: Problem, share: float, run: Run, best: Best, together: Together) -> Prices:
    """It ends once about this share of the budget is spent."""
    typical = typical_gain(problem)
    market, progress = Market(problem, hopeful_gains(problem), typical), 0.0
    while progress < 1 and not run.interrupted:
        market.trade(pace=1 - progress)
        progress = max(progress + 1 / MARKET_ROUNDS, run.spent / (MARKET_SHARE * share))
    relaxation, progress = Relaxation(problem, market.prices, typical, run.budget.workers), 0.0
    while not best.proven and run.next_slice():
        began, rounds, is_last = run.spent, relaxation.rounds, progress >= 1
        prices = relaxation.mean_prices if is_last and rounds > QUICK_ROUNDS else relaxation.prices
        bound = relaxation.bound_at(prices, is_last or rounds >= QUICK_ROUNDS, run, together)
        if bound is not None:
            best.tighten(bound)
        if is_last:
            break
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress
        relaxation.step(step / np.sqrt(max(1.0, rounds / USUAL_ROUNDS)))
        progress = max(rounds / MOST_ROUNDS, (2 * run.spent - began) / share)
    trust = min(1.0, relaxation.rounds / (2 * QUICK_ROUNDS))
    return Prices(
        relaxation.mean_prices, trust * relaxation.mean_shares + (1 - trust) * market.shares
    )
