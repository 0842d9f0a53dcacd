"""What a kind offers to `levelling`."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.score import Change
from solvers.core.sheet import Patch, Tables


class Offer(NamedTuple):
    """A change to some people's work. `patch` makes it, in tables that others may have changed."""

    change: Change
    people: frozenset[int]
    patch: Callable[[Tables], Patch]


Offers = Callable[[int, Floats, np.random.Generator], Iterable[Offer]]
"""Some ways for a person to give up work. The more room someone has, the likelier they take it."""


def pick(weights: Floats, chance: np.random.Generator) -> int | None:
    return int(chance.choice(len(weights), p=weights / weights.sum())) if weights.any() else None
