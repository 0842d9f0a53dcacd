"""Sharing one roster among threads, so that no two touch the same window or task."""

from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Indexes, Ints, laid_end_to_end
from solvers.supervision.search.problem import Model

NOBODY = -1
DRAWS_A_TASK = 3


class Sharing:
    def __init__(self, model: Model, seeds: Indexes, threads: int, seed: Sequence[int]) -> None:
        windows, self._threads, self._chance = model.windows, threads, np.random.default_rng(seed)
        self._window_of, self._task_of = model.pairs["window"].copy(), model.pairs["task"].copy()
        self._seeds = seeds
        self._by_time = np.argsort(windows["opens"] + windows["closes"], kind="stable")
        self._effort = np.bincount(self._window_of[seeds], minlength=len(windows))
        self._near, _ = laid_end_to_end(windows["first_neighbour"], windows["stop_neighbour"])
        self._neighbours = model.neighbours
        self.of_window = np.zeros(len(windows), np.int64)
        self.of_task = np.zeros(len(model.tasks), np.int64)

    def deal(self, taken: Ints) -> None:
        """Give each thread a run of windows, from a random time on, and tasks to suit."""
        order = np.roll(self._by_time, self._chance.integers(len(self._by_time)))
        effort = self._effort[order]
        self.of_window[order] = (effort.cumsum() - effort / 2) * self._threads // (effort.sum() + 1)
        # Two threads must not both change shifts that need a rest between them.
        apart = self.of_window[self._near] != self.of_window[self._neighbours]
        self.of_window[self._near[apart & (self._near < self._neighbours)]] = NOBODY
        drawn = self._seeds[self._chance.integers(len(self._seeds), size=DRAWS_A_TASK * len(taken))]
        for pairs in (drawn, taken[taken >= 0]):
            self.of_task[self._task_of[pairs]] = self.of_window[self._window_of[pairs]]
