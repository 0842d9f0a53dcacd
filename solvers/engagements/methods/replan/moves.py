"""Annealing runs of days, and passing on what they had."""

import math
from typing import NamedTuple

from solvers.core.arrays import Ints, Shorts
from solvers.core.chance import Dice, below, uniform
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.engagements.search import bookings as books
from solvers.engagements.search.bookings import REJECTED, Work

SHARE_HOME, SHARE_ADJOINING = 0.15, 0.25
LONGEST_CHAIN = 3
HOME = -1  # As an engagement: whichever a day had at the start.


class Past(NamedTuple):
    """The start, and what to try in its place."""

    home: Shorts  # By employee and day.
    second_home: Shorts  # The same, but for a day with two bookings: it may keep either.
    cost: float
    seeds: Ints  # Employee and day, in each row.
    suggested: Shorts
    dice: Dice


@kernel
def anneal(work: Work, past: Past, heat: float, moves: int) -> None:
    calendar, grid, dice = work.calendar, work.bookings.grid, past.dice
    for _ in range(moves):
        seed = past.seeds[below(dice, len(past.seeds))]
        employee, first, week = seed[0], seed[1], calendar.week[seed[1]]
        stop = first + 1 + below(dice, calendar.first_day[week + 1] - first)
        wanted = _wanted(work, past, employee, first, stop)
        books.begin(work)
        change = 0.0
        for _ in range(1 + below(dice, LONGEST_CHAIN)):
            given_up = int(grid[employee, first])
            for day in range(first, stop):
                change += _book(work, past, employee, day, wanted)
            employee, wanted = _next_link(work, past, employee, first, wanted, given_up)
        change += work.trial.change[0]
        if (
            books.hours_change(work, heat * math.log(1 - uniform(dice)) - change + 1e-12)
            == REJECTED
        ):
            books.take_back(work)
        else:
            books.keep(work)


@inlined
def _wanted(work: Work, past: Past, employee: int, first: int, stop: int) -> int:
    row, draw = work.bookings.grid[employee], uniform(past.dice)
    if draw < SHARE_HOME:
        return HOME
    if draw < SHARE_HOME + SHARE_ADJOINING:
        return int(row[max(0, first - 1) if uniform(past.dice) < 0.5 else min(len(row) - 1, stop)])
    suggested = past.suggested[work.calendar.week[first], employee]
    return int(suggested[below(past.dice, len(suggested))])


@inlined
def _next_link(
    work: Work, past: Past, employee: int, day: int, joined: int, given_up: int
) -> tuple[int, int]:
    """Someone leaves the engagement just joined, or anyone takes over the one given up."""
    bookings, dice = work.bookings, past.dice
    cell = work.demand.cell[work.calendar.week[day], bookings.grid[employee, day]]
    if cell < 0 or not bookings.size[cell] or uniform(dice) < 0.3:
        other = below(dice, len(bookings.grid))
    else:
        other = int(bookings.members[cell, below(dice, bookings.size[cell])])
    if joined == HOME:
        return other, HOME
    return other, given_up if uniform(dice) < 0.6 else _wanted(work, past, other, day, day + 1)


@kernel_part
def _book(work: Work, past: Past, employee: int, day: int, wanted: int) -> float:
    """Gives the change in the value of continuity and of changes."""
    old = int(work.bookings.grid[employee, day])
    home = int(past.home[employee, day])
    second = int(past.second_home[employee, day])
    new = wanted if wanted != HOME else second if old == home else home
    if new == old or not work.calendar.free[employee, day]:
        return 0.0
    books.transfer(work, employee, work.calendar.week[day], old, new, 1)
    kept = int((new == home) | (new == second)) - int((old == home) | (old == second))
    return books.set_day(work, employee, day, new) + past.cost * kept
