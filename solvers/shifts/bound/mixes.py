"""Each employee-week is a fractional mix of a few schedules, improved at augmented prices.

A visit adds the cheapest schedule, then moves weight from the dearest ones to the cheapest, as far
as the pull on the prices makes that worth while.
"""

import math
from typing import NamedTuple

from solvers.core.arrays import Floats, Ints, Records
from solvers.core.clock import FOREVER
from solvers.core.compiled import kernel, kernel_part
from solvers.shifts.search.moves import ALL_OPTIONS, Desk
from solvers.shifts.search.pricing import Prices, limit_price, sum_gains
from solvers.shifts.search.problem import ANY, OFF, Model
from solvers.shifts.search.state import change_cost
from solvers.shifts.search.week import cheapest_week

SCHEDULES_A_MIX = 12


class Pulls(NamedTuple):
    """What one person too few, or one shift too many, adds to a price."""

    slots: float
    rules: float
    weekdays: float


class Mixes(NamedTuple):
    """Threads that work on different employees can share all but the last two."""

    schedules: Records  # By employee-week, schedule and weekday: the option and role.
    shares: Records  # By employee-week and schedule: its weight, and its cost apart from prices.
    weekday_counts: Floats
    short: Floats
    rule_counts: Floats


@kernel
def respond(
    model: Model,
    mixes: Mixes,
    prices: Prices,
    pulls: Pulls,
    jobs: Ints,
    moves: int,
    threads: int,
    desk: Desk,
) -> float:
    """Gives the cost of these employee-weeks' cheapest schedules."""
    total, weeks = 0.0, model.due.shape[1]
    for job in jobs:
        employee, week = job // weeks, job % weeks
        _price(model, mixes, prices, pulls, employee, week, desk)
        for weekday in range(7):
            is_pinned = model.menus[model.menu_of[employee, 7 * week + weekday]].role != ANY
            desk.days[weekday].may = True
            desk.days[weekday].must = is_pinned or model.weekdays[employee, weekday].least == weeks
        total += cheapest_week(model, employee, week, 0, FOREVER, 0.0, ALL_OPTIONS, desk)
        if moves:
            _add_schedule(model, mixes, job, threads, desk)
        for move in range(moves):
            if move:
                _price(model, mixes, prices, pulls, employee, week, desk)
            if not _improve(model, mixes, pulls, job, threads, desk):
                break
    return total


@kernel_part
def _price(
    model: Model,
    mixes: Mixes,
    prices: Prices,
    pulls: Pulls,
    employee: int,
    week: int,
    desk: Desk,
) -> None:
    sum_gains(model, employee, week, prices.slots, pulls.slots, mixes.short, 0.0, desk)
    for number in range(len(model.rules)):
        desk.rule_prices[number] = limit_price(
            prices.rules[number], pulls.rules, mixes.rule_counts[number], model.rules[number], 0.0
        )
    for weekday in range(7):
        price, count = prices.weekdays[employee, weekday], mixes.weekday_counts[employee, weekday]
        desk.days[weekday].price = limit_price(
            price, pulls.weekdays, count, model.weekdays[employee, weekday], 0.0
        )


@kernel_part
def _add_schedule(model: Model, mixes: Mixes, job: int, threads: int, desk: Desk) -> None:
    """It takes the place and the weight of the lightest; the first takes all the weight."""
    shares, lightest, total = mixes.shares[job], 0, 0.0
    for place in range(len(shares)):
        total += shares[place].weight
        lightest = place if shares[place].weight < shares[lightest].weight else lightest
        is_same = shares[place].weight > 0
        for weekday in range(7):
            held, day = mixes.schedules[job, place, weekday], desk.days[weekday]
            is_same &= held.option == day.option and (day.option == OFF or held.role == day.role)
        if is_same:
            return
    weight, cost, is_split = shares[lightest].weight if total else 1.0, 0.0, True
    _weigh(model, mixes, job, lightest, -shares[lightest].weight, threads)
    for weekday in range(7):
        held, day = mixes.schedules[job, lightest, weekday], desk.days[weekday]
        held.option, held.role = day.option, day.role
        if day.option != OFF:
            employee, week = divmod(job, model.due.shape[1])
            cost += model.roles[day.role].cost
            cost += change_cost(model, employee, 7 * week + weekday, day.option, day.role)
        is_split &= not (weekday and day.option == OFF and desk.days[weekday - 1].option == OFF)
    shares[lightest].cost = cost + model.weights.split_rest * is_split
    _weigh(model, mixes, job, lightest, weight, threads)


@kernel_part
def _improve(model: Model, mixes: Mixes, pulls: Pulls, job: int, threads: int, desk: Desk) -> bool:
    weeks, shares = model.due.shape[1], mixes.shares[job]
    first_role, monday = model.employees[job // weeks].first_role, 7 * (job % weeks)
    cheapest, dearest, least, most = 0, 0, math.inf, -math.inf
    for place in range(len(shares)):
        cost = shares[place].cost
        for weekday in range(7 if cost < math.inf else 0):
            held = mixes.schedules[job, place, weekday]
            if held.option != OFF:
                shift, gains = model.options[held.option], desk.gains[held.role - first_role]
                start = model.day_start[monday + weekday] - model.day_start[monday] + shift.start
                cost += desk.rule_prices[shift.rule] + desk.days[weekday].price
                cost -= gains[start + shift.length] - gains[start]
        if cost < least:
            cheapest, least = place, cost
        if cost > most and shares[place].weight > 0:
            dearest, most = place, cost
    if most <= least:
        return False

    curve = 1e-300
    for weekday in range(7):
        one, other = mixes.schedules[job, cheapest, weekday], mixes.schedules[job, dearest, weekday]
        a, b = model.options[max(0, one.option)], model.options[max(0, other.option)]
        slots = a.length * (one.option != OFF) + b.length * (other.option != OFF)
        if one.option == OFF or other.option == OFF:
            curve += (one.option != other.option) * (
                pulls.rules + pulls.weekdays * (desk.days[weekday].price != 0)
            )
        else:
            shared = max(0, min(a.start + a.length, b.start + b.length) - max(a.start, b.start))
            slots -= 2 * shared * (one.role == other.role)
            curve += 2 * pulls.rules * (a.rule != b.rule)
        curve += pulls.slots * slots
    amount = min(shares[dearest].weight, (most - least) / curve)
    _weigh(model, mixes, job, dearest, -amount, threads)
    _weigh(model, mixes, job, cheapest, amount, threads)
    return True


@kernel_part
def _weigh(model: Model, mixes: Mixes, job: int, place: int, amount: float, threads: int) -> None:
    """Other threads are taken to change the rules' counts as this one does, or all overshoot."""
    weeks = model.due.shape[1]
    mixes.shares[job, place].weight += amount
    for weekday in range(7 if amount else 0):
        held = mixes.schedules[job, place, weekday]
        if held.option != OFF:
            shift = model.options[held.option]
            start = model.day_start[7 * (job % weeks) + weekday] + shift.start
            short = mixes.short[model.roles[held.role].skill, start : start + shift.length]
            for slot in range(len(short)):
                short[slot] -= amount
            mixes.rule_counts[shift.rule] += amount * threads
            mixes.weekday_counts[job // weeks, weekday] += amount
