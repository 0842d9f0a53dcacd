"""Relax, dive, and then dive again in parts of the roster. Each thread has mixes of its own."""

import math

import numpy as np

from solvers.core.budget import Budget, Run
from solvers.core.chance import new_dice
from solvers.core.method import Outcome
from solvers.core.parallel import on_each_thread
from solvers.shifts.methods import exact
from solvers.shifts.model import Instance, Roster
from solvers.shifts.search.best import Best
from solvers.shifts.search.problem import Problem, build_problem
from solvers.shifts.search.start import smallest_instance
from solvers.shifts.ward.diving import Diver
from solvers.shifts.ward.facts import build_facts, choices_of, shift_worth
from solvers.shifts.ward.pool import Pool
from solvers.shifts.ward.start import first_lines

MOST_ROUNDS = 300
SHARE_FOR_RELAXING = 0.4
SLACK = 0.1  # Of a shift's worth: how much dearer than the roster a dive may look, and go on.
TRIES_BEFORE_EXACT, TRIES_BEFORE_RESTARTING = 40, 50  # Fruitless ones.
LAST_PART = 0.8  # From here on, all threads work on the best roster.
MOST_CHOICES_TO_PROVE = 600
SHARE_FOR_EXACT = 0.2


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    search = Search(build_problem(instance, start), run)
    search.improve()
    return search.best.outcome()


def warm_up() -> None:
    for share in WARM_UPS:
        share()


def _smallest_pool() -> Pool:
    problem = build_problem(smallest_instance(), [])
    return Pool(problem, *build_facts(problem), new_dice(0))


def _warm_up_lines() -> None:
    _smallest_pool().add_lines(np.arange(0))


def _warm_up_the_rest() -> None:
    pool, nobody = _smallest_pool(), np.arange(0)
    pool.hold(pool.leaders(), nobody)
    pool.settle(nobody, 0)
    pool.strike_out(nobody)
    pool.bound(Run(Budget()))


WARM_UPS = _warm_up_lines, _warm_up_the_rest


class Search:
    """Once made, it has offered `best` a first roster."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.problem, self.best, self._run = problem, Best(problem, run), run
        self._facts, self._rows = build_facts(problem)
        self.pool = Pool(problem, self._facts, self._rows, new_dice(run.budget.seed))
        self._people = first_lines(problem, self.pool, run)
        self.diver = Diver(self.pool, self._people, self.best, run, (run.budget.seed, 0))
        self.best.tighten(0.0)

    def prove(self, until: float) -> None:
        self.diver.relax(MOST_ROUNDS, until)
        if not (self.problem.unmet or self.problem.model.weights.change):
            self.best.tighten(self.pool.bound(self._run))

    def confine_to_changed(self) -> None:
        homes = self._facts.model.homes
        differs = self.diver.choices != choices_of(self._facts, homes["option"], homes["role"])
        self._people = self._people[differs.any(axis=1)[self._people]]
        self.diver = Diver(
            self.pool, self._people, self.best, self._run, (self._run.budget.seed, 0)
        )

    def improve(self, patience: float = math.inf) -> None:
        """`patience` is in fruitless tries."""
        first, run = self.diver.choices, self._run

        def work(thread: int) -> None:
            diver = self.diver
            if thread:
                pool = Pool(
                    self.problem, self._facts, self._rows, new_dice(run.budget.seed, thread)
                )
                pool.hold(first)
                diver = Diver(pool, self._people, self.best, run, (run.budget.seed, thread))
                diver.relax(MOST_ROUNDS, SHARE_FOR_RELAXING)
            else:
                self.prove(SHARE_FOR_RELAXING)
            if diver.suits_sweeps:
                diver.sweep()
            else:
                diver.dive(self._people)
            self._revisit(diver, patience, may_prove=not thread and self._is_small())

        if len(self._people):
            on_each_thread(run, work)

    def _revisit(self, diver: Diver, patience: float, may_prove: bool) -> None:
        run, best, fruitless = self._run, self.best, 0
        slack = SLACK * shift_worth(self.problem.instance)
        while fruitless < patience and not diver.is_over:
            before = diver.standing
            diver.revisit(slack)
            fruitless = 0 if diver.standing < before else fruitless + 1
            is_behind = (best.faults - len(self.problem.unmet), best.value) < diver.standing
            if is_behind and run.spent > LAST_PART and best.found:
                diver.adopt(choices_of(self._facts, *best.found))
            elif fruitless >= TRIES_BEFORE_RESTARTING and run.spent < LAST_PART:
                diver.restart()
                fruitless = 0
            if may_prove and fruitless == TRIES_BEFORE_EXACT:
                may_prove = False
                exact.improve(self.problem, run.part(SHARE_FOR_EXACT), best)

    def _is_small(self) -> bool:
        is_timed = self._run.budget.iterations is None
        is_linear = not self.problem.instance.weights["fairness"]
        return is_timed and is_linear and exact.size(self.problem) <= MOST_CHOICES_TO_PROVE
