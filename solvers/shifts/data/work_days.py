"""The days on which people are wanted."""

from collections.abc import Iterator

from solvers.core.clock import DAY, to_day
from solvers.core.kind import Settings
from solvers.core.sheet import Tables
from solvers.shifts.data.statements import Vocabulary
from solvers.shifts.model import OFF, Instance


def work_days(instance: Instance, tables: Tables, settings: Settings) -> Iterator[int]:
    yield from (to_day(day) for _, day, n in tables["cover"].records("day", "people") if n)
    for _, start, end, people in tables["demand"].records("start", "end", "people"):
        if people:
            yield from range(to_day(start), max(to_day(start) + 1, to_day(end)))
    for statement in Vocabulary(instance).statements(tables["staffing"]):
        types = statement.cells["shifts"] - {OFF} if statement.cells["min"] else ()
        running = {weekday for own in types for weekday in instance.rules[own].weekdays}
        days = (day for day in statement.cells["on"] if instance.weekday(day) in running)
        yield from (instance.first_minute // DAY + day for day in days)
