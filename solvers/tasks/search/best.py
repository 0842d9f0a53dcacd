"""The best timetable of a solve, and its bound."""

import math
from collections import Counter
from functools import partial

import numpy as np

from solvers.core.budget import Run
from solvers.core.incumbent import Incumbent
from solvers.core.method import Outcome
from solvers.core.words import counted
from solvers.tasks.model import Roster
from solvers.tasks.score import score
from solvers.tasks.search.problem import NONE, Problem, Timetable


class Best(Incumbent[Timetable]):
    """`least_shifts`, beyond those with pins, holds for any roster that fills all places.

    With a `change_cost`, each row of the start that is not kept counts against the value.
    """

    def __init__(self, problem: Problem, run: Run, change_cost: float = 0.0) -> None:
        start, self.change_cost = problem.start, change_cost
        roster_of = partial(_roster, problem, start)
        super().__init__(run, score(problem.instance, start), roster_of, 0 if change_cost else 1, 1)
        self._adopt(problem)

    def widen(self) -> Timetable:
        """Turn to the problem that is not narrowed, once no search is running. Gives a hint."""
        if not self.problem.is_narrowed:
            return self.found or self.problem.pins
        roster = self._roster_of(self.found)
        whole = Problem(self.problem.instance, self.problem.start, narrows=False)
        if self.faults and self.problem.faults > whole.faults:
            self.faults = math.inf  # Any roster with all its bridges is better.
        self.found, self._roster_of = None, partial(_roster, whole, roster)
        self._adopt(whole)
        return whole.timetable(roster)

    def _adopt(self, problem: Problem) -> None:
        self.problem, self.least_shifts = problem, 0
        self.is_settled = False  # An exact search has ended.
        self.is_hopeless = bool(problem.faults) and not problem.is_narrowed
        if not problem.lacks_bridges:
            self.take(problem.pins)
        self.need(
            max(_peak(problem), _by_workload(problem)) - int(problem.facts.windows["pinned"].sum())
        )

    @property
    def is_done(self) -> bool:
        is_least = self.value <= self.problem.pinned_shifts + self.least_shifts
        is_full = self.faults <= self.problem.faults and not self.problem.facts.is_versatile
        return (
            self.proven
            or self.is_settled
            or (is_full and is_least)
            or not len(self.problem.pins.window)
        )

    def take(self, timetable: Timetable) -> None:
        """It must break no rule but `coverage`."""
        problem, roster = self.problem, self.problem.roster(timetable)
        value = score(problem.instance, roster).objective
        if self.change_cost:
            old, new = (
                Counter((item.task, item.employee, item.start) for item in own)
                for own in (problem.start, roster)
            )
            value -= self._sign * self.change_cost * (old - new).total()
        self.offer(problem.faults + (timetable.window == NONE).sum(), value, lambda: timetable)

    def need(self, shifts: int) -> None:
        problem, self.least_shifts = self.problem, max(self.least_shifts, shifts)
        least = problem.pinned_shifts + self.least_shifts
        self.limit(_most_versatility(problem, least) if problem.facts.is_versatile else least)

    def limit(self, bound: float) -> None:
        if self.problem.is_whole:
            self.tighten(bound)

    def outcome(self) -> Outcome[Roster]:
        found, left = super().outcome(), self.faults - self.problem.faults
        if not 0 < left < math.inf:
            return found
        remark = f"This leaves {counted(int(left), 'place')} on tasks open"
        if self.is_settled and self.problem.is_whole:
            remark += ", and no roster leaves fewer."
        elif self.is_hopeless:
            remark += ". No roster is complete."
        else:
            remark += ". A complete roster may still exist."
        return Outcome(found.roster, None, (remark,))


def _roster(problem: Problem, otherwise: Roster, found: Timetable | None) -> Roster:
    return otherwise if found is None else problem.roster(found)


def _peak(problem: Problem) -> int:
    """The most people at once, on work that is running whenever it starts."""
    tasks = problem.facts.tasks
    starts, ends = tasks["last"], tasks["first"] + tasks["length"]
    demand = problem.demand * (starts < ends)
    order = np.argsort(np.concatenate((ends, starts)), kind="stable")
    running = np.concatenate((-demand, demand))[order].cumsum()
    return int(max(running.max(initial=0), problem.demand.max(initial=0)))


def _by_workload(problem: Problem) -> int:
    work = problem.demand @ problem.facts.tasks["length"]
    return int(np.cumsum([0, *np.sort(problem.spans.clip(0))[::-1]]).searchsorted(work))


def _most_versatility(problem: Problem, shifts: int) -> int:
    """A shift fits no more windows than any of its tasks does, and each has a place of its own."""
    facts = problem.facts
    able = np.unpackbits(facts.able.view(np.uint8), 1).sum(1, dtype=np.int64)[facts.places["task"]]
    return len(facts.windows) ** 2 - int(np.sort(len(facts.windows) - able)[:shifts].sum())
