"""One employee's cheapest week, by dynamic programming.

A row of values is for a day and a level of rest, or any lower one. Along it run the shifts so far,
then the slots worked, then whether two days in a row were off. With a pattern, only the slots above
the shortest shift count; without one, shifts do not. So a shift moves a whole row by one step.
"""

import math

import numpy as np

from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.search.moves import NEVER, Desk, list_moves
from solvers.shifts.search.problem import ANY, OFF, Model


@kernel_part
def cheapest_week(
    model: Model,
    employee: int,
    week: int,
    opens: int,
    closes: int,
    noise: float,
    most_options: int,
    desk: Desk,
) -> float:
    """Infinite if no week is legal. Otherwise each of the desk's days gets its option and role."""
    list_moves(model, employee, week, opens, closes, noise, most_options, desk)
    days, values, padding, due = desk.days, desk.values, desk.padding, model.due[employee, week]
    shortest, longest = len(desk.next_start), 0
    for weekday in range(7):
        if days[weekday].first < days[weekday].stop_work:
            shortest = min(shortest, desk.moves[days[weekday].first].length)
            longest = max(longest, desk.moves[days[weekday].stop_work - 1].length)
    counted, base = max(due, 0), 0 if due == ANY else min(shortest, longest)
    spare = model.employees[employee].week_slots - counted * base
    if spare < 0:
        return math.inf
    stride = 2 if spare < (7 if due == ANY else due) * (longest - base) else 0
    used = stride * spare + 2
    block = used + stride * (longest - base)  # Weeks that run over end up in the padding.
    width, advance = block * (counted + 1), 0 if due == ANY else block

    days[0].first_row = 0
    for place in range(width):
        values[place], padding[place] = math.inf, -math.inf
    for first in range(0, width, block):
        for place in range(first + used, first + block):
            padding[place] = math.inf
    values[0] = 0.0
    for weekday in range(7):
        day, after = days[weekday], days[weekday + 1]
        after.first_row = day.first_row + day.rows * width
        old, new = day.first_row, after.first_row
        for place in range(np.uint64(new), np.uint64(new + after.rows * width)):
            values[place] = math.inf
        low = max(0, due - 7 + weekday) * block
        length = min(weekday, max(0, counted - 1)) * block + used - low
        for move in desk.moves[day.first : day.stop_work if due else day.first]:
            source = np.uint64(old + move.needs * width + low)
            target = np.uint64(
                new + move.leaves * width + low + advance + stride * (move.length - base)
            )
            cost = move.cost
            for place in range(np.uint64(length)):
                values[target + place] = min(values[target + place], values[source + place] + cost)
        high = min(weekday, counted) * block + used
        for move in desk.moves[day.stop_work : day.stop]:
            _lower(
                desk, new + move.leaves * width + low, old + move.needs * width + low, high - low
            )
            if move.earlier != NEVER:
                rested = new + move.leaves * width + 1
                earlier = days[weekday - 1].first_row + move.earlier * width
                for place in range(low, high, 2):
                    values[np.uint64(rested + place)] = min(
                        values[np.uint64(rested + place)], values[np.uint64(earlier + place)]
                    )
        high = np.uint64(min(weekday + 1, counted) * block + block)
        for level in range(after.rows):
            row, lower = np.uint64(new + level * width), np.uint64(new + max(0, level - 1) * width)
            for place in range(np.uint64(low), high):
                values[row + place] = max(
                    min(values[row + place], values[lower + place]), padding[place]
                )

    least, place, last = math.inf, 0, days[7].first_row + (days[7].rows - 1) * width
    for final in range(counted * block, counted * block + used):
        value = values[last + final] + model.weights.split_rest * (1 - final % 2)
        if value < least:
            least, place = value, final
    if least < math.inf:
        _trace(desk, place, width, block, advance, stride, base)
    return least


@inlined
def _lower(desk: Desk, target: int, source: int, count: int) -> None:
    values, to, by = desk.values, np.uint64(target), np.uint64(source)
    for place in range(np.uint64(max(0, count))):
        values[to + place] = min(values[to + place], values[by + place])


@inlined
def _trace(
    desk: Desk, place: int, width: int, block: int, advance: int, stride: int, base: int
) -> None:
    weekday, level = 6, desk.days[7].rows - 1
    while weekday >= 0:
        day, least, chosen, step, is_pair = desk.days[weekday], math.inf, 0, 0, False
        within = place % block
        for number in range(day.first, day.stop):
            move = desk.moves[number]
            if move.leaves > level:
                continue
            row, extra = day.first_row + move.needs * width, stride * (move.length - base)
            if move.option == OFF:
                if desk.values[row + place] < least:
                    least, chosen, step, is_pair = desk.values[row + place], number, 0, False
                if move.earlier != NEVER and place % 2:
                    value = desk.values[
                        desk.days[weekday - 1].first_row + move.earlier * width + place - 1
                    ]
                    if value < least:
                        least, chosen, step, is_pair = value, number, 1, True
            elif extra <= within and advance <= place:
                value = desk.values[row + place - advance - extra] + move.cost
                if value < least:
                    least, chosen, step, is_pair = value, number, advance + extra, False
        move = desk.moves[chosen]
        day.option, day.role, place, level, weekday = (
            move.option,
            move.role,
            place - step,
            move.needs,
            weekday - 1,
        )
        if is_pair:
            desk.days[weekday].option, level, weekday = OFF, move.earlier, weekday - 1
