"""One person's offers and resources on the days that are searched, at given duals."""

import numpy as np

from solvers.core.arrays import Floats, Ints, Record
from solvers.core.chance import uniform
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.engine.model import ANY_ROLE, COUNTED, DEPENDS, SKIPPED, UNLIMITED, Model
from solvers.shifts.engine.pricing.workspace import Workspace
from solvers.shifts.primitives.shapes import DAY_OFF

FREE = -1  # In place of the choice that a day is fixed to.


@inlined
def cell_of(model: Model, team: int, day: int, shape: int) -> int:
    """In `entry_starts`, for the rows of any skill. Those of each skill follow."""
    sizes = model.sizes
    return int(((team * sizes.days + day) * sizes.rules + model.shapes[shape].rule) * sizes.skills)


@inlined
def _gain(model: Model, duals: Floats, cell: int) -> float:
    gain = 0.0
    for at in range(model.entry_starts[cell], model.entry_starts[cell + 1]):
        gain += duals[model.entries[np.uint64(at)]]
    return gain


@kernel_part
def list_offers(
    model: Model, space: Workspace, duals: Floats, fixed: Ints, priced_until: int, noise: float
) -> None:
    """`duals` has two for each row: the gain from adding one to it, and from taking one away."""
    call, sizes, count = space.call[0], model.sizes, 0
    person, own = call.person, model.people[call.person]
    first_slot = model.day_slots[call.first]
    stop_slot = model.day_slots[priced_until + 3] if priced_until + 3 < sizes.days else sizes.slots
    for role in range(own.roles if sizes.layers else 0):
        gains, row = space.gains[role], model.roles[person, role].skill * sizes.slots
        total = gains[first_slot] = 0.0
        for slot in range(first_slot, stop_slot):
            for layer in range(sizes.layers):
                total += duals[np.uint64(2 * (layer * sizes.layer + row + slot))]
            gains[np.uint64(slot + 1)] = total
    for day in range(call.first, call.stop):
        space.days[day].first_offer = count
        menu, midnight = model.menus[person * sizes.days + day], model.day_slots[day]
        first, stop = menu, model.menus[person * sizes.days + day + 1]
        if fixed[day] != FREE:
            first = menu + fixed[day] // sizes.roles
            stop = first + 1
        for number in range(first, stop):
            option, offer = model.options[np.uint64(number)], space.offers[np.uint64(count)]
            shape, cell = model.shapes[option.shape], cell_of(model, own.team, day, option.shape)
            role = option.role if fixed[day] == FREE else fixed[day] % sizes.roles
            works, is_priced, count = option.shape != DAY_OFF, day < priced_until, count + 1
            first_role = 0 if role == ANY_ROLE else role
            stop_role = own.roles if role == ANY_ROLE and works else first_role + 1
            common = -_gain(model, duals, cell) if is_priced else 0.0
            offer.shape, offer.symbol, offer.cost = option.shape, option.symbol, np.inf
            for place in range(first_role, stop_role):
                choice, priced = (number - menu) * sizes.roles + place, common
                if works and is_priced:
                    priced += noise * uniform(space.dice) if noise else 0.0
                    if sizes.skills > 1:
                        priced -= _gain(model, duals, cell + 1 + model.roles[person, place].skill)
                    if sizes.layers:
                        gains = space.gains[place, midnight:]
                        priced -= gains[np.uint64(shape.pause)] - gains[np.uint64(shape.first)]
                        priced -= gains[np.uint64(shape.stop)] - gains[np.uint64(shape.resume)]
                cost = option.cost + priced + works * model.roles[person, place].cost
                cost += sizes.change_cost * (choice != model.homes[person, day])
                if cost < offer.cost:
                    offer.choice, offer.cost, offer.priced = choice, cost, priced
    space.days[call.stop].first_offer = count


@inlined
def amount_of(model: Model, resource: Record, shape: int, yesterday: int) -> float:
    if resource.mode == SKIPPED:
        return 0.0
    amount = model.weights[np.uint64(resource.weights), np.uint64(shape)]
    return float(
        amount if resource.mode == COUNTED else amount * model.weights[resource.after, yesterday]
    )


@kernel_part
def list_resources(model: Model, space: Workspace, curvature: float) -> None:
    """Those of the tracked counters, with what the later days can still add to each."""
    call, days, own = space.call[0], space.days, model.people[space.call[0].person]
    for day in range(call.first, call.stop + 1):
        days[day].first_resource, days[day].depends, days[day].future = 0, False, 0.0
    for counter in space.counters[own.first_counter : own.stop_counter]:
        for day in range(max(call.first, counter.first), min(call.stop, counter.stop)):
            days[day].first_resource += counter.is_tracked
    for day in range(call.first, call.stop):  # Each is an end for now, and is counted down.
        days[day + 1].first_resource += days[day].first_resource
    for number in range(own.first_counter, own.stop_counter):
        counter, multiplier = space.counters[number], space.multipliers[call.set, number].value
        first, stop = max(call.first, counter.first), min(call.stop, counter.stop)
        if not counter.is_tracked or stop <= first:
            continue
        low, high = counter.low - space.outside[number], counter.high - space.outside[number]
        limit, weights = high if multiplier > 0 else low, model.weights[counter.weights]
        least, most, open_days, later = 0.0, 0.0, 0, -1
        days[first].future -= multiplier * limit
        for day in range(stop - 1, first - 1, -1):
            days[day].first_resource -= 1
            new, mode = space.resources[days[day].first_resource], model.counted[counter.days, day]
            new.mode = COUNTED if mode == DEPENDS and day == counter.opens else mode
            new.weights, new.after, new.earlier, new.later = (
                counter.weights,
                counter.after,
                -1,
                later,
            )
            new.low, new.high, new.under, new.over = low, high, counter.under, counter.over
            new.counter, new.multiplier, new.limit = number, multiplier, limit
            new.floor, new.ceiling = low - most, high - least
            new.safe_low, new.safe_high = low - least, high - most
            new.safe = new.safe_low if multiplier < 0 or high > UNLIMITED / 2 else new.safe_high
            new.bend = curvature / (counter.unit**2 * (open_days + 1))
            if later >= 0:
                space.resources[later].earlier = days[day].first_resource
            later = days[day].first_resource
            if new.mode != SKIPPED:
                smallest, largest = np.inf, 0.0
                for offer in space.offers[days[day].first_offer : days[day + 1].first_offer]:
                    smallest = min(smallest, weights[np.uint64(offer.shape)])
                    largest = max(largest, weights[np.uint64(offer.shape)])
                least, most = least + smallest * (new.mode == COUNTED), most + largest
                open_days += smallest < largest
                days[day].depends |= new.mode == DEPENDS
    for day in range(call.stop - 1, call.first - 1, -1):
        days[day].future += days[day + 1].future
