"""A first valid line for everyone: their own from the start, or else the best given the others."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.shifts.model import Roster, by_employee
from solvers.shifts.scoring.rules import broken_by
from solvers.shifts.search.problem import OFF, Problem
from solvers.shifts.ward.contracts import ease
from solvers.shifts.ward.facts import choices_of
from solvers.shifts.ward.mixes import INVALID
from solvers.shifts.ward.pool import Pool

TRIES = 60  # Each moves the tolls.


def first_lines(problem: Problem, pool: Pool, run: Run) -> Ints:
    """Gives those whose lines may change. Someone with no line even when eased keeps their pins."""
    instance, start = problem.instance, problem.start
    pool.hold(_choices(problem, pool, start))
    for number, work in enumerate(by_employee(instance, start)):
        if not work or any(broken_by(instance, number, work)) or not all(map(problem.row_of, work)):
            pool.mixes.lines["cost"][number] = INVALID
    stuck = _try(pool, _without_lines(pool), run)
    problem.unmet.update(stuck.tolist())
    for runs_too in (False, True):
        for employee in stuck.tolist():
            ease(pool.facts.contracts, problem, employee, runs_too)
        stuck = _try(pool, stuck, run)
    pool.hold(_choices(problem, pool, [*problem.pins.values()]), stuck)
    return np.setdiff1d(pool.everyone, stuck)


def _try(pool: Pool, people: Ints, run: Run) -> Ints:
    for _ in range(TRIES):
        for batch in pool.batches(people):
            if run.interrupted:
                return _without_lines(pool)
            pool.respond(batch)
        people = _without_lines(pool)
    return people


def _without_lines(pool: Pool) -> Ints:
    lines = pool.mixes.lines
    return np.flatnonzero((lines["weight"] * lines["cost"] >= INVALID).any(axis=1))


def _choices(problem: Problem, pool: Pool, roster: Roster) -> Ints:
    option, role = np.full((2, *problem.model.menu_of.shape), OFF)
    for employee, day, *own in filter(None, map(problem.row_of, roster)):
        option[employee, day], role[employee, day] = own
    return choices_of(pool.facts, option, role)
