"""What one person's choices cost by themselves, before any row is counted."""

from solvers.core.arrays import Ints, Record
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.engine.model import DEPENDS, SKIPPED, Model
from solvers.shifts.engine.pricing.workspace import Workspace
from solvers.shifts.primitives.shapes import DAY_OFF


@inlined
def option_of(model: Model, person: int, day: int, choice: int) -> Record:
    return model.options[model.menus[person * model.sizes.days + day] + choice // model.sizes.roles]


@inlined
def arc_at(model: Model, own: Record, day: int, symbol: int) -> int:
    """Where the costs of reading a symbol on a day begin. One follows for each state."""
    return int(own.arcs + (model.day_types[own.day_types, day] * own.symbols + symbol) * own.states)


@kernel_part
def own_cost(
    model: Model, space: Workspace, person: int, choices: Ints, first: int, stop: int
) -> float:
    """Of the days from `first` to `stop`, and of the counters that overlap them, with penalties.

    It leaves those counters' levels, and the units of musts broken in `call.breach`. A counter
    that is outside its limits is tracked from now on.
    """
    own, call, shapes = model.people[person], space.call[0], space.shapes
    state, cost, breach = own.start, 0.0, 0.0
    for day in range(len(choices)):
        option = option_of(model, person, day, choices[day])
        shapes[day] = option.shape
        if day == first:
            call.state = state
        if first <= day < stop:
            arc = arc_at(model, own, day, option.symbol) + state
            cost += option.cost + model.arc_costs[arc]
            cost += model.sizes.change_cost * (choices[day] != model.homes[person, day])
            if option.shape != DAY_OFF:
                cost += model.roles[person, choices[day] % model.sizes.roles].cost
            breach += model.arc_breaches[arc]
        state = int(model.successors[own.successors + option.symbol * own.states + state])
    for number in range(own.first_counter, own.stop_counter):
        counter = space.counters[number]
        if counter.stop <= first or stop <= counter.first:
            continue
        weights, modes = model.weights[counter.weights], model.counted[counter.days]
        level = inside = 0.0
        for day in range(counter.first, counter.stop):
            amount = weights[shapes[day]] * (modes[day] != SKIPPED)
            if modes[day] == DEPENDS and day != counter.opens:
                amount *= model.weights[counter.after, shapes[day - 1] if day else own.yesterday]
            level += amount
            inside += amount * (first <= day < stop)
        counter.level, space.outside[number] = level, level - inside
        short, excess = max(0.0, counter.low - level), max(0.0, level - counter.high)
        if short + excess > 0:
            missed = counter.under * short + counter.over * excess
            if counter.is_must:  # However slight, a breach must cost more than a wish.
                missed = max(missed, model.sizes.penalty / 4)
                breach += missed / model.sizes.penalty
            cost += missed
            call.newly_tracked += not counter.is_tracked
            counter.is_tracked, counter.idle = True, 0
    call.breach = breach
    return cost
