"""The best roster so far. Its faults are the duties that it leaves undone."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers.core.budget import Run
from solvers.core.incumbent import Incumbent
from solvers.core.method import Outcome
from solvers.core.tolerances import common_grain
from solvers.supervision.model import Roster
from solvers.supervision.score import score
from solvers.supervision.search.problem import Problem
from solvers.supervision.search.solution import Solution, roster_of
from solvers.supervision.search.state import State, new_state, objective_of
from solvers.supervision.search.ties import shorten

_SCORING_SECONDS = 6e-5, 2e-6  # With shortening: for a task, and for each window of its operator.


class Best(Incumbent[Solution]):
    def __init__(self, problem: Problem, run: Run) -> None:
        gains, weights = np.unique(problem.model.pairs["gain"]), problem.model.weights
        start, unchanged = score(problem.instance, problem.start), len(problem.start.assignments)
        super().__init__(
            run,
            replace(start, objective=start.objective + problem.change_cost * unchanged),
            lambda found: roster_of(problem, found) if found else problem.start,
            grain=0
            if weights.groups or weights.workload
            else common_grain([*gains.tolist(), weights.consecutive]),
            scale=abs(gains).max(initial=0) + sum(weights[:3]),
        )
        self._problem, self._model, self._duties = problem, problem.model, problem.duties
        windows_each = len(problem.frames) / max(1, len(problem.instance.operators))
        run.reserve(len(problem.model.tasks) * float(np.dot(_SCORING_SECONDS, (1, windows_each))))

    def offer_state(self, state: State) -> None:
        value = objective_of(self._model, state)
        self.offer_doing(
            state.totals["duties"][0], value, lambda: Solution.of(state.taken, state.shifts)
        )

    def with_ties_broken(self) -> Outcome[Roster]:
        """The outcome, after any moves that shorten its shifts and keep its objective."""
        if self.found and self.feasible:
            state, (taken, spans) = new_state(self._problem), self.found
            shorten(self._model, state, taken[taken >= 0], spans)
            self.found = Solution.of(state.taken, state.shifts)
        return self.outcome()

    def offer_doing(self, duties: int, value: float, solution: Callable[[], Solution]) -> None:
        self.offer(self._duties - duties, value, solution)
