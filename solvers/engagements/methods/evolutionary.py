"""The (1+1) evolutionary algorithm that was published for this problem.

Each step applies 1 + Poisson(1) mutations, works out the hours again for the cells that changed,
and takes it all back if the objective fell. Each thread makes an independent run, and the best is
kept.
"""

import math

from solvers.core.budget import Run
from solvers.core.chance import Dice, below, new_dice, uniform
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.core.method import Outcome
from solvers.core.parallel import on_each_thread
from solvers.engagements.model import Instance, Roster
from solvers.engagements.parameters import BLOCK_DAYS, EXTRA_MUTATIONS
from solvers.engagements.search import bookings as books
from solvers.engagements.search.best import Best
from solvers.engagements.search.bookings import REJECTED, Work
from solvers.engagements.search.problem import build_problem
from solvers.engagements.search.state import MOST_TRANSFERS, new_work, recount, smallest_problem

ADD, DELETE, ADD_BLOCK, DELETE_BLOCK, CLEANSE_BLOCK, ADD_DESTRUCTIVE = range(6)
POOL = (
    ADD,
    DELETE,
    ADD_BLOCK,
    DELETE_BLOCK,
    CLEANSE_BLOCK,
    CLEANSE_BLOCK,
    ADD_DESTRUCTIVE,
    ADD_DESTRUCTIVE,
)
MOST_TRIALS = 20  # A block's length is binomial, with even odds.
MOST_MUTATIONS = MOST_TRANSFERS // MOST_TRIALS  # More are hardly ever drawn.
STEPS_A_SLICE = 4096
_DRAWS_BEFORE_COUNTING = 1000


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    problem = build_problem(instance, start)
    best = Best(problem, run, start)
    grid = best.grid

    def one_run(thread: int) -> None:
        work, dice = new_work(problem, grid), new_dice(run.budget.seed, thread)
        while steps := run.next_slice(STEPS_A_SLICE):
            evolve(work, dice, steps, EXTRA_MUTATIONS.of(run), round(2 * BLOCK_DAYS.of(run)))
            best.offer_grid(work.bookings.grid, recount(work))

    if grid.size and instance.engagements:
        on_each_thread(run, one_run)
    return best.outcome()


def warm_up() -> None:
    problem = smallest_problem()
    work = new_work(problem, problem.grid(()))
    evolve(work, new_dice(0), 1, 1.0, MOST_TRIALS)
    recount(work)


@kernel
def evolve(work: Work, dice: Dice, steps: int, extra: float, trials: int) -> None:
    for _ in range(steps):
        books.begin(work)
        change = 0.0
        for _ in range(mutation_count(dice, extra)):
            change += mutate(work, dice, POOL[below(dice, len(POOL))], trials)
        if books.hours_change(work, -change - work.trial.change[0] - 1e-12) == REJECTED:
            books.take_back(work)
        else:
            books.keep(work)


@kernel_part
def mutation_count(dice: Dice, extra: float) -> int:
    count, product = 1, uniform(dice)
    while product > math.exp(-extra) and count < MOST_MUTATIONS:
        count, product = count + 1, product * uniform(dice)
    return count


@inlined
def mutate(work: Work, dice: Dice, operator: int, trials: int) -> float:
    """Apply one operator, and give the change in the value of continuity."""
    grid, idle = work.bookings.grid, work.values.idle
    engagement = below(dice, idle)
    if operator in (ADD, DELETE):
        place = _any_day(work, dice, operator == DELETE)
        employee, first = max(0, place) // grid.shape[1], max(0, place) % grid.shape[1]
        end = first + (place >= 0)
    else:
        employee, first = below(dice, grid.shape[0]), below(dice, grid.shape[1])
        end = min(grid.shape[1], first + _block_length(dice, trials))
    if operator == CLEANSE_BLOCK:
        engagement = _most_worked(work, dice, employee, first, end)

    change = 0.0
    for day in range(first, end):
        old = int(grid[employee, day])
        new = idle if operator in (DELETE, DELETE_BLOCK) else engagement
        spared = (operator == ADD_BLOCK and old != idle) or (
            operator == DELETE_BLOCK and old != engagement
        )
        if work.calendar.free[employee, day] and new != old and not spared:
            books.transfer(work, employee, work.calendar.week[day], old, new, 1)
            change += books.set_day(work, employee, day, new)
    return change


@kernel_part
def _block_length(dice: Dice, trials: int) -> int:
    coins, length = below(dice, 1 << trials), 0
    for coin in range(trials):
        length += coins >> coin & 1
    return length


@inlined
def _any_day(work: Work, dice: Dice, booked: bool) -> int:
    """A uniform choice among the free days that are booked, or are not; -1 if there is none."""
    grid, free, idle = work.bookings.grid, work.calendar.free, work.values.idle
    chosen, seen = -1, 0
    for turn in range(_DRAWS_BEFORE_COUNTING + grid.size):
        drawing = turn < _DRAWS_BEFORE_COUNTING
        place = below(dice, grid.size) if drawing else turn - _DRAWS_BEFORE_COUNTING
        employee, day = place // grid.shape[1], place % grid.shape[1]
        if free[employee, day] and (grid[employee, day] != idle) == booked:
            if drawing:
                return place
            seen += 1
            chosen = place if below(dice, seen) == 0 else chosen
    return chosen


@inlined
def _most_worked(work: Work, dice: Dice, employee: int, first: int, end: int) -> int:
    """The engagement with most days in a range, ties broken evenly; idle if there is none."""
    row, chosen, most = work.bookings.grid[employee], work.values.idle, 0.0
    for day in range(first, end):
        if row[day] != work.values.idle:
            days = uniform(dice)  # Tied engagements have equally many days, so equally many draws.
            for other in range(first, end):
                days += row[other] == row[day]
            if days > most:
                chosen, most = int(row[day]), days
    return chosen
