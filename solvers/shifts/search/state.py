"""A roster that kernels change in place, with all that it adds up to."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.clock import FOREVER
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.search.day_rules import cost_of_days
from solvers.shifts.search.problem import ANY, GONE, OFF, Model

_REACH = 10  # Days that the longest shift and the longest rest can span.


class State(NamedTuple):
    """Threads that work on different employees can share the first five."""

    option: Ints  # By employee and day, as is the next.
    role: Ints
    weekday_counts: Ints
    masks: Ints  # By employee and week: the days of work, as bits.
    ruled: Floats  # By employee: what the rules on days cost.
    short: Floats  # Demand less cover.
    rule_counts: Ints
    cost: Floats  # One number.


def new_state(model: Model) -> State:
    return State(
        option=np.full(model.menu_of.shape, OFF),
        role=np.zeros_like(model.menu_of),
        weekday_counts=np.zeros(model.weekdays.shape, np.int64),
        masks=np.zeros_like(model.due),
        ruled=np.zeros(len(model.due)),
        short=model.demand.copy(),
        rule_counts=np.zeros(len(model.rules), np.int64),
        cost=np.array([model.weights.uncovered * model.demand.sum() + cost_of_dropping_all(model)]),
    )


def cost_of_dropping_all(model: Model) -> float:
    return model.weights.change * int((model.homes["option"] >= 0).sum())


def count_changes(model: Model, option: Ints, role: Ints) -> int:
    """Apart from those that no roster can avoid."""
    homes = model.homes
    differs = (option != homes["option"]) | ((option != OFF) & (role != homes["role"]))
    return int((differs & (homes["option"] != GONE)).sum())


def cost_of(model: Model, state: State) -> float:
    """From scratch, since a running total drifts."""
    weights, works = model.weights, state.option != OFF
    weeks = works.reshape(-1, 7)
    on_cover = (
        weights.uncovered * state.short.clip(min=0).sum()
        - weights.surplus * state.short.clip(max=0).sum()
    )
    split = (weeks[:, :-1] | weeks[:, 1:]).all(axis=1).sum()
    on_changes = weights.change and weights.change * count_changes(model, state.option, state.role)
    on_roles = model.roles["cost"][state.role[works]].sum()
    return float(on_cover + on_roles + weights.split_rest * split + on_changes + state.ruled.sum())


def miscount_of(model: Model, state: State) -> int:
    rules, counts = model.rules, state.rule_counts
    return int(np.maximum(rules["least"] - counts, counts - rules["most"]).clip(min=0).sum())


@kernel_part
def put(model: Model, state: State, employee: int, day: int, option: int, role: int) -> None:
    """Give a day this shift, or none, in place of what it has."""
    monday, weights = day - day % 7, model.weights
    cost = -weights.split_rest * is_split(state, employee, monday)
    for sign in (-1, 1):
        if sign > 0:
            state.option[employee, day], state.role[employee, day] = option, role
        if state.option[employee, day] != OFF:
            shift = model.options[state.option[employee, day]]
            serves = model.roles[state.role[employee, day]]
            start, met = model.day_start[day] + shift.start, 0
            short = state.short[serves.skill, start : start + shift.length]
            for slot in range(len(short)):
                met += short[slot] - 0.5 * sign > 0
                short[slot] -= sign
            cost += sign * (
                serves.cost - weights.uncovered * met + weights.surplus * (shift.length - met)
            )
            cost += sign * change_cost(
                model, employee, day, state.option[employee, day], state.role[employee, day]
            )
            state.rule_counts[shift.rule] += sign
            state.weekday_counts[employee, day % 7] += sign
    mask, bit = state.masks[employee, day // 7], 1 << day % 7
    state.masks[employee, day // 7] = mask & ~bit if option == OFF else mask | bit
    state.cost[0] += cost + weights.split_rest * is_split(state, employee, monday)


@inlined
def change_cost(model: Model, employee: int, day: int, option: int, role: int) -> float:
    """What a shift costs in changes, beyond taking the day off."""
    home = model.homes[employee, day]
    is_home = (home.option == option) & (home.role == role)
    return float(model.weights.change * (int(home.option == OFF) - int(is_home)))


@inlined
def is_split(state: State, employee: int, monday: int) -> bool:
    split = True
    for day in range(monday, monday + 6):
        split &= (state.option[employee, day] != OFF) | (state.option[employee, day + 1] != OFF)
    return split


@inlined
def recount_day_rules(model: Model, state: State, employee: int) -> float:
    """After the employee's days have changed. Gives what that adds to the cost."""
    if not model.day_rules.people[employee].has_rules:
        return 0.0
    weeks, before = state.masks[employee], state.ruled[employee]
    state.ruled[employee] = cost_of_days(model.day_rules, employee, weeks, 0, len(weeks))
    state.cost[0] += state.ruled[employee] - before
    return float(state.ruled[employee] - before)


@kernel_part
def miscount(model: Model, state: State) -> int:
    """By how many shifts the rules' counts miss their limits."""
    total = 0
    for rule in range(len(model.rules)):
        count = state.rule_counts[rule]
        total += max(0, model.rules[rule].least - count, count - model.rules[rule].most)
    return total


@kernel_part
def free_between(
    model: Model, state: State, employee: int, first: int, stop: int
) -> tuple[int, int]:
    """The first start, and the last end of a rest, that shifts outside these days leave to them."""
    opens, closes, days = 0, FOREVER, state.option.shape[1]
    for day in range(max(0, first - _REACH), min(days, stop + _REACH)):
        menu, option = model.menus[model.menu_of[employee, day]], state.option[employee, day]
        option = menu.first if menu.role != ANY else option  # A pin counts before it is placed.
        if option != OFF and not first <= day < stop:
            start = model.day_start[day] + model.options[option].start
            if day < first:
                opens = max(
                    opens, start + model.options[option].length + model.employees[employee].rest
                )
            else:
                closes = min(closes, start)
    return opens, closes
