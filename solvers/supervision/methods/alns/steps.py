"""The search's kernel: remove, repair, and accept or take back."""

import math
from typing import NamedTuple

from solvers.core.arrays import Floats, Ints, Records
from solvers.core.chance import Dice, below, shuffle, uniform
from solvers.core.compiled import inlined, kernel, kernel_part
from solvers.supervision.fit import FAR
from solvers.supervision.model import FULL
from solvers.supervision.search.problem import Model
from solvers.supervision.search.record import Record, note
from solvers.supervision.search.state import (
    FREE,
    State,
    change,
    clear,
    finish,
    insert,
    objective,
    side_gain,
    tighten,
    weigh,
)

REMOVALS = ("Random", "Worst shifts", "Operators", "Time slice")
_RANDOM, _WORST, _OPERATORS, _TIME = range(4)
LEAST_SHARE, MOST_SHARE = 0.1, 0.5
SLICE_LENGTHS = (0, 4, 8, 16)
FOR_THE_BEST, FOR_A_BETTER = 40.0, 25.0


class Search(NamedTuple):
    orders: Ints
    removals: Records  # Each with its weight, and its uses and reward in this segment.
    repairs: Records
    linked_from: Ints  # By task, into `linked`, which is empty unless successors are matched.
    linked: Ints  # The task that each follows, and those that follow it.
    period: tuple[int, int]
    widths: tuple[int, int]  # The least and most slots of a time slice.
    shuffled: Ints
    worths: Floats  # By window.
    dice: Dice
    record: Record


@kernel
def iterate(
    model: Model,
    state: State,
    search: Search,
    iterations: int,
    worse_accepted: float,
    for_a_worse: float,
) -> None:
    totals = state.totals[0]
    note(model, state, objective(model, totals), search.record)
    for _ in range(iterations):
        before, duties = objective(model, totals), totals.duties
        removal, repair = _draw(search.removals, search.dice), _draw(search.repairs, search.dice)
        _remove(model, state, search, removal)
        _repair(model, state, search, search.orders[repair])
        after = weigh(model, state)
        gain = after - before + model.weights.duty * (totals.duties - duties)
        keep = gain >= -worse_accepted * abs(before)
        finish(model, state, keep)
        reward = 0.0
        if keep and abs(gain) > 1e-9 * abs(before):
            is_best = note(model, state, after, search.record)
            reward = FOR_THE_BEST if is_best else FOR_A_BETTER if gain > 0 else for_a_worse
        search.removals[removal].uses += 1
        search.removals[removal].reward += reward
        search.repairs[repair].uses += 1
        search.repairs[repair].reward += reward


@kernel_part
def _draw(options: Records, dice: Dice) -> int:
    total = 0.0
    for option in options:
        total += option.weight
    total *= uniform(dice)
    for place in range(len(options) - 1):
        total -= options[place].weight
        if total < 0:
            return place
    return len(options) - 1


@inlined
def _remove(model: Model, state: State, search: Search, removal: int) -> None:
    dice, windows, totals = search.dice, model.windows, state.totals[0]
    share = LEAST_SHARE + (MOST_SHARE - LEAST_SHARE) * uniform(dice)
    start, end, kept, is_hit = -FAR, FAR, 1 - share if removal == _RANDOM else 0.0, True
    if removal == _TIME:
        start = search.period[0] + below(dice, search.period[1] - search.period[0])
        end = start + search.widths[0] + below(dice, search.widths[1] - search.widths[0] + 1)
    highest = _worst_worth(model, state, search.worths, share) if removal == _WORST else 0.0
    for window in range(len(windows)):
        if removal == _WORST:
            is_hit = search.worths[window] <= highest
        elif removal == _OPERATORS and (
            not window or windows[window].operator != windows[window - 1].operator
        ):
            is_hit = uniform(dice) <= share
        if is_hit:
            clear(model, state, window, start, end, kept, dice)
    if len(search.linked) and uniform(dice) < 0.5:
        for entry in state.journal[: totals.changes]:
            task = model.pairs[~entry].task
            for other in search.linked[search.linked_from[task] : search.linked_from[task + 1]]:
                if state.taken[other] != FREE:
                    change(model, state, ~state.taken[other])
    for window in state.touched[: totals.windows]:
        tighten(model, state, window)


@inlined
def _worst_worth(model: Model, state: State, worths: Floats, share: float) -> float:
    """Set each shift's worth, and give the highest among this share of the worst."""
    worked, highest = 0, -math.inf
    for window in range(len(worths)):
        first, size = model.windows[window].first, state.shifts[window].size
        worths[window], worked = 0.0 if size else math.inf, worked + (size > 0)
        for number in state.members[first : first + size]:
            worths[window] += model.pairs[number].gain
    for _ in range(min(worked, max(1, int(share * worked + 0.5)))):
        following = math.inf
        for worth in worths:
            following = min(following, worth) if worth > highest else following
        highest = following if following < math.inf else highest
    return highest


@inlined
def _repair(model: Model, state: State, search: Search, order: Ints) -> None:
    length = max(1, SLICE_LENGTHS[below(search.dice, len(SLICE_LENGTHS))])
    for first in range(0, len(order), length):
        count = 0
        for number in order[first : first + length]:  # What cannot fit need not be shuffled.
            pair, search.shuffled[count] = model.pairs[number], number
            used = state.load[model.windows[pair.window].base + pair.start]
            count += (state.taken[pair.task] == FREE) & (used + pair.width <= FULL)
        shuffle(search.dice, search.shuffled[:count])
        for number in search.shuffled[:count]:
            if _offer(model, state, number):
                _stack(model, state, number)
                if len(search.linked):
                    _match(model, state, search, number)


@kernel_part
def _offer(model: Model, state: State, number: int) -> bool:
    pair = model.pairs[number]
    if state.taken[pair.task] != FREE:
        return False
    gain = pair.gain + (side_gain(model, state, number) if model.weights.any_on_shifts else 0.0)
    return bool((gain > 0 or model.tasks[pair.task].duty > 0) and insert(model, state, number))


@inlined
def _stack(model: Model, state: State, seed: int) -> None:
    """Add the tasks of the same group and times, which stand next to it, the best first."""
    pair, window = model.pairs[seed], model.windows[model.pairs[seed].window]
    first = seed
    while first > window.first and model.pairs[first - 1].start == pair.start:
        first -= 1
    while True:
        best = FREE
        for number in range(first, window.stop):
            other = model.pairs[number]
            if other.start > pair.start:
                break
            is_alike = (
                other.group == pair.group
                and other.end == pair.end
                and state.taken[other.task] == FREE
            )
            if is_alike and (best == FREE or other.gain > model.pairs[best].gain):
                best = number
        if best == FREE or not _offer(model, state, best):
            return


@inlined
def _match(model: Model, state: State, search: Search, seed: int) -> None:
    pair = model.pairs[seed]
    for other in search.linked[search.linked_from[pair.task] : search.linked_from[pair.task + 1]]:
        for number in model.choices[model.tasks[other].first : model.tasks[other].stop]:
            if model.pairs[number].window == pair.window:
                _offer(model, state, number)
