"""Places at set times, for the papers' methods. Each rule is judged between two places of a shift.

Travel counts only between neighbours, so taking a place out may leave two others too far apart.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Record, Records, records
from solvers.core.chance import Dice
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.tasks.search.problem import NONE, Facts, Problem, Timetable

FINE, OVERLAP, PRECEDENCE, SHIFT_LENGTH = range(4)
STUCK = 2**50


class Board(NamedTuple):
    facts: Facts
    places: Records  # Each links to the next in its window.
    shifts: Records
    tasks: Records  # How many people it has, and their start.
    totals: Records  # One row.
    best: Timetable
    dice: Dice


def new_board(problem: Problem, timetable: Timetable, dice: Dice) -> Board:
    facts = problem.facts
    places = records(len(facts.places), "window start next move")
    shifts = records(len(facts.windows), "first minutes misfit")
    totals = records(1, "open shifts misfit move fewest_open", "least_cost")
    places["window"], shifts["first"] = NONE, NONE
    totals["open"], totals["fewest_open"] = len(places), len(places) + 1
    best = Timetable(*map(np.copy, timetable))
    board = Board(
        facts, places, shifts, records(len(facts.tasks), "people start"), totals, best, dice
    )
    _load(board, timetable)
    return board


@kernel
def _load(board: Board, timetable: Timetable) -> None:
    for place in range(len(board.places)):
        put(board, place, timetable.window[place], timetable.start[place])


@kernel_part
def put(board: Board, place: int, window: int, start: int) -> None:
    """Move a place. With NONE it becomes open."""
    places, totals, own = board.places, board.totals[0], board.places[place]
    number = board.facts.places[place].task
    task, length = board.tasks[number], board.facts.tasks[number].length
    if own.window != NONE:
        shift = board.shifts[own.window]
        if shift.first == place:
            shift.first = own.next
        else:
            other = shift.first
            while places[other].next != place:
                other = places[other].next
            places[other].next = own.next
        shift.minutes, task.people = shift.minutes - length, task.people - 1
        totals.open, totals.shifts = totals.open + 1, totals.shifts - (shift.first == NONE)
    own.window, own.start = window, start
    if window != NONE:
        shift = board.shifts[window]
        totals.open, totals.shifts = totals.open - 1, totals.shifts + (shift.first == NONE)
        shift.minutes, task.people, task.start = shift.minutes + length, task.people + 1, start
        own.next, shift.first = shift.first, place


@inlined
def breach(board: Board, number: int, start: int, limit: int, other: int) -> int:
    """The rule that a task at this start would break with a place in the same shift."""
    facts, begins, others = board.facts, board.places[other].start, board.facts.places[other].task
    task, rival = facts.tasks[number], facts.tasks[others]
    end, ends = start + task.length, begins + rival.length
    is_first = end + facts.travel[task.site, rival.site] <= begins
    if not is_first and ends + facts.travel[rival.site, task.site] > start:
        if not (
            facts.has_shortcuts and _has_stop(board, other, min(end, ends), max(start, begins))
        ):
            return OVERLAP
        is_first = start < begins
    for rule in facts.rules[task.first_rule : task.stop_rule]:
        if rule.other == others and rule.is_later != is_first:
            return PRECEDENCE
    return SHIFT_LENGTH if max(end, ends) - min(start, begins) > limit else FINE


@kernel_part
def _has_stop(board: Board, place: int, after: int, before: int) -> bool:
    """Whether the shift of this place has a task between these times."""
    other = board.shifts[board.places[place].window].first if after < before else NONE
    while other != NONE:
        own, task = board.places[other], board.facts.tasks[board.facts.places[other].task]
        if after <= own.start <= before - task.length:
            return True
        other = own.next
    return False


@inlined
def starts_in(board: Board, number: int, frame: Record) -> tuple[int, int]:
    """The first and last at which a task fits a window, given anyone who is on it already."""
    task, state, slot = board.facts.tasks[number], board.tasks[number], board.facts.slot
    first, last = (state.start, state.start) if state.people else (task.first, task.last)
    if first < frame.opens:
        first = frame.opens + (first - frame.opens) % slot
    return first, min(last, frame.closes - task.length)


@kernel_part
def minutes_in_the_way(board: Board, number: int, start: int, window: int, enough: int) -> int:
    """It stops counting above `enough`. A pin, or the task itself, is STUCK."""
    facts, other, minutes = board.facts, board.shifts[window].first, 0
    while other != NONE and minutes <= enough:
        if breach(board, number, start, facts.windows[window].limit, other) != FINE:
            if facts.places[other].pinned or facts.places[other].task == number:
                return STUCK
            minutes += facts.tasks[facts.places[other].task].length
        other = board.places[other].next
    return minutes


@kernel_part
def force(board: Board, place: int, window: int, start: int) -> None:
    """Put a place in, opening those in its way, and keep the fullest timetable so far."""
    number, other = board.facts.places[place].task, board.shifts[window].first
    while other != NONE:
        following = board.places[other].next
        # Opening a stop on the way can leave a pin too near. The new place then goes again.
        is_loose = not board.facts.places[other].pinned
        if (
            is_loose
            and breach(board, number, start, board.facts.windows[window].limit, other) != FINE
        ):
            if board.totals[0].open < board.totals[0].fewest_open:
                remember(board)
            put(board, other, NONE, 0)
        other = following
    put(board, place, window, start)
    if board.facts.has_shortcuts:
        _open_stranded(board, window)


@kernel_part
def _open_stranded(board: Board, window: int) -> None:
    """Open places until none is too far from its neighbours. Pins alone never are."""
    facts, place = board.facts, board.shifts[window].first
    while place != NONE:
        own, number, is_fine = board.places[place], facts.places[place].task, True
        other = NONE if facts.places[place].pinned else board.shifts[window].first
        while other != NONE and is_fine:
            limit = facts.windows[window].limit
            is_fine = other == place or breach(board, number, own.start, limit, other) == FINE
            other = board.places[other].next
        if not is_fine:
            put(board, place, NONE, 0)
        place = own.next if is_fine else board.shifts[window].first


@kernel_part
def remember(board: Board) -> None:
    board.totals[0].fewest_open = board.totals[0].open
    for place in range(len(board.places)):
        board.best.window[place] = board.places[place].window
        board.best.start[place] = board.places[place].start
