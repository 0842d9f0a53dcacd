"""The distinct shapes that an instance's shifts can have: a shift type with its times."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints
from solvers.core.clock import DAY, HOUR
from solvers.shifts.model import OFF, Instance, Rule, Shift
from solvers.shifts.tables import LONGEST_SHIFT

DAY_OFF = 0  # The number of the shape that is no shift.
UNKNOWN = -1  # In place of a shape, on a day before the first row of history.


class Shape(NamedTuple):
    """Times are minutes from the midnight that starts the shift's day."""

    rule: int
    start: int  # Elapsed, as are `end` and `pause`.
    end: int
    wall_start: int
    wall_end: int
    pause: int  # When the break begins, if its type says; otherwise `end`.


@dataclass(frozen=True)
class Shapes:
    """Each array but `offered` has an entry for each shape."""

    numbers: dict[Shape, int]
    rule: Ints  # OFF for the day off.
    start: Ints
    end: Ints
    wall_start: Ints
    wall_end: Ints
    paid: Ints  # Minutes.
    slots: Ints  # On duty, whether or not they meet demand.
    duty: Ints  # (shapes, 4): it meets demand from slot to slot, twice, counted from its midnight.
    offered: Flags  # (days, shapes): a solver may give it out on that day.

    def __len__(self) -> int:
        return len(self.rule)

    def of_rules(self, rules: Collection[int]) -> Flags:
        """OFF may be among them."""
        return np.isin(self.rule, [*rules])


def shape_of(instance: Instance, shift: Shift) -> Shape:
    midnight = shift.start - shift.start % DAY
    return _shape(instance, shift.rule, midnight, shift.start - midnight, shift.end - midnight)


def build_shapes(instance: Instance, given: Iterable[Shift]) -> Shapes:
    """Those that the shift types allow, and then those of the `given` shifts."""
    numbers = {Shape(OFF, 0, 0, 0, 0, 0): DAY_OFF}
    by_kind, by_day = dict[tuple[int, int | None], list[int]](), list[list[int]]()
    for day in range(instance.days):
        midnight, reach = instance.midnight(day), DAY + LONGEST_SHIFT + HOUR
        clocks_change = instance.elapsed(midnight, midnight + reach) != reach
        if (kind := (instance.weekday(day), day if clocks_change else None)) not in by_kind:
            found = _allowed(instance, day, clocks_change)
            by_kind[kind] = [numbers.setdefault(shape, len(numbers)) for shape in found]
        by_day.append(by_kind[kind])
    for shift in given:
        numbers.setdefault(shape_of(instance, shift), len(numbers))
    offered = np.zeros((instance.days, len(numbers)), bool)
    offered[:, DAY_OFF] = True
    for row, own in zip(offered, by_day, strict=True):
        row[own] = True

    rule, start, end, wall_start, wall_end, pause = np.array([*numbers], np.int64).T.copy()
    unpaid = np.array([*(own.break_minutes for own in instance.rules), 0])[rule]
    on_duty = ~np.array([*(own.by_hand for own in instance.rules), True])[rule]
    slot = instance.grid.minutes
    slots = -((start - end) // slot) * on_duty
    before = np.where((pause - start) % slot, slots, (pause - start) // slot).clip(0, slots)
    after = (before - (-unpaid // slot)).clip(max=slots)
    duty = (start // slot + np.array([0 * slots, before, after, slots])) * (wall_start % slot == 0)
    return Shapes(
        numbers,
        rule,
        start,
        end,
        wall_start,
        wall_end,
        (end - start - unpaid).clip(0),
        slots - (after - before),
        np.ascontiguousarray(duty.T),
        offered,
    )


@lru_cache(maxsize=4096)
def _shape(instance: Instance, rule: int, midnight: int, start: int, end: int) -> Shape:
    pause = instance.rules[rule].break_start
    pause = end if pause is None else pause + DAY * (pause < start)
    first, last, rest = (instance.elapsed(midnight, midnight + t) for t in (start, end, pause))
    return Shape(rule, first, last, start, end, rest)


def _allowed(instance: Instance, day: int, clocks_change: bool) -> Iterator[Shape]:
    for number, rule in enumerate(instance.rules):
        if instance.weekday(day) in rule.weekdays and not rule.by_hand:
            for start, span in _wall_times(rule, instance.grid.minutes, 2 * HOUR * clocks_change):
                if clocks_change or rule.is_fixed:
                    shape = _shape(instance, number, instance.midnight(day), start, start + span)
                else:
                    shape = Shape(number, start, start + span, start, start + span, start + span)
                length = shape.end - shape.start
                if length > 0 and (rule.is_fixed or rule.lengths.holds(length)):
                    yield shape


def _wall_times(rule: Rule, slot: int, slack: int) -> Iterable[tuple[int, int]]:
    """Starts and spans, the latest first: a time that clocks skip is a later one misnamed."""
    if rule.is_fixed:
        return [(rule.starts.least, rule.lengths.least)]

    def on_slots(least: int, most: int) -> range:
        return range(least + -least % slot, most + 1, slot)[::-1]

    spans = on_slots(max(1, rule.lengths.least - slack), rule.lengths.most + slack)
    return product(on_slots(*rule.starts), spans)
