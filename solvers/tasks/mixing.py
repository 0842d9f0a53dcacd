"""An augmented Lagrangian: each window holds a mix of shifts, and takes Frank-Wolfe steps."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Indexes, Ints
from solvers.core.chance import Dice
from solvers.core.compiled import inlined, kernel_part

PENALTY = 0.5  # What a missing person adds to a task's value.
PRICE_STEP = 0.25


class Mix(NamedTuple):
    """A fractional roster and its prices. An option is a task that a window could take."""

    first: Ints  # Window w's options are first[w] to first[w + 1].
    task: Indexes
    demand: Ints
    price: Floats
    cover: Floats  # By task.
    share: Floats  # By option.
    usage: Floats  # By window.
    order: Ints
    value: Floats
    chosen: Ints  # The options of the shift to step toward. One may come more than once.
    stiffness: float  # Scales the penalty and the step.
    dice: Dice


def new_mix(
    first: Ints, task: Indexes, demand: Ints, longest: int, stiffness: float, dice: Dice
) -> Mix:
    tasks, windows = len(demand), len(first) - 1
    return Mix(
        first,
        task,
        demand,
        price=np.zeros(tasks),
        cover=np.zeros(tasks),
        share=np.zeros(len(task)),
        usage=np.zeros(windows),
        order=np.arange(windows, dtype=np.int64),
        value=np.zeros(tasks),
        chosen=np.zeros(longest, np.int64),
        stiffness=stiffness,
        dice=dice,
    )


@inlined
def raw_value(mix: Mix, task: int) -> float:
    missing = mix.demand[task] - mix.cover[task]
    return max(0.0, float(mix.price[task] + mix.stiffness * PENALTY * missing))


@kernel_part
def move_prices(mix: Mix, ceiling: float) -> None:
    for task in range(len(mix.price)):
        missing = mix.demand[task] - mix.cover[task]
        mix.price[task] = min(
            ceiling, max(0.0, mix.price[task] + mix.stiffness * PRICE_STEP * missing)
        )


@kernel_part
def step_toward(mix: Mix, window: int, count: int, cost: float, ceiling: float) -> None:
    """Move a window's mix toward the chosen shift, or toward none, as far as that pays."""
    first, last, works = mix.first[window], mix.first[window + 1], count > 0
    if not works and mix.usage[window] == 0.0:
        return
    task, share, cover, value = mix.task[first:last], mix.share[first:last], mix.cover, mix.value
    for option in mix.chosen[:count]:
        mix.share[option] -= 1.0
    gain, distance = cost * (mix.usage[window] - works), 0.0
    for option in range(len(task)):
        gain -= share[option] * value[task[option]]
        distance += share[option] * share[option]
    if gain > 1e-9 and distance > 1e-12:
        step = min(1.0, gain / (mix.stiffness * PENALTY * distance))
        mix.usage[window] += step * (works - mix.usage[window])
        for option in range(len(task)):
            cover[task[option]] -= step * share[option]
            share[option] *= 1.0 - step
            value[task[option]] = min(ceiling, raw_value(mix, task[option]))
    for option in mix.chosen[:count]:
        mix.share[option] += 1.0
