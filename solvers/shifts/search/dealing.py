"""Sharing out a sweep over all employee-weeks, which are numbered employee by employee."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.shifts.search.problem import Problem

_OPTIONS_A_BATCH = 1_500_000  # Weighed by their slots. Stop is heeded between batches.


class Dealer:
    """In each batch, threads get different employees and different weeks."""

    def __init__(
        self, problem: Problem, most_threads: int, fewest_jobs: int, chance: np.random.Generator
    ) -> None:
        model, self._chance = problem.model, chance
        self._count, self._weeks = model.due.shape
        self.threads = max(1, min(most_threads, model.due.size // fewest_jobs, self._weeks))
        options = (model.menus["stop"] - model.menus["first"])[model.menu_of].sum()
        self._groups = 1 + int(options * model.options["length"].max(initial=0) ** 1.5 / 30) // (
            _OPTIONS_A_BATCH * self.threads**2
        )
        self.batches = self._groups * self.threads

    def deal(self) -> list[list[Ints]]:
        """The batches, each with every thread's jobs."""
        weeks, threads = self._weeks, self.threads
        runs = np.array_split(np.roll(np.arange(weeks), self._chance.integers(weeks)), threads)
        return [
            [
                (own[:, None] * weeks + runs[(n + turn) % threads]).ravel()
                for n, own in enumerate(np.array_split(group, threads))
            ]
            for group in np.array_split(self._chance.permutation(self._count), self._groups)
            for turn in range(threads)
        ]
