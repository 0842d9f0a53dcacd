"""One employee's possible moves on each day of a week, with their costs at given prices.

After a day, all that matters for rest is the first start that is allowed next. Each such start is a
**level**. A move `needs` yesterday to have ended at some level or lower, and `leaves` a new one.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, apart, records
from solvers.core.chance import Dice, uniform
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.search.problem import ANY, OFF, Model

NEVER = -1
ALL_OPTIONS = 2**40
_MULTIPLIER = 6364136223846793005


class Desk(NamedTuple):
    """One thread's room to plan a week in. Slots count from the week's start."""

    gains: Floats  # By role: what the slots up to each are worth.
    rule_prices: Floats
    first_counts: Floats  # Of the rules, when a batch began.
    days: Records  # What is asked of each day and what it got, and where its moves and rows are.
    moves: Records
    next_start: Ints
    level_at: Ints
    levels: Ints  # By day: their slots.
    values: Floats
    padding: Floats
    saved: Ints  # Three weeks' options and roles, put aside.
    mask_values: Floats  # For each set of a week's days.
    dice: Dice


def new_desk(model: Model, dice: Dice) -> Desk:
    employees, longest = model.employees, int(model.options["length"].max(initial=1))
    day = int(np.diff(model.day_start).max())
    week = 7 * day + longest
    most_roles = int((employees["stop_role"] - employees["first_role"]).max(initial=1))
    levels = min(week, day + longest + int(employees["rest"].max(initial=0))) + 2
    spare = min(int(employees["week_slots"].max(initial=0)), 7 * longest)
    width = 8 * 2 * (spare + longest + 1)
    most_options = int((model.menus["stop"] - model.menus["first"]).max())
    desk = Desk(
        gains=np.zeros((most_roles, week + 1)),
        rule_prices=np.zeros(len(model.rules)),
        first_counts=np.zeros(len(model.rules)),
        days=records(8, "may must option role first stop_work stop first_row rows", "price"),
        moves=records(
            7 * (most_options + levels), "option role start length needs leaves earlier", "cost"
        ),
        next_start=np.zeros(week + 1, np.int64),
        level_at=np.zeros(week + 1, np.int64),
        levels=np.zeros((8, levels), np.int64),
        values=np.empty(8 * levels * width),
        padding=np.empty(width),
        saved=np.zeros((3, 7, 2), np.int64),
        mask_values=np.zeros(2**7),
        dice=dice,
    )
    small = ("rule_prices", "first_counts", "days", "saved", "mask_values")
    return desk._replace(**{name: apart(getattr(desk, name)) for name in small})


@kernel_part
def list_moves(
    model: Model,
    employee: int,
    week: int,
    opens: int,
    closes: int,
    noise: float,
    most_options: int,
    desk: Desk,
) -> None:
    """Shifts start at `opens` or later, and their rest ends by `closes`."""
    origin, person = model.day_start[7 * week], model.employees[employee]
    slots = model.day_start[7 * week + 7] - origin
    next_start = desk.next_start
    room = len(desk.moves) // 7
    first_start = opens - origin
    last_end = closes - origin - person.rest
    base_role = person.first_role
    salt = int(uniform(desk.dice) * 2.0**62)
    for slot in range(slots + 1):
        next_start[slot] = slots
    for weekday in range(7):
        day, menu = desk.days[weekday], model.menus[model.menu_of[employee, 7 * week + weekday]]
        day.first = count = weekday * room
        first_role, stop_role = (
            (person.first_role, person.stop_role)
            if menu.role == ANY
            else (menu.role, menu.role + 1)
        )
        midnight, price = model.day_start[7 * week + weekday] - origin, day.price
        home = model.homes[employee, 7 * week + weekday]
        home_option, price = home.option, price + model.weights.change * (home.option == OFF)
        every = 1 + (menu.stop - menu.first) // most_options
        for number in range(menu.first, menu.stop if day.may else menu.first, every):
            option = model.options[np.uint32(number)]
            start, length = midnight + option.start, option.length
            if start < first_start or start + length > last_end:
                continue
            least, best_role = math.inf, 0
            for role in range(first_role, stop_role):
                row = np.uint32(role - base_role)
                gain = (
                    desk.gains[row, np.uint32(start + length)] - desk.gains[row, np.uint32(start)]
                )
                cost = model.roles[np.uint32(role)].cost - gain
                best_role += (cost < least) * (role - best_role)
                least = min(cost, least)
            if number == home_option:
                gains = desk.gains[home.role - base_role]
                cost = model.roles[home.role].cost - gains[start + length] + gains[start]
                if cost - model.weights.change <= least:
                    least, best_role = cost - model.weights.change, home.role
            salt = salt * _MULTIPLIER + 1  # A small generator of its own, kept in a register.
            move = desk.moves[np.uint32(count)]
            move.option, move.role, move.start, move.length = number, best_role, start, length
            move.cost = (
                least
                + price
                + desk.rule_prices[np.uint32(option.rule)]
                + noise * 2.0**-24 * (salt >> 40 & 0xFFFFFF)
            )
            next_start[np.uint32(start)], count = start, count + 1
        day.stop_work = count
    following = slots
    for slot in range(slots):
        place = np.uint32(slots - 1 - slot)
        following = min(following, next_start[place])
        next_start[place] = following

    desk.days[0].rows, desk.levels[0, 0] = 1, 0
    for slot in range(slots + 1):
        desk.level_at[slot] = 0
    for weekday in range(7):
        _link(desk, weekday, model.day_start[7 * week + weekday + 1] - origin, slots, person.rest)


@inlined
def _link(desk: Desk, weekday: int, midnight: int, slots: int, rest: int) -> None:
    """Find a day's levels, drop the moves that others beat, and add those of taking it off."""
    day = desk.days[weekday]
    after = desk.days[weekday + 1]
    moves, level_at, next_start = desk.moves, desk.level_at, desk.next_start
    before, levels = desk.levels[weekday], desk.levels[weekday + 1]
    lowest = highest = next_start[midnight]
    for move in moves[day.first : day.stop_work]:
        move.needs = level_at[np.uint32(move.start)]
        move.leaves = next_start[
            np.uint32(max(midnight, min(slots, move.start + move.length + rest)))
        ]
        highest = max(highest, move.leaves)
    highest = max(highest, before[day.rows - 1])
    for slot in range(lowest, highest + 1):
        level_at[slot] = slot == lowest
    for move in moves[day.first : day.stop_work]:
        level_at[np.uint32(move.leaves)] = 1
    for level in range(day.rows):
        level_at[max(lowest, before[level])] = 1
    rows = 0
    for slot in range(lowest, highest + 1):
        levels[rows] = slot
        rows += level_at[slot]
        level_at[slot] = rows - 1
    for slot in range(highest + 1, min(slots, midnight + slots // 6) + 1):  # To past the next day.
        level_at[slot] = rows - 1
    after.rows = rows

    first = count = day.first
    for number in range(first, day.stop_work):
        move, is_beaten = moves[np.uint32(number)], False
        length, needs = move.length, move.needs
        leaves = level_at[np.uint32(move.leaves)]
        cost = move.cost
        while count > first:  # Of one length, later ones need less and leave more.
            last = moves[np.uint32(count - 1)]
            is_beaten = (last.length == length) & (last.needs == needs) & (last.cost <= cost)
            if is_beaten | (last.length != length) | (last.leaves != leaves) | (last.cost < cost):
                break
            count -= 1
        kept = moves[np.uint32(count)]
        kept.option, kept.role, kept.length = move.option, move.role, length
        kept.needs, kept.leaves, kept.cost, count = needs, leaves, cost, count + (not is_beaten)
    day.stop_work = count

    for level in range(0 if day.must else day.rows):
        leaves = level_at[max(lowest, before[level])]
        count -= count > day.stop_work and moves[count - 1].leaves == leaves
        off = moves[count]
        off.option, off.needs, off.leaves, off.earlier, count = OFF, level, leaves, NEVER, count + 1
        if weekday:  # With the day before, it would make two days off.
            for other in moves[desk.days[weekday - 1].stop_work : desk.days[weekday - 1].stop]:
                off.earlier = other.needs if other.leaves <= level else off.earlier
    day.stop = count
