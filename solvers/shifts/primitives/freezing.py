"""A frozen past: a must that is broken wholly within it no longer binds."""

from dataclasses import replace

import numpy as np

from solvers.shifts.primitives.levels import counter_levels, row_levels
from solvers.shifts.primitives.model import MUST, Choices, Counter, Pattern, Primitives, Row


def with_past_forgiven(primitives: Primitives, frozen: int) -> Primitives:
    """Every day before `frozen` is pinned."""
    instance = primitives.instance
    past = Choices(*np.zeros((2, len(instance.employees), instance.days), np.int64))
    for cell, pin in primitives.pins.items():
        past.shapes[cell], past.skills[cell] = pin.shape, pin.skill
    is_open = np.arange(instance.days) >= frozen

    def pattern(own: Pattern) -> Pattern:
        return own._replace(ends=own.ends & is_open) if own.cost == MUST else own

    def counter(own: Counter) -> Counter:
        if own.under != MUST:
            return own
        open_days = np.append(0, (own.counted & is_open).cumsum())[own.windows.clip(0)]
        is_past = open_days[:, 0] == open_days[:, 1]
        high = np.maximum(own.high, counter_levels(primitives, own, past.shapes, frozen))
        return own._replace(low=np.where(is_past, -np.inf, own.low), high=high)

    def row(own: Row) -> Row:
        if own.under[0] != MUST:
            return own
        high = np.maximum(own.high, row_levels(own, past, frozen))
        return own._replace(low=np.where(own.windows[:, 1] <= frozen, -np.inf, own.low), high=high)

    return replace(
        primitives,
        patterns=[*map(pattern, primitives.patterns)],
        counters=[*map(counter, primitives.counters)],
        rows=[*map(row, primitives.rows)],
    )
