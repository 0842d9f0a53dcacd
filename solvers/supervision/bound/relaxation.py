"""Moving the prices toward those that give the lowest bound."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.budget import Run
from solvers.core.parallel import Together
from solvers.supervision.bound.plain import hopeful_gains, on_whole_objective
from solvers.supervision.bound.shift import Bench, best_shift, new_bench
from solvers.supervision.search.problem import Problem

MOST_STATES = 6000
MOMENTUM = 0.45
FASTER, SLOWER = 1.2, 0.7  # A price's pace, as it keeps or changes its direction.
PACES = (0.2, 8)


class Relaxation:
    def __init__(self, problem: Problem, prices: Floats, typical: float, threads: int) -> None:
        self._problem, self._typical, self._gains = problem, typical, hopeful_gains(problem)
        self._task = problem.model.pairs["task"]
        self._is_optional = problem.model.tasks["duty"] == 0
        self._benches = [new_bench(problem.model, MOST_STATES) for _ in range(threads)]
        self._slope, self._latest = np.zeros(len(prices)), np.zeros(len(self._task))
        self.prices = self._allowed(prices)
        self.mean_prices, self.mean_shares = self.prices.copy(), self._latest.copy()
        self._pace, self.rounds = np.ones(len(prices)), 0

    def bound_at(self, prices: Floats, whole: bool, run: Run, together: Together) -> float | None:
        """None if the run ended first. Unless `whole`, it is quicker and looser."""
        model, gains = self._problem.model, self._gains - prices[self._task]
        values, windows = np.full(len(model.windows), np.nan), iter(range(len(model.windows)))

        def work(bench: Bench, queue: Iterator[int]) -> None:
            for window in queue:
                if run.interrupted:
                    return
                values[window] = best_shift(
                    model, window, gains, self._typical * whole, bench, self._latest
                )

        together([partial(work, bench, windows) for bench in self._benches])
        total = float(values.sum() + prices.sum())
        return None if np.isnan(total) else on_whole_objective(self._problem, total)

    def step(self, length: float) -> None:
        """Raise the prices of tasks that several shifts took, and lower those that none did."""
        excess = np.bincount(self._task, self._latest, len(self.prices)) - 1
        excess[self._is_optional & (self.prices == 0) & (excess < 0)] = 0
        excess = np.minimum(excess, np.sqrt(abs(excess)))  # Or prices shoot up, and sink slowly.
        agreement = excess * self._slope
        self._pace *= np.select((agreement > 1e-9, agreement < -1e-9), (FASTER, SLOWER), 1.0)
        self._pace = self._pace.clip(*PACES)
        self._slope += (1 - MOMENTUM) * (excess - self._slope)
        self.prices = self._allowed(self.prices + length * self._typical * self._pace * self._slope)
        self.rounds += 1
        self.mean_prices += min(1.0, 6 / self.rounds) * (self.prices - self.mean_prices)
        self.mean_shares += min(1.0, 3 / self.rounds) * (self._latest - self.mean_shares)

    def _allowed(self, prices: Floats) -> Floats:
        return np.where(self._is_optional, np.maximum(0.0, prices), prices)
