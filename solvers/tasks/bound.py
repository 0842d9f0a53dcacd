"""Lower bounds from prices on tasks.

Pay any price p >= 0 for each place on a task. A roster collects all the pay, and no window can
collect more than its best shift, so

    shifts >= total pay - sum over windows of max(0, best shift's pay - 1).

That holds for any prices, so only `shifts_bound` and `open_places_bound` need be exact. The best
prices give the linear relaxation's bound. `Relaxation` finds them by an augmented Lagrangian in
which each window holds a fractional mix of shifts and takes Frank-Wolfe steps.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints
from solvers.core.chance import Dice, shuffle
from solvers.core.compiled import kernel, kernel_part
from solvers.core.score import TOLERANCE
from solvers.tasks.best_shift import best_shift, trace_shift
from solvers.tasks.parts import Options, Part

PENALTY = 0.5  # What a missing person adds to a task's value.
PRICE_STEP = 0.25
_AVERAGING = 0.2


def peak_bound(part: Part, open_places: int) -> int:
    """Shifts beyond the pinned ones that the busiest moment needs."""
    demand = part.options.demand
    changes = np.concatenate((-demand, demand))
    order = np.argsort(np.concatenate((part.end, part.start)), kind="stable")
    peak = int(changes[order].cumsum().max())
    return max(0, peak - open_places - int(part.options.pinned.sum()))


def shifts_bound(options: Options, price: Floats, open_places: int) -> int:
    """Shifts beyond the pinned ones in any roster that leaves at most this many places open."""
    pay = float((price * options.demand).sum() - open_places * price.max())
    return math.ceil(pay - _profit(options, price, 1.0, np.zeros(len(price) + 1)) - TOLERANCE)


def open_places_bound(options: Options, price: Floats) -> int:
    """Places that every roster leaves open: the pay that all windows together cannot collect."""
    price = np.minimum(price, 1.0)
    pay = float((price * options.demand).sum())
    return math.ceil(pay - _profit(options, price, 0.0, np.zeros(len(price) + 1)) - TOLERANCE)


class Mix(NamedTuple):
    """A fractional roster and its prices."""

    price: Floats
    cover: Floats  # By task.
    share: Floats  # By option.
    usage: Floats  # By window.
    order: Ints
    value: Floats
    best_of_first: Floats
    chosen: Ints
    dice: Dice


class Relaxation:
    """Prices that move toward the best bound. `shift_cost` is 0 to bound open places instead."""

    def __init__(self, part: Part, shift_cost: float, dice: Dice) -> None:
        self._options, self._shift_cost = part.options, shift_cost
        tasks, windows = len(part.tasks), len(part.windows)
        self._average = np.zeros(tasks)
        self.mix = Mix(
            price=np.zeros(tasks),
            cover=np.zeros(tasks),
            share=np.zeros(len(part.options.task)),
            usage=np.zeros(windows),
            order=np.arange(windows, dtype=np.int64),
            value=np.zeros(tasks),
            best_of_first=np.zeros(tasks + 1),
            chosen=np.zeros(tasks, np.int64),
            dice=dice,
        )

    def advance(self, sweeps: int, open_places: int = 0) -> None:
        _advance(self._options, self.mix, self._shift_cost, open_places, sweeps)
        self._average += _AVERAGING * (self.mix.price - self._average)

    def prices_to_try(self) -> Iterator[Floats]:
        """The best prices are often whole or halves, so rounding reaches them early."""
        yield self._average
        for steps in (1, 2):
            yield np.round(self.mix.price * steps) / steps


@kernel
def _profit(options: Options, price: Floats, shift_cost: float, best_of_first: Floats) -> float:
    total = 0.0
    for window in range(len(options.pinned)):
        cost = 0.0 if options.pinned[window] else shift_cost
        total += max(0.0, best_shift(options, window, price, best_of_first) - cost)
    return total


@kernel
def _advance(options: Options, mix: Mix, shift_cost: float, open_places: int, sweeps: int) -> None:
    for _ in range(sweeps):
        ceiling = _ceiling(options, mix, open_places) if shift_cost else 1.0
        for task in range(len(mix.price)):
            mix.value[task] = min(ceiling, _raw_value(options, mix, task))
        shuffle(mix.dice, mix.order)
        for window in mix.order:
            _step(options, mix, window, 0.0 if options.pinned[window] else shift_cost, ceiling)
        for task in range(len(mix.price)):
            price = mix.price[task] + PRICE_STEP * (options.demand[task] - mix.cover[task])
            mix.price[task] = min(ceiling, max(0.0, price))


@kernel_part
def _raw_value(options: Options, mix: Mix, task: int) -> float:
    return max(0.0, float(mix.price[task] + PENALTY * (options.demand[task] - mix.cover[task])))


@kernel_part
def _ceiling(options: Options, mix: Mix, open_places: int) -> float:
    """The value above which it is better to leave a task open, so that `open_places` are."""
    low, high = 0.0, 1e6
    for _ in range(40 if open_places else 0):
        middle, excess = (low + high) / 2, 0.0
        for task in range(len(mix.price)):
            excess += max(0.0, _raw_value(options, mix, task) - middle)
        low, high = (middle, high) if excess > PENALTY * open_places else (low, middle)
    return high


@kernel_part
def _step(options: Options, mix: Mix, window: int, cost: float, ceiling: float) -> None:
    """Move a window's mix toward its best shift, or toward none, as far as that pays."""
    pay = best_shift(options, window, mix.value, mix.best_of_first)
    works = pay > cost
    if not works and mix.usage[window] == 0.0:
        return
    count = trace_shift(options, window, mix.best_of_first, mix.chosen) if works else 0
    first, last = options.first[window], options.first[window + 1]
    task, share = options.task[first:last], mix.share[first:last]
    price, demand, cover, value = mix.price, options.demand, mix.cover, mix.value

    gain, distance = max(0.0, pay - cost) + cost * mix.usage[window], float(count)
    for option in range(len(task)):
        gain -= share[option] * value[task[option]]
        distance += share[option] * share[option]
    for option in mix.chosen[:count]:
        distance -= 2.0 * mix.share[option]
    if gain < 1e-9 or distance < 1e-12:
        return

    step = min(1.0, gain / (PENALTY * distance))
    mix.usage[window] += step * (works - mix.usage[window])
    for option in mix.chosen[:count]:
        mix.share[option] -= 1.0
    for option in range(len(task)):
        own = task[option]
        cover[own] -= step * share[option]
        share[option] *= 1.0 - step
        value[own] = min(ceiling, max(0.0, price[own] + PENALTY * (demand[own] - cover[own])))
    for option in mix.chosen[:count]:
        mix.share[option] += 1.0
