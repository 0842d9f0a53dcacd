"""What the prices tell the annealer."""

import numpy as np

from solvers.core.arrays import Floats, Indexes
from solvers.supervision.bound.pricing import Prices
from solvers.supervision.methods.auto.moves import Advice
from solvers.supervision.search.problem import Problem

SEEDS_A_CHOSEN_PAIR = 20
SEEDS_A_PAIR = 0.15
FEWEST_SEEDS = 5000  # A small instance gets several lots, so that no pair is left without one.


def advise(problem: Problem, prices: Prices, seed: int) -> Advice:
    pairs, tasks = problem.model.pairs, problem.model.tasks
    copies = SEEDS_A_CHOSEN_PAIR * np.sqrt(prices.shares) + SEEDS_A_PAIR
    copies += tasks["duty"][pairs["task"]] > 0
    copies *= max(1.0, FEWEST_SEEDS / copies.sum(), min(1 / SEEDS_A_PAIR, 200_000 / copies.sum()))
    copies += np.random.default_rng(seed).random(len(pairs))
    seeds = np.repeat(np.arange(len(pairs), dtype=np.uint32), copies.astype(int))
    return advice_of(problem, prices.by_task, seeds)


def advice_of(problem: Problem, prices: Floats, seeds: Indexes) -> Advice:
    pairs, windows = problem.model.pairs, problem.model.windows
    ends_on_line = np.maximum.accumulate(windows["base"][pairs["window"]] + pairs["end"])
    first_running = ends_on_line.searchsorted(np.arange(problem.line_length), "right")
    return Advice(prices, seeds, first_running.astype(np.uint32))
