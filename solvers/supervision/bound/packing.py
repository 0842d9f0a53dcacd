"""The best true packing of a stretch, by dynamic programming over the set of running tasks.

It counts what a packing **loses** against the flow's bound: rent on idle bandwidth, tasks taken
below their rent, and tasks left that are above it. Loss only grows, so most states drop out early.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Records, records
from solvers.core.compiled import inlined, kernel_part
from solvers.supervision.model import FULL
from solvers.supervision.tables import MOST_PARALLEL

SOLVED, BEYOND_LIMIT, OUT_OF_ROOM = range(3)
_STEPS_A_STATE = 20
_SHRINKING = 0.85
_MOST_SHRINKINGS = 20


class Table(NamedTuple):
    states: Records
    running: Ints  # Each state's tasks, as codes in rising order.
    steps: Ints  # An item taken, and the step before it.
    buckets: Ints


def new_table(most_states: int) -> Table:
    return Table(
        states=records(most_states, "count used groups step", "loss"),
        running=np.zeros((most_states, MOST_PARALLEL), np.int64),
        steps=np.zeros((_STEPS_A_STATE * most_states, 2), np.int64),
        buckets=np.zeros(4 * most_states + 16, np.int64),
    )


@inlined
def _parts(code: int) -> tuple[int, int, int]:
    """A running task's end, group and width."""
    return code >> 40, code >> 16 & 0xFFFFFF, code & 0xFFFF


@kernel_part
def pack(
    items: Records, chosen: Ints, paid: Floats, most_groups: int, limit: float, table: Table
) -> tuple[float, int]:
    """At least what any packing loses, and how the search ended. If solved, it sets the shares."""
    states, steps = table.states, table.steps
    size, step_count, now, last, least_dropped = 1, 0, items[chosen[0]].start, 0, math.inf
    states[0].loss = states[0].count = states[0].used = states[0].groups = 0
    states[0].step, ending, previous, newest = -1, BEYOND_LIMIT, -1, 0
    for place in range(len(chosen) + 1):
        item = items[chosen[min(place, len(chosen) - 1)]]
        then, last = item.start if place < len(chosen) else last, max(last, item.end)
        code, rounds = item.end << 40 | item.group << 16 | item.width, 0
        while then > now or 2 * size > len(states):
            if rounds:  # There is no room to look as far as was asked.
                limit, ending = _SHRINKING * limit, OUT_OF_ROOM
            size, dropped = _advance(table, size, paid, now, then, limit)
            now, least_dropped, previous, rounds = then, min(least_dropped, dropped), -1, rounds + 1
            if rounds == _MOST_SHRINKINGS:
                return 0.0, OUT_OF_ROOM
        if not size:
            return least_dropped, ending
        if step_count + size > len(steps):
            return 0.0, OUT_OF_ROOM
        if place == len(chosen):
            break
        # Tasks that are alike come best first, so one is taken only with the one before it.
        oldest, newest, previous = newest if code == previous else 0, size, code
        taking, leaving = max(0.0, -item.surplus), max(0.0, item.surplus)
        for number in range(oldest, newest if taking <= limit else oldest):
            state = states[number]
            if state.used + item.width > FULL:
                continue
            if state.loss + taking > limit:
                least_dropped = min(least_dropped, state.loss + taking)
            elif _extend(table, number, code, most_groups, size):
                steps[step_count, 0], steps[step_count, 1] = chosen[place], state.step
                states[size].loss, states[size].step = state.loss + taking, step_count
                size, step_count = size + 1, step_count + 1
        if taking > limit:
            least_dropped = min(least_dropped, taking)
        for number in range(newest if leaving else 0):
            states[number].loss += leaving
    for number in chosen:
        items[number].share = 0.0
    step = states[0].step
    while step >= 0:
        items[steps[step, 0]].share, step = 1.0, steps[step, 1]
    return states[0].loss, SOLVED


@inlined
def _extend(table: Table, source: int, code: int, most_groups: int, target: int) -> bool:
    """Make a state of another and one more task, unless that would be a group too many."""
    running, state, is_new = table.running, table.states[source], True
    for spot in range(state.count):
        is_new &= _parts(running[source, spot])[1] != _parts(code)[1]
    if state.groups + is_new > most_groups:
        return False
    spot = state.count
    while spot and running[source, spot - 1] > code:
        running[target, spot], spot = running[source, spot - 1], spot - 1
    running[target, spot] = code
    for earlier in range(spot):
        running[target, earlier] = running[source, earlier]
    new = table.states[target]
    new.count, new.used, new.groups = (
        state.count + 1,
        state.used + _parts(code)[2],
        state.groups + is_new,
    )
    return True


@kernel_part
def _advance(
    table: Table, size: int, paid: Floats, now: int, then: int, limit: float
) -> tuple[int, float]:
    """Pay for idle bandwidth, forget ended tasks, and merge states that have become the same."""
    states, running, buckets = table.states, table.running, table.buckets
    mask, kept, least_dropped = 15, 0, math.inf
    while mask < 2 * size:
        mask = 2 * mask + 1
    for bucket in range(mask + 1):
        buckets[bucket] = -1
    for number in range(size):
        state, ended = states[number], 0
        state.loss += (paid[then] - paid[now]) * (FULL - state.used) / FULL
        while ended < state.count and _parts(running[number, ended])[0] <= then:
            end, _, width = _parts(running[number, ended])
            state.loss += (paid[then] - paid[end]) * width / FULL
            state.used, ended = state.used - width, ended + 1
        if state.loss > limit:
            least_dropped = min(least_dropped, state.loss)
            continue
        state.count, digest = state.count - ended, 0
        for spot in range(state.count):
            running[kept, spot] = running[number, spot + ended]
            digest = (digest ^ digest >> 31 ^ running[kept, spot]) * 0x2545F4914F6CDD1D
        bucket = (digest ^ digest >> 40) & mask
        while buckets[bucket] >= 0:
            twin = buckets[bucket]
            same = states[twin].count == state.count
            for spot in range(state.count):
                same &= running[twin, spot] == running[kept, spot]
            if same:
                break
            bucket = (bucket + 1) & mask
        if buckets[bucket] < 0:
            if ended:
                state.groups = 0
                for spot in range(state.count):
                    is_new = True
                    for earlier in range(spot):
                        is_new &= (
                            _parts(running[kept, earlier])[1] != _parts(running[kept, spot])[1]
                        )
                    state.groups += is_new
            states[kept], buckets[bucket], kept = state, kept, kept + 1
        elif state.loss < states[buckets[bucket]].loss:
            states[buckets[bucket]].loss, states[buckets[bucket]].step = state.loss, state.step
    return kept, least_dropped
