"""The sizes of an instance's costs. The search's steps and penalties are multiples of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.shifts.primitives.model import MUST, Primitives

_CHAIN = 4  # To mend a must may take about this many changes.


class Scales(NamedTuple):
    typical: float  # A mean of what the wishes cost, for a shift's worth of a breach.
    dearest: float  # No row's steps are larger than for a cost of this.
    must: float  # A first guess at the dual of a must.
    worth: float  # About the most that one shift can change in the objective.
    penalty: float  # More than a whole column can.

    def with_changes(self, cost: float, whole: "Scales") -> "Scales":
        """For a replan. `whole` are the scales with any costs that outrank a change."""
        return self._replace(
            dearest=self.dearest + _CHAIN * cost,
            must=self.must + _CHAIN * cost,
            penalty=whole.penalty,
        )


def scales_of(primitives: Primitives, change_cost: float = 0.0) -> Scales:
    found = [(sort, cost, count) for sort, cost, count in _wishes(primitives) if 0 < cost < MUST]
    sorts, costs, counts = np.array(found or [(0, 1.0, 1)], float).T
    typical = float(np.exp(np.average(np.log(costs), weights=counts * costs**0.5 + 1e-300)))
    worth = 2 * sum(float(costs[sorts == sort].max()) for sort in np.unique(sorts))
    penalty = 2 * (primitives.instance.days + 7) * (worth + change_cost)
    return Scales(typical, worth, typical, worth, penalty)


def _wishes(primitives: Primitives) -> Iterator[tuple[int, float, float]]:
    """A sort of cost, what one shift can change in it, and in how many places it applies."""
    for choice in primitives.choice_costs:
        if choice.cost < MUST and choice.amounts.size:
            yield (
                0,
                choice.cost * float(choice.amounts.max()),
                len(choice.people) * len(choice.days),
            )
    for pattern in primitives.patterns:
        yield 1, pattern.cost, len(pattern.people) * int(pattern.ends.sum()) / 4
    for counter in primitives.counters:
        yield 2, counter.over * max(1, int(counter.weights.max())), counter.low.size
    for row in primitives.rows:
        yield 3, float(np.maximum(row.under, row.over).max()), len(row.windows)
    longest = int(primitives.shapes.slots.max())
    for demand in primitives.demands:
        yield 4, demand.cost * longest, int(demand.people.sum()) / max(1, longest) / 4
    for roles in primitives.roles:
        yield 5, max(roles.values()), 1
