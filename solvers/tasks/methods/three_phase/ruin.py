"""Phase 2: remove random strings of tasks, and add each back at its best spot, or nearly."""

from solvers.core.budget import Budget, Run
from solvers.core.chance import Dice, below, new_dice, uniform
from solvers.core.compiled import kernel
from solvers.core.method import Outcome
from solvers.core.parallel import on_each_thread
from solvers.tasks.model import Instance, Roster
from solvers.tasks.parameters import REVERT_CHANCE, RUINED_SHIFTS, SKIP_CHANCE, STRING_LENGTH
from solvers.tasks.search.best import Best
from solvers.tasks.search.moves import cost_of, free_crews, queue_gaps, recreate
from solvers.tasks.search.planner import Planner
from solvers.tasks.search.problem import NONE, Problem, Timetable
from solvers.tasks.search.routes import (
    Routes,
    begin_move,
    finish_move,
    position_of,
    take_out,
    undo_move,
)
from solvers.tasks.smallest import smallest_instance

ROUNDS_A_SLICE = 40
MOST_GAPS_TRIED = 100


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    best = Best(Problem(instance, start), run)
    first = best.problem.timetable(start)
    on_each_thread(
        run, lambda thread: improved(best, first, run, new_dice(run.budget.seed, thread))
    )
    return best.outcome()


def warm_up() -> None:
    solve(smallest_instance(), (), Run(Budget(iterations=1, threads=1)))
    _rounds(Planner(Problem(smallest_instance(), ()), new_dice(0)).routes, 1, 1, 1, 1.0)


def improved(best: Best, first: Timetable, run: Run, dice: Dice) -> Timetable:
    planner = Planner(best.problem, dice)
    planner.totals["skip_chance"] = SKIP_CHANCE.of(run)
    planner.take(first, fills=True)
    planner.offer_to(best)
    standing, found = planner.standing, planner.timetable()
    sizes = int(RUINED_SHIFTS.of(run)), int(STRING_LENGTH.of(run))
    while not best.is_done and run.next_slice():
        _rounds(planner.routes, ROUNDS_A_SLICE, *sizes, REVERT_CHANCE.of(run))
        if planner.standing < standing:
            standing, found = planner.standing, planner.timetable()
            planner.offer_to(best)
    return found


@kernel
def _rounds(
    routes: Routes, rounds: int, most_shifts: int, longest: int, revert_chance: float
) -> None:
    """Only the first may keep a worse roster, so that the caller sees each best one."""
    totals, dice = routes.totals[0], routes.dice
    for turn in range(rounds):
        before = totals.open, cost_of(routes)
        begin_move(routes)
        queue_gaps(routes, MOST_GAPS_TRIED)
        quota = 1 + below(dice, most_shifts)
        for _ in range(4 * quota):
            place = below(dice, len(routes.places))
            window = routes.places[place].window
            if (
                window != NONE
                and routes.shifts[window].move != totals.move
                and totals.touched < quota
            ):
                length = 1 + below(dice, min(routes.shifts[window].size, longest))
                first = position_of(routes, place) - below(dice, length)
                take_out(routes, window, first, first + length)
        free_crews(routes)
        recreate(routes, 0.0, 1.0)
        finish_move(routes)
        if (totals.open, cost_of(routes)) > before and (
            turn or uniform(dice) < revert_chance**rounds
        ):
            undo_move(routes)
