"""Every roster of a tiny instance, for checking a solver against the plain scorer."""

from itertools import product
from math import prod
from unittest.mock import patch

from solvers.shifts.conflicts.finding import Verdict
from solvers.shifts.model import Shift


def shifts_on(instance, employee, day, any_skill=False):
    """All that a solver could give out, read from the shift types and not from the primitives."""
    slot, midnight = instance.grid.minutes, instance.midnight(day)
    own = instance.employees[employee].skills
    skills = dict.fromkeys((*own, *instance.skills)) if any_skill else own
    return [
        Shift(midnight + start, midnight + start + length, employee, number, skill)
        for number, rule in enumerate(instance.rules)
        if not rule.by_hand and instance.weekday(day) in rule.weekdays
        for start in range(rule.starts.least, rule.starts.most + 1, slot)
        for length in range(rule.lengths.least, rule.lengths.most + 1, slot)
        for skill in skills
    ]


def choices(instance, pins=(), any_skill=False):
    """For each person-day."""
    held = {(shift.employee, instance.day_of(shift.start)): [shift] for shift in pins}
    cells = product(range(len(instance.employees)), range(instance.days))
    return [held.get(cell) or [None, *shifts_on(instance, *cell, any_skill)] for cell in cells]


def count(cells):
    return prod(map(len, cells))


def rosters(cells):
    for chosen in product(*cells):
        yield [shift._replace(row=row) for row, shift in enumerate(filter(None, chosen), 2)]


def without_conflicts(test):
    """The search must then find a valid roster by itself, and no process starts where none is."""
    for module in ("engine.search.solve", "methods.starting"):
        name = f"solvers.shifts.{module}.find_conflict"
        test = patch(name, lambda *_: Verdict((), (), None))(test)
    return test
