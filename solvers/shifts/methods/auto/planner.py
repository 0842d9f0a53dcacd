"""One roster being improved, by one thread or by several."""

import math
from collections.abc import Sequence
from copy import deepcopy
from functools import partial

import numpy as np

from solvers.core.arrays import Ints, apart
from solvers.core.chance import new_dice
from solvers.core.parallel import Work
from solvers.shifts.search.best import Best
from solvers.shifts.search.dealing import Dealer
from solvers.shifts.search.moves import new_desk
from solvers.shifts.search.pricing import Prices
from solvers.shifts.search.problem import Problem
from solvers.shifts.search.replan import Pace, new_record, sweep
from solvers.shifts.search.state import State, cost_of

_OWN_TO_A_THREAD = ("short", "rule_counts", "cost")


class Planner:
    def __init__(
        self, problem: Problem, start: State, prices: Prices, dealer: Dealer, seed: Sequence[int]
    ) -> None:
        self.state, self.prices = deepcopy(start), deepcopy(prices)
        self._model, self._dealer = problem.model, dealer
        self._desks = [
            new_desk(problem.model, new_dice(*seed, number)) for number in range(dealer.threads)
        ]
        self._record, self._no_record = new_record(start), new_record(start, -math.inf)
        self._views: list[State] = []
        self._after: Pace | None = None  # Set when a sweep's last batch is under way.
        self._waiting: list[list[Ints]] = []

    def works(self, pace: Pace, sweeps: int) -> list[Work]:
        """The next of a sweep's batches, or whole sweeps if it has but one. Then call `gather`."""
        self._waiting = self._waiting or self._dealer.deal()
        jobs, state = self._waiting.pop(), self.state
        if self._dealer.batches == 1:
            return [self._work(state, pace, jobs[0], sweeps, 0)]
        self._after = pace if not self._waiting else None
        pace = pace._replace(step=0.0, rule_step=0.0)
        if len(jobs) == 1 or pace.is_strict:
            return [self._work(state, pace, np.concatenate(jobs), 1, 0)]
        self._views = [
            state._replace(**{name: apart(getattr(state, name)) for name in _OWN_TO_A_THREAD})
            for _ in jobs
        ]
        return [
            self._work(self._views[n], pace._replace(threads=len(jobs)), own, 1, n)
            for n, own in enumerate(jobs)
        ]

    def gather(self, best: Best) -> None:
        state = self.state
        if self._views:
            for name in _OWN_TO_A_THREAD:
                total = getattr(state, name)
                total += sum(getattr(view, name) - total for view in self._views)
            self._views = []
        if self._after:
            self._work(state, self._after, np.zeros(0, np.int64), 1, 0)()
        best.offer_record(self._record)
        if not self._waiting or state.cost[0] < best.value:  # While this runs, the threads wait.
            state.cost[0] = cost_of(self._model, state)
            if state.cost[0] < best.value or not best.feasible:
                best.offer_state(state)

    def _work(self, state: State, pace: Pace, jobs: Ints, sweeps: int, thread: int) -> Work:
        record = self._record if state is self.state else self._no_record
        return partial(
            sweep, self._model, state, self.prices, pace, jobs, sweeps, self._desks[thread], record
        )
