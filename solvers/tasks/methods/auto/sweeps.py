"""The search's kernels: open windows answer the prices, and prices answer the cover."""

from typing import NamedTuple

from solvers.core.arrays import Flags, Floats, Ints
from solvers.core.chance import Dice, shuffle, uniform
from solvers.core.compiled import kernel, kernel_part
from solvers.tasks.best_shift import best_shift, trace_shift
from solvers.tasks.parts import Options

PENALTY = 0.32  # What a missing person adds to a task's value.
URGENCY_STEP = 0.024
URGENCY_KEPT = 0.93
SWEEPS_PER_EXCHANGE = 4


class State(NamedTuple):
    """Shifts that may leave tasks open, or hold them more often than needed."""

    price: Floats
    urgency: Floats  # A second price, quick to rise and to fade, which breaks stalemates.
    holders: Ints  # By task.
    is_open: Flags  # By window.
    size: Ints  # By window: the number of tasks in its shift.
    held: Ints  # A window's tasks, from where its options start.
    order: Ints
    value: Floats
    best_of_first: Floats
    chosen: Ints
    dice: Dice
    homes: Ints  # In a replan: the start's tasks, window by window.
    first_home: Ints
    loyalty: Floats  # One number: what a task is worth more to the window that had it.


@kernel
def sweep_until(
    options: Options, state: State, goal: int, sweeps: int, price_step: float, ceiling: float
) -> bool:
    """Sweep until at most `goal` places are open, and say whether that happened.

    No price passes `ceiling`, so a task that would cost more stays open.
    """
    for sweep in range(sweeps):
        set_values(options, state, PENALTY)
        if sweep % SWEEPS_PER_EXCHANGE == SWEEPS_PER_EXCHANGE - 1 or sweep == sweeps - 1:
            _exchange(options, state, PENALTY)
        shuffle(state.dice, state.order)
        refill(options, state, PENALTY)
        open_places = 0
        for task in range(len(state.price)):
            missing = options.demand[task] - state.holders[task]
            open_places += max(0, missing)
            push = missing * (0.5 + uniform(state.dice))
            state.price[task] = min(ceiling, max(0.0, state.price[task] + price_step * push))
            state.urgency[task] = URGENCY_KEPT * state.urgency[task] + URGENCY_STEP * push
        if open_places <= goal:
            return True
    return False


@kernel
def set_values(options: Options, state: State, penalty: float) -> None:
    """What each task is worth to one more holder."""
    for task in range(len(state.price)):
        missing = options.demand[task] - state.holders[task]
        state.value[task] = state.price[task] + state.urgency[task] + penalty * (missing - 0.5)


@kernel
def refill(options: Options, state: State, penalty: float) -> None:
    """Give each open window in turn its best shift, given all the others."""
    for window in state.order:
        if not state.is_open[window]:
            continue
        _empty(options, state, window, penalty)
        homes = state.homes[state.first_home[window] : state.first_home[window + 1]]
        for task in homes:
            state.value[task] += state.loyalty[0]
        best_shift(options, window, state.value, state.best_of_first)
        for task in homes:
            state.value[task] -= state.loyalty[0]
        state.size[window] = trace_shift(options, window, state.best_of_first, state.chosen)
        for place in range(state.size[window]):
            task = options.task[state.chosen[place]]
            state.held[options.first[window] + place] = task
            state.holders[task] += 1
            state.value[task] -= penalty


@kernel
def close_weakest(options: Options, state: State, penalty: float) -> bool:
    """Close the open window worth least; say whether there was one without a pin."""
    weakest, least = -1, 1e30
    for window in state.order:
        if state.is_open[window] and not options.pinned[window]:
            worth, first = 0.0, options.first[window]
            for place in range(first, first + state.size[window]):
                worth += state.value[state.held[place]] + penalty
            if worth < least:
                weakest, least = window, worth
    if weakest >= 0:
        _empty(options, state, weakest, penalty)
        state.is_open[weakest] = False
    return weakest >= 0


@kernel_part
def _empty(options: Options, state: State, window: int, penalty: float) -> None:
    first = options.first[window]
    for place in range(first, first + state.size[window]):
        state.holders[state.held[place]] -= 1
        state.value[state.held[place]] += penalty
    state.size[window] = 0


@kernel_part
def _exchange(options: Options, state: State, penalty: float) -> None:
    """Replace the weakest open window by whichever closed one, itself included, is worth most."""
    if not close_weakest(options, state, penalty):
        return
    strongest, most = -1, -1.0
    for window in state.order:
        if not state.is_open[window]:
            offer = best_shift(options, window, state.value, state.best_of_first)
            if offer > most:
                strongest, most = window, offer
    state.is_open[strongest] = True
