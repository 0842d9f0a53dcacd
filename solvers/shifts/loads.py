"""What fairness shares out: hours, nights and weekends, in proportion to contract."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from solvers.core.arrays import Floats
from solvers.core.clock import DAY, HOUR
from solvers.core.fairness import Load
from solvers.shifts.model import Employee, Instance, Roster, Shift, by_employee
from solvers.shifts.working_time import weekends_in

MEASURES = {"Hours": 1.0, "Nights": 8.0, "Weekends": 8.0}  # In hours.
DAWN = 5 * HOUR


def loads(instance: Instance, roster: Roster) -> list[Load]:
    own = [amounts_of(instance, work) for work in by_employee(instance, roster)]
    return as_loads(instance, np.array(own).reshape(-1, len(MEASURES)))


def as_loads(instance: Instance, amounts: Floats) -> list[Load]:
    """From each employee's row of amounts."""
    return [
        Load(label, [e.name for e in instance.employees], own, contracts(instance), hours)
        for (label, hours), own in zip(MEASURES.items(), amounts.T, strict=True)
    ]


def amounts_of(instance: Instance, work: Sequence[Shift]) -> tuple[float, float, float]:
    minutes = sum(instance.elapsed(shift.start, shift.end) for shift in work)
    nights = sum(is_night(s.start % DAY, s.start % DAY + s.end - s.start) for s in work)
    return minutes / HOUR, nights, len(weekends_in(instance, work))


def is_night(start: int, end: int) -> bool:
    """Times count from the midnight before."""
    return start < DAWN or end > DAY


@lru_cache(maxsize=4)
def contracts(instance: Instance) -> Floats:
    """The most minutes that each employee's contract gives, on the days that they are there."""

    def minutes(employee: Employee) -> float:
        absent = np.bincount([day // 7 for day in employee.absent], minlength=instance.weeks)
        present, shift = 7 - absent, min(instance.longest_shift, employee.lengths.most)
        weeks = np.minimum(
            employee.week_minutes * present / 7, shift * np.array(employee.due or present)
        )
        return float(min(weeks.sum(), employee.working_time.minutes.most))

    return np.array([*map(minutes, instance.employees)], float)
