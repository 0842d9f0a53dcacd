"""An allocation's fitness, out of 100: 95 for the paper's eight hard rules, 5 for its soft ones.

The five hard rules that concern one shift always hold, since only such shifts are made.
"""

import math
from typing import NamedTuple

from solvers.core.arrays import Floats
from solvers.core.chance import Dice, uniform
from solvers.core.compiled import kernel, kernel_part
from solvers.shifts.search.problem import ANY, OFF, Model, Problem
from solvers.shifts.search.state import State, free_between, is_split

HARD, SOFT, HARD_RULES = 95.0, 5.0, 8


class SoftWeights(NamedTuple):
    cover: float
    first_skill: float
    skilled: float
    rest_together: float


def soft_weights(problem: Problem) -> SoftWeights:
    """Each weighs what breaking it costs, but no more than a shift that is of no use at all."""
    weights, lengths = problem.instance.weights, problem.model.options["length"]
    useless = (
        (weights["uncovered"] + weights["surplus"])
        * problem.instance.slot_hours
        * (lengths.mean() if len(lengths) else 1)
    )
    costs = [
        useless,
        *(
            min(weights[term], useless or math.inf)
            for term in ("second_skill", "unskilled", "split_rest")
        ),
    ]
    return SoftWeights(*(float(cost / sum(costs)) if any(costs) else 0.25 for cost in costs))


@kernel_part
def needed_slots(model: Model, state: State, day: int, option: int, role: int, own: int) -> int:
    """In how many of its slots a shift meets demand. `own` is 1 if it is in the roster."""
    start, count = model.day_start[day] + model.options[option].start, 0
    for short in state.short[model.roles[role].skill, start : start + model.options[option].length]:
        count += short + own > 0.5
    return count


@kernel_part
def _fitness(
    model: Model, soft: SoftWeights, menu: int, role: int, needed: int, split: bool, broken: int
) -> float:
    """Cover is measured against the longest shift that the employee could work that day."""
    kept = soft.cover * needed / model.options[
        model.menus[menu].stop - 1
    ].length + soft.rest_together * (not split)
    kept += soft.first_skill * (1 - model.roles[role].is_second) + soft.skilled * (
        1 - model.roles[role].is_unskilled
    )
    return float(HARD * (1 - broken / HARD_RULES) + SOFT * kept)


@kernel_part
def shifts_in_week(model: Model, state: State, employee: int, week: int) -> tuple[int, int]:
    """Their number and their slots."""
    count = slots = 0
    for option in state.option[employee, 7 * week : 7 * week + 7]:
        if option != OFF:
            count, slots = count + 1, slots + model.options[option].length
    return count, slots


@kernel_part
def _lacking(model: Model, state: State, employee: int) -> tuple[int, int]:
    """The shifts that this employee's weekdays lack, and that the rules do."""
    on_weekdays = on_rules = 0
    for weekday in range(7):
        on_weekdays += max(
            0, model.weekdays[employee, weekday].least - state.weekday_counts[employee, weekday]
        )
    for rule in range(len(model.rules)):
        on_rules += max(0, model.rules[rule].least - state.rule_counts[rule])
    return on_weekdays, on_rules


@kernel_part
def fitness_if_added(
    model: Model, state: State, soft: SoftWeights, employee: int, day: int, option: int, role: int
) -> float:
    """Below 0 if it would break the rules on rest or weekly hours, which the paper leaves out."""
    shift, person = model.options[option], model.employees[employee]
    count, slots = shifts_in_week(model, state, employee, day // 7)
    shortest = model.options[model.menus[model.menu_of[employee, day]].first].length
    opens, closes = free_between(model, state, employee, day, day + 1)
    start = model.day_start[day] + shift.start
    to_come = max(0, model.due[employee, day // 7] - count - 1)
    if (
        start < opens
        or start + shift.length + person.rest > closes
        or slots + shift.length + to_come * shortest > person.week_slots
    ):
        return -1.0
    on_weekdays, on_rules = _lacking(model, state, employee)
    limits, count = model.weekdays[employee, day % 7], state.weekday_counts[employee, day % 7]
    broken = int(count >= limits.most or (on_weekdays > 0 and count >= limits.least))
    limits, count = model.rules[shift.rule], state.rule_counts[shift.rule]
    broken += count >= limits.most or (on_rules > 0 and count >= limits.least)
    state.option[employee, day] = option
    split = is_split(state, employee, day - day % 7)
    state.option[employee, day] = OFF
    return _fitness(
        model,
        soft,
        model.menu_of[employee, day],
        role,
        needed_slots(model, state, day, option, role, 0),
        split,
        broken,
    )


@kernel
def decompose(model: Model, state: State, soft: SoftWeights, fitness: Floats, dice: Dice) -> int:
    """Set each allocation's fitness, and give the number of shifts by which patterns are missed.

    A rule on many shifts at once is blamed on each with the odds that it is one too many.
    """
    missed, total = 0, 1
    for count in state.rule_counts:
        total += count
    for employee in range(len(model.employees)):
        on_weekdays, on_rules = _lacking(model, state, employee)
        for week in range(model.due.shape[1]):
            due = model.due[employee, week]
            (count, _) = shifts_in_week(model, state, employee, week)
            off_pattern = 0 if due == ANY else abs(count - due)
            split = is_split(state, employee, 7 * week)
            missed += off_pattern
            for day in range(7 * week, 7 * week + 7):
                option, role = state.option[employee, day], state.role[employee, day]
                if option == OFF:
                    continue
                broken = int(off_pattern > 0 and uniform(dice) * count < off_pattern)
                limits = model.weekdays[employee, day % 7]
                own = state.weekday_counts[employee, day % 7]
                odds = (
                    max(0, own - limits.most) / own
                    + (own > limits.least) * on_weekdays / state.option.shape[1]
                )
                broken += odds > 0 and uniform(dice) < odds
                limits = model.rules[model.options[option].rule]
                own = state.rule_counts[model.options[option].rule]
                odds = max(0, own - limits.most) / own + (own > limits.least) * on_rules / total
                broken += odds > 0 and uniform(dice) < odds
                fitness[employee, day] = _fitness(
                    model,
                    soft,
                    model.menu_of[employee, day],
                    role,
                    needed_slots(model, state, day, option, role, 1),
                    split,
                    broken,
                )
    return missed
