"""Giving employees the weeks that are cheapest at prices which lean toward today's shortfall.

A slot is worth its price, plus `pull` times the shortfall that the others leave. With a weak pull,
people follow the prices; with a strong one, each gains exactly what the objective does.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.chance import below, shuffle, uniform
from solvers.core.compiled import inlined, kernel
from solvers.shifts.search.choosing_days import cheapest_ruled_week
from solvers.shifts.search.moves import ALL_OPTIONS, Desk
from solvers.shifts.search.pricing import Prices, limit_price, sum_gains, worth
from solvers.shifts.search.problem import ANY, OFF, Model
from solvers.shifts.search.state import (
    State,
    change_cost,
    free_between,
    is_split,
    miscount,
    put,
    recount_day_rules,
)


class Pace(NamedTuple):
    pull: float
    step: float  # What a shortfall adds to a price, after a sweep.
    rule_pull: float
    rule_step: float
    noise: float
    share_in_pairs: float = 0.0
    weekday_pull: float = 0.0  # Above 0, weekday limits are only priced, and may be broken.
    most_options: int = ALL_OPTIONS  # Of a day's. Beyond it, only every so many is looked at.
    threads: int = 1  # The others are taken to change the rules' counts as this one does.
    is_strict: bool = False  # No change may make the counts of rules, or else the objective, worse.


class Record(NamedTuple):
    """The best roster that a thread has passed through."""

    option: Ints
    role: Ints
    figures: Floats  # Its miscount and its cost.


def new_record(state: State, miscount_to_beat: float = math.inf) -> Record:
    return Record(state.option.copy(), state.role.copy(), np.array([miscount_to_beat, math.inf]))


@kernel
def sweep(
    model: Model,
    state: State,
    prices: Prices,
    pace: Pace,
    jobs: Ints,
    count: int,
    desk: Desk,
    record: Record,
) -> int:
    """Replan these employee-weeks in random order, then move the prices; `count` times.

    It gives the number of weeks for which nothing legal was found. They stay as they were.
    """
    weeks, failed = model.due.shape[1], 0
    for number in range(len(model.rules)):
        desk.first_counts[number] = state.rule_counts[number]
    for _ in range(count):
        shuffle(desk.dice, jobs)
        for job in jobs:
            employee, week = job // weeks, job % weeks
            other = week
            if model.employees[employee].is_limited and uniform(desk.dice) < pace.share_in_pairs:
                other = jobs[below(desk.dice, len(jobs))] % weeks
            failed += not _replan(model, state, prices, pace, employee, week, other, desk)
            if not pace.weekday_pull:
                _note(model, state, record)
        if pace.step or pace.rule_step:
            _move_prices(model, state, prices, pace, desk)
    return failed


@inlined
def _note(model: Model, state: State, record: Record) -> None:
    faults = miscount(model, state)
    (least_faults, least_cost) = (record.figures[0], record.figures[1])
    if faults > least_faults or (
        faults == least_faults and state.cost[0] >= least_cost * (1 - 1e-12)
    ):
        return
    for employee in range(len(model.employees)):
        if state.ruled[employee] >= model.day_rules.penalty:
            return
        for weekday in range(7):
            limits = model.weekdays[employee, weekday]
            if not limits.least <= state.weekday_counts[employee, weekday] <= limits.most:
                return
    record.figures[0], record.figures[1] = faults, state.cost[0]
    for employee in range(len(model.employees)):
        for day in range(state.option.shape[1]):
            record.option[employee, day] = state.option[employee, day]
            record.role[employee, day] = state.role[employee, day]


@inlined
def _move_prices(model: Model, state: State, prices: Prices, pace: Pace, desk: Desk) -> None:
    for skill in range(prices.slots.shape[0]):
        for slot in range(prices.slots.shape[1]):
            moved = (
                prices.slots[skill, slot]
                + 2 * uniform(desk.dice) * pace.step * state.short[skill, slot]
            )
            prices.slots[skill, slot] = min(
                max(moved, -model.weights.surplus), model.weights.uncovered
            )
    for number in range(len(model.rules)):
        count = float(state.rule_counts[number])
        prices.rules[number] = limit_price(
            prices.rules[number], pace.rule_step, count, model.rules[number], 0.0
        )
    for employee in range(len(model.employees) if pace.weekday_pull else 0):
        for weekday in range(7):
            step = 2 * uniform(desk.dice) * pace.weekday_pull * pace.step / pace.pull
            price = prices.weekdays[employee, weekday]
            count = float(state.weekday_counts[employee, weekday])
            prices.weekdays[employee, weekday] = limit_price(
                price, step, count, model.weekdays[employee, weekday], 0.0
            )


@inlined
def _replan(
    model: Model,
    state: State,
    prices: Prices,
    pace: Pace,
    employee: int,
    week: int,
    other: int,
    desk: Desk,
) -> bool:
    """With another week, both are emptied and filled, so that they can trade a weekday."""
    faults = miscount(model, state)
    cost = state.cost[0]
    count = 1 + (other != week)
    is_unplanned = not state.masks[employee, week] and model.due[employee, week] > 0
    saved = desk.saved
    margin = 0.5 * pace.is_strict  # Then a count at its limit must not move past it.
    for number in range(len(model.rules)):
        shifts = float(state.rule_counts[number])
        shifts += (pace.threads - 1) * (shifts - desk.first_counts[number])
        desk.rule_prices[number] = limit_price(
            prices.rules[number], pace.rule_pull, shifts, model.rules[number], margin
        )
    change = 0.0
    for turn in range(count):
        monday = 7 * (other if turn else week)
        change -= model.weights.split_rest * is_split(state, employee, monday)
        for weekday in range(7):
            option = state.option[employee, monday + weekday]
            role = state.role[employee, monday + weekday]
            saved[turn, weekday, 0], saved[turn, weekday, 1] = option, role
            if option != OFF:
                put(model, state, employee, monday + weekday, OFF, 0)
                if count > 1:
                    change -= change_cost(model, employee, monday + weekday, option, role)
                    change -= _priced(
                        model, state, prices, pace.pull, desk, monday + weekday, option, role
                    )
    for turn in range(count):
        if change < math.inf:
            open_week = other if turn + 1 < count else ANY
            change += _fill(
                model, state, prices, pace, employee, other if turn else week, open_week, desk
            )
    ruled = recount_day_rules(model, state, employee)
    is_worse = count > 1 and change + ruled > 10 * pace.noise
    is_worse |= ruled > model.day_rules.penalty / 2 and not is_unplanned
    if pace.is_strict:
        now = miscount(model, state)
        is_worse = now > faults or (now == faults and state.cost[0] > cost + 1e-12 * abs(cost))
    if is_worse or change == math.inf:
        for turn in range(count):
            for weekday in range(7):
                day = 7 * (other if turn else week) + weekday
                put(model, state, employee, day, saved[turn, weekday, 0], saved[turn, weekday, 1])
        recount_day_rules(model, state, employee)
    return change < math.inf


@inlined
def _priced(
    model: Model,
    state: State,
    prices: Prices,
    pull: float,
    desk: Desk,
    day: int,
    option: int,
    role: int,
) -> float:
    shift, skill = model.options[option], model.roles[role].skill
    cost = model.roles[role].cost + desk.rule_prices[shift.rule]
    start = model.day_start[day] + shift.start
    for slot in range(start, start + shift.length):
        cost -= worth(model, prices.slots[skill, slot], pull, state.short[skill, slot] - 0.5)
    return float(cost)


@inlined
def _fill(
    model: Model,
    state: State,
    prices: Prices,
    pace: Pace,
    employee: int,
    week: int,
    open_week: int,
    desk: Desk,
) -> float:
    sum_gains(model, employee, week, prices.slots, pace.pull, state.short, 0.5, desk)
    for weekday in range(7):
        day = desk.days[weekday]
        limits = model.weekdays[employee, weekday]
        count = state.weekday_counts[employee, weekday]
        later = model.menus[
            model.menu_of[employee, 7 * open_week + weekday] if open_week != ANY else 0
        ]
        is_pinned = model.menus[model.menu_of[employee, 7 * week + weekday]].role != ANY
        day.may = is_pinned or count + (later.role != ANY) < limits.most
        day.must = is_pinned or count + (later.first < later.stop) < limits.least
        day.price = 0.0
        if pace.weekday_pull and limits.least < model.due.shape[1]:
            day.may, day.must = True, is_pinned
            day.price = limit_price(
                prices.weekdays[employee, weekday], pace.weekday_pull, count + 0.5, limits, 0.0
            )
    opens, closes = free_between(model, state, employee, 7 * week, 7 * week + 7)
    cost = cheapest_ruled_week(
        model, state, employee, week, opens, closes, pace.noise, pace.most_options, desk
    )
    for weekday in range(7 if cost < math.inf else 0):
        if desk.days[weekday].option != OFF:
            put(
                model,
                state,
                employee,
                7 * week + weekday,
                desk.days[weekday].option,
                desk.days[weekday].role,
            )
    return cost


@kernel
def put_all(model: Model, state: State, shifts: Ints) -> None:
    """Each row has an employee, a day, an option and a role."""
    for row in range(len(shifts)):
        put(model, state, shifts[row, 0], shifts[row, 1], shifts[row, 2], shifts[row, 3])
    for employee in range(len(model.employees)):
        recount_day_rules(model, state, employee)
