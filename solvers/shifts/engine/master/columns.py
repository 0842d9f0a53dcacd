"""The restricted master's columns and duals, and an augmented Lagrangian method for it.

Weight moves between two of one person's columns at a time (pairwise Frank-Wolfe steps). That needs
no general solver, and goes on from where it was after columns are added or dropped.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Indexes, Ints, Records
from solvers.core.chance import shuffle
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.shifts.engine.model import Model
from solvers.shifts.engine.pricing.costing import option_of, own_cost
from solvers.shifts.engine.pricing.offers import FREE, cell_of
from solvers.shifts.engine.pricing.workspace import Workspace
from solvers.shifts.primitives.shapes import DAY_OFF

COLUMN = "is_held first stop age", "weight cost breach value"
"""`first` and `stop` are of its entries on the free days, and `value` counts only those."""


class Columns(NamedTuple):
    held: Records  # (people, places) of COLUMN
    choices: Ints  # (people, places, days)
    entries: Indexes  # (people, places, entries): as in the model, day by day.
    day_entries: Indexes  # (people, places, days + 1): where each day's begin.
    fixed: Ints  # (people, days): a choice, or FREE.
    spans: Ints  # (people, 2): the first free day and the one after the last.
    rows: Records  # Of ROW
    levels: Floats  # (rows,)
    prices: Floats  # (rows,): the Lagrange multipliers.
    duals: Floats  # (2 * rows,): the price plus the augmented term, and the same negated.
    slopes: Floats  # (2 * rows,): in their place, for one person's best response.
    scratch: Floats  # (2 * rows,), all 0 between steps.
    long_rows: Ints


@kernel
def settle(columns: Columns, space: Workspace, people: Ints, sweeps: int, step: float) -> None:
    for _ in range(sweeps):
        shuffle(space.dice, people)
        for person in people:
            rebalance(columns, person)
        for row in range(len(columns.rows)):
            columns.prices[row] += step * (columns.duals[2 * row] - columns.prices[row])
            _revalue(columns, row)


@kernel
def restrict(columns: Columns, people: Ints) -> None:
    """Drop the columns that differ from what is fixed. Each person's heaviest must not."""
    for person in people:
        lead, fixed, first, stop = heaviest(columns, person), columns.fixed[person], -1, 0
        for day in range(len(fixed)):
            if fixed[day] == FREE:
                first, stop = day if first < 0 else first, day + 1
        for place, column in enumerate(columns.held[person]):
            for day in range(len(fixed) * column.is_held):
                if fixed[day] != FREE and fixed[day] != columns.choices[person, place, day]:
                    move_weight(columns, person, place, lead, column.weight)
                    column.is_held = False
                    break
        columns.spans[person, 0], columns.spans[person, 1] = max(0, first), stop
        for place in range(columns.held.shape[1]):
            _set_span(columns, person, place)


@kernel
def assign(model: Model, space: Workspace, columns: Columns, choices: Ints, people: Ints) -> None:
    """Free these people's days, and put all of each one's weight on their row of the choices."""
    for person in people:
        lead = heaviest(columns, person)
        columns.fixed[person, :] = FREE
        columns.spans[person, 0], columns.spans[person, 1] = 0, model.sizes.days
        for place, column in enumerate(columns.held[person]):
            _set_span(columns, person, place)
            add_weight(columns, person, place, -column.weight)
        write_column(model, space, columns, person, lead, choices[person])
        add_weight(columns, person, lead, 1.0)


@kernel
def agreement(columns: Columns, people: Ints, leaders: Ints, weights: Floats) -> None:
    """Each one's heaviest column, and by day the weight of all that have its choice."""
    for person in people:
        lead = columns.choices[person, heaviest(columns, person)]
        for day in range(len(lead)):
            leaders[person, day], weights[person, day] = lead[day], 0.0
        for place, column in enumerate(columns.held[person]):
            for day in range(len(lead) if column.weight else 0):
                weights[person, day] += column.weight * (
                    columns.choices[person, place, day] == lead[day]
                )


@inlined
def _set_span(columns: Columns, person: int, place: int) -> None:
    column, starts = columns.held[person, place], columns.day_entries[person, place]
    column.first, column.stop = starts[columns.spans[person, 0]], starts[columns.spans[person, 1]]


@inlined
def dual_at(columns: Columns, number: int, level: float) -> float:
    row, price = columns.rows[number], columns.prices[number]
    short = max(0.0, price + row.stiffness * (row.low - level))
    excess = min(0.0, price + row.stiffness * (row.high - level))
    return float(min(row.under, max(-row.over, short + excess)))


@inlined
def _revalue(columns: Columns, row: int) -> None:
    dual = dual_at(columns, row, columns.levels[row])
    columns.duals[2 * row], columns.duals[2 * row + 1] = dual, -dual


@inlined
def add_weight(columns: Columns, person: int, place: int, weight: float) -> None:
    column = columns.held[person, place]
    column.weight += weight
    for entry in columns.entries[person, place, column.first : column.stop if weight else 0]:
        columns.levels[entry >> 1] += -weight if entry & 1 else weight
        _revalue(columns, entry >> 1)


@inlined
def value_of(columns: Columns, person: int, place: int, duals: Floats) -> float:
    """Its reduced cost, but for a part that all of the person's columns share."""
    column, gain = columns.held[person, place], 0.0
    for entry in columns.entries[person, place, column.first : column.stop]:
        gain += duals[entry]
    column.value = column.cost - gain
    return float(column.value)


@kernel_part
def heaviest(columns: Columns, person: int) -> int:
    held, lead = columns.held[person], 0
    for place in range(len(held)):
        lead = place if held[place].weight > held[lead].weight else lead
    return lead


@kernel_part
def move_weight(columns: Columns, person: int, source: int, target: int, weight: float) -> None:
    add_weight(columns, person, source, -weight)
    add_weight(columns, person, target, weight)


@kernel_part
def rebalance(columns: Columns, person: int) -> None:
    """From the dearest column that has weight to the cheapest, as far as that pays."""
    held, best, worst, scratch = columns.held[person], -1, -1, columns.scratch
    for place in range(len(held)):
        if held[place].is_held:
            value = value_of(columns, person, place, columns.duals)
            if best < 0 or value < held[best].value:
                best = place
            if held[place].weight > 0 and (worst < 0 or value > held[worst].value):
                worst = place
    gain, bend = held[worst].value - held[best].value, 1e-300
    if gain <= 0:
        return
    gaining = columns.entries[person, best, held[best].first : held[best].stop]
    losing = columns.entries[person, worst, held[worst].first : held[worst].stop]
    for entry in gaining:
        scratch[entry] += 1.0
    for entry in losing:
        scratch[entry] -= 1.0
    for entries in (gaining, losing):
        for entry in entries:
            bend += columns.rows[entry >> 1].stiffness * scratch[entry] * scratch[entry]
    weight = min(held[worst].weight, gain / bend)
    held[worst].weight -= weight
    held[best].weight += weight
    for entries in (gaining, losing):
        for entry in entries:
            if scratch[entry]:
                columns.levels[entry >> 1] += scratch[entry] * (-weight if entry & 1 else weight)
                scratch[entry] = 0.0
                _revalue(columns, entry >> 1)


@kernel_part
def write_column(
    model: Model, space: Workspace, columns: Columns, person: int, place: int, choices: Ints
) -> None:
    """The place must have no weight."""
    column, entries = columns.held[person, place], columns.entries[person, place]
    sizes, team, size = model.sizes, model.people[person].team, 0
    for day, choice in enumerate(choices):
        columns.choices[person, place, day], columns.day_entries[person, place, day] = choice, size
        number, skill = (
            option_of(model, person, day, choice).shape,
            model.roles[person, choice % sizes.roles].skill,
        )
        cell, shape = cell_of(model, team, day, number), model.shapes[number]
        for own in range(2 if sizes.skills > 1 and number != DAY_OFF else 1):
            cell += own * (1 + skill)
            for at in range(model.entry_starts[cell], model.entry_starts[cell + 1]):
                entries[size], size = model.entries[at], size + 1
        for layer in range(sizes.layers):
            midnight = layer * sizes.layer + skill * sizes.slots + model.day_slots[day]
            for slot in range(shape.first, shape.stop):
                if not shape.pause <= slot < shape.resume and columns.rows[midnight + slot].under:
                    entries[size], size = np.uint32(2 * (midnight + slot)), size + 1
    columns.day_entries[person, place, len(choices)] = size
    _set_span(columns, person, place)
    column.cost = own_cost(model, space, person, choices, 0, len(choices))
    column.breach, column.is_held, column.weight, column.age = space.call[0].breach, True, 0.0, 0
