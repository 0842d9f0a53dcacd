"""What the prices tell the annealer, and the scale of gains that its heat is measured in."""

import numpy as np

from solvers.supervision.bound.plain import hopeful_gains
from solvers.supervision.bound.pricing import Prices
from solvers.supervision.methods.auto.moves import Advice
from solvers.supervision.search.problem import Problem

SEEDS_A_CHOSEN_PAIR = 20
SEEDS_A_PAIR = 0.2
FEWEST_SEEDS = 5000  # A small instance gets several lots, so that no pair is left without one.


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


def advise(problem: Problem, prices: Prices, seed: int) -> Advice:
    pairs, windows, tasks = problem.model.pairs, problem.model.windows, problem.model.tasks
    copies = SEEDS_A_CHOSEN_PAIR * np.sqrt(prices.shares) + SEEDS_A_PAIR
    copies += tasks["duty"][pairs["task"]] > 0
    copies *= max(1.0, FEWEST_SEEDS / copies.sum(), min(1 / SEEDS_A_PAIR, 200_000 / copies.sum()))
    copies += np.random.default_rng(seed).random(len(pairs))
    ends_on_line = np.maximum.accumulate(windows["base"][pairs["window"]] + pairs["end"])
    return Advice(
        prices=prices.by_task,
        seeds=np.repeat(np.arange(len(pairs), dtype=np.uint32), copies.astype(int)),
        first_running=ends_on_line.searchsorted(np.arange(problem.line_length), "right").astype(
            np.uint32
        ),
    )
