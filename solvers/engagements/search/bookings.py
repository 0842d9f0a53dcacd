"""Bookings that kernels change on trial, value, and then keep or take back.

A trial has two layers. `transfer` changes how many days someone has in a cell, which decides all
but continuity. `set_day` says which days those are. A search can reject most trials on the first
layer alone. Each cell's value is remembered by a hash of its team, so few flows need solving.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Floats, Ints, Shorts
from solvers.core.compiled import inlined, kernel_part
from solvers.engagements import flow
from solvers.engagements.search.problem import Calendar, Demand, Values

REJECTED = -1e30
TRANSFERS, DAYS, CELLS, BLOCKS = range(4)  # Places in `Trial.counts`.

_fill = kernel_part(flow.fill)


class Bookings(NamedTuple):
    grid: Shorts  # By employee and day: the engagement.
    held: NDArray[np.int8]  # By week, engagement and employee: days.
    stay: Shorts  # By employee and engagement: days in all.
    members: Shorts  # By cell: its employees.
    size: Ints
    key: Ints  # By cell: the hash of its team.
    value: Floats  # By cell: its hours' worth, as last kept.
    ceiling: Floats  # By cell: at least its hours' worth, as on trial.
    priced: NDArray[np.float32]  # By cell, employee and days: what they add to the ceiling.
    salt: Ints  # By employee, for the hash.
    known: Floats  # By cell and slot: a hash, and the value that goes with it.


class Trial(NamedTuple):
    counts: Ints
    change: Floats  # One number: the change in team and travel.
    transfers: Ints  # Employee, week, from, to, days.
    days: Ints  # Employee, day, and the engagement it had.
    cells: Ints  # Week and cell, for each that is touched.
    cell_values: Floats
    network: flow.Network


class Work(NamedTuple):
    """All that a kernel needs to try changes."""

    calendar: Calendar
    demand: Demand
    values: Values
    bookings: Bookings
    trial: Trial


@inlined
def begin(work: Work) -> None:
    for place in range(len(work.trial.counts)):
        work.trial.counts[place] = 0
    work.trial.change[0] = 0.0


@inlined
def transfer(work: Work, employee: int, week: int, old: int, new: int, days: int) -> None:
    """Move some of an employee's days in a week from one engagement to another."""
    values, bookings, trial = work.values, work.bookings, work.trial
    entry = trial.transfers[trial.counts[TRANSFERS]]
    entry[0], entry[1], entry[2], entry[3], entry[4] = employee, week, old, new, days
    trial.counts[TRANSFERS] += 1
    for side in range(2):
        engagement, more = (new, days) if side else (old, -days)
        if engagement != values.idle:
            stay = bookings.stay[employee, engagement]
            held = bookings.held[week, engagement, employee]
            joins = (stay == 0) - (stay + more == 0)
            trial.change[0] -= joins * values.team_cost + more * values.travel[employee, engagement]
            trial.counts[BLOCKS] += (held == 0) - (held + more == 0)
        cell = add_days(work, employee, week, engagement, more)
        if cell >= 0:
            place = 0
            while place < trial.counts[CELLS] and trial.cells[place, 1] != cell:
                place += 1
            trial.cells[place, 0], trial.cells[place, 1] = week, cell
            trial.counts[CELLS] += place == trial.counts[CELLS]


@inlined
def add_days(work: Work, employee: int, week: int, engagement: int, more: int) -> int:
    """Change the counts alone, and give the cell's number."""
    bookings, cell = work.bookings, int(work.demand.cell[week, engagement])
    before = bookings.held[week, engagement, employee]
    bookings.held[week, engagement, employee] = before + more
    bookings.stay[employee, engagement] += more
    if cell < 0:
        return cell
    bookings.key[cell] += more * bookings.salt[employee]
    priced = bookings.priced
    bookings.ceiling[cell] += float(priced[cell, employee, before + more]) - float(
        priced[cell, employee, before]
    )
    if before == 0:
        bookings.members[cell, bookings.size[cell]] = employee
        bookings.size[cell] += 1
    elif before + more == 0:
        place = 0
        while bookings.members[cell, place] != employee:
            place += 1
        bookings.size[cell] -= 1
        bookings.members[cell, place] = bookings.members[cell, bookings.size[cell]]
    return cell


@inlined
def set_day(work: Work, employee: int, day: int, engagement: int) -> float:
    """Change the grid alone, and give the change in the value of continuity."""
    trial, row = work.trial, work.bookings.grid[employee]
    entry, old = trial.days[trial.counts[DAYS]], int(row[day])
    if old == engagement:
        return 0.0
    entry[0], entry[1], entry[2] = employee, day, old
    trial.counts[DAYS] += 1
    row[day] = engagement
    reach, idle = work.values.reach, work.values.idle
    saved = _gaps_added(row, day, old, reach, idle) - _gaps_added(row, day, engagement, reach, idle)
    return saved * work.values.gap_cost


@kernel_part
def distance(row: Shorts, day: int, step: int, engagement: int, reach: int) -> int:
    """The days from `day` to an engagement's next booking in one direction, up to `reach`."""
    for gap in range(reach):
        other = day + step * gap
        if other < 0 or other >= len(row):
            break
        if row[other] == engagement:
            return gap
    return reach


@kernel_part
def _gaps_added(row: Shorts, day: int, engagement: int, reach: int, idle: int) -> int:
    if engagement == idle:
        return 0
    before = distance(row, day - 1, -1, engagement, reach)
    after = distance(row, day + 1, 1, engagement, reach)
    return before + after - min(reach, before + after + 1)


@inlined
def ceiling_change(work: Work) -> float:
    """The most that the touched cells can have gained."""
    change = 0.0
    for place in range(work.trial.counts[CELLS]):
        cell = work.trial.cells[place, 1]
        change += work.bookings.ceiling[cell] - work.bookings.value[cell]
    return change


@inlined
def hours_change(work: Work, least: float) -> float:
    """What the touched cells have gained, or REJECTED as soon as that cannot reach `least`."""
    bookings, trial, change = work.bookings, work.trial, ceiling_change(work)
    slots = bookings.known.shape[1]
    for solving in range(2):  # What is remembered may reject the trial before any flow is solved.
        for place in range(trial.counts[CELLS]):
            if change < least:
                return REJECTED
            if solving and trial.cell_values[place] != REJECTED:
                continue
            week, cell = trial.cells[place, 0], trial.cells[place, 1]
            key = bookings.key[cell] >> 11  # 53 bits, which a float holds exactly.
            slot = bookings.known[cell, key & (slots - 1)]
            if solving:
                slot[0], slot[1] = key, cell_value(work, week, cell)
            trial.cell_values[place] = slot[1] if slot[0] == key else REJECTED
            if slot[0] == key:
                change += slot[1] - bookings.ceiling[cell]
    return change if change >= least else REJECTED


@inlined
def cell_value(work: Work, week: int, cell: int) -> float:
    demand, values, bookings, network = work.demand, work.values, work.bookings, work.trial.network
    engagement, first = demand.engagement[cell], demand.first_need[cell]
    needs, arcs = demand.first_need[cell + 1] - first, 0
    for need in range(needs):
        network.room[need] = demand.hours[first + need]
    for member in range(bookings.size[cell]):
        employee = bookings.members[cell, member]
        days = bookings.held[week, engagement, employee]
        network.regular[member] = days * values.regular[employee]
        network.overtime[member] = days * (values.most[employee] - values.regular[employee])
        for need in range(needs):
            gain = (
                values.gain[employee, demand.grade[first + need]]
                + values.experience[employee, engagement]
            )
            if gain > 0:
                network.person[arcs], network.need[arcs] = member, need
                network.gain[arcs], network.hours[arcs] = gain, 0.0
                arcs += 1
    return _fill(network, bookings.size[cell], needs, arcs, values.overtime_cost)


@inlined
def keep(work: Work) -> None:
    """Call this only after `hours_change` has accepted the trial as it now stands."""
    for place in range(work.trial.counts[CELLS]):
        work.bookings.value[work.trial.cells[place, 1]] = work.trial.cell_values[place]


@inlined
def take_back_days(work: Work) -> None:
    days = work.trial.days
    for place in range(work.trial.counts[DAYS] - 1, -1, -1):
        work.bookings.grid[days[place, 0], days[place, 1]] = days[place, 2]
    work.trial.counts[DAYS] = 0


@inlined
def take_back(work: Work) -> None:
    take_back_days(work)
    for place in range(2 * work.trial.counts[TRANSFERS] - 1, -1, -1):
        entry, was_gained = work.trial.transfers[place >> 1], place & 1
        add_days(
            work, entry[0], entry[1], entry[2 + was_gained], -entry[4] if was_gained else entry[4]
        )
