"""PEAST's kernels. A roster may break any rule here, at that rule's weight."""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Records
from solvers.core.chance import below, uniform
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.tasks.search.bits import fit_of, lost_windows
from solvers.tasks.search.board import FINE, Board, breach, put, remember, starts_in
from solvers.tasks.search.problem import NONE, Bits, Timetable

COVERAGE = FINE  # Its place among the weights and counts.
STARTS_TRIED = 4
PACKING = 0.2  # Of a shift: the reward for a full one, which lets the light ones empty.


class Member(NamedTuple):
    board: Board
    broken: Ints  # By rule: the pairs that break it.
    weights: Floats
    common: Bits
    soft: Floats  # By window, and last in all: the cost in shifts.
    journal: Records
    full_minutes: float


@kernel
def become(member: Member, timetable: Timetable) -> None:
    for place in range(len(timetable.window)):
        _move(member, place, timetable.window[place], timetable.start[place])
    _note(member)


@kernel
def run_chains(member: Member, count: int, heat: float) -> None:
    """Each moves a place to its best other shift, then the worst there, and keeps its best part."""
    board, journal, dice = member.board, member.journal, member.board.dice
    for _ in range(count):
        board.totals[0].move += 1
        limit = cost_of(member) - heat * math.log(1 - uniform(dice))
        place, made, kept = _first_place(member), 0, 0
        while place != NONE and made < len(journal):
            own, entry = board.places[place], journal[made]
            entry.place, entry.window, entry.start = place, own.window, own.start
            own.move, made = board.totals[0].move, made + 1  # It is tabu for the rest of the chain.
            _move(member, place, NONE, own.start)
            window, start = _best_target(member, place, entry.window)
            _move(member, place, window, start)
            if cost_of(member) <= limit:
                limit, kept = cost_of(member), made
                _note(member)
            place = _worst_place(member, window, 0.0)
            if place == NONE:
                place = _worst_place(member, entry.window, -1.0)
        for entry in journal[kept:made][::-1]:
            _move(member, entry.place, entry.window, entry.start)


@kernel
def shuffle_up(member: Member) -> None:
    """Open the lightest of a few shifts, and all places of a few tasks."""
    board, facts, lightest = member.board, member.board.facts, NONE
    for _ in range(3):
        place = below(board.dice, len(board.places))
        task, window = facts.tasks[facts.places[place].task], board.places[place].window
        if window != NONE and (
            lightest == NONE or board.shifts[window].minutes < board.shifts[lightest].minutes
        ):
            lightest = window
        for mate in range(task.first_place, task.stop_place):
            if not facts.places[mate].pinned:
                _move(member, mate, NONE, 0)
    for place in range(len(board.places)):
        if board.places[place].window == lightest and not facts.places[place].pinned:
            _move(member, place, NONE, 0)


@kernel
def cost_of(member: Member) -> float:
    cost = member.soft[-1] + member.weights[COVERAGE] * member.board.totals[0].open
    for rule in range(1, len(member.weights)):
        cost += member.weights[rule] * member.broken[rule]
    return float(cost)


@kernel_part
def _note(member: Member) -> None:
    totals = member.board.totals[0]
    cost = float(totals.misfit if member.board.facts.is_versatile else totals.shifts)
    is_better = (totals.open, cost) < (totals.fewest_open, totals.least_cost)
    if is_better and not (member.broken[1] or member.broken[2] or member.broken[3]):
        remember(member.board)
        totals.least_cost = cost


@kernel_part
def _move(member: Member, place: int, window: int, start: int) -> None:
    board, old = member.board, member.board.places[place].window
    if board.facts.has_shortcuts:  # A place then decides whether two others are too far apart.
        _count_breaches(member, old, window, -1)
        put(board, place, window, start)
        _count_breaches(member, old, window, 1)
    else:
        if old != NONE:
            _breaches(member, place, old, board.places[place].start, -1)
        put(board, place, window, start)
        if window != NONE:
            _breaches(member, place, window, start, 1)
    for own in (old, window):
        if own != NONE:
            _revalue(member, own)


@kernel_part
def _count_breaches(member: Member, one: int, another: int, sign: int) -> None:
    """Count all the pairs of two shifts in, or out."""
    board, facts = member.board, member.board.facts
    for window in (one, NONE if another == one else another):
        place = NONE if window == NONE else board.shifts[window].first
        while place != NONE:
            own, number = board.places[place], facts.places[place].task
            other, limit = own.next, facts.windows[window].limit
            while other != NONE:
                member.broken[breach(board, number, own.start, limit, other)] += sign
                other = board.places[other].next
            place = own.next


@kernel_part
def _breaches(member: Member, place: int, window: int, start: int, sign: int) -> float:
    """Their weight, for a place at this start. They are counted in or out by `sign`."""
    board, facts, weight = member.board, member.board.facts, 0.0
    other, own = board.shifts[window].first, facts.places[place]
    while other != NONE:
        if other != place and not (own.pinned and facts.places[other].pinned):
            rule = breach(board, own.task, start, facts.windows[window].limit, other)
            member.broken[rule] += sign
            weight += member.weights[rule] * (rule != FINE)
        other = board.places[other].next
    return weight


@kernel_part
def _revalue(member: Member, window: int) -> None:
    board, facts, shift = member.board, member.board.facts, member.board.shifts[window]
    soft = 0.0 if shift.first == NONE else 1.0
    if facts.is_versatile:
        first, last, other = 2**60, -(2**60), shift.first
        member.common[window] = ~np.uint64(0)
        while other != NONE:
            number, start = facts.places[other].task, board.places[other].start
            first, last = min(first, start), max(last, start + facts.tasks[number].length)
            for word in range(facts.able.shape[1]):
                member.common[window, word] &= facts.able[number, word]
            other = board.places[other].next
        misfit = 0
        if shift.first != NONE:
            misfit = len(facts.windows) - fit_of(facts, member.common, window, first, last - first)
        board.totals[0].misfit += misfit - shift.misfit
        shift.misfit, soft = misfit, misfit / len(facts.windows)
    soft -= PACKING * (shift.minutes / member.full_minutes) ** 2
    member.soft[-1] += soft - member.soft[window]
    member.soft[window] = soft


@inlined
def _best_target(member: Member, place: int, source: int) -> tuple[int, int]:
    board, facts = member.board, member.board.facts
    number = facts.places[place].task
    task, least, chosen, when = facts.tasks[number], math.inf, NONE, 0
    for window in facts.choices[task.first_choice : task.stop_choice]:
        shift, (first, last) = board.shifts[window], starts_in(board, number, facts.windows[window])
        soft = (shift.first == NONE) + 0.01 * uniform(board.dice)
        if facts.is_versatile:
            soft += lost_windows(
                facts.able, number, member.common, window, shift.first == NONE
            ) / len(facts.windows)
        fuller = task.length * (2 * shift.minutes + task.length) / member.full_minutes**2
        soft -= PACKING * fuller
        count = 1 + (last - first) // facts.slot
        for _ in range(
            min(count, STARTS_TRIED) if soft < least and (window != source or count > 1) else 0
        ):
            start = first + facts.slot * below(board.dice, count)
            cost = soft + _breaches(member, place, window, start, 0)
            if cost < least:
                least, chosen, when = cost, window, start
    return (NONE, 0) if source != NONE and least > member.weights[COVERAGE] else (chosen, when)


@kernel_part
def _worst_place(member: Member, window: int, above: float) -> int:
    """Of those in a shift that may move, the one whose breaches weigh most, and more than this."""
    board, worst = member.board, NONE
    place = NONE if window == NONE else board.shifts[window].first
    while place != NONE:
        own = board.places[place]
        if own.move != board.totals[0].move and not board.facts.places[place].pinned:
            weight = _breaches(member, place, window, own.start, 0)
            if weight > above:
                above, worst = weight, place
        place = own.next
    return worst


@inlined
def _first_place(member: Member) -> int:
    """Half the time, the next after a random one that is open or breaks a rule."""
    board, count = member.board, len(member.board.places)
    place, is_valid = below(board.dice, count), cost_of(member) <= member.soft[-1]
    for _ in range(0 if is_valid or below(board.dice, 2) else count):
        own = board.places[place]
        if own.window == NONE or _breaches(member, place, own.window, own.start, 0):
            break
        place = (place + 1) % count
    return NONE if board.facts.places[place].pinned else place
