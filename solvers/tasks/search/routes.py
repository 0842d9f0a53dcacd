"""Shifts as sequences of stops, each with the earliest and latest start that the others allow.

Every sequence is valid at all times. Only coverage gives way: a place may be **open**.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Ints, Record, Records
from solvers.core.chance import Dice
from solvers.core.compiled import inlined, kernel_part
from solvers.tasks.search.bits import fit_of
from solvers.tasks.search.problem import NONE, Bits, Facts

_MOST_TIMINGS = 8  # Tried for a shift's versatility.


class Routes(NamedTuple):
    facts: Facts
    shifts: Records  # By window. Its stops begin at `first`.
    stops: Records  # Each may start from `low` to `high` for its own part.
    saved: Records  # The stops of the shifts that this move has touched, as they were.
    places: Records  # Their `gap` column lists the open ones, and `rank` is where in that.
    queue: Records  # The places that this move has yet to try.
    tasks: Records  # How many people it has, their start, and its weight while it is open.
    homes: Records  # In a replan: the start's windows and times, task by task.
    common: Bits  # By window: the windows that are able to do each of its tasks.
    touched: Ints
    totals: Records  # One row.
    dice: Dice


@inlined
def round_up(facts: Facts, time: int, low: int) -> int:
    """The first start that is this late, of a task whose starts begin at `low`."""
    if time <= low:
        return low
    return time if facts.is_aligned else time + (low - time) % facts.slot


@inlined
def round_down(facts: Facts, time: int, high: int) -> int:
    if time >= high:
        return high
    return time if facts.is_aligned else time - (time - high) % facts.slot


@inlined
def end_from(facts: Facts, stops: Records, first: int, stop: int, ready: int, site: int) -> int:
    """When these stops end at the earliest, for someone who is at `site` when `ready`."""
    for at in range(first, stop):
        own = stops[at]
        ready = round_up(facts, ready + facts.travel[site, own.site], own.low) + own.length
        site = own.site
    return ready


@kernel_part
def retime(routes: Routes, window: int) -> bool:
    """Bring a shift's times up to date, and say whether it is valid."""
    facts, stops, shift = routes.facts, routes.stops, routes.shifts[window]
    frame, first, stop = facts.windows[window], shift.first, shift.first + shift.size
    time, site = frame.closes, 0
    for at in range(stop - 1, first - 1, -1):
        own = stops[at]
        own.late = round_down(facts, time - facts.travel[own.site, site] - own.length, own.high)
        time, site = own.late, own.site
    time, site = frame.opens, 0
    for at in range(first, stop):
        own = stops[at]
        own.early = round_up(facts, time + facts.travel[site, own.site], own.low)
        if own.early > own.late:
            return False
        time, site = own.early + own.length, own.site
    for word in range(routes.common.shape[1] if facts.is_versatile else 0):
        bits = ~np.uint64(0)
        for at in range(first, stop):
            bits &= facts.able[stops[at].task, word]
        routes.common[window, word] = bits
    # The later a shift starts, the less it waits, so its latest start makes it shortest.
    latest = stops[first].late
    return bool(
        not shift.size or end_from(facts, stops, first, stop, latest, 0) - latest <= frame.limit
    )


@kernel_part
def choose_start(routes: Routes, window: int) -> None:
    """The earliest at which a shift is at its shortest, or the one at which it fits the most."""
    facts, stops, shift = routes.facts, routes.stops, routes.shifts[window]
    first, stop, count = shift.first, shift.first + shift.size, len(facts.windows)
    latest, misfit = stops[first].late, 0
    if shift.size:
        length, misfit = end_from(facts, stops, first, stop, latest, 0) - latest, count
        steps = (latest - stops[first].early) // facts.slot
        shift.start, stride = latest, 1 + steps // _MOST_TIMINGS
        for step in range(0, steps + 1, stride):
            start = latest - step * facts.slot
            if end_from(facts, stops, first, stop, start, 0) - start > length:
                break
            own = count - fit_of(facts, routes.common, window, start, length)
            if own <= misfit:
                shift.start, misfit = start, own
    routes.totals[0].misfit += misfit - shift.misfit
    shift.misfit = misfit


@kernel_part
def touch(routes: Routes, window: int) -> None:
    """Call it before a move first changes a shift."""
    shift, totals = routes.shifts[window], routes.totals[0]
    if shift.move != totals.move:
        shift.move, shift.saved_size = totals.move, shift.size
        routes.touched[totals.touched] = window
        totals.touched += 1
        for at in range(shift.first, shift.first + shift.size):
            routes.saved[at] = routes.stops[at]


@kernel_part
def account(routes: Routes, window: int, stop: Record, sign: int) -> None:
    """Count a stop in, or out."""
    places, totals, shift = routes.places, routes.totals[0], routes.shifts[window]
    place, task = places[stop.place], routes.tasks[stop.task]
    is_free = not routes.facts.windows[window].pinned
    totals.shifts += sign * (is_free and shift.size == (sign < 0))
    shift.size += sign
    shift.minutes += sign * stop.length
    task.people += sign
    totals.weight -= sign * task.weight
    totals.at_home += sign * stop.is_home
    if sign > 0:
        place.window, task.start = window, stop.low
        totals.open -= 1
        last = places[totals.open].gap
        places[place.rank].gap, places[last].rank = last, place.rank
    else:
        place.window, place.rank, places[totals.open].gap = NONE, totals.open, stop.place
        totals.open += 1


@kernel_part
def take_out(routes: Routes, window: int, first: int, stop: int) -> None:
    """Queue a shift's stops from one position to another, but for pins.

    More go if the rest is then too far apart, as it can be where travel has no straight lines.
    """
    stops, shift, totals = routes.stops, routes.shifts[window], routes.totals[0]
    touch(routes, window)
    while True:
        kept = shift.first + max(0, first)
        for at in range(kept, shift.first + shift.size):
            place = stops[at].place
            if at < shift.first + stop and not routes.facts.places[place].pinned:
                account(routes, window, stops[at], -1)
                routes.queue[totals.queued].place = place
                totals.queued += 1
            else:
                stops[kept] = stops[at]
                kept += 1
        if retime(routes, window):
            return
        first, stop = 0, shift.size


@kernel_part
def position_of(routes: Routes, place: int) -> int:
    position, first = 0, routes.shifts[routes.places[place].window].first
    while routes.stops[first + position].place != place:
        position += 1
    return position


@inlined
def begin_move(routes: Routes) -> None:
    totals = routes.totals[0]
    totals.move, totals.touched, totals.queued = totals.move + 1, 0, 0


@kernel_part
def finish_move(routes: Routes) -> None:
    for window in routes.touched[: routes.totals[0].touched if routes.facts.is_versatile else 0]:
        choose_start(routes, window)


@kernel_part
def undo_move(routes: Routes) -> None:
    touched, stops = routes.touched[: routes.totals[0].touched], routes.stops
    for window in touched:
        shift = routes.shifts[window]
        for at in range(shift.first, shift.first + shift.size):
            account(routes, window, stops[at], -1)
    for window in touched:
        shift = routes.shifts[window]
        for at in range(shift.first, shift.first + shift.saved_size):
            stops[at] = routes.saved[at]
            account(routes, window, stops[at], 1)
        if routes.facts.is_versatile:
            retime(routes, window)
    finish_move(routes)
