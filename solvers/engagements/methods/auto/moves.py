"""The annealer's moves.

Nearly all are chains: someone moves days to another engagement, then someone else leaves the cell
just joined, and so on. The chain is tried after each link. The threshold for accepting is drawn
first, so that the prices can reject a chain before any flow is solved or any day is laid out.
"""

import math
from typing import NamedTuple

from solvers.core.arrays import Flags, Ints, Shorts
from solvers.core.chance import Dice, below, uniform
from solvers.core.compiled import inlined, kernel
from solvers.engagements.methods.auto.layout import Layout, lay_out
from solvers.engagements.search import bookings as books
from solvers.engagements.search.bookings import BLOCKS, REJECTED, Work

MOVES_IN_A_WEEK = 1024  # Staying in one week keeps its data in the processor's cache.
LONGEST_CHAIN = 4
LONGEST_SPREAD = 10  # Weeks to either side.
WHOLE_WEEK = 7

DAY_MOVES = 0.02  # These are shares of moves, or of choices within one.
SPREADING = 0.25
SPREADING_FURTHER = 0.8
CLOSING_THE_CHAIN = 0.5
FROM_NEARBY_DAYS = 0.5

# A hopeful guess at continuity, in gap days, before the days are laid out.
GAPS_A_BLOCK = 3.0
GAPS_HOPED_FOR = 4.0


class Guide(NamedTuple):
    suggested: Shorts  # By week and employee: engagements, each as often as it is promising.
    useful: Flags  # By cell and employee.
    weeks: Ints  # Those that this thread may change.
    owns: Flags  # The same, by week.
    layout: Layout
    dice: Dice


@kernel
def anneal(work: Work, guide: Guide, heat: float, rounds: int) -> None:
    dice, calendar = guide.dice, work.calendar
    for _ in range(rounds):
        week = guide.weeks[below(dice, len(guide.weeks))]
        first = calendar.first_day[week]
        days = calendar.first_day[week + 1] - calendar.first_day[week]
        for _ in range(MOVES_IN_A_WEEK):
            employee, day = below(dice, len(calendar.free)), first + below(dice, days)
            if not calendar.free[employee, day]:
                continue
            books.begin(work)
            least = heat * math.log(1.0 - uniform(dice)) - 1e-12
            if uniform(dice) < DAY_MOVES:
                accepted = _try_days(work, guide, employee, day, first + below(dice, days), least)
            else:
                accepted = _try_chain(work, guide, employee, day, least)
            if accepted:
                books.keep(work)
            else:
                books.take_back(work)


@inlined
def _try_days(work: Work, guide: Guide, employee: int, day: int, other: int, least: float) -> bool:
    """Exchange two days of a week, or rebook one. This reaches orders that layouts do not."""
    row, week = work.bookings.grid[employee], work.calendar.week[day]
    old, new, change = int(row[day]), int(row[other]), 0.0
    if not work.calendar.free[employee, other]:
        return False
    if other == day:
        new = _pick(work, guide, employee, week)
        if new == old:
            return False
        books.transfer(work, employee, week, old, new, 1)
    for turn in range(2):
        change += books.set_day(work, employee, day if turn else other, new if turn else old)
    return books.hours_change(work, least - change - work.trial.change[0]) != REJECTED


@inlined
def _try_chain(work: Work, guide: Guide, employee: int, day: int, least: float) -> bool:
    dice, bookings, trial, week = guide.dice, work.bookings, work.trial, work.calendar.week[day]
    origin = old = int(bookings.grid[employee, day])
    first, last = _spread(work, guide, employee, week, old)
    held = int(bookings.held[week, old, employee])
    days = WHOLE_WEEK if uniform(dice) < 0.5 else 1 + below(dice, 1 + below(dice, held))
    for _ in range(LONGEST_CHAIN):
        new = _destination(work, guide, employee, week, old, origin)
        moved = (
            _transfer_over(work, employee, first, week, last, old, new, days) if new != old else 0
        )
        if not moved:
            return False
        hope = trial.change[0] + work.values.gap_cost * (
            GAPS_HOPED_FOR - GAPS_A_BLOCK * trial.counts[BLOCKS]
        )
        if hope + books.ceiling_change(work) < least:
            return False
        hours = books.hours_change(work, least - hope)
        if hours != REJECTED:
            if hours + trial.change[0] + lay_out(work, guide.layout, last > first) >= least:
                return True
            books.take_back_days(work)

        cell = work.demand.cell[week, new]
        if cell < 0 or bookings.size[cell] < 2:
            return False
        other = bookings.members[cell, below(dice, bookings.size[cell] - 1)]
        employee = int(
            bookings.members[cell, bookings.size[cell] - 1] if other == employee else other
        )
        old = new
        days = _next_days(dice, days, moved, int(bookings.held[week, old, employee]))
    return False


@inlined
def _spread(work: Work, guide: Guide, employee: int, week: int, engagement: int) -> tuple[int, int]:
    """The first and last week to change: now and then, more of the employee's stay."""
    first = last = week
    if uniform(guide.dice) < SPREADING:
        held, sides = work.bookings.held, 1 + below(guide.dice, 3)
        earliest = max(0, week - LONGEST_SPREAD) if sides & 1 else week
        latest = min(len(held) - 1, week + LONGEST_SPREAD) if sides & 2 else week
        while (
            first > earliest
            and guide.owns[first - 1]
            and held[first - 1, engagement, employee]
            and uniform(guide.dice) < SPREADING_FURTHER
        ):
            first -= 1
        while (
            last < latest
            and guide.owns[last + 1]
            and held[last + 1, engagement, employee]
            and uniform(guide.dice) < SPREADING_FURTHER
        ):
            last += 1
    return first, last


@inlined
def _destination(work: Work, guide: Guide, employee: int, week: int, old: int, origin: int) -> int:
    """Where the chain began, or somewhere new; `old` if nothing else turns up."""
    cell = work.demand.cell[week, origin]
    if (
        origin != old
        and (cell < 0 or guide.useful[cell, employee])
        and uniform(guide.dice) < CLOSING_THE_CHAIN
    ):
        return origin
    for _ in range(4):
        new = _pick(work, guide, employee, week)
        if new != old:
            return new
    return old


@inlined
def _pick(work: Work, guide: Guide, employee: int, week: int) -> int:
    if uniform(guide.dice) < FROM_NEARBY_DAYS:
        first = max(0, work.calendar.first_day[week] - 3)
        end = min(len(work.calendar.week), work.calendar.first_day[week + 1] + 3)
        return int(work.bookings.grid[employee, first + below(guide.dice, end - first)])
    return int(guide.suggested[week, employee, below(guide.dice, guide.suggested.shape[2])])


@inlined
def _transfer_over(
    work: Work, employee: int, first: int, week: int, last: int, old: int, new: int, days: int
) -> int:
    """Transfer up to `days` in each of some weeks, and give how many that was in `week`."""
    moved = 0
    for each in range(first, last + 1):
        movable = int(work.bookings.held[each, old, employee]) - int(
            work.calendar.kept[each, old, employee]
        )
        if movable and (
            each == week or new == work.values.idle or work.demand.cell[each, new] >= 0
        ):
            books.transfer(work, employee, each, old, new, min(days, movable))
            moved = min(days, movable) if each == week else moved
    return moved


@inlined
def _next_days(dice: Dice, asked: int, moved: int, held: int) -> int:
    choice = below(dice, 5)
    return (
        asked
        if choice < 2
        else moved
        if choice == 2
        else WHOLE_WEEK
        if choice == 3
        else 1 + below(dice, held)
    )
