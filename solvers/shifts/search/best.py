"""The best roster so far. Its faults are unmet contracts, and misses of the rules' counts."""

import math
from dataclasses import replace

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.core.conflict import ConflictRow
from solvers.core.incumbent import Incumbent
from solvers.core.method import Outcome
from solvers.core.words import listed
from solvers.shifts.contracts import diagnose
from solvers.shifts.model import Roster
from solvers.shifts.score import score
from solvers.shifts.search.problem import Problem
from solvers.shifts.search.replan import Record
from solvers.shifts.search.state import State, cost_of, miscount_of

_SCORING_SECONDS_PER_DAY = 1.5e-5  # Of an employee.


class Best(Incumbent[tuple[Ints, Ints]]):
    def __init__(self, problem: Problem, run: Run) -> None:
        super().__init__(
            run,
            score(problem.instance, problem.start),
            lambda found: problem.shifts_of(*found) if found else problem.start,
            problem.grain,
            problem.hour_cost,
        )
        self._problem = problem
        self.conflict: tuple[ConflictRow, ...] = ()
        self.reasons: tuple[str, ...] = ()  # What the search for a conflict said.
        run.reserve(_SCORING_SECONDS_PER_DAY * problem.model.menu_of.size)

    @property
    def roster(self) -> Roster:
        return self._problem.shifts_of(*self.found) if self.found else self._problem.start

    def outcome(self) -> Outcome[Roster]:
        problem, outcome = self._problem, super().outcome()
        names = [problem.instance.employees[number].name for number in sorted(problem.unmet)]
        if self.feasible:
            return outcome
        if self.conflict or not names or diagnose(problem.instance, ()):
            return replace(outcome, remarks=self.reasons, conflict=self.conflict)
        hope = "with these pins" if problem.pins or problem.strays else "but one may exist"
        remark = f"No schedule was found that keeps the contract of {listed(names)}, {hope}."
        return replace(outcome, remarks=(remark, *self.reasons))

    def offer_state(self, state: State) -> None:
        model = self._problem.model
        counts, limits = state.weekday_counts, model.weekdays
        if ((limits["least"] <= counts) & (counts <= limits["most"])).all():
            broken = (state.ruled // model.day_rules.penalty).sum()
            self._offer(miscount_of(model, state) + broken, cost_of(model, state), state)

    def offer_record(self, record: Record) -> None:
        missed, cost = record.figures
        if cost < math.inf:
            self._offer(missed, self.on_grain(cost), record)

    def _offer(self, missed: float, cost: float, found: State | Record) -> None:
        self.offer(
            missed + len(self._problem.unmet),
            cost,
            lambda: (found.option.copy(), found.role.copy()),
        )
