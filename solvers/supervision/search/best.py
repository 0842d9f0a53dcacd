"""The best roster that any thread has found, and the best bound."""

import math
import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from solvers.core.budget import Run
from solvers.core.method import Outcome, Trace
from solvers.supervision.model import Roster
from solvers.supervision.score import score
from solvers.supervision.search.problem import Problem
from solvers.supervision.search.solution import Solution, roster_of
from solvers.supervision.search.state import State, objective_of

_SCORING_SECONDS_PER_TASK = 4e-5
_NOISE = 1e-11


class Best:
    """More duties done beats a higher objective. A valid start stands until it is beaten."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.duties, self.value = -1, -math.inf
        self.solution: Solution | None = None
        self.bound: float | None = None
        self._problem, self._run, self._all_duties = problem, run, problem.duties
        self._lock = threading.Lock()
        gains, weights = problem.model.pairs["gain"], problem.model.weights
        self._noise = _NOISE * (abs(gains).max(initial=0) + sum(weights[:3]))
        self.is_whole = not (
            weights.groups or weights.workload or weights.consecutive % 1 or np.any(gains % 1)
        )
        run.reserve(_SCORING_SECONDS_PER_TASK * len(problem.model.tasks))
        if (start := score(problem.instance, problem.start)).feasible:
            self.duties, self.value = self._all_duties, start.objective

    @property
    def feasible(self) -> bool:
        return self.duties == self._all_duties

    @property
    def proven(self) -> bool:
        slack = self._noise + _NOISE * abs(self.value)
        return self.feasible and self.bound is not None and self.bound <= self.value + slack

    def offer_state(self, state: State) -> None:
        value = objective_of(self._problem.model, state)
        self.offer(state.totals["duties"][0], value, lambda: Solution.of(state.taken, state.shifts))

    def offer(self, duties: int, value: float, solution: Callable[[], Solution]) -> None:
        with self._lock:
            if (duties, value) > (self.duties, self.value + self._noise):
                self.duties, self.value, self.solution = int(duties), float(value), solution()
                self._report()

    def lower_bound_to(self, bound: float) -> None:
        if self.is_whole:
            bound = math.floor(bound + 1e-9 * max(1.0, abs(bound)))
        with self._lock:
            if self.bound is None or bound < self.bound:
                self.bound = float(bound)
                self._report()

    def outcome(self, traces: tuple[Trace, ...] = ()) -> Outcome[Roster]:
        return Outcome(self._roster(self.solution), self._shown_bound(), traces=traces)

    def _roster(self, solution: Solution | None) -> Roster:
        return roster_of(self._problem, solution) if solution else self._problem.start

    def _shown_bound(self) -> float | None:
        return self.value if self.proven else self.bound

    def _report(self) -> None:
        if self.duties >= 0:
            self._run.report(
                self.value, self.feasible, self._shown_bound(), partial(self._roster, self.solution)
            )
