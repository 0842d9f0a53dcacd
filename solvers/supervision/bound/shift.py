"""At least what one window's best shift gains at given prices.

Every stretch starts with a loose bound from slot rents. Only those of the best shift so far are
made tighter: by their own flow, then by true packing. So the bound is valid whenever this stops.
"""

import math
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, Record, Records, records
from solvers.core.compiled import kernel, kernel_part
from solvers.supervision.bound.flow import Network, new_network, pack_in_parts
from solvers.supervision.bound.packing import BEYOND_LIMIT, Table, new_table, pack
from solvers.supervision.bound.patterns import Patterns, best_pattern
from solvers.supervision.model import FULL
from solvers.supervision.search.problem import Model

MOST_CELLS = 250_000  # Of a table. Beyond it, a window is bounded by one flow.
MOST_EFFORT = 40_000_000  # Rough steps of work on one window, so that Stop is soon heeded.
_EFFORT_AN_ITEM = 1000
FIRST_LIMIT = 0.15  # Of a typical gain: the loss up to which true packings are first looked for.
_UNTRIED, _DONE = -1.0, math.inf


class Bench(NamedTuple):
    """One thread's room to work in. Slots count from the opening of the window in hand."""

    items: Records  # The tasks that gain anything.
    chosen: Ints
    rent: Floats
    usual_rent: Floats  # Of the whole window.
    paid: Floats  # Rent up to each slot.
    starts: Ints
    ends: Ints
    tried: Floats  # By stretch: the loss up to which it has no packing.
    inner: Floats
    by_start: Floats
    patterns: Patterns
    network: Network
    table: Table


def new_bench(model: Model, most_states: int) -> Bench:
    windows = model.windows
    most, slots = (
        int((windows[b] - windows[a]).max(initial=0))
        for a, b in (("first", "stop"), ("opens", "closes"))
    )
    side = min(most, slots, math.isqrt(MOST_CELLS)) + 2
    pause = min(slots, int(windows["pause"].max(initial=0)))
    items = records(most, "pair start end width group", "gain surplus share")
    resumed = records((pause + 1) * side, "taken head tail", "worth")
    heads, tails, starts, ends = np.zeros((4, slots + 2), np.int64)
    rent, usual_rent, paid, by_start = np.zeros((4, slots + 1))
    worth, tried, inner = np.zeros((3, side, side))
    patterns = Patterns(
        heads, tails, worth, resumed.reshape(-1, side), np.zeros((pause + 2, 2), np.int64)
    )
    helpers = patterns, new_network(most, slots), new_table(most_states)
    return Bench(
        items,
        np.zeros(most, np.int64),
        rent,
        usual_rent,
        paid,
        starts,
        ends,
        tried,
        inner,
        by_start,
        *helpers,
    )


@kernel
def best_shift(
    model: Model, window: int, gains: Floats, typical: float, bench: Bench, shares: Floats
) -> float:
    """`gains` and `shares` are by pair. With `typical` at 0, tasks may be watched in part."""
    limits, patterns = model.windows[window], bench.patterns
    count, slots = _gather(model, limits, gains, bench.items, shares), limits.closes - limits.opens
    if not count:
        return 0.0
    items, worth, tried = bench.items[:count], patterns.worth, bench.tried
    heads, tails = _number_times(items, slots, bench)
    for slot in range(slots):
        bench.usual_rent[slot] = 0.0
    value, size = _relax(items, slots, 0, tails, bench)
    pattern_effort = min(slots, limits.pause) * min(slots, limits.longest) * (heads + limits.part)
    if max(heads, tails) >= len(worth) or pattern_effort > MOST_EFFORT:
        _note_shares(items, bench.chosen[:size], shares)
        return value
    for slot in range(slots):
        bench.usual_rent[slot] = bench.rent[slot]
    for head in range(heads + 1):
        for tail in range(tails + 1):
            is_empty = head == heads or tail == 0
            worth[head, tail], tried[head, tail] = (0.0, _DONE) if is_empty else (value, _UNTRIED)
    _bound_all_stretches(items, heads, tails, bench)
    by_start = bench.by_start[: max(1, slots - limits.shortest + 1)]
    for start in range(len(by_start)):
        by_start[start] = worth[
            patterns.head_at[start], patterns.tail_at[min(slots, start + limits.longest)]
        ]

    start, parts, effort = _highest(by_start), 0, 0
    while effort < MOST_EFFORT:
        effort += pattern_effort // 4 + slots
        by_start[start], parts = best_pattern(limits, start, slots, patterns)
        rival = _highest(by_start)
        if by_start[rival] > by_start[start]:
            start = rival
            continue
        head, tail = patterns.stretches[0, 0], patterns.stretches[0, 1]
        for part in range(1, parts):
            if tried[patterns.stretches[part, 0], patterns.stretches[part, 1]] < tried[head, tail]:
                head, tail = patterns.stretches[part, 0], patterns.stretches[part, 1]
        if tried[head, tail] == _DONE:
            break
        value, size = _relax(items, slots, head, tail, bench)
        effort += heads * tails + _EFFORT_AN_ITEM * size
        if not size or tried[head, tail] == _UNTRIED:
            _bound_all_stretches(items, heads, tails, bench)
            tried[head, tail] = 0.0 if size and typical else _DONE
        else:
            limit = max(2 * tried[head, tail], value - worth[head, tail]) + FIRST_LIMIT * typical
            loss, ending = pack(
                items, bench.chosen[:size], bench.paid, model.most_groups, limit, bench.table
            )
            value, tried[head, tail] = value - loss, limit if ending == BEYOND_LIMIT else _DONE
        for later in range(head, heads):
            for earlier in range(1, tail + 1):
                worth[later, earlier] = min(worth[later, earlier], value)

    for part in range(parts):
        head, tail = patterns.stretches[part, 0], patterns.stretches[part, 1]
        value, size = _relax(items, slots, head, tail, bench)
        if size and typical:
            limit = value - worth[head, tail] + 1e-6 * typical
            pack(items, bench.chosen[:size], bench.paid, model.most_groups, limit, bench.table)
        _note_shares(items, bench.chosen[:size], shares)
    return float(by_start[_highest(by_start)])


@kernel_part
def _gather(model: Model, limits: Record, gains: Floats, items: Records, shares: Floats) -> int:
    count = 0
    for number in range(limits.first, limits.stop):
        shares[number] = 0.0
        if gains[number] > 0:
            pair, spot, count = model.pairs[number], count, count + 1
            start, end = pair.start - limits.opens, pair.end - limits.opens
            while spot:  # Among tasks that are alike but for their gain, the best go first.
                other = items[spot - 1]
                if other.start != start or other.end != end or other.group != pair.group:
                    break
                if other.width < pair.width or (
                    other.width == pair.width and other.gain >= gains[number]
                ):
                    break
                items[spot], spot = other, spot - 1
            item = items[spot]
            item.pair, item.start, item.end = number, start, end
            item.width, item.group, item.gain = pair.width, pair.group, gains[number]
    return count


@kernel_part
def _number_times(items: Records, slots: int, bench: Bench) -> tuple[int, int]:
    head_at, tail_at, heads, tails = bench.patterns.head_at, bench.patterns.tail_at, 0, 0
    for slot in range(slots + 1):
        head_at[slot] = tail_at[slot] = 0
    for item in items:
        head_at[item.start] = tail_at[item.end] = 1
    for slot in range(slots + 1):
        bench.starts[heads] = bench.ends[tails] = slot
        head_at[slot], heads = heads, heads + head_at[slot]
        tail_at[slot] = tails = tails + tail_at[slot]
    return heads, tails


@kernel_part
def _relax(items: Records, slots: int, head: int, tail: int, bench: Bench) -> tuple[float, int]:
    """A stretch's bound by its own flow, and how many tasks it has. It sets all surpluses."""
    size, last, paid = 0, 0, bench.paid
    for number in range(len(items)):
        item = items[number]
        if bench.patterns.head_at[item.start] >= head and bench.patterns.tail_at[item.end] <= tail:
            bench.chosen[size], size, last = number, size + 1, max(last, item.end)
    for slot in range(slots):
        bench.rent[slot] = bench.usual_rent[slot]
    if size:
        pack_in_parts(items, bench.chosen[:size], bench.network, bench.rent)
    for slot in range(slots):
        paid[slot + 1] = paid[slot] + bench.rent[slot]
    for item in items:
        item.surplus = item.gain - (paid[item.end] - paid[item.start]) * item.width / FULL
    value = paid[last] - paid[items[bench.chosen[0]].start] if size else 0.0
    for number in bench.chosen[:size]:
        value += max(0.0, items[number].surplus)
    return value, size


@kernel_part
def _bound_all_stretches(items: Records, heads: int, tails: int, bench: Bench) -> None:
    """The rents found for one stretch also bound every other."""
    inner, worth = bench.inner, bench.patterns.worth
    for head in range(heads + 1):
        for tail in range(tails + 1):
            inner[head, tail] = 0.0
    for item in items:
        inner[bench.patterns.head_at[item.start], bench.patterns.tail_at[item.end]] += max(
            0.0, item.surplus
        )
    for head in range(heads - 1, -1, -1):
        starting_here = 0.0
        for tail in range(1, tails + 1):
            starting_here += inner[head, tail]
            inner[head, tail] = starting_here + inner[head + 1, tail]
            rent = max(0.0, bench.paid[bench.ends[tail - 1]] - bench.paid[bench.starts[head]])
            worth[head, tail] = min(worth[head, tail], inner[head, tail] + rent)


@kernel_part
def _highest(values: Floats) -> int:
    best = 0
    for place in range(len(values)):
        if values[place] > values[best]:
            best = place
    return best


@kernel_part
def _note_shares(items: Records, chosen: Ints, shares: Floats) -> None:
    for number in chosen:
        shares[items[number].pair] = items[number].share
