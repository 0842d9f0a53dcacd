"""The annealer's moves: force a task in or clear a short time, then refill what has become free.

A task counts for its gain less part of its price. So a move may give up a task that others want,
even where nobody takes it at once.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Indexes, Ints, Record
from solvers.core.chance import Dice, below, uniform
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.supervision.fit import FAR
from solvers.supervision.model import FULL
from solvers.supervision.search import record
from solvers.supervision.search.problem import Model
from solvers.supervision.search.state import (
    ELSEWHERE,
    FREE,
    State,
    change,
    clear,
    crowded_at,
    finish,
    fitted,
    insert,
    objective,
    overloaded_at,
    side_gain,
    touch,
    weigh,
)

FORCING_SHARE = 0.9
MOST_WINDOWS_CLEARED = 3
SHARE_KEPT = 0.2
NOISE = 0.15
LEAST_AREA_POWER = 0.1
MOST_QUEUED = 2000
MOST_TRIED = 48
DRAWS_FOR_A_SEED = 200
SHARE_NOT_REFILLED = 0.05  # Of moves, when a task can cost more than it gains.
TRIES_FOR_A_BREAK = 3


class Advice(NamedTuple):
    prices: Floats
    seeds: Indexes  # Pairs to start moves from, the promising ones many times over.
    first_running: Indexes  # By slot of the line: its window's first pair that ends later.


class Turf(NamedTuple):
    """What one thread may change, its scratch space, and the best that it has seen."""

    is_mine: Ints  # By window.
    dice: Dice
    queue: Ints
    keys: Floats
    record: record.Record


@kernel
def anneal(
    model: Model, state: State, advice: Advice, turf: Turf, heat: float, pricing: float, moves: int
) -> None:
    """`pricing` is the share of the prices that counts."""
    totals, dice, duty = state.totals[0], turf.dice, model.weights.duty
    for _ in range(moves):
        before, duties = objective(model, totals), totals.duties
        number = _seed(model, state, advice, turf)
        if number == FREE:
            break
        if state.taken[model.pairs[number].task] != number and uniform(dice) < FORCING_SHARE:
            if not _force(model, state, turf, number):
                finish(model, state, False)
                continue
        else:
            _clear_around(model, state, turf, model.pairs[number])
        if not (model.weights.any_on_shifts and uniform(dice) < SHARE_NOT_REFILLED):
            _refill(model, state, advice, turf, pricing)
        after = weigh(model, state)
        gain = after - before + duty * (totals.duties - duties)
        for entry in state.journal[: totals.changes]:
            price = pricing * advice.prices[model.pairs[max(entry, ~entry)].task]
            gain += price if entry < 0 else -price
        keep = gain >= heat * math.log(1 - uniform(dice))
        finish(model, state, keep)
        if keep:
            record.note(model, state, after, turf.record)


@inlined
def _seed(model: Model, state: State, advice: Advice, turf: Turf) -> int:
    for _ in range(DRAWS_FOR_A_SEED):
        number = np.int64(advice.seeds[below(turf.dice, len(advice.seeds))])
        pair = model.pairs[number]
        if turf.is_mine[pair.window] and state.taken[pair.task] != ELSEWHERE:
            return int(number)
    return FREE


@inlined
def _clear_around(model: Model, state: State, turf: Turf, pair: Record) -> None:
    dice, task = turf.dice, model.tasks[pair.task]
    length = 1 + below(dice, (pair.end - pair.start + 1) // 2)
    start, window = pair.start + below(dice, pair.end - pair.start) - length // 2, pair.window
    for _ in range(1 + below(dice, MOST_WINDOWS_CLEARED)):
        if turf.is_mine[window]:
            clear(model, state, window, start, start + length, SHARE_KEPT, dice)
        other = state.taken[pair.task]
        if other < 0:
            other = model.choices[task.first + below(dice, task.stop - task.first)]
        window = model.pairs[other].window


@inlined
def _force(model: Model, state: State, turf: Turf, number: int) -> bool:
    """Put a pair in, taking out whatever stands in its way."""
    pair, dice = model.pairs[number], turf.dice
    window = pair.window
    limits, shift = model.windows[window], state.shifts[window]
    if state.taken[pair.task] != FREE:
        change(model, state, ~state.taken[pair.task])
    if shift.size and max(shift.end, pair.end) - min(shift.start, pair.start) > limits.longest:
        for place in range(limits.first + shift.size - 1, limits.first - 1, -1):
            other = model.pairs[state.members[place]]
            if max(other.end, pair.end) - min(other.start, pair.start) > limits.longest:
                change(model, state, ~state.members[place])
    while True:
        slot = crowded_at(model, state, pair)
        is_crowded = slot < pair.end
        slot = slot if is_crowded else overloaded_at(model, state, pair)
        if slot == pair.end:
            break
        change(model, state, ~_victim(model, state, pair, slot, is_crowded, dice))
    needs_rest = limits.first_neighbour < limits.stop_neighbour
    for _ in range(TRIES_FOR_A_BREAK + needs_rest + 1):
        start, end = fitted(model, state, window, number)
        if start < end:
            change(model, state, number)
            shift.start, shift.end = start, end
            return True
        if needs_rest and (not shift.size or uniform(dice) < 0.5):
            needs_rest = False
            _push_neighbours(model, state, turf, pair)
        elif shift.size:
            other = model.pairs[state.members[limits.first + below(dice, shift.size)]]
            length = limits.pause + limits.preparation
            start = other.end if uniform(dice) < 0.5 else other.start - length
            clear(model, state, window, start, start + length, 0.0, dice)
    return False


@inlined
def _victim(
    model: Model, state: State, pair: Record, slot: int, is_crowded: bool, dice: Dice
) -> int:
    """A running task: rarely a duty, and rather one of a small group if there are too many."""
    first, count = model.windows[pair.window].first, 0
    for place in range(first, first + state.shifts[pair.window].size):
        other = model.pairs[state.members[place]]
        state.near[count] = state.members[place]
        count += (other.start <= slot) & (slot < other.end)
    victim, least = state.near[0], math.inf
    for place in range(count):
        other, alike = model.pairs[state.near[place]], 1
        if is_crowded:
            for twin in state.near[:count]:
                alike += twin != state.near[place] and model.pairs[twin].group == other.group
        cost = uniform(dice) * alike**2 * (1 + 8 * model.tasks[other.task].duty)
        if cost < least:
            victim, least = state.near[place], cost
    return int(victim)


@kernel_part
def _push_neighbours(model: Model, state: State, turf: Turf, pair: Record) -> None:
    """Make the operator's other shifts leave a rest around the least shift that holds this pair."""
    limits, own, dice = model.windows[pair.window], state.shifts[pair.window], turf.dice
    touch(state, pair.window)
    was_start, was_end = own.start, own.end
    slack = below(dice, 1 + max(0, limits.shortest - (pair.end - pair.start)))
    own.start = max(limits.opens, min(pair.start - slack, limits.closes - limits.shortest))
    own.end = max(pair.end, own.start + limits.shortest)
    if was_start < was_end:
        own.start, own.end = min(was_start, pair.start), max(was_end, pair.end)
    for window in model.neighbours[limits.first_neighbour : limits.stop_neighbour]:
        shift, start, end = state.shifts[window], own.start - limits.rest, own.end + limits.rest
        is_loose = turf.is_mine[window] and shift.size and not model.windows[window].pinned
        if is_loose and shift.start < end and start < shift.end:
            clear(model, state, window, start, end, 0.0, dice)
            start, end = fitted(model, state, window, FREE) if shift.size else (0, 0)
            if start < end:
                shift.start, shift.end = start, end
            else:
                clear(model, state, window, -FAR, FAR, 0.0, dice)
    own.start, own.end = was_start, was_end


@inlined
def _refill(model: Model, state: State, advice: Advice, turf: Turf, pricing: float) -> None:
    """Offer free tasks to the time that was freed, and the freed tasks to other windows."""
    pairs, load, totals, queue, count = model.pairs, state.load, state.totals[0], turf.queue, 0
    for window in state.touched[: totals.windows]:
        limits, start, end = model.windows[window], FAR, -FAR
        for entry in state.journal[: totals.changes]:
            if entry < 0 and pairs[~entry].window == window:
                start, end = min(start, pairs[~entry].start), max(end, pairs[~entry].end)
        if start > end:
            start, end = limits.opens, limits.closes
        for number in range(advice.first_running[limits.base + start], np.uint32(limits.stop)):
            pair = pairs[number]
            if pair.start >= end:
                break
            used = max(
                load[np.uint32(limits.base + pair.start)],
                load[np.uint32(limits.base + pair.end - 1)],
            )
            queue[np.uint32(min(count, MOST_QUEUED))] = number
            count += (
                (state.taken[np.uint32(pair.task)] == FREE)
                & (used + pair.width <= FULL)
                & (pair.end > start)
            )
    for entry in state.journal[: totals.changes]:
        if entry < 0 and state.taken[pairs[~entry].task] == FREE:
            task = model.tasks[pairs[~entry].task]
            for number in model.choices[task.first : task.stop]:
                pair = pairs[np.uint32(number)]
                window = np.uint32(pair.window)
                base = model.windows[window].base
                used = max(load[np.uint32(base + pair.start)], load[np.uint32(base + pair.end - 1)])
                queue[np.uint32(min(count, MOST_QUEUED))] = number
                count += (used + pair.width <= FULL) & (
                    turf.is_mine[window] > state.shifts[window].touched
                )
    count = _rank(model, state, advice, turf, min(count, MOST_QUEUED), pricing)
    for number in queue[:count]:
        pair = pairs[number]
        if state.taken[pair.task] == FREE:
            insert(model, state, number)


@inlined
def _rank(
    model: Model, state: State, advice: Advice, turf: Turf, count: int, pricing: float
) -> int:
    """Order the queue by priced gain over area, with noise, dropping what is of no use."""
    queue, keys, kept = turf.queue, turf.keys, 0
    power = LEAST_AREA_POWER + (1 - LEAST_AREA_POWER) * uniform(turf.dice)
    for place in range(count):
        number = queue[place]
        pair = model.pairs[number]
        limits, shift = model.windows[pair.window], state.shifts[pair.window]
        if shift.size:
            first = model.pairs[state.members[limits.first]]
            last = model.pairs[state.members[limits.first + shift.size - 1]]
            if max(pair.end - first.start, last.end - pair.start) > limits.longest:
                continue
        if overloaded_at(model, state, pair) < pair.end:
            continue
        key = pair.gain + model.weights.duty * model.tasks[pair.task].duty
        if model.weights.any_on_shifts:
            key += side_gain(model, state, number)
        if key <= 0:
            continue
        key -= pricing * advice.prices[pair.task]
        key *= math.exp(-power * pair.log_area) * (1 + NOISE * (2 * uniform(turf.dice) - 1))
        spot = kept
        while spot and keys[spot - 1] < key:
            keys[spot], queue[spot], spot = keys[spot - 1], queue[spot - 1], spot - 1
        keys[spot], queue[spot], kept = key, number, min(kept + 1, MOST_TRIED)
    return kept
