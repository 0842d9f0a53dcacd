"""Random numbers inside kernels, from a state that the caller owns (SplitMix64)."""

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Ints, apart
from solvers.core.compiled import kernel_part

Dice = NDArray[np.uint64]


def new_dice(*seed: int) -> Dice:
    return apart(np.random.SeedSequence(seed).generate_state(1, np.uint64).astype(np.uint64))


@kernel_part
def uniform(dice: Dice) -> float:
    """A number from 0 up to, but never, 1."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = dice[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(bits >> np.uint64(11)) * 2.0**-53


@kernel_part
def below(dice: Dice, count: int) -> int:
    return int(uniform(dice) * count)


@kernel_part
def shuffle(dice: Dice, items: Ints) -> None:
    for last in range(len(items) - 1, 0, -1):
        other = below(dice, last + 1)
        items[last], items[other] = items[other], items[last]
