"""Contracts and counts of rules that no roster can meet, in a planner's words."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from random import Random

import numpy as np

from solvers.core.clock import FOREVER, length_text
from solvers.core.words import counted, named, quoted
from solvers.shifts.menus import menus_of
from solvers.shifts.model import Instance, Roster
from solvers.shifts.scoring.phrases import WEEKDAYS
from solvers.shifts.working_days import working_days

# The counts go by whole weeks from a Monday, of shifts that lie on slots and are paid throughout.
_UNCOUNTED = frozenset(("first_day", "last_day", "start", "break_minutes", "by_hand"))


def diagnose(instance: Instance, roster: Roster) -> list[str]:
    """These counts need no solve. What they cannot count is left to `conflicts`."""
    return [] if _UNCOUNTED.intersection(instance.beyond_weeks) else list(_reasons(instance))


def ceiling(instance: Instance, employee: int, week: int) -> tuple[int, str]:
    """No more shifts than this fit in a week, and why."""
    return min(_ceilings(instance, employee, week), key=lambda found: found[0])


@lru_cache(maxsize=2)
def _reasons(instance: Instance) -> tuple[str, ...]:
    personal = (
        f"{named('Employee', employee.name)} must work {reason}."
        for number, employee in enumerate(instance.employees)
        for reason in _of_employee(instance, number)
    )
    return (*personal, *_of_rules(instance))


def _of_employee(instance: Instance, number: int) -> Iterator[str]:
    employee = instance.employees[number]
    open_days = {*np.flatnonzero(menus_of(instance).numbers[number]).tolist()}
    ceilings = [ceiling(instance, number, week) for week in range(instance.weeks)]
    most = [
        min(count, employee.due[week] if employee.due else 7)
        for week, (count, _) in enumerate(ceilings)
    ]
    is_limited = any(limits.least or limits.most < instance.weeks for limits in employee.weekdays)
    days = working_days(open_days, (), most, employee.weekdays, Random(0)) if is_limited else None
    by_week = Counter(day // 7 for day in days or ())
    by_weekday = Counter(day % 7 for day in days or ())
    for week, due in enumerate(employee.due or ()):
        count, cause = ceilings[week]
        if days is not None and by_week[week] < most[week]:
            count, cause = by_week[week], "the weekday limits allow"
        if count < due:
            yield f"{counted(due, 'shift')} in week {week + 1}, but {cause} {count}"
    for weekday, limits in enumerate(employee.weekdays):
        if by_weekday[weekday] < limits.least:
            wanted = counted(limits.least, WEEKDAYS[weekday])
            yield f"{wanted}, but their absences, hours and pattern allow {by_weekday[weekday]}"


def _ceilings(instance: Instance, number: int, week: int) -> Iterator[tuple[int, str]]:
    """The most shifts that a week can have, for one reason after another."""
    employee, slot = instance.employees[number], instance.grid.minutes
    days = range(7 * week, 7 * week + 7)
    present = [day for day in days if day not in employee.absent]
    yield len(present), "absence allows"
    yield sum(employee.weekdays[day % 7].most > 0 for day in present), "the weekday limits allow"
    menus = {day: menu for day in days if len(menu := menus_of(instance).of(number, day))}
    yield len(menus), "the shift rules that fit their hours allow"
    shortest = np.cumsum(sorted(menu[0]["length"] * slot for menu in menus.values()))
    yield (
        int((shortest <= employee.week_minutes).sum()),
        f"{length_text(employee.week_minutes)} a week allow",
    )
    ready = [-FOREVER] + [FOREVER] * 7  # After so many shifts, at the soonest.
    for day, menu in menus.items():
        starts = instance.slot_of(instance.midnight(day)) + menu["start"]
        ends = starts + menu["length"] - (-employee.rest // slot)
        for count in range(day % 7, -1, -1):
            if ready[count] < FOREVER:
                ready[count + 1] = int(ends[starts >= ready[count]].min(initial=ready[count + 1]))
    yield (
        sum(time < FOREVER for time in ready[1:]),
        f"a rest of {length_text(employee.rest)} allows",
    )


def _of_rules(instance: Instance) -> Iterator[str]:
    menus, rules = menus_of(instance), instance.rules
    offers = np.array([np.bincount(menu["rule"], minlength=len(rules)) > 0 for menu in menus.menus])
    due = np.array([e.due or [7] * instance.weeks for e in instance.employees], np.int64).reshape(
        -1, instance.weeks, 1
    )
    days = offers[menus.numbers].reshape(len(due), instance.weeks, 7, len(rules)).sum(axis=2)
    for rule, possible in zip(rules, np.minimum(days, due).sum(axis=(0, 1)).tolist(), strict=True):
        if possible < rule.counts.least:
            wanted = counted(rule.counts.least, "shift")
            able = f"those whose hours it fits can work {possible:,}"
            yield f"{quoted(rule.name)} needs {wanted}, but {able}."
    if (least := sum(rule.counts.least for rule in rules)) > due.sum():
        yield f"The rules need {counted(least, 'shift')}, but contracts come to {due.sum():,}."
    owed = sum(sum(employee.due or ()) for employee in instance.employees)
    if (most := sum(rule.counts.most for rule in rules)) < owed:
        yield f"The contracts come to {counted(owed, 'shift')}, but the rules allow {most:,}."
