"""A first valid line for everyone: their own from the start, or else the best given the others."""

from itertools import chain

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Run
from solvers.shifts.model import Roster, by_employee
from solvers.shifts.rules import broken_by
from solvers.shifts.search.problem import OFF, Problem
from solvers.shifts.ward.contracts import ease
from solvers.shifts.ward.facts import choices_of
from solvers.shifts.ward.pool import Pool

TRIES = 60  # Each moves the tolls.


def first_lines(problem: Problem, pool: Pool, run: Run) -> Ints:
    """Gives those whose lines may change. Someone with no line even when eased keeps their pins."""
    instance = problem.instance
    valid = [
        (number, work)
        for number, work in enumerate(by_employee(instance, problem.start))
        if work and not any(broken_by(instance, number, work)) and all(map(problem.row_of, work))
    ]
    kept = np.array([number for number, _ in valid], np.int64)
    pool.hold(_choices(problem, pool, [*chain.from_iterable(work for _, work in valid)]), kept)
    stuck = _try(pool, np.setdiff1d(pool.everyone, kept), run)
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
    return np.flatnonzero(pool.mixes.lines["weight"].sum(axis=1) == 0)


def _choices(problem: Problem, pool: Pool, roster: Roster) -> Ints:
    option, role = np.full((2, *problem.model.menu_of.shape), OFF)
    for employee, day, *own in filter(None, map(problem.row_of, roster)):
        option[employee, day], role[employee, day] = own
    return choices_of(pool.facts, option, role)
