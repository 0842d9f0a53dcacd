"""Labelling for the resource-constrained shortest path, limited to a beam.

A label is a state and the levels of the tracked counters. Its estimate, with the completion bound,
is a lower bound on any path through it. Its rank adds a guess at what it will cost to bring its
rollout within the limits, and only the best ranks are kept. So the least estimate that was dropped
is still a lower bound, and with none dropped the search is exact.
"""

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.compiled import inlined, kernel_part
from solvers.shifts.engine.model import Model
from solvers.shifts.engine.pricing.completions import roll_out, yesterday_of
from solvers.shifts.engine.pricing.costing import arc_at
from solvers.shifts.engine.pricing.offers import amount_of
from solvers.shifts.engine.pricing.workspace import SPARE, Workspace

_MORE_ROOM = 64  # A narrow beam on a day of many offers passes through many candidates.
_MULTIPLIER = 0x2545F4914F6CDD1D


@kernel_part
def search_labels(model: Model, space: Workspace, beam: int, ceiling: float) -> int:
    """The end in `trail` of the cheapest path below the ceiling, or 0 if none is found.

    `call.estimate` is that of the empty path. `call.lower` is set to a bound on all paths.
    """
    call, days, own = space.call[0], space.days, model.people[space.call[0].person]
    root, count, trail, lower = space.labels[call.first % 2, 0], 1, 1, ceiling
    root.state, root.cost, root.estimate, root.parent = call.state, call.base, call.estimate, 0
    call.stamp += 1
    room, mask = min(SPARE * beam + _MORE_ROOM, space.labels.shape[1]), 1
    while mask < 2 * room:
        mask = 2 * mask + 1
    states, successors = np.uint64(own.states), model.successors[own.successors :]
    for day in range(call.first, call.stop):
        olds, news = space.labels[day % 2], space.labels[1 - day % 2]
        here, onward = space.completions[day], space.completions[day + 1]
        arcs, depends = model.arc_costs[arc_at(model, own, day, 0) :], days[day].depends
        first, stop = np.uint64(days[day].first_offer), np.uint64(days[day + 1].first_offer)
        made, ranked, cutoff = 0, 0, ceiling
        for parent in range(np.uint64(count)):
            old = olds[parent]
            state = np.uint64(old.state)
            context = np.uint64(model.contexts[own.contexts + old.state] if depends else 0)
            before, yesterday = (
                old.estimate - here[state],
                yesterday_of(model, space, old.state) if depends else 0,
            )
            for number in range(first, stop):
                at = np.uint64(space.offers[number].symbol) * states + state
                estimate = (
                    before + space.steered[number, context] + arcs[at] + onward[successors[at]]
                )
                if estimate < cutoff and made < room:
                    new = news[np.uint64(made)]
                    new.state, new.parent, new.offer = successors[at], old.parent, number
                    new.cost = old.cost + space.offers[number].cost + arcs[at]
                    key, estimate = (
                        _extend(model, space, day, parent, made, yesterday),
                        new.estimate,
                    )
                    if estimate < ceiling and (ranked < beam or new.rank < space.heap[0]):
                        if _admit(space, day, made, key & mask, mask):
                            made, ranked = made + 1, _push(space.heap, ranked, beam, new.rank)
                            cutoff = min(ceiling, space.heap[0]) if ranked == beam else ceiling
                        continue
                lower = min(lower, estimate)
        count, worst, width = (
            0,
            space.heap[0],
            days[day + 1].first_resource - days[day].first_resource,
        )
        for place in range(np.uint64(made)):
            new = news[place]
            space.table[np.uint64(new.slot)] = -1
            if new.rank > worst or count == 2 * beam:
                lower = min(lower, new.estimate)
                continue
            space.trail[np.uint64(trail)].parent, space.trail[np.uint64(trail)].offer = (
                new.parent,
                new.offer,
            )
            kept, amounts = news[np.uint64(count)], space.amounts[1 - day % 2]
            kept.state, kept.cost, kept.estimate, kept.parent = (
                new.state,
                new.cost,
                new.estimate,
                trail,
            )
            for resource in range(np.uint64(width)):
                amounts[np.uint64(count), resource] = amounts[place, resource]
            count, trail = count + 1, trail + 1
    least, end = ceiling, 0
    for label in space.labels[call.stop % 2, :count]:
        if label.cost < least:
            least, end = label.cost, label.parent
    call.lower = min(lower, least)
    return end


@inlined
def _extend(
    model: Model, space: Workspace, day: int, parent: int, made: int, yesterday: int
) -> int:
    """Fill in the newest label's levels, estimate and rank. Gives a hash of state and levels."""
    days, new = space.days, space.labels[1 - day % 2, made]
    before, after = space.amounts[day % 2, parent], space.amounts[1 - day % 2, made]
    first, shape, state = days[day].first_resource, space.offers[new.offer].shape, new.state
    if space.stamps[day, state] != space.call[0].stamp:
        roll_out(model, space, day, state)
    rollout, paid, relaxed, guess, key = space.rollouts[day, state], 0.0, 0.0, 0.0, state
    earlier = days[day - 1].first_resource
    for place in range(np.uint64(days[day + 1].first_resource - first)):
        own = space.resources[np.uint64(first) + place]
        level = amount_of(model, own, shape, yesterday)
        if own.earlier >= 0:
            level += before[np.uint64(own.earlier - earlier)]
        # What can no longer be avoided is paid now, so that levels with one future become one.
        paid += own.over * max(0.0, level - own.ceiling) + own.under * max(0.0, own.floor - level)
        level = max(min(level, own.ceiling), own.floor)
        level = own.safe if (own.safe_low <= level) & (level <= own.safe_high) else level
        after[place], key = level, key * _MULTIPLIER + int(level * 64)
        relaxed += own.multiplier * (level - own.limit)
        final = level + rollout[place]
        excess, short = max(0.0, final - own.high), max(0.0, own.low - final)
        off = final - own.limit if own.multiplier else excess + short
        guess += min(
            own.over * excess + own.under * short - own.multiplier * off, own.bend * off * off
        )
    new.cost += paid
    new.estimate = new.cost + space.completions[day + 1, state] + days[day + 1].future + relaxed
    new.rank = new.estimate + max(0.0, guess)
    return int((key * _MULTIPLIER) >> 32)


@inlined
def _admit(space: Workspace, day: int, made: int, slot: int, mask: int) -> bool:
    """Whether the newest label is the first of its state and levels. If not, the cheaper stays."""
    labels, amounts = space.labels[1 - day % 2], space.amounts[1 - day % 2]
    new, width = labels[made], space.days[day + 1].first_resource - space.days[day].first_resource
    while space.table[np.uint64(slot)] >= 0:
        place = np.uint64(space.table[np.uint64(slot)])
        other = labels[place]
        is_same = other.state == new.state
        for resource in range(np.uint64(width if is_same else 0)):
            is_same &= amounts[place, resource] == amounts[np.uint64(made), resource]
        if is_same:
            if new.cost < other.cost:
                other.parent, other.offer, other.cost = new.parent, new.offer, new.cost
                other.estimate, other.rank = new.estimate, new.rank
            return False
        slot = (slot + 1) & mask
    space.table[np.uint64(slot)], new.slot = made, slot
    return True


@inlined
def _push(heap: Floats, size: int, most: int, rank: float) -> int:
    """Into a heap with the largest on top, in place of that if it is full. Gives its size."""
    place = size
    if size < most:
        while place and heap[(place - 1) >> 1] < rank:
            heap[place], place = heap[(place - 1) >> 1], (place - 1) >> 1
    else:
        place, heap[size] = 0, -np.inf
        while 2 * place + 1 < size:
            child = 2 * place + 1
            child += heap[np.uint64(child + 1)] > heap[np.uint64(child)]
            if heap[np.uint64(child)] <= rank:
                break
            heap[np.uint64(place)], place = heap[np.uint64(child)], child
    heap[place] = rank
    return min(size + 1, most)
