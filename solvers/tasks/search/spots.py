"""Putting an open place into the shift, and at the position, where it costs least."""

import math

from solvers.core.arrays import Record
from solvers.core.chance import below, uniform
from solvers.core.compiled import inlined, kernel_part
from solvers.tasks.search.bits import has_bit, lost_windows
from solvers.tasks.search.problem import NONE
from solvers.tasks.search.routes import (
    Routes,
    account,
    end_from,
    retime,
    round_down,
    round_up,
    touch,
)

ANYWHERE = -2


@kernel_part
def settle(routes: Routes, place: int, only: int, start: int, is_timed: bool) -> bool:
    """Into one window or ANYWHERE, and if `is_timed` at that start. Says whether it could."""
    facts, totals, number = routes.facts, routes.totals[0], routes.facts.places[place].task
    task, state = facts.tasks[number], routes.tasks[number]
    low, high = (start, start) if is_timed else (task.first, task.last)
    is_crew = task.stop_place - task.first_place > 1
    if is_crew and state.people:
        if not low <= state.start <= high:
            return False
        low = high = state.start
    totals.least, totals.window, totals.is_home = math.inf, NONE, 0
    homes = state.stop_home - state.first_home
    for turn in range(-homes, 1 if only >= 0 else task.stop_choice - task.first_choice):
        window, first, last = only, low, high
        if turn < 0:
            home = routes.homes[state.stop_home + turn]
            window, first, last = home.window, home.start, home.start
            if not low <= first <= high or 0 <= only != window:
                continue
        elif only < 0:
            window = facts.choices[task.first_choice + turn]
        elif facts.windows[only].sealed or not has_bit(facts.able, number, only):
            continue
        _consider(routes, number, window, first, last, turn < 0)
    if totals.window == NONE:
        return False

    window, shift = totals.window, routes.shifts[totals.window]
    touch(routes, window)
    for at in range(shift.first + shift.size, totals.at, -1):
        routes.stops[at] = routes.stops[at - 1]
    stop = routes.stops[totals.at]
    stop.place, stop.task, stop.length, stop.site = place, number, task.length, task.site
    stop.low, stop.high, stop.is_home = totals.low, totals.high, totals.is_home
    account(routes, window, stop, 1)
    retime(routes, window)
    if is_crew and stop.low < stop.high:
        _fix_start(routes, window, stop)
        state.start = stop.low
    return True


@inlined
def _fix_start(routes: Routes, window: int, stop: Record) -> None:
    """The first of a crew decides for all. At least one of its starts keeps the shift valid."""
    slot, early = routes.facts.slot, stop.early
    count = 1 + (stop.late - early) // slot
    drawn = below(routes.dice, count)
    for step in range(count):
        stop.low = stop.high = early + (drawn + step) % count * slot
        if retime(routes, window):
            return


@inlined
def _consider(routes: Routes, number: int, window: int, low: int, high: int, is_home: bool) -> None:
    facts, stops, totals = routes.facts, routes.stops, routes.totals[0]
    shift = routes.shifts[window]
    task, frame, first = facts.tasks[number], facts.windows[window], shift.first
    stop = shift.first + shift.size
    cost = 0.0 if is_home else totals.change_cost
    if not (shift.size or frame.pinned):
        if totals.shifts >= totals.most_shifts:
            return
        cost += totals.shift_cost + shift.rent
    if facts.is_versatile:
        cost += lost_windows(facts.able, number, routes.common, window, not shift.size)
    if cost >= totals.least or shift.size == shift.room:
        return
    for at in range(first, stop + 1):
        ready, site, due, next_site = frame.opens, 0, frame.closes, 0
        if at < stop:
            due, next_site = stops[at].late, stops[at].site
            if due < low + task.length:
                continue
        if at > first:
            ready, site = stops[at - 1].early + stops[at - 1].length, stops[at - 1].site
            if ready > high:
                return
        there, onward = facts.travel[site, task.site], facts.travel[task.site, next_site]
        early = round_up(facts, ready + there, low)
        if early > high or early + task.length + onward > due:
            continue
        own = cost + totals.travel_cost * (there + onward - facts.travel[site, next_site])
        own += totals.noise * uniform(routes.dice)
        if own >= totals.least or uniform(routes.dice) < totals.skip_chance:
            continue
        late = round_down(facts, due - onward - task.length, high)
        if _is_in_order(routes, task, first, at, stop) and _is_short(
            routes, task, window, at, low, late
        ):
            totals.least, totals.window, totals.at = own, window, at
            totals.low, totals.high, totals.is_home = low, high, is_home


@inlined
def _is_in_order(routes: Routes, task: Record, first: int, spot: int, stop: int) -> bool:
    for rule in routes.facts.rules[task.first_rule : task.stop_rule]:
        for at in range(first, spot) if rule.is_later else range(spot, stop):
            if routes.stops[at].task == rule.other:
                return False
    return True


@inlined
def _is_short(routes: Routes, task: Record, window: int, spot: int, low: int, late: int) -> bool:
    facts, stops, shift = routes.facts, routes.stops, routes.shifts[window]
    frame = facts.windows[window]
    if frame.closes - frame.opens <= frame.limit:
        return True
    start, site = late, task.site
    for at in range(spot - 1, shift.first - 1, -1):
        own = stops[at]
        start = round_down(facts, start - facts.travel[own.site, site] - own.length, own.high)
        site = own.site
    ready = end_from(facts, stops, shift.first, spot, start, 0)
    if spot > shift.first:
        ready += facts.travel[stops[spot - 1].site, task.site]
    ready = round_up(facts, ready, low) + task.length
    end = end_from(facts, stops, spot, shift.first + shift.size, ready, task.site)
    return bool(end - start <= frame.limit)
