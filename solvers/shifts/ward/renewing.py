"""Finding employees new lines at the rows' prices, and bringing them into the mixes."""

import numpy as np

from solvers.core.arrays import Floats, Ints, Record
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.shifts.ward.facts import Facts
from solvers.shifts.ward.lines import find_line, proven_cost
from solvers.shifts.ward.mixes import (
    INVALID,
    Mixes,
    add_weight,
    heaviest,
    move_weight,
    rebalance,
    value_of,
    worth_at,
    write_line,
)
from solvers.shifts.ward.table import Desk

ADDING, RESPONDING, LEANING = range(3)


@kernel
def renew(facts: Facts, desk: Desk, mixes: Mixes, people: Ints, way: int) -> int:
    """Counts those that gained. With a kernel for each way, `find_line` would compile thrice."""
    gained = 0
    for employee in people:
        if way == ADDING:
            gained += _add_line(facts, desk, mixes, employee)
        elif way == RESPONDING:
            gained += _respond(facts, desk, mixes, employee)
        else:
            _lean(facts, desk, mixes, employee)
    return gained


@kernel
def least_costs(
    facts: Facts, desk: Desk, price: Floats, free: Ints, people: Ints, tries: int
) -> float:
    """What these employees cost at the least, at these prices."""
    total = 0.0
    for employee in people:
        total += proven_cost(facts, desk, employee, price, free, tries)
    return total


@kernel_part
def _add_line(facts: Facts, desk: Desk, mixes: Mixes, employee: int) -> bool:
    """Add the cheapest line to the mix, with some weight on it."""
    lines, lead, spare = mixes.lines[employee], heaviest(mixes, employee), 0
    guide = mixes.choices[employee, lead]
    if not find_line(facts, desk, employee, mixes.worth, mixes.fixed[employee], guide):
        return False
    for place in range(len(lines)):
        if (lines[place].is_held, lines[place].weight, -lines[place].value) < (
            lines[spare].is_held,
            lines[spare].weight,
            -lines[spare].value,
        ):
            spare = place
    if spare == lead:
        spare = (lead + 1) % len(lines)
    move_weight(mixes, employee, spare, lead, lines[spare].weight)
    write_line(facts, mixes, employee, spare, desk.line)
    value, least = value_of(mixes, employee, spare), np.inf
    for place in range(len(lines)):
        if lines[place].is_held and place != spare:
            least = min(least, value_of(mixes, employee, place))
    lines[spare].is_held = value < least - 1e-9
    rebalance(mixes, employee)
    return bool(value < least - desk.notes[0].tolerance)


@kernel_part
def _respond(facts: Facts, desk: Desk, mixes: Mixes, employee: int) -> bool:
    """Where each holds one line or none: replace it by the best, given the others."""
    lines, lead = mixes.lines[employee], heaviest(mixes, employee)
    has_line, spare, gain = lines[lead].weight > 0, (lead + 1) % len(lines), 0.0
    add_weight(mixes, employee, lead, -lines[lead].weight)
    for number, row in enumerate(mixes.rows):
        level = mixes.level[number]
        mixes.scratch[number] = _cost(row, level) - _cost(row, level + 1)
    totals = facts.layout.cover + facts.wishes.shape[1] * len(facts.model.rules)
    for number in range(totals, len(mixes.rows)):  # A line moves these too far for a slope.
        mixes.scratch[number] = mixes.price[number]
    is_guided = has_line and lines[lead].cost < INVALID
    guide = mixes.choices[employee, lead][: len(desk.line) * is_guided]
    is_found = find_line(facts, desk, employee, mixes.scratch, mixes.fixed[employee], guide)
    mixes.scratch[:] = 0.0
    if is_found:
        write_line(facts, mixes, employee, spare, desk.line)
        gain = 1.0
        if has_line:
            gain = _true_cost(mixes, employee, lead) - _true_cost(mixes, employee, spare)
        if gain > -1e-9:
            lines[lead].weight, lines[spare].weight = 0.0, 1.0
            lead, spare = spare, lead
        lines[spare].is_held = False
    add_weight(mixes, employee, lead, lines[lead].weight)
    return gain > 1e-9


@kernel_part
def _lean(facts: Facts, desk: Desk, mixes: Mixes, employee: int) -> None:
    """Replace the only line by the cheapest, at prices that lean toward what is short."""
    lead = heaviest(mixes, employee)
    add_weight(mixes, employee, lead, -1.0)
    for number in range(len(mixes.rows)):
        mixes.scratch[number] = worth_at(mixes, number, mixes.level[number] + 0.5)
    guide = mixes.choices[employee, lead]
    if find_line(facts, desk, employee, mixes.scratch, mixes.fixed[employee], guide):
        write_line(facts, mixes, employee, lead, desk.line)
    add_weight(mixes, employee, lead, 1.0)
    mixes.scratch[:] = 0.0


@inlined
def _cost(row: Record, level: float) -> float:
    return float(max(0.0, row.under * (row.low - level), row.over * (level - row.high)))


@kernel_part
def _true_cost(mixes: Mixes, employee: int, place: int) -> float:
    line, level = mixes.lines[employee, place], mixes.level
    cost, amounts = line.cost, mixes.amounts[employee, place]
    for at, row in enumerate(mixes.entries[employee, place, : line.size]):
        cost += _cost(mixes.rows[row], level[row] + amounts[at]) - _cost(
            mixes.rows[row], level[row]
        )
        level[row] += amounts[at]
    add_weight(mixes, employee, place, -1.0)
    return float(cost)
