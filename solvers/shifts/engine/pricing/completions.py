"""Completion bounds: the least cost from each day and state on, with the counters relaxed.

A counter's cost at level x is at least its multiplier times x less its limit. So with the
multipliers added to the offers' costs, a plain shortest path gives a lower bound (Lagrangian
relaxation). The amounts along that path are a rollout: a guess at how a label's counters will end.
"""

import numpy as np

from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.engine.model import Model
from solvers.shifts.engine.pricing.costing import arc_at
from solvers.shifts.engine.pricing.offers import amount_of
from solvers.shifts.engine.pricing.workspace import Workspace


@kernel_part
def fill_completions(model: Model, space: Workspace) -> None:
    call, days, own = space.call[0], space.days, model.people[space.call[0].person]
    states, by_symbol, contexts = own.states, space.by_symbol, model.contexts[own.contexts :]
    space.completions[call.stop, :states] = 0.0
    for day in range(call.stop - 1, call.first - 1, -1):
        width = own.context_count if days[day].depends else 1
        resources = space.resources[days[day].first_resource : days[day + 1].first_resource]
        for symbol in range(own.symbols):
            for context in range(width):
                by_symbol[symbol, context] = np.inf
        for number in range(days[day].first_offer, days[day + 1].first_offer):
            offer = space.offers[number]
            for context in range(width):
                cost, yesterday = offer.cost, model.context_shapes[own.context_shapes + context]
                for resource in resources:
                    if resource.multiplier:
                        cost += resource.multiplier * amount_of(
                            model, resource, offer.shape, yesterday
                        )
                space.steered[number, context] = cost
                by_symbol[offer.symbol, context] = min(by_symbol[offer.symbol, context], cost)
        here, onward = space.completions[day], space.completions[day + 1]
        here[:states] = np.inf
        for symbol in range(own.symbols):
            costs, cost = by_symbol[symbol], by_symbol[symbol, 0]
            if cost == np.inf:
                continue
            arcs = model.arc_costs[arc_at(model, own, day, symbol) :]
            successors = model.successors[own.successors + symbol * states :]
            if width == 1:
                for state in range(np.uint64(states)):
                    here[state] = min(here[state], cost + arcs[state] + onward[successors[state]])
            else:
                for state in range(np.uint64(states)):
                    through = costs[contexts[state]] + arcs[state] + onward[successors[state]]
                    here[state] = min(here[state], through)


@inlined
def best_offer(model: Model, space: Workspace, day: int, state: int) -> int:
    """The first step of the completion from a state."""
    own, days = model.people[space.call[0].person], space.days
    context = int(model.contexts[own.contexts + state]) if days[day].depends else 0
    arcs, successors = arc_at(model, own, day, 0) + state, own.successors + state
    onward, least, best = space.completions[day + 1], np.inf, days[day].first_offer
    for number in range(days[day].first_offer, days[day + 1].first_offer):
        at = space.offers[np.uint64(number)].symbol * own.states
        cost = (
            space.steered[np.uint64(number), np.uint64(context)]
            + model.arc_costs[np.uint64(arcs + at)]
        )
        cost += onward[model.successors[np.uint64(successors + at)]]
        best, least = number if cost < least else best, min(cost, least)
    return int(best)


@inlined
def successor_of(model: Model, space: Workspace, state: int, offer: int) -> int:
    own = model.people[space.call[0].person]
    return int(model.successors[own.successors + space.offers[offer].symbol * own.states + state])


@inlined
def yesterday_of(model: Model, space: Workspace, state: int) -> int:
    own = model.people[space.call[0].person]
    return int(model.context_shapes[own.context_shapes + int(model.contexts[own.contexts + state])])


@kernel_part
def roll_out(model: Model, space: Workspace, day: int, state: int) -> None:
    """Find what the days after `day` add to its resources, on the completion from `state`."""
    call, days, stack, last = space.call[0], space.days, space.stack, day
    while last + 1 < call.stop and space.stamps[last, state] != call.stamp:
        stack[last, 0], stack[last, 1] = state, best_offer(model, space, last + 1, state)
        state, last = successor_of(model, space, state, stack[last, 1]), last + 1
    if last + 1 == call.stop:
        space.rollouts[last, state, :], space.stamps[last, state] = 0.0, call.stamp
    for earlier in range(last - 1, day - 1, -1):
        onward, state = space.rollouts[earlier + 1, state], stack[earlier, 0]
        shape, yesterday = space.offers[stack[earlier, 1]].shape, yesterday_of(model, space, state)
        first, stop = days[earlier].first_resource, days[earlier + 1].first_resource
        for place in range(stop - first):
            later, amount = space.resources[first + place].later, 0.0
            if later >= 0:
                amount = (
                    amount_of(model, space.resources[later], shape, yesterday)
                    + onward[later - stop]
                )
            space.rollouts[earlier, state, place] = amount
        space.stamps[earlier, state] = call.stamp
