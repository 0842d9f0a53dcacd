"""Ruin and recreate: take out work that is near in time, and put it back where it costs least."""

import math

from solvers.core.arrays import Ints
from solvers.core.chance import below, uniform
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.tasks.search.problem import NONE, Timetable
from solvers.tasks.search.routes import (
    Routes,
    begin_move,
    choose_start,
    finish_move,
    position_of,
    retime,
    round_up,
    take_out,
    undo_move,
)
from solvers.tasks.search.spots import ANYWHERE, settle

MOST_SHIFTS_RUINED = 6
LONGEST_STRING = 4
MOST_GAPS_TRIED = 12
SHARE_AT_A_GAP = 0.5
SHARE_OF_EXCHANGES = 0.4  # Of the other moves.
SHARE_OF_WHOLE_SHIFTS = 0.3  # Of exchanges.
SHARE_AT_A_CHANGE = 0.6
RENT_IGNORED = 0.3  # At most, in an exchange with an unused window.


@kernel
def improve(routes: Routes, moves: int, heat: float, goal: int) -> None:
    """Anneal the cost or, given a `goal` of open places, squeeze the open ones in until it is met.

    A task weighs more the longer it has been open, so that the hard ones go in and easy ones wait.
    """
    totals, places, dice = routes.totals[0], routes.places, routes.dice
    for _ in range(moves):
        if totals.open <= goal:
            return
        was_open, weight, before = totals.open, totals.weight, cost_of(routes)
        begin_move(routes)
        seed = _seed(routes)
        queue_gaps(routes, MOST_GAPS_TRIED)
        if places[seed].window != NONE and uniform(dice) < SHARE_OF_EXCHANGES:
            _exchange(routes, seed)
        else:
            _ruin(routes, seed)
        free_crews(routes)
        recreate(routes, 1.0, 1.0)
        finish_move(routes)
        if goal == NONE:
            slack = -heat * math.log(1 - uniform(dice))
            is_kept = totals.open == was_open and cost_of(routes) <= before + slack
        else:
            is_kept = totals.weight <= weight
        if not (is_kept or totals.open < was_open):
            undo_move(routes)
        for rank in range(totals.open if goal != NONE else 0):
            task = routes.tasks[routes.facts.places[places[rank].gap].task]
            task.weight += 1
            totals.weight += task.wanted - task.people


@kernel
def load(routes: Routes, timetable: Timetable, order: Ints, fills: bool) -> None:
    """Take over as much as is valid of the places in `order`, and with `fills` try the rest."""
    facts, totals = routes.facts, routes.totals[0]
    begin_move(routes)
    for window in range(len(routes.shifts)):
        take_out(routes, window, 0, routes.shifts[window].size)
    goes_on = True
    while goes_on:  # A place may be too far from a pin until a later one is in between them.
        was_open = totals.open
        for place in order:
            if routes.places[place].window == NONE:
                settle(routes, place, timetable.window[place], timetable.start[place], True)
        goes_on = facts.has_shortcuts and totals.open < was_open
    for window in range(len(routes.shifts)):
        shift = routes.shifts[window]
        for stop in routes.stops[shift.first : shift.first + shift.size]:
            task = facts.tasks[stop.task]
            if task.stop_place - task.first_place == 1 and not stop.is_home:
                stop.low, stop.high = task.first, task.last
        retime(routes, window)
    totals.queued = 0
    queue_gaps(routes, totals.open if fills else 0)
    recreate(routes, 1.0, 0.0)
    finish_move(routes)


@kernel
def write_down(routes: Routes, timetable: Timetable) -> None:
    facts = routes.facts
    for window in range(len(routes.shifts)):
        choose_start(routes, window)
        shift = routes.shifts[window]
        ready, site = shift.start, 0
        for stop in routes.stops[shift.first : shift.first + shift.size]:
            start = round_up(facts, ready + facts.travel[site, stop.site], stop.low)
            timetable.window[stop.place], timetable.start[stop.place] = window, start
            ready, site = start + stop.length, stop.site


@inlined
def cost_of(routes: Routes) -> float:
    totals = routes.totals[0]
    own = totals.misfit if routes.facts.is_versatile else totals.shifts
    return float(own - totals.change_cost * totals.at_home)


@kernel_part
def queue_gaps(routes: Routes, most: int) -> None:
    totals, first = routes.totals[0], below(routes.dice, routes.totals[0].open)
    for step in range(min(most, totals.open)):
        routes.queue[totals.queued].place = routes.places[(first + step) % totals.open].gap
        totals.queued += 1


@kernel_part
def free_crews(routes: Routes) -> None:
    """A flexible task with several people can move in time only if all of them are taken off."""
    facts, places = routes.facts, routes.places
    for entry in range(routes.totals[0].queued):
        task = facts.tasks[facts.places[routes.queue[entry].place].task]
        if task.first < task.last and task.stop_place - task.first_place > 1:
            for place in range(task.first_place, task.stop_place * below(routes.dice, 2)):
                if places[place].window != NONE:
                    position = position_of(routes, place)
                    take_out(routes, places[place].window, position, position + 1)


@kernel_part
def recreate(routes: Routes, by_length: float, by_chance: float) -> None:
    """Try each queued place. The long ones come first, as far as their length counts."""
    facts, places, count = routes.facts, routes.places, routes.totals[0].queued
    for entry in routes.queue[:count]:
        length = facts.tasks[facts.places[entry.place].task].length
        entry.key = (1 + by_length * length) * (1 - by_chance * uniform(routes.dice))
    for left in range(count, 0, -1):
        top = 0
        for entry in range(1, min(left, 200)):  # A long queue is only roughly sorted.
            top = entry if routes.queue[entry].key > routes.queue[top].key else top
        place = routes.queue[top].place
        routes.queue[top].place, routes.queue[top].key = (
            routes.queue[left - 1].place,
            routes.queue[left - 1].key,
        )
        if places[place].window == NONE:
            settle(routes, place, ANYWHERE, 0, False)


@inlined
def _seed(routes: Routes) -> int:
    totals, places, dice = routes.totals[0], routes.places, routes.dice
    if totals.open and uniform(dice) < SHARE_AT_A_GAP:
        return int(places[below(dice, totals.open)].gap)
    place = below(dice, len(places))
    if totals.change_cost and uniform(dice) < SHARE_AT_A_CHANGE:
        for _ in range(len(places)):
            place, window = (place + 1) % len(places), places[(place + 1) % len(places)].window
            if window == NONE:
                break
            if not routes.stops[routes.shifts[window].first + position_of(routes, place)].is_home:
                break
    return place


@inlined
def _other_window(routes: Routes, place: int) -> int:
    task = routes.facts.tasks[routes.facts.places[place].task]
    drawn = task.first_choice + below(routes.dice, task.stop_choice - task.first_choice)
    return int(routes.facts.choices[drawn])


@kernel_part
def _position_at(routes: Routes, window: int, time: int) -> int:
    """How many of a shift's stops are mostly over by then."""
    shift, position = routes.shifts[window], 0
    for stop in routes.stops[shift.first : shift.first + shift.size]:
        position += stop.early + stop.late + stop.length < 2 * time
    return position


@inlined
def _ruin(routes: Routes, seed: int) -> None:
    """Strings of stops, from shifts that could take what is already out."""
    totals, places, dice = routes.totals[0], routes.places, routes.dice
    task = routes.facts.tasks[routes.facts.places[seed].task]
    time = task.first + below(dice, task.last - task.first + task.length)
    window, gaps = places[seed].window, totals.queued
    wanted = 2 + below(dice, MOST_SHIFTS_RUINED - 1)
    for _ in range(8 * wanted):
        if (
            window != NONE
            and routes.shifts[window].size
            and routes.shifts[window].move != totals.move
        ):
            size = routes.shifts[window].size
            length = 1 + below(dice, min(size, LONGEST_STRING))
            first = min(_position_at(routes, window, time) - below(dice, length + 1), size - length)
            take_out(routes, window, max(0, first), max(0, first) + length)
        if totals.touched >= wanted:
            return
        drawn = gaps - 1 + below(dice, totals.queued - gaps + 1)
        window = _other_window(routes, seed if drawn < gaps else routes.queue[drawn].place)


@inlined
def _exchange(routes: Routes, seed: int) -> None:
    """Two windows swap their work before some time, or after it, or all of it."""
    totals, places, dice = routes.totals[0], routes.places, routes.dice
    one, other = places[seed].window, _other_window(routes, seed)
    dearer = (routes.shifts[other].rent - routes.shifts[one].rent) / totals.shift_cost
    if one == other or (dearer > RENT_IGNORED * uniform(dice) and not routes.shifts[other].size):
        return
    position, everything = position_of(routes, seed), len(places)
    time = routes.stops[routes.shifts[one].first + position].early
    is_whole = uniform(dice) < SHARE_OF_WHOLE_SHIFTS or not routes.shifts[other].size
    is_tail, first, middle = uniform(dice) < 0.5, totals.queued, 0
    for window in (one, other):
        cut, middle = _position_at(routes, window, time), totals.queued
        if is_whole:
            take_out(routes, window, 0, everything)
        else:
            take_out(routes, window, cut * is_tail, everything if is_tail else cut)
    for entry in range(first, totals.queued):
        settle(routes, routes.queue[entry].place, other if entry < middle else one, 0, False)
