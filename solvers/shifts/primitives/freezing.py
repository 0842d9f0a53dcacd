"""A frozen past: a must that is broken wholly within it no longer binds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solvers.shifts.primitives.levels import counter_levels, row_levels
from solvers.shifts.primitives.model import (
    MUST,
    ChoiceCost,
    Choices,
    Counter,
    Pattern,
    Primitives,
    Row,
)
from solvers.shifts.primitives.shapes import DAY_OFF, shape_of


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
        own = _less_unplaced(primitives, own)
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
        choice_costs=[*primitives.choice_costs, *_rest_after_unplaced(primitives, frozen)],
        patterns=[*map(pattern, primitives.patterns)],
        counters=[*map(counter, primitives.counters)],
        rows=[*map(row, primitives.rows)],
    )


def _less_unplaced(primitives: Primitives, counter: Counter) -> Counter:
    """A second shift on a day takes from a person's own limits. A row of `totals` sees only one."""
    if not counter.source or counter.source.table == "totals" or counter.depends is not None:
        return counter
    instance, (first, stop) = primitives.instance, counter.windows.T
    taken = np.zeros(counter.low.shape)
    for shift in (shift for shift in primitives.unplaced if shift.employee in counter.people):
        day, shape = (
            instance.day_of(shift.start),
            primitives.shapes.numbers.get(shape_of(instance, shift)),
        )
        if shape and 0 <= day < instance.days and counter.counted[day]:
            place = counter.people.index(shift.employee)
            taken[place] += counter.weights[shape] * ((first <= day) & (day < stop))
    return counter._replace(low=counter.low - taken, high=counter.high - taken)


def _rest_after_unplaced(primitives: Primitives, frozen: int) -> Iterator[ChoiceCost]:
    instance, shapes = primitives.instance, primitives.shapes
    days, works = np.arange(frozen, instance.days), np.arange(len(shapes)) != DAY_OFF
    for shift in (shift for shift in primitives.unplaced if instance.day_of(shift.start) < frozen):
        rests = np.array(
            [instance.elapsed(shift.end, instance.midnight(day)) for day in days.tolist()]
        )
        too_soon = rests[:, None] + shapes.start < instance.employees[shift.employee].rest
        yield ChoiceCost([shift.employee], days, too_soon & works, MUST, None)
