"""Smet and Vanden Berghe's heuristic: first fit by start, and a random ejection where none fits."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.core.budget import Budget, Run
from solvers.core.chance import below, new_dice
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

STEPS_A_SLICE = 2000
PATIENCE = 2000  # Steps for each place, without a fuller roster.


def solve(instance: Instance, start: Roster, run: Run) -> Outcome[Roster]:
    best = Best(Problem(instance, start), run)
    construct(best, run)
    return best.outcome()


def construct(best: Best, run: Run) -> None:
    """The paper's loop never ends where there is no roster. This one gives up, with its fullest."""
    problem = best.problem
    tasks = problem.facts.tasks[problem.facts.places["task"]]
    order = np.lexsort((tasks["stop_choice"] - tasks["first_choice"], tasks["first"]))
    board = new_board(problem, problem.pins, new_dice(run.budget.seed))
    totals, fruitless = board.totals[0], 0
    _assign(board, order, len(order))
    while totals["fewest_open"] and fruitless < PATIENCE * len(order) and run.next_slice():
        before = totals["fewest_open"]
        _assign(board, order, STEPS_A_SLICE)
        fruitless = 0 if totals["fewest_open"] < before else fruitless + STEPS_A_SLICE
    best.take(Timetable(*board.best))


def warm_up() -> None:
    solve(smallest_instance(), (), Run(Budget(iterations=1)))


@kernel
def _assign(board: Board, order: Ints, steps: int) -> None:
    """Each pass takes the open places in order, so those that were ejected wait for the next."""
    facts, totals = board.facts, board.totals[0]
    while steps > 0 and totals.open:
        place, totals.move = order[totals.move], (totals.move + 1) % len(order)
        if board.places[place].window != NONE:
            continue
        steps -= 1
        number = facts.places[place].task
        choices = facts.choices[facts.tasks[number].first_choice : facts.tasks[number].stop_choice]
        for window in choices:
            start, last = starts_in(board, number, facts.windows[window])
            while start <= last and minutes_in_the_way(board, number, start, window, 0):
                start += facts.slot
            if start <= last:
                force(board, place, window, start)
                break
        else:
            window = choices[below(board.dice, len(choices))]
            first, last = starts_in(board, number, facts.windows[window])
            start = first + facts.slot * below(board.dice, 1 + (last - first) // facts.slot)
            if first <= last and minutes_in_the_way(board, number, start, window, STUCK) < STUCK:
                force(board, place, window, start)
    if totals.open < totals.fewest_open:
        remember(board)
