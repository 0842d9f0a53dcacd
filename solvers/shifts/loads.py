"""What fairness shares out: paid hours, nights and weekends, in proportion to contract.

Nights and weekends are shared only among the people who may work them.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.clock import DAY, HOUR
from solvers.core.fairness import Load
from solvers.shifts.model import Employee, Instance, Roster, by_employee
from solvers.shifts.scoring.bans import Bans
from solvers.shifts.scoring.stated import hours_due
from solvers.shifts.scoring.views import Line
from solvers.shifts.scoring.working_time import weekends_in

MEASURES = {"Hours": 1.0, "Nights": 8.0, "Weekends": 8.0}  # In hours.
DAWN = 5 * HOUR


def loads(instance: Instance, roster: Roster) -> list[Load]:
    lines = (Line(instance, *each) for each in enumerate(by_employee(instance, roster)))
    return as_loads(instance, np.array([*map(amounts_of, lines)]))


def as_loads(instance: Instance, amounts: Floats) -> list[Load]:
    """From each employee's row of amounts."""
    names = [employee.name for employee in instance.employees]
    return [
        Load(label, names, own, contracts, hours)
        for (label, hours), own, contracts in zip(
            MEASURES.items(),
            amounts.reshape(-1, len(MEASURES)).T,
            fair_contracts(instance),
            strict=True,
        )
    ]


def amounts_of(line: Line) -> tuple[float, float, float]:
    if line.amounts is None:
        nights = sum([is_night(s.start % DAY, s.end - s.start // DAY * DAY) for s in line.work])
        line.amounts = sum(line.paid) / HOUR, nights, len(weekends_in(line))
    return line.amounts


def is_night(start: int, end: int) -> bool:
    """Times count from the midnight before."""
    return start < DAWN or end > DAY


@lru_cache(maxsize=4)
def fair_contracts(instance: Instance) -> Floats:
    """By measure and employee: what a fair share is in proportion to."""
    found = np.tile(contracts(instance), (len(MEASURES), 1))
    every = [*_shapes(instance)]
    nights = [shape for shape in every if is_night(*shape[1:])]
    days = range(instance.days)
    weekends = [day for day in days if instance.weekday(day) >= 5]
    bans = [Bans(instance, number) for number in range(len(instance.employees))]
    may = [own.allow_any(nights, days) for own in bans]
    # What nobody may work can still be planned by hand, and is then everyone's to share.
    found[1] *= may if any(may) else 1
    may = [own.allow_any(every, weekends) for own in bans]
    found[2] *= may if any(may) else 1
    found.flags.writeable = False
    return found


def contracts(instance: Instance) -> Floats:
    """The minutes that each employee's contract gives, on the days that they are there."""
    whole = np.bincount([*map(instance.week_of, range(instance.days))])

    def minutes(employee: Employee) -> float:
        if employee.hours_per_week is not None:
            return HOUR * hours_due(instance, employee, range(instance.days))
        absent = np.bincount([*map(instance.week_of, employee.absent)], minlength=instance.weeks)
        present, shift = whole - absent, min(longest, employee.lengths.most)
        shifts = np.array(employee.due) * whole / 7 if employee.due else present
        weeks = np.minimum(employee.week_minutes * present / 7, shift * shifts)
        return float(min(weeks.sum(), employee.working_time.minutes.most))

    given = [rule for rule in instance.rules if not rule.by_hand]
    longest = max((rule.lengths.most - rule.break_minutes for rule in given), default=0)
    return np.array([*map(minutes, instance.employees)], float)


def _shapes(instance: Instance) -> Iterator[tuple[int, int, int]]:
    """Each shift type, start and end that a solver could give out. Times count from midnight."""
    for number, rule in enumerate(instance.rules):
        step = 1 if rule.is_fixed else instance.grid.minutes
        starts, lengths = (
            range(least + -least % step, most + 1, step)
            for least, most in (rule.starts, rule.lengths)
        )
        if rule.counts.most and not rule.by_hand:
            yield from ((number, start, start + n) for start, n in product(starts, lengths))
