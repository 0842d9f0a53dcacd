"""A legal roster that kernels change in place, one move at a time, and can take back.

Only each task's pair and each shift's edges are held. Breaks follow from the gaps.
"""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Ints, Record, Records, Shorts, records
from solvers.core.chance import Dice, uniform
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.supervision import fit
from solvers.supervision.model import FULL
from solvers.supervision.search.problem import PINNED, Model, Problem

FREE, ELSEWHERE = -1, -2  # In `taken`; another thread has the tasks that are elsewhere.
TALLY = "worked groups links busy length"

for _function in fit.COMPILED:
    kernel_part(_function)


class State(NamedTuple):
    """Threads that work on different windows can share `load` and `members`."""

    taken: Ints  # Each task's pair.
    load: Shorts
    members: Ints  # From each window's `first`, its shift's pairs in order.
    shifts: Records
    totals: Records  # One row.
    journal: Ints  # This move's changes: a pair if it was put in, its complement if taken out.
    touched: Ints  # This move's windows.
    before: Records  # Their shifts as they were, by window.
    gaps: Ints
    near: Ints


def new_state(problem: Problem) -> State:
    model = problem.model
    windows = model.windows
    most = int((model.windows["stop"] - model.windows["first"]).max(initial=0))
    shifts = records(len(windows), f"size start end touched {TALLY}")
    shifts["start"], shifts["end"] = (
        windows[edge] * windows["pinned"] for edge in ("opens", "closes")
    )
    return State(
        taken=np.full(len(model.tasks), FREE),
        load=np.zeros(problem.line_length, np.int16),
        members=np.zeros(len(model.pairs), np.int64),
        shifts=shifts,
        totals=records(1, f"duties changes windows {TALLY}", "gain"),
        journal=np.zeros(4 * len(model.tasks) + 4, np.int64),
        touched=np.zeros(len(windows), np.int64),
        before=shifts.copy(),
        gaps=np.zeros((most + 2, 2), np.int64),
        near=np.zeros(most + 1, np.int64),
    )


def objective_of(model: Model, state: State) -> float:
    return objective(model, state.totals.view(np.recarray)[0])


@inlined
def objective(model: Model, totals: Record) -> float:
    weights, value = model.weights, float(totals.gain)
    if totals.worked:
        value += weights.consecutive * totals.links - weights.groups * totals.groups / totals.worked
        value += weights.workload * totals.busy / totals.length
    return value


@inlined
def overloaded_at(model: Model, state: State, pair: Record) -> int:
    """The first slot in which this pair does not fit the bandwidth, or its end."""
    base, room = model.windows[pair.window].base, FULL - pair.width
    for slot in range(pair.start, pair.end):
        if state.load[np.uint32(base + slot)] > room:
            return slot
    return int(pair.end)


@inlined
def crowded_at(model: Model, state: State, pair: Record) -> int:
    """The first slot in which this pair would be one group too many, or its end."""
    pairs, near, first, count = model.pairs, state.near, model.windows[pair.window].first, 0
    for place in range(first, first + state.shifts[pair.window].size):
        other = pairs[state.members[place]]
        near[count] = state.members[place]
        count += (other.start < pair.end) & (pair.start < other.end) & (other.group != pair.group)
    for newest in range(model.most_groups - 1, count):
        slot, groups = max(pairs[near[newest]].start, pair.start), 0
        for place in range(newest + 1):
            other = pairs[near[place]]
            is_new = other.end > slot
            for earlier in range(place):
                twin = pairs[near[earlier]]
                is_new &= (twin.group != other.group) | (twin.end <= slot)
            groups += is_new
        if groups >= model.most_groups:
            return int(slot)
    return int(pair.end)


@kernel_part
def fitted(model: Model, state: State, window: int, extra: int) -> tuple[int, int]:
    """The shortest legal shift around a window's tasks, and the pair `extra` unless FREE."""
    limits, gaps, count, last = model.windows[window], state.gaps, 0, -fit.FAR
    place, stop = limits.first, limits.first + state.shifts[window].size
    while place < stop or extra != FREE:
        if extra != FREE and (place == stop or extra < state.members[place]):
            pair, extra = model.pairs[extra], FREE
        else:
            pair, place = model.pairs[state.members[place]], place + 1
        gaps[count, 0], gaps[count, 1] = last, pair.start - limits.preparation
        count += pair.start - limits.preparation - last >= limits.part
        last = max(last, pair.end)
    gaps[count, 0], gaps[count, 1] = last, fit.FAR
    opens, closes = limits.opens, limits.closes
    for place in range(limits.first_neighbour, limits.stop_neighbour):
        other = state.shifts[model.neighbours[place]]
        if other.start < other.end and other.start < last:
            opens = max(opens, other.end + limits.rest)
        elif other.start < other.end:
            closes = min(closes, other.start - limits.rest)
    start, end = fit.shortest_shift(limits, gaps, count + 1, opens, closes)  # type: ignore[arg-type]
    if limits.overlaps:  # A shift that lies in two windows uses up both.
        for place in range(limits.first_neighbour, limits.stop_neighbour):
            other = state.shifts[model.neighbours[place]]
            theirs = model.windows[model.neighbours[place]]
            both = min(start, other.start), max(end, other.end)
            if other.start < other.end and (_holds(limits, both) or _holds(theirs, both)):
                return 0, 0
            for third in range(limits.first_neighbour, limits.stop_neighbour):
                if other.start < other.end and _holds(model.windows[model.neighbours[third]], both):
                    return 0, 0
    return start, end


@inlined
def _holds(window: Record, span: tuple[int, int]) -> bool:
    return bool(window.available_from <= span[0] and span[1] <= window.available_to)


@inlined
def insert(model: Model, state: State, number: int) -> bool:
    """Put a pair in, if every rule allows it."""
    pair = model.pairs[number]
    if overloaded_at(model, state, pair) < pair.end or crowded_at(model, state, pair) < pair.end:
        return False
    start, end = fitted(model, state, pair.window, number)
    if start < end:
        change(model, state, number)
        state.shifts[pair.window].start, state.shifts[pair.window].end = start, end
    return start < end


@kernel_part
def change(model: Model, state: State, entry: int) -> None:
    """Put in the pair `entry`, or take out the pair `~entry`, with no look at the rules."""
    touch(state, model.pairs[max(entry, ~entry)].window)
    state.journal[state.totals[0].changes] = entry
    state.totals[0].changes += 1
    _apply(model, state, entry)


@inlined
def touch(state: State, window: int) -> None:
    if not state.shifts[window].touched:
        state.before[window] = state.shifts[window]
        state.shifts[window].touched = 1
        state.touched[state.totals[0].windows] = window
        state.totals[0].windows += 1


@inlined
def _apply(model: Model, state: State, entry: int) -> None:
    number, sign = max(entry, ~entry), 1 if entry >= 0 else -1
    pair, members, totals = model.pairs[number], state.members, state.totals[0]
    window, shift = model.windows[pair.window], state.shifts[pair.window]
    load = state.load[window.base + pair.start : window.base + pair.end]
    for slot in range(len(load)):
        load[slot] += sign * pair.width
    place = window.first + shift.size
    if sign > 0:
        while place > window.first and members[place - 1] > number:
            members[place], place = members[place - 1], place - 1
        members[place] = number
    else:
        for later in range(window.first, place - 1):
            members[later] = members[later + (members[later] >= number)]
    if shift.size == (sign < 0):  # It gets its first task, or loses its last.
        totals.duties += sign * PINNED * window.pinned
        if not window.pinned:
            shift.start = shift.end = 0
    shift.size += sign
    state.taken[pair.task] = number if sign > 0 else FREE
    totals.gain += sign * pair.gain
    totals.duties += sign * model.tasks[pair.task].duty


@kernel_part
def tighten(model: Model, state: State, window: int) -> None:
    shift = state.shifts[window]
    if shift.size:
        start, end = fitted(model, state, window, FREE)
        if start < end:
            shift.start, shift.end = start, end


@inlined
def weigh(model: Model, state: State) -> float:
    """The objective after this move so far."""
    if model.weights.any_on_shifts:
        for place in range(state.totals[0].windows):
            tighten(model, state, state.touched[place])
            _retally(model, state, state.touched[place])
    return objective(model, state.totals[0])


@kernel_part
def _retally(model: Model, state: State, window: int) -> None:
    shift, first, pairs = state.shifts[window], model.windows[window].first, model.pairs
    groups, links, busy, until = 0, 0, 0, -fit.FAR
    for place in range(first, first + shift.size):
        pair, is_new = pairs[state.members[place]], True
        for earlier in range(first, place):
            is_new &= pairs[state.members[earlier]].group != pair.group
        groups += is_new
        followed = model.tasks[pair.task].follows
        if followed >= 0 and state.taken[followed] >= 0:
            links += pairs[state.taken[followed]].window == window
        busy += max(0, pair.end - max(until, pair.start))
        until = max(until, pair.end)
    _count(state.totals[0], shift, -1)
    shift.worked, shift.groups, shift.links, shift.busy = shift.size > 0, groups, links, busy
    shift.length = shift.end - shift.start if shift.size else 0
    _count(state.totals[0], shift, 1)


@inlined
def _count(totals: Record, shift: Record, sign: int) -> None:
    totals.worked += sign * shift.worked
    totals.groups += sign * shift.groups
    totals.links += sign * shift.links
    totals.busy += sign * shift.busy
    totals.length += sign * shift.length


@kernel_part
def side_gain(model: Model, state: State, number: int) -> float:
    """Roughly what putting a pair in would add through the terms that depend on whole shifts."""
    pair, weights, totals = model.pairs[number], model.weights, state.totals[0]
    window, shift = model.windows[pair.window], state.shifts[pair.window]
    links, is_new, idle = 0, True, 0
    for place in range(window.first, window.first + shift.size):
        other = model.pairs[state.members[place]]
        links += model.tasks[other.task].follows == pair.task
        links += model.tasks[pair.task].follows == other.task
        is_new &= other.group != pair.group
    gain = weights.consecutive * links
    if shift.size:  # What opening a shift does to the means is for the whole move to show.
        for slot in range(pair.start, pair.end):
            idle += state.load[window.base + slot] == 0
        longer = max(0, shift.start - pair.start) + max(0, pair.end - shift.end)
        length = max(totals.length, shift.end - shift.start)
        gain += weights.workload * (idle - longer * totals.busy / length) / length
        gain -= weights.groups * is_new / max(1, totals.worked)
    return float(gain)


@kernel_part
def finish(model: Model, state: State, keep: bool) -> None:
    """End a move, keeping it or taking it back."""
    totals = state.totals[0]
    if not keep:
        for place in range(totals.changes - 1, -1, -1):
            _apply(model, state, ~state.journal[place])
    for place in range(totals.windows):
        window = state.touched[place]
        if not keep:
            _count(totals, state.shifts[window], -1)
            state.shifts[window] = state.before[window]
            _count(totals, state.shifts[window], 1)
        elif not model.weights.any_on_shifts:
            tighten(model, state, window)
        state.shifts[window].touched = 0
    totals.changes = totals.windows = 0


@kernel
def fill(model: Model, state: State, numbers: Ints, only_gains: bool) -> float:
    """Put in each of these pairs whose task is free and that fits. Gives the objective."""
    for number in numbers:
        pair = model.pairs[number]
        wanted = not only_gains or pair.gain > 0 or model.tasks[pair.task].duty
        if state.taken[pair.task] == FREE and wanted:
            insert(model, state, number)
    value = weigh(model, state)
    finish(model, state, True)
    return value


@kernel_part
def clear(
    model: Model, state: State, window: int, start: int, end: int, kept: float, dice: Dice
) -> None:
    """Take out a window's tasks that run between these slots, but for a random share."""
    first = model.windows[window].first
    touch(state, window)
    for place in range(first + state.shifts[window].size - 1, first - 1, -1):
        pair = model.pairs[state.members[place]]
        if pair.start < end and start < pair.end and (not kept or uniform(dice) >= kept):
            change(model, state, ~state.members[place])
