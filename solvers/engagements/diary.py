"""A roster as people read it."""

from collections import defaultdict
from collections.abc import Iterator

from solvers.core.clock import DAY
from solvers.core.diary import Entry
from solvers.engagements.hours import by_day, crews_of, split
from solvers.engagements.model import Instance, Roster


def entries(instance: Instance, roster: Roster) -> Iterator[Entry]:
    worked = defaultdict[tuple[int, ...], float](float)
    for cell, crew in crews_of(instance, roster).items():
        for employee, days in crew.items():
            for day, _, hours in by_day(instance, split(instance, cell, crew), employee, days):
                worked[employee, day, cell[0]] += hours
    for employee, day, engagement, _, _ in roster:
        name, hours = instance.engagements[engagement], worked.pop((employee, day, engagement), 0)
        yield Entry(
            instance.employees[employee],
            day * DAY,
            (day + 1) * DAY,
            name,
            name,
            hours,
            name,
            is_whole_day=True,
        )
