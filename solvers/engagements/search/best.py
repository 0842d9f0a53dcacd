"""The best bookings that any thread has found."""

import threading

from solvers.core.arrays import Shorts
from solvers.core.budget import Run
from solvers.core.method import Outcome
from solvers.engagements.model import Roster
from solvers.engagements.search.problem import Problem
from solvers.engagements.search.pruning import pruned
from solvers.engagements.search.state import value_of

_SCORING_SECONDS_PER_NEED = 1e-4
_NOISE = 1e-10


class Best:
    """Values and bounds come in the problem's units, and go out in the objective's."""

    def __init__(self, problem: Problem, run: Run, start: Roster) -> None:
        self.grid = problem.grid(start)
        self.value = value_of(problem, self.grid)
        self.bound: float | None = None
        self._problem, self._run = problem, run
        self._lock = threading.Lock()
        run.reserve(_SCORING_SECONDS_PER_NEED * len(problem.demand.hours))
        self._report()

    @property
    def proven(self) -> bool:
        return self.bound is not None and self.bound <= self.value + _NOISE * max(
            1, abs(self.value)
        )

    def offer(self, grid: Shorts, value: float) -> bool:
        with self._lock:
            if value <= self.value + _NOISE:
                return False
            self.grid, self.value = grid.copy(), value
            self._report()
        return True

    def lower_bound_to(self, bound: float) -> None:
        with self._lock:
            if self.bound is None or bound < self.bound:
                self.bound = bound
                self._report()

    def prune(self) -> None:
        self.grid, self.value = pruned(self._problem, self.grid)

    def outcome(self) -> Outcome[Roster]:
        return Outcome(self._problem.roster(self.grid), self._shown_bound())

    def _shown_bound(self) -> float | None:
        bound = self.value if self.proven else self.bound
        return None if bound is None else bound * self._problem.unit

    def _report(self) -> None:
        problem, grid = self._problem, self.grid
        objective, valid = self.value * problem.unit, problem.pins_are_valid
        self._run.report(objective, valid, self._shown_bound(), lambda: problem.roster(grid))
