"""The rows of rules, with their lists turned into numbers of people, shift types and days."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from solvers.core.cells import DATE
from solvers.core.clock import DAY, to_date, to_day
from solvers.core.schema import Column
from solvers.core.sheet import Row, Sheet
from solvers.shifts.data import lists
from solvers.shifts.data.lists import ANY_SHIFT, DAY_OFF, HOLIDAYS, Per, chosen, weekdays_in
from solvers.shifts.model import OFF, Instance


class Source(NamedTuple):
    """A row of a table. `row` counts the table's data rows from 1."""

    table: str
    row: int


class Statement(NamedTuple):
    """One active row. `cost` is None for a must, and is not yet weighted.

    In `cells`, blanks have their defaults, a list of people is a sorted tuple of their numbers,
    one of shifts is a set of shift types' numbers and perhaps OFF, one of days is a set of known
    days, and a sequence is a tuple of sets of shifts. An employee or a shift type is its number.
    """

    source: Source
    cost: float | None
    cells: Mapping[str, Any]
    written: Row  # Without the user's own columns.


class Vocabulary:
    """What the names in an instance's lists stand for."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._people = defaultdict[str, set[int]](set)
        for number, employee in enumerate(instance.employees):
            for name in (employee.name, *employee.groups, *employee.skills):
                self._people[name].add(number)
        self._numbers = {
            "employees": {employee.name: n for n, employee in enumerate(instance.employees)},
            "shift_rules": {rule.name: n for n, rule in enumerate(instance.rules)},
        }
        self._meanings: dict[tuple[str, Any], Any] = {}

    def statements(self, sheet: Sheet) -> Iterator[Statement]:
        for place, row in enumerate(sheet.rows(), 1):
            written = {c.name: row[c.name] for c in sheet.table.columns}
            cells = {c.name: self._meaning(c, row[c.name]) for c in sheet.table.columns}
            if cells.get("active", True):
                yield Statement(Source(sheet.table.name, place), cells.get("cost"), cells, written)

    def people(self, items: Sequence[str]) -> tuple[int, ...]:
        everyone = range(len(self._instance.employees))
        return tuple(sorted(chosen(items, lambda name: self._people.get(name, ()), everyone)))

    def shifts(self, items: Sequence[str]) -> frozenset[int]:
        numbers = self._numbers["shift_rules"]

        def meaning(name: str) -> Iterable[int]:
            if name == ANY_SHIFT:
                return numbers.values()
            return [OFF] if name == DAY_OFF else [numbers[name]]

        return chosen(items or [ANY_SHIFT], meaning, [*numbers.values(), OFF])

    def days(self, items: Sequence[str]) -> frozenset[int]:
        instance, known = self._instance, self._instance.known

        def meaning(item: str) -> Collection[int]:
            if item == HOLIDAYS:
                return [day for day in instance.holidays if day in known]
            if weekdays := weekdays_in(item):
                return [day for day in known if instance.weekday(day) in weekdays]
            ends = [instance.day_of(to_day(DATE.parse(end)) * DAY) for end in item.split("..")]
            return range(max(ends[0], known.start), min(ends[-1] + 1, known.stop))

        return chosen(items, meaning, known)

    def _meaning(self, column: Column, cell: Any) -> Any:
        if column.type.name in (lists.PEOPLE.name, lists.SHIFTS.name, lists.DAYS.name):
            if (key := (column.type.name, cell)) not in self._meanings:
                read = {"people": self.people, "shifts": self.shifts, "days": self.days}
                self._meanings[key] = read[column.type.name](cell or ())
            return self._meanings[key]
        if cell is None:
            return column.default
        if column.type is lists.SEQUENCE:
            return tuple(map(self.shifts, cell))
        if column.refers and not column.refers.loose:
            return self._numbers[column.refers.table][cell]
        return cell


def windows(instance: Instance, per: Per) -> list[range]:
    """The days of each window of a total. They may reach outside the period."""
    if per.unit == "days":
        return [range(day + 1 - per.size, day + 1) for day in range(instance.days)]
    if per.unit == "weeks":
        return [
            range(instance.week_days(week + 1 - per.size).start, instance.week_days(week).stop)
            for week in range(instance.weeks)
        ]
    if per.unit == "period":
        return [range(instance.days)]
    origin, found = instance.first_minute // DAY, list[range]()
    first = to_date(origin).replace(day=1)
    while to_day(first) - origin < instance.days:
        following = (first + timedelta(31)).replace(day=1)
        found.append(range(to_day(first) - origin, to_day(following) - origin))
        first = following
    return found
