"""The employees' mixes of lines and the rows' prices, by an augmented Lagrangian.

Weight moves between two lines of one employee at a time, which needs no general solver and can
start again at once after lines are added or struck out.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Floats, Indexes, Ints, Records
from solvers.core.chance import shuffle
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.shifts.search.problem import GONE, OFF
from solvers.shifts.ward.facts import FREE, NO_ROW, Facts
from solvers.shifts.ward.table import SATURDAY, SUNDAY, Desk

INVALID = 1e15  # As the cost of a line that only stands in until a valid one is found.


class Mixes(NamedTuple):
    lines: Records  # By employee and place: whether it is held, its weight, and its own cost.
    choices: Ints  # By employee, place and day.
    entries: Indexes  # By employee and place: the rows that the line adds to.
    amounts: NDArray[np.float32]
    rows: Records
    level: Floats  # By row, as are the next three.
    price: Floats
    worth: Floats  # Of one more: the price, leaning toward what is short now.
    scratch: Floats
    fixed: Ints  # By employee and day.


@kernel
def settle(mixes: Mixes, desk: Desk, people: Ints, sweeps: int, step: float) -> None:
    for _ in range(sweeps):
        shuffle(desk.dice, people)
        for employee in people:
            rebalance(mixes, employee)
        for row in range(len(mixes.rows)):
            mixes.price[row] += step * (mixes.worth[row] - mixes.price[row])
            _revalue(mixes, row)


@kernel
def strike_out(mixes: Mixes, people: Ints) -> None:
    """Drop the lines that differ from what is fixed. The heaviest must not."""
    for employee in people:
        lead, fixed = heaviest(mixes, employee), mixes.fixed[employee]
        for place, line in enumerate(mixes.lines[employee]):
            for day in range(len(fixed) * line.is_held):
                if fixed[day] != FREE and fixed[day] != mixes.choices[employee, place, day]:
                    move_weight(mixes, employee, place, lead, line.weight)
                    line.is_held = False
                    break


@kernel
def hold_only(facts: Facts, mixes: Mixes, choices: Ints, people: Ints, keeps_others: bool) -> None:
    """Put all of each one's weight on this line."""
    for employee in people:
        lines, lead = mixes.lines[employee], heaviest(mixes, employee)
        for place, line in enumerate(lines):
            add_weight(mixes, employee, place, -line.weight)
            line.weight, line.is_held = 0.0, line.is_held and keeps_others
        write_line(facts, mixes, employee, lead, choices[employee])
        lines[lead].weight = 1.0
        add_weight(mixes, employee, lead, 1.0)


@inlined
def _revalue(mixes: Mixes, number: int) -> None:
    mixes.worth[number] = worth_at(mixes, number, mixes.level[number])


@inlined
def worth_at(mixes: Mixes, number: int, level: float) -> float:
    row, price = mixes.rows[number], mixes.price[number]
    short = max(0.0, price + row.stiffness * (row.low - level))
    excess = min(0.0, price + row.stiffness * (row.high - level))
    return float(min(row.under, max(-row.over, short + excess)))


@inlined
def add_weight(mixes: Mixes, employee: int, place: int, weight: float) -> None:
    entries, amounts = mixes.entries[employee, place], mixes.amounts[employee, place]
    for at in range(mixes.lines[employee, place].size if weight else 0):
        mixes.level[entries[at]] += weight * amounts[at]
        _revalue(mixes, entries[at])


@inlined
def value_of(mixes: Mixes, employee: int, place: int) -> float:
    line = mixes.lines[employee, place]
    entries = mixes.entries[employee, place]
    amounts = mixes.amounts[employee, place]
    value = line.cost
    for at in range(line.size):
        value -= amounts[at] * mixes.worth[entries[at]]
    line.value = value
    return float(value)


@kernel_part
def heaviest(mixes: Mixes, employee: int) -> int:
    lines, lead = mixes.lines[employee], 0
    for place in range(len(lines)):
        lead = place if lines[place].weight > lines[lead].weight else lead
    return lead


@kernel_part
def move_weight(mixes: Mixes, employee: int, source: int, target: int, weight: float) -> None:
    add_weight(mixes, employee, source, -weight)
    add_weight(mixes, employee, target, weight)
    mixes.lines[employee, source].weight -= weight
    mixes.lines[employee, target].weight += weight


@kernel_part
def rebalance(mixes: Mixes, employee: int) -> None:
    """From the dearest line that has weight to the cheapest, as far as that pays."""
    lines, best, worst, scratch = mixes.lines[employee], -1, -1, mixes.scratch
    for place in range(len(lines)):
        if lines[place].is_held:
            value = value_of(mixes, employee, place)
            if best < 0 or value < lines[best].value:
                best = place
            if lines[place].weight > 0 and (worst < 0 or value > lines[worst].value):
                worst = place
    gain, bend = lines[worst].value - lines[best].value, 1e-12
    if gain < 1e-9:
        return
    for place, sign in ((best, 1.0), (worst, -1.0)):
        entries, amounts = mixes.entries[employee, place], mixes.amounts[employee, place]
        for at in range(lines[place].size):
            scratch[entries[at]] += sign * amounts[at]
    for place in (best, worst):
        for row in mixes.entries[employee, place, : lines[place].size]:
            bend += mixes.rows[row].stiffness * scratch[row] * scratch[row]
            scratch[row] = 0.0
    move_weight(mixes, employee, worst, best, min(lines[worst].weight, gain / bend))


@kernel_part
def write_line(facts: Facts, mixes: Mixes, employee: int, place: int, choices: Ints) -> None:
    model, layout = facts.model, facts.layout
    line = mixes.lines[employee, place]
    rules = len(facts.model.rules)
    entries, amounts = mixes.entries[employee, place], mixes.amounts[employee, place]
    cost, size, slots, nights, weekends, is_split = 0.0, 0, 0, 0, 0, True
    for day, choice in enumerate(choices):
        mixes.choices[employee, place, day], home = choice, model.homes[employee, day]
        was_off, is_split = day % 7 > 0 and choices[day - 1] == OFF, is_split or day % 7 == 0
        if choice == OFF:
            cost += facts.wishes[employee, day, rules]
            is_split, is_home = is_split and not was_off, home.option == OFF
        else:
            number = choice // facts.roles
            role = model.employees[employee].first_role + choice % facts.roles
            option, is_home = model.options[number], home.option == number and home.role == role
            cost += facts.wishes[employee, day, option.rule] + model.roles[role].cost
            entries[size], size = layout.cover + day * rules + option.rule, size + 1
            if layout.rules != NO_ROW:
                entries[size], size = layout.rules + option.rule, size + 1
            first = (
                layout.slots
                + model.roles[role].skill * model.demand.shape[1]
                + model.day_start[day]
                + option.start
            )
            for slot in range(option.length if layout.slots != NO_ROW else 0):
                entries[size], size = first + slot, size + 1
            slots, nights = slots + option.length, nights + facts.is_night[number]
            weekends += day % 7 == SATURDAY or (day % 7 == SUNDAY and was_off)
        cost += model.weights.change * (not is_home and home.option != GONE)
        cost += model.weights.split_rest * (is_split and day % 7 == SUNDAY)
    amounts[:size] = 1.0
    if layout.fairness != NO_ROW:
        for measure, amount in enumerate((slots * facts.slot_hours, 1.0 * nights, 1.0 * weekends)):
            entries[size], amounts[size], size = (
                layout.fairness + 3 * employee + measure,
                amount,
                size + 1,
            )
    line.cost, line.size, line.is_held = cost, size, True
