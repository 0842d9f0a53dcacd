"""What the prices tell the annealer."""

import numpy as np

from solvers.supervision.bound.pricing import Prices
from solvers.supervision.methods.auto.moves import Advice
from solvers.supervision.search.problem import Problem

SEEDS_A_CHOSEN_PAIR = 20
SEEDS_A_PAIR = 0.2
FEWEST_SEEDS = 5000  # A small instance gets several lots, so that no pair is left without one.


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
