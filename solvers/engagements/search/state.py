"""Setting bookings up for kernels, and valuing them afresh."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Floats, Shorts, apart
from solvers.core.compiled import kernel
from solvers.engagements import flow
from solvers.engagements.flow import Network
from solvers.engagements.model import Instance, Need
from solvers.engagements.search.bookings import (
    Bookings,
    Trial,
    Work,
    add_days,
    cell_value,
    distance,
)
from solvers.engagements.search.problem import Problem, build_problem
from solvers.engagements.terms import TERMS

MOST_TRANSFERS = 512  # In one trial.
_FEWEST_SLOTS, _MOST_SLOTS = 16, 1024
_SLOTS_IN_ALL = 2**21


def new_work(
    problem: Problem,
    grid: Shorts,
    ceilings: tuple[Floats, NDArray[np.float32]] | None = None,
    remembering: bool = True,
) -> Work:
    """`ceilings` are each empty cell's, and what days add to them."""
    staff, cells, choices = len(grid), len(problem.demand.engagement), problem.values.idle + 1
    ceiling, priced = ceilings or _loose_ceilings(problem)
    share = _SLOTS_IN_ALL // max(1, cells) if remembering else 0
    slots = 1 << (min(max(share, _FEWEST_SLOTS), _MOST_SLOTS).bit_length() - 1)
    hashes = np.random.default_rng(0).integers(-(2**63), 2**63, cells + staff)
    bookings = Bookings(
        grid=grid.copy(),
        held=np.zeros((problem.weeks, choices, staff), np.int8),
        stay=np.zeros((staff, choices), np.int16),
        members=np.zeros((cells, staff), np.int16),
        size=np.zeros(cells, np.int64),
        key=hashes[:cells].copy(),
        value=np.zeros(cells),
        ceiling=ceiling.copy(),
        priced=priced,
        salt=hashes[cells:].copy(),
        known=np.full((cells, slots, 2), 0.5),  # No hash is a fraction.
    )
    work = Work(problem.calendar, problem.demand, problem.values, bookings, new_trial(problem))
    _count_and_value(work)
    return work


def value_of(problem: Problem, grid: Shorts) -> float:
    return recount(new_work(problem, grid, remembering=False))


def _loose_ceilings(problem: Problem) -> tuple[Floats, NDArray[np.float32]]:
    """Every hour at the best gain that anyone has."""
    demand, values = problem.demand, problem.values
    gain = values.gain.max(initial=0.0) + values.experience.max(initial=0.0)
    hours = np.add.reduceat(demand.hours, demand.first_need[:-1])
    return gain * hours + 1e-9, np.zeros((*problem.useful.shape, 8), np.float32)


def new_trial(problem: Problem) -> Trial:
    staff, needs = len(problem.values.most), int(np.diff(problem.demand.first_need).max(initial=0))

    def space(size: int, type: type = float) -> NDArray[np.generic]:
        return apart(np.zeros(size, type))

    arcs = staff * needs
    network = Network(
        *(space(staff), space(staff), space(needs)),
        *(space(arcs, np.int64), space(arcs, np.int64), space(arcs), space(arcs)),
        *(space(staff), space(staff, np.int64), space(needs), space(needs, np.int64)),
    )
    return Trial(
        counts=apart(np.zeros(4, np.int64)),
        change=apart(np.zeros(1)),
        transfers=np.zeros((MOST_TRANSFERS, 5), np.int64),
        days=np.zeros((16 * MOST_TRANSFERS, 3), np.int64),
        cells=np.zeros((2 * MOST_TRANSFERS + 1, 2), np.int64),
        cell_values=np.zeros(2 * MOST_TRANSFERS),
        network=network,
    )


@kernel
def _count_and_value(work: Work) -> None:
    grid, cell_of = work.bookings.grid, work.demand.cell
    for employee in range(grid.shape[0]):
        for day in range(grid.shape[1]):
            add_days(work, employee, work.calendar.week[day], int(grid[employee, day]), 1)
    for week in range(len(cell_of)):
        for cell in cell_of[week]:
            if cell >= 0:
                work.bookings.value[cell] = cell_value(work, week, cell)


@kernel
def recount(work: Work) -> float:
    """Count each pair's days afresh, and give the value of all the bookings."""
    values, grid, stay, total = work.values, work.bookings.grid, work.bookings.stay, 0.0
    for value in work.bookings.value:
        total += value
    for employee in range(len(grid)):
        for engagement in range(stay.shape[1]):
            stay[employee, engagement] = 0
        for day in range(grid.shape[1]):
            engagement = int(grid[employee, day])
            stay[employee, engagement] += 1
            if engagement != values.idle:
                gaps = distance(grid[employee], day - 1, -1, engagement, values.reach)
                total -= gaps * values.gap_cost + values.travel[employee, engagement]
                total -= values.team_cost * (stay[employee, engagement] == 1)
    return total


@cache
def smallest_problem() -> Problem:
    """One person, day and need to warm up on. Making it compiles what all methods share."""
    compiled = kernel(flow.fill_packed)
    compiled(np.zeros(1), np.zeros(1, np.int64), 0, 0, 0, 0.0)
    flow.compiled_fill_packed = compiled
    problem = build_problem(smallest_instance(), ())
    value_of(problem, problem.grid(()))
    return problem


def smallest_instance() -> Instance:
    return Instance(
        employees=("",),
        engagements=("",),
        period=range(1),
        days=(0,),
        absent=np.zeros((1, 1), bool),
        regular_hours=[1.0],
        most_hours=[1.0],
        levels=[{"": 0}],
        needs={(0, 0): (Need("", 0, 1.0),)},
        history=frozenset(),
        km=np.zeros((1, 1)),
        penalties={},
        continuity_days=1,
        weights={term.name: float(term.more_is_better) for term in TERMS},
    )
