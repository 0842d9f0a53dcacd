"""Phase 1, the iterated construction: fill the fullest shift, or push out the least work."""

import numpy as np

from solvers.core.arrays import Records, laid_end_to_end, records
from solvers.core.budget import Budget, Run
from solvers.core.chance import Dice, below, new_dice
from solvers.core.compiled import kernel
from solvers.core.method import Outcome
from solvers.tasks.model import Instance, Roster
from solvers.tasks.search.best import Best
from solvers.tasks.search.board import (
    STUCK,
    Board,
    force,
    minutes_in_the_way,
    new_board,
    remember,
    starts_in,
)
from solvers.tasks.search.problem import NONE, Problem, Timetable
from solvers.tasks.smallest import smallest_instance

MOST_STARTS = 48  # Of one task. More are thinned out evenly.
PATIENCE = 200  # Rounds without a fuller roster.


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    best = Best(Problem(instance, start), run)
    best.take(constructed(best.problem, run, new_dice(run.budget.seed)))
    return best.outcome()


def warm_up() -> None:
    solve(smallest_instance(), (), Run(Budget(iterations=1)))


def constructed(problem: Problem, run: Run, dice: Dice) -> Timetable:
    """It ends when all is placed, or a roster comes round again."""
    board, options = new_board(problem, problem.pins, dice), _options(problem)
    totals, most, seen, fruitless = board.totals[0], len(problem.instance.employees), set[int](), 0
    while True:
        before = totals["fewest_open"]
        _sweep(board, options, False)
        fruitless = 0 if totals["fewest_open"] < before else fruitless + 1
        state = hash(board.places["window"].tobytes() + board.places["start"].tobytes())
        if not totals["open"] or state in seen or fruitless > PATIENCE or not run.next_slice():
            return Timetable(*board.best)
        seen.add(state)
        _sweep(board, options, True)
        options["barred_for"] += options["pushes"] > most
        if options["barred_for"].max() > most:
            options["barred_for"] = options["pushes"] = 0


def _options(problem: Problem) -> Records:
    """Each place at each of its starts: by start, then by how free the task is."""
    tasks, slot = problem.facts.tasks[problem.facts.places["task"]], problem.facts.slot
    slack = tasks["last"] - tasks["first"]
    stride = slot * (1 + slack // slot // MOST_STARTS)
    place, step = laid_end_to_end(np.zeros_like(slack), 1 + slack // stride)
    options = records(len(place), "place start pushes barred_for")
    options["place"], options["start"] = place, tasks["first"][place] + step * stride[place]
    return options[np.lexsort((place, slack[place], options["start"]))]


@kernel
def _sweep(board: Board, options: Records, pushes: bool) -> None:
    facts = board.facts
    for option in options:
        if board.places[option.place].window != NONE or (pushes and option.barred_for):
            continue
        number, least, chosen, ties = facts.places[option.place].task, STUCK - 1, NONE, 0
        for window in facts.choices[
            facts.tasks[number].first_choice : facts.tasks[number].stop_choice
        ]:
            first, last = starts_in(board, number, facts.windows[window])
            if not first <= option.start <= last:
                continue
            cost = minutes_in_the_way(board, number, option.start, window, least if pushes else 0)
            if not pushes:
                cost = STUCK if cost else -board.shifts[window].minutes
            ties = 1 if cost < least else ties + (cost == least)
            if cost <= least and not below(board.dice, ties):
                least, chosen = cost, window
        option.pushes += pushes
        if chosen != NONE:
            force(board, option.place, chosen, option.start)
    if board.totals[0].open < board.totals[0].fewest_open:
        remember(board)
