"""Dropping bookings that add nothing. A search leaves them where they also cost nothing."""

from solvers.core.arrays import Shorts
from solvers.core.compiled import kernel
from solvers.engagements.search import bookings as books
from solvers.engagements.search.bookings import REJECTED, Work
from solvers.engagements.search.problem import Problem
from solvers.engagements.search.state import new_work, recount


def pruned(problem: Problem, grid: Shorts) -> tuple[Shorts, float]:
    """The bookings that are left, and their value, which is no lower."""
    work = new_work(problem, grid, remembering=False)
    for step in (1, -1):  # A block can shrink from either end without a gap.
        _prune(work, step)
    return work.bookings.grid, recount(work)


@kernel
def _prune(work: Work, step: int) -> None:
    grid, idle = work.bookings.grid, work.values.idle
    for employee in range(grid.shape[0]):
        for turn in range(grid.shape[1]):
            day = turn if step > 0 else grid.shape[1] - 1 - turn
            if grid[employee, day] == idle or not work.calendar.free[employee, day]:
                continue
            books.begin(work)
            books.transfer(
                work, employee, work.calendar.week[day], int(grid[employee, day]), idle, 1
            )
            change = books.set_day(work, employee, day, idle) + work.trial.change[0]
            if books.hours_change(work, -change - 1e-12) == REJECTED:
                books.take_back(work)
            else:
                books.keep(work)
