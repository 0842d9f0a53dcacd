"""Lower bounds from prices on tasks.

Pay any price p >= 0 for each place on a task. A roster collects all the pay, and no window can
collect more than its best shift, so

    shifts >= total pay - sum over windows of max(0, best shift's pay - 1).

That holds for any prices, so only `shifts_bound` and `open_places_bound` need be exact. The best
prices give the linear relaxation's bound. `Relaxation` finds them, by `mixing`.
"""

import math
from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.chance import Dice, shuffle
from solvers.core.compiled import kernel, kernel_part
from solvers.core.score import TOLERANCE
from solvers.tasks.best_shift import best_shift, trace_shift
from solvers.tasks.mixing import PENALTY, Mix, move_prices, new_mix, raw_value, step_toward
from solvers.tasks.parts import Options, Part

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


class Relaxation:
    """Prices that move toward the best bound. `shift_cost` is 0 to bound open places instead."""

    def __init__(self, part: Part, shift_cost: float, dice: Dice) -> None:
        self._options, self._shift_cost = part.options, shift_cost
        options, tasks = part.options, len(part.tasks)
        self._average, self._best_of_first = np.zeros(tasks), np.zeros(tasks + 1)
        self.mix = new_mix(options.first, options.task, options.demand, tasks, 1.0, dice)

    def advance(self, sweeps: int, open_places: int = 0) -> None:
        _advance(
            self._options, self.mix, self._best_of_first, self._shift_cost, open_places, sweeps
        )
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
def _advance(
    options: Options,
    mix: Mix,
    best_of_first: Floats,
    shift_cost: float,
    open_places: int,
    sweeps: int,
) -> None:
    for _ in range(sweeps):
        ceiling = _ceiling(mix, open_places) if shift_cost else 1.0
        for task in range(len(mix.price)):
            mix.value[task] = min(ceiling, raw_value(mix, task))
        shuffle(mix.dice, mix.order)
        for window in mix.order:
            cost, count = 0.0 if options.pinned[window] else shift_cost, 0
            if best_shift(options, window, mix.value, best_of_first) > cost:
                count = trace_shift(options, window, best_of_first, mix.chosen)
            step_toward(mix, window, count, cost, ceiling)
        move_prices(mix, ceiling)


@kernel_part
def _ceiling(mix: Mix, open_places: int) -> float:
    """The value above which it is better to leave a task open, so that `open_places` are."""
    low, high = 0.0, 1e6
    for _ in range(40 if open_places else 0):
        middle, excess = (low + high) / 2, 0.0
        for task in range(len(mix.price)):
            excess += max(0.0, raw_value(mix, task) - middle)
        low, high = (middle, high) if excess > PENALTY * open_places else (low, middle)
    return high
