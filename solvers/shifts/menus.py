"""The shifts that each employee could work on each day. Like people and like days share a menu."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from solvers.core.arrays import Ints, Records, records
from solvers.core.clock import DAY, HOUR
from solvers.shifts.model import Employee, Instance
from solvers.shifts.tables import LONGEST_SHIFT

OPTION_FIELDS = "rule start length wall_start wall_end"
"""The first two times are slots from the day's start, and the other two its wall-clock minutes."""


@dataclass(frozen=True)
class Menus:
    menus: list[Records]  # Each by length, then start. The first is empty.
    numbers: Ints  # By employee and day.

    def of(self, employee: int, day: int) -> Records:
        return self.menus[self.numbers[employee, day]]


@lru_cache(maxsize=2)
def menus_of(instance: Instance) -> Menus:
    kinds = [_kind_of_day(instance, day) for day in range(instance.days)]
    shapes = {kind: _shapes(instance, kind) for kind in dict.fromkeys(kinds)}
    menus, known = [records(0, OPTION_FIELDS)], dict[object, Ints]()
    numbers = np.zeros((len(instance.employees), instance.days), np.int64)
    for row, employee in zip(numbers, instance.employees, strict=True):
        key = employee.hours, employee.lengths, min(employee.week_minutes, LONGEST_SHIFT)
        if key not in known:
            own = {kind: len(menus) + place for place, kind in enumerate(shapes)}
            menus += [
                options[_suit(employee, options, instance.grid.minutes)]
                for options in shapes.values()
            ]
            known[key] = np.array([own[kind] if len(menus[own[kind]]) else 0 for kind in kinds])
        row[:] = known[key]
        row[list(employee.absent)] = 0
        for weekday, limits in enumerate(employee.weekdays):
            row[(weekday - instance.weekday(0)) % 7 :: 7] *= limits.most > 0
    if instance.protects_absences:
        _stop_before_absences(instance, menus, numbers)
    return Menus(menus, numbers)


def _stop_before_absences(instance: Instance, menus: list[Records], numbers: Ints) -> None:
    shortened: dict[tuple[int, int], int] = {}
    for row, employee in zip(numbers, instance.employees, strict=True):
        for away, days in product(employee.absences, range(1, 2 + LONGEST_SHIFT // DAY)):
            if 0 <= (day := away - days) < instance.days:
                if (key := (int(row[day]), days)) not in shortened:
                    menu = menus[row[day]]
                    menus.append(menu[menu["wall_end"] <= days * DAY])
                    shortened[key] = len(menus) - 1 if len(menus[-1]) else 0
                row[day] = shortened[key]


def _kind_of_day(instance: Instance, day: int) -> tuple[int, int | None]:
    """Its weekday, and the day itself if clocks change while one of its shifts could run."""
    start = instance.midnight(day)
    reach = DAY + LONGEST_SHIFT + HOUR
    return instance.weekday(day), day if instance.elapsed(start, start + reach) != reach else None


def _shapes(instance: Instance, kind: tuple[int, int | None]) -> Records:
    (weekday, day), slot, found = kind, instance.grid.minutes, []
    slack, midnight = 0 if day is None else 2 * HOUR, instance.midnight(day or 0)

    def elapsed(time: int) -> int:
        return time if day is None else instance.elapsed(midnight, midnight + time)

    def on_slots(least: int, most: int) -> range:
        return range(least + -least % slot, most + 1, slot)

    for number, rule in enumerate(instance.rules):
        if weekday in rule.weekdays and rule.counts.most and not rule.by_hand:
            spans = on_slots(max(1, rule.lengths.least - slack), rule.lengths.most + slack)
            for start, span in product(on_slots(*rule.starts), spans):
                if rule.lengths.holds(length := elapsed(start + span) - elapsed(start)):
                    found.append(
                        (length // slot, elapsed(start) // slot, number, -start, -start - span)
                    )
    options = records(len(found), OPTION_FIELDS)
    columns = np.array(sorted(found), np.int64).reshape(-1, 5).T
    options["length"], options["start"], options["rule"] = columns[:3]
    options["wall_start"], options["wall_end"] = -columns[3:]
    return options


def _suit(employee: Employee, options: Records, slot: int) -> Ints:
    minutes = options["length"] * slot
    in_hours = (employee.hours.least <= options["wall_start"]) & (
        options["wall_end"] <= employee.hours.most
    )
    in_lengths = (employee.lengths.least <= minutes) & (
        minutes <= min(employee.lengths.most, employee.week_minutes)
    )
    suits = np.flatnonzero(in_hours & in_lengths)
    # A time in the hour that clocks skip is another name for a later one, which comes first.
    same = options[suits][["length", "start", "rule"]]
    distinct: Ints = suits[np.append(True, same[1:] != same[:-1])[: len(suits)]]
    return distinct
