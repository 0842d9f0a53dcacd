"""Annealing over chains: a place goes to the window where it costs least, pushing others on.

A **place** is one person's part of a task, and a **choice** is a window that could hold a task.
"""

import math
from typing import NamedTuple

from solvers.core.arrays import Ints, Records
from solvers.core.chance import Dice, below, uniform
from solvers.core.compiled import inlined, kernel, kernel_part

NONE = -1
LONGEST_CHAIN = 40
MOST_PUSHED = 3  # By one place.
SHARE_AT_A_CHANGE = 0.7  # Of moves. The others start anywhere.
SHARE_IN_GROUPS = 0.4


class Board(NamedTuple):
    tasks: Records  # Times, and the range of choices.
    choices: Records
    places: Records  # The task, the choice taken, and the next place in the same window.
    windows: Records  # The first place, and whether a pin keeps it in use.
    totals: Records  # One row.
    journal: Ints  # Places, with the choices that they had.
    waiting: Ints
    best: Ints  # The places' choices in the best roster seen.
    change_cost: float
    dice: Dice


@kernel
def anneal(board: Board, heat: float, moves: int) -> None:
    totals, dice = board.totals[0], board.dice
    for _ in range(moves):
        was_open, before = totals.open, _cost(board)
        totals.move, totals.logged, totals.queued = totals.move + 1, 0, 0
        barred = _unsettle(board)
        noise = uniform(dice) * (1 + board.change_cost)
        for _ in range(max(totals.queued, 1 + below(dice, LONGEST_CHAIN))):
            if not totals.queued:
                break
            spot = below(dice, totals.queued)
            place, totals.queued = board.waiting[spot], totals.queued - 1
            board.waiting[spot] = board.waiting[totals.queued]
            _settle(board, place, barred, noise)
        slack = -heat * math.log(1 - uniform(dice))
        if totals.open > was_open or (totals.open == was_open and _cost(board) > before + slack):
            for entry in range(totals.logged - 1, -1, -1):
                _put(board, board.journal[entry, 0], board.journal[entry, 1])
        else:
            _note(board)


@kernel
def load(board: Board, chosen: Ints) -> None:
    for place in range(len(chosen)):
        _put(board, place, chosen[place])
    _note(board)


@inlined
def _cost(board: Board) -> float:
    return float(board.totals[0].shifts + board.change_cost * board.totals[0].changes)


@kernel_part
def _note(board: Board) -> None:
    totals, cost = board.totals[0], _cost(board)
    if totals.open < totals.best_open or (
        totals.open == totals.best_open and cost < totals.best_cost - 1e-9
    ):
        totals.best_open, totals.best_cost = totals.open, cost
        for place in range(len(board.best)):
            board.best[place] = board.places[place].choice


@inlined
def _unsettle(board: Board) -> int:
    """Queue an open place, or take out one or more of a window's. Gives a window to avoid."""
    places, dice, totals = board.places, board.dice, board.totals[0]
    place = below(dice, len(places))
    wants_open = totals.open and uniform(dice) < 0.5
    if wants_open or (totals.changes and uniform(dice) < SHARE_AT_A_CHANGE):
        skipped = below(dice, totals.open if wants_open else totals.changes)
        for place in range(len(places)):
            choice = places[place].choice
            skipped -= (
                choice == NONE
                if wants_open
                else choice != NONE and not board.choices[choice].is_home
            )
            if skipped < 0:
                break
    if places[place].choice == NONE:
        board.waiting[0], totals.queued = place, 1
        return NONE
    window = board.choices[places[place].choice].window
    if uniform(dice) < SHARE_IN_GROUPS:
        with_homes, other = uniform(dice) < 0.5, board.windows[window].first
        while other != NONE:
            following = places[other].next
            if other != place and (with_homes or not board.choices[places[other].choice].is_home):
                _take_out(board, other)
            other = following
    _take_out(board, place)
    return int(window) if uniform(dice) < 0.7 else NONE


@inlined
def _settle(board: Board, place: int, barred: int, noise: float) -> None:
    """A place that has settled in this move is not pushed out again."""
    places, move, cost = board.places, board.totals[0].move, board.change_cost
    task, least, chosen = board.tasks[places[place].task], math.inf, NONE
    for number in range(task.first, task.stop):
        choice = board.choices[number]
        window, pushed = board.windows[choice.window], 0
        price = cost * (not choice.is_home) + (window.first == NONE and not window.pinned)
        other = window.first
        while other != NONE and price < least:
            rival = board.tasks[places[other].task]
            if rival.start < task.end and task.start < rival.end:
                pushed += 1
                is_stuck = places[other].move == move or places[other].task == places[place].task
                price += (
                    math.inf
                    if is_stuck or pushed > MOST_PUSHED
                    else (
                        cost * board.choices[places[other].choice].is_home
                        + 0.3 * (1 + cost) * (rival.end - rival.start) / (task.end - task.start)
                    )
                )
            other = places[other].next
        if price < least and choice.window != barred:
            price += noise * uniform(board.dice)
            if price < least:
                least, chosen = price, number
    if chosen == NONE:
        return
    other = board.windows[board.choices[chosen].window].first
    while other != NONE:
        rival, following = board.tasks[places[other].task], places[other].next
        if rival.start < task.end and task.start < rival.end:
            _take_out(board, other)
        other = following
    _log(board, place)
    _put(board, place, chosen)
    places[place].move = move


@kernel_part
def _take_out(board: Board, place: int) -> None:
    _log(board, place)
    _put(board, place, NONE)
    board.waiting[board.totals[0].queued] = place
    board.totals[0].queued += 1


@inlined
def _log(board: Board, place: int) -> None:
    totals = board.totals[0]
    board.journal[totals.logged, 0], board.journal[totals.logged, 1] = (
        place,
        board.places[place].choice,
    )
    totals.logged += 1


@kernel_part
def _put(board: Board, place: int, number: int) -> None:
    places, totals = board.places, board.totals[0]
    if places[place].choice != NONE:
        choice = board.choices[places[place].choice]
        window = board.windows[choice.window]
        if window.first == place:
            window.first = places[place].next
        else:
            other = window.first
            while places[other].next != place:
                other = places[other].next
            places[other].next = places[place].next
        totals.open += 1
        totals.changes -= not choice.is_home
        totals.shifts -= window.first == NONE and not window.pinned
    places[place].choice = number
    if number != NONE:
        choice = board.choices[number]
        window = board.windows[choice.window]
        totals.open -= 1
        totals.changes += not choice.is_home
        totals.shifts += window.first == NONE and not window.pinned
        places[place].next, window.first = window.first, place
