"""From a trial's transfers to days: each week gets the best order of one block an engagement."""

from typing import NamedTuple

from solvers.core.arrays import Flags, Ints, Shorts
from solvers.core.compiled import inlined, kernel_part
from solvers.engagements.search.bookings import TRANSFERS, Work, distance, set_day


class Layout(NamedTuple):
    """Working space for one week."""

    day: Ints  # The days that are free to arrange.
    wanted: Ints  # The result: an engagement for each of them.
    block: Ints  # Engagement, days, and the gaps to its bookings before and after the week.
    best: Ints  # By set of blocks placed first: their least gaps, the last of them, and their days.


@inlined
def lay_out(work: Work, layout: Layout, twice: bool) -> float:
    """Give the change in the value of continuity. Going `twice` suits changes to several weeks."""
    transfers, calendar, change = work.trial.counts[TRANSFERS], work.calendar, 0.0
    for turn in range(transfers * (1 + twice)):
        entry = work.trial.transfers[turn % transfers]
        employee, week = entry[0], entry[1]
        row, first = work.bookings.grid[employee], calendar.first_day[week]
        end = calendar.first_day[week + 1]
        moving = entry[4] if turn < transfers else 0
        days = _gather(layout, row, calendar.free[employee], first, end, entry[2], entry[3], moving)
        _order(layout, row, days, first, end, work.values.reach, work.values.idle)
        for place in range(days):
            change += set_day(work, employee, layout.day[place], layout.wanted[place])
    return change


@inlined
def _gather(
    layout: Layout, row: Shorts, free: Flags, first: int, end: int, old: int, new: int, moving: int
) -> int:
    """List a week's free days with their engagements, after a transfer, and count them."""
    days = 0
    for day in range(first, end):
        if free[day]:
            moves = moving > 0 and row[day] == old
            layout.day[days], layout.wanted[days] = day, new if moves else row[day]
            days, moving = days + 1, moving - moves
    return days


@kernel_part
def _order(
    layout: Layout, row: Shorts, days: int, first: int, end: int, reach: int, idle: int
) -> None:
    block, best, blocks = layout.block, layout.best, 0
    for place in range(days):
        found = 0
        while found < blocks and block[found, 0] != layout.wanted[place]:
            found += 1
        if found == blocks:
            block[found, 0], block[found, 1], blocks = layout.wanted[place], 0, blocks + 1
        block[found, 1] += 1
    if blocks < 2:
        return
    for one in range(blocks):
        block[one, 2] = distance(row, first - 1, -1, block[one, 0], reach)
        block[one, 3] = distance(row, end, 1, block[one, 0], reach)

    for placed in range(1, 1 << blocks):
        best[placed, 0] = 1 << 40
        for one in range(blocks):
            if placed >> one & 1:
                others = best[placed ^ 1 << one]
                opens, closes = layout.day[others[2]], layout.day[others[2] + block[one, 1] - 1]
                gaps = min(reach, block[one, 2] + opens - first) + closes - opens
                gaps += min(reach, block[one, 3] + end - 1 - closes)
                gaps = others[0] + (gaps if block[one, 0] != idle else 0)
                if gaps < best[placed, 0]:
                    best[placed, 0], best[placed, 1], best[placed, 2] = (
                        gaps,
                        one,
                        others[2] + block[one, 1],
                    )
    placed = (1 << blocks) - 1
    while placed:
        one = best[placed, 1]
        for place in range(best[placed, 2] - block[one, 1], best[placed, 2]):
            layout.wanted[place] = block[one, 0]
        placed ^= 1 << one
