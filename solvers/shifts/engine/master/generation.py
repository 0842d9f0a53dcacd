"""Pricing people in turn: for new columns, for best responses, or for a bound."""

from solvers.core.arrays import Floats, Ints, Record
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.shifts.engine.master.columns import (
    Columns,
    add_weight,
    dual_at,
    heaviest,
    move_weight,
    rebalance,
    value_of,
    write_column,
)
from solvers.shifts.engine.model import Model
from solvers.shifts.engine.pricing.subproblem import BEST, Effort, price
from solvers.shifts.engine.pricing.workspace import Workspace

ADDING, BOUNDING, RESPONDING, PROBING, LEANING = range(5)
"""A column joins the master, or only bounds; a best response is taken, or only valued; or the
cheapest column at the duals is taken, whatever it does to the true cost.
"""
_OLDEST = 12  # Rounds without weight, after which a column is dropped.


@kernel
def generate(
    model: Model, space: Workspace, columns: Columns, people: Ints, way: int, effort: Effort
) -> float:
    """Gives what the people gained. One kernel does them all, so that pricing is compiled once."""
    total, call = 0.0, space.call[0]
    for person in people:
        if columns.spans[person, 0] == columns.spans[person, 1]:
            call.lower = call.value = columns.held[person, heaviest(columns, person)].cost
        elif way in (ADDING, BOUNDING):
            total += _add_column(model, space, columns, person, effort, way == ADDING)
        else:
            space.savings[person] = _respond(model, space, columns, person, effort, way)
            total += space.savings[person]
        space.bounds[person, 0], space.bounds[person, 1] = call.lower, call.value
    return total


@kernel_part
def _price(
    model: Model,
    space: Workspace,
    columns: Columns,
    person: int,
    duals: Floats,
    effort: Effort,
    lead: int,
    ceiling: float,
) -> bool:
    call = space.call[0]
    call.person, call.first, call.stop = person, columns.spans[person, 0], columns.spans[person, 1]
    call.base = columns.held[person, lead].cost
    guide = columns.choices[person, lead]
    return price(model, space, duals, columns.fixed[person], guide, effort, ceiling)


@inlined
def _add_column(
    model: Model, space: Workspace, columns: Columns, person: int, effort: Effort, moves: bool
) -> float:
    """Gives by how much its reduced cost is below 0."""
    held, lead, space.call[0].set = columns.held[person], heaviest(columns, person), 0
    least, spare = value_of(columns, person, lead, columns.duals), (lead + 1) % len(held)
    for place, column in enumerate(held):
        if column.is_held:
            least = min(least, value_of(columns, person, place, columns.duals))
            column.age = 0 if column.weight else column.age + 1
            column.is_held = column.age <= _OLDEST
        other = held[spare]
        if place != lead and (column.is_held, column.weight, -column.value) < (
            other.is_held,
            other.weight,
            -other.value,
        ):
            spare = place
    if not _price(model, space, columns, person, columns.duals, effort, lead, least):
        return 0.0
    if moves or not held[spare].weight:
        move_weight(columns, person, spare, lead, held[spare].weight)
        write_column(model, space, columns, person, spare, space.paths[BEST])
    if moves:
        rebalance(columns, person)
    return float(least - space.call[0].value)


@inlined
def _respond(
    model: Model, space: Workspace, columns: Columns, person: int, effort: Effort, way: int
) -> float:
    """Replace a person's only column by the best given the others, or by the best at the duals."""
    lead, slopes, leans = heaviest(columns, person), columns.slopes, way == LEANING
    space.call[0].set = not leans
    spare, gain = (lead + 1) % columns.held.shape[1], 0.0
    for number in columns.long_rows:  # A column moves these too far for the slope without it.
        slopes[2 * number], slopes[2 * number + 1] = (
            columns.duals[2 * number],
            columns.duals[2 * number + 1],
        )
    add_weight(columns, person, lead, -1.0)
    for number, row in enumerate(columns.rows):
        level = columns.levels[number]
        if row.is_long:
            continue
        if leans:
            slopes[2 * number] = dual_at(columns, number, level + 0.5)
            slopes[2 * number + 1] = -dual_at(columns, number, level - 0.5)
        else:
            slopes[2 * number] = _cost(row, level) - _cost(row, level + 1)
            slopes[2 * number + 1] = _cost(row, level) - _cost(row, level - 1)
    value = value_of(columns, person, lead, slopes)
    ceiling = value + effort.noise * (columns.spans[person, 1] - columns.spans[person, 0])
    if _price(model, space, columns, person, slopes, effort, lead, ceiling):
        write_column(model, space, columns, person, spare, space.paths[BEST])
        if not leans:
            gain = _true_cost(columns, person, lead) - _true_cost(columns, person, spare)
        if gain > -1e-3 * space.call[0].tolerance and way != PROBING:
            lead, spare = spare, lead
        columns.held[person, spare].is_held = False
    add_weight(columns, person, lead, 1.0)
    return max(0.0, gain)


@inlined
def _cost(row: Record, level: float) -> float:
    """A must counts at its present penalty, which rises while it stays broken."""
    cost = max(0.0, row.under * (row.low - level), row.over * (level - row.high))
    return float(cost * row.penalty)


@kernel_part
def _true_cost(columns: Columns, person: int, place: int) -> float:
    column, levels = columns.held[person, place], columns.levels
    cost, entries = column.cost, columns.entries[person, place, column.first : column.stop]
    for entry in entries:
        row, level = columns.rows[entry >> 1], levels[entry >> 1]
        levels[entry >> 1] += -1.0 if entry & 1 else 1.0
        cost += _cost(row, levels[entry >> 1]) - _cost(row, level)
    for entry in entries:
        levels[entry >> 1] -= -1.0 if entry & 1 else 1.0
    return float(cost)
