"""Instances and rosters of `shifts`. Times are wall-clock minutes; days count from the first."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, indexes
from solvers.core.clock import DAY, FOREVER, HOUR, to_day, to_minute, to_moment
from solvers.core.grid import Grid
from solvers.core.kind import Settings
from solvers.core.sheet import Row, Sheet, Tables
from solvers.shifts.tables import ASSIGNMENTS, LONGEST_SHIFT, NO_LIMIT, WARD_TABLES
from solvers.shifts.terms import TERMS


class Range(NamedTuple):
    least: int = 0
    most: int = FOREVER

    @classmethod
    def written(cls, least: int | None, most: int | None) -> "Range":
        return cls(max(0, least or 0), FOREVER if most in (None, NO_LIMIT) else most or 0)

    def holds(self, value: int) -> bool:
        return self.least <= value <= self.most

    def excess(self, value: int) -> int:
        """Below 0 if the value is too low."""
        return value - min(max(value, self.least), self.most)

    def within(self, other: "Range") -> "Range":
        return Range(max(self.least, other.least), min(self.most, other.most))


class WorkingTime(NamedTuple):
    minutes: Range = Range()
    run: Range = Range()
    days_off: int = 0
    weekends: int = FOREVER


class Request(NamedTuple):
    day: int
    rule: int | None
    wanted: bool
    weight: float

    def is_granted(self, rules: Collection[int]) -> bool:
        """Given those of the day's shifts."""
        return self.wanted == (bool(rules) if self.rule is None else self.rule in rules)


class Cover(NamedTuple):
    """By day and rule."""

    people: Ints
    under: Floats
    over: Floats

    def cost(self, counts: Ints) -> Floats:
        excess = counts - self.people
        return np.where(excess > 0, self.over * excess, -self.under * excess)


class Employee(NamedTuple):
    name: str
    skills: tuple[str, ...]
    due: Sequence[int] | None  # Shifts in each week, after paid absence.
    hours: Range  # From the earliest start to the latest end, in minutes of a shift's day.
    lengths: Range
    week_minutes: int
    rest: int
    absent: frozenset[int]
    weekdays: Sequence[Range]
    working_time: WorkingTime
    rule_limits: Mapping[int, int]
    requests: Sequence[Request]


class Rule(NamedTuple):
    name: str
    weekdays: Sequence[int]
    starts: Range
    lengths: Range
    counts: Range
    not_followed_by: frozenset[int]


class Shift(NamedTuple):
    start: int
    end: int
    employee: int
    rule: int
    skill: str
    pinned: bool = False
    row: int = 0


Roster = Sequence[Shift]


@dataclass(frozen=True, eq=False)
class Instance:
    grid: Grid
    first_minute: int
    weeks: int
    employees: Sequence[Employee]
    rules: Sequence[Rule]
    skills: Sequence[str]
    demand: Ints  # By skill and slot. It reaches past the end of every legal shift.
    first_slot: int
    weights: Mapping[str, float]
    cover: Cover
    has_ward_rules: bool  # Or a weight on fairness. Either needs a search over the whole period.

    @property
    def days(self) -> int:
        return 7 * self.weeks

    @property
    def slot_hours(self) -> float:
        return self.grid.minutes / HOUR

    @cached_property
    def skill_numbers(self) -> dict[str, int]:
        return {skill: number for number, skill in enumerate(self.skills)}

    @cached_property
    def idle_terms(self) -> frozenset[str]:
        has_cover = self.cover.under.any() or self.cover.over.any()
        is_used = {
            "uncovered": self.demand.any() or not has_cover,
            "surplus": self.demand.any() or not has_cover or self.weights["surplus"],
            "cover": has_cover,
            "requests": any(employee.requests for employee in self.employees),
            "fairness": self.weights["fairness"],
        }
        return frozenset(term for term, used in is_used.items() if not used)

    def day_of(self, minute: int) -> int:
        return (minute - self.first_minute) // DAY

    def midnight(self, day: int) -> int:
        return self.first_minute + day * DAY

    def elapsed(self, start: int, end: int) -> int:
        if not self.grid.zone:
            return end - start
        return end - self.grid.moved_by(end) - start + self.grid.moved_by(start)

    def slot_of(self, minute: int) -> int:
        """Its place in `demand`."""
        return self.grid.down(minute) - self.first_slot


def build_instance(tables: Tables, settings: Settings) -> Instance:
    grid, first_day, weeks = grid_of(settings), to_day(settings["first_day"]), settings["weeks"]
    employees, wanted = _employees(tables, first_day, weeks), tables["demand"]
    skills = list(
        dict.fromkeys((*wanted.columns["skill"], *(s for e in employees for s in e.skills)))
    )
    starts, ends = (
        np.array([grid.down(to_minute(t)) for t in wanted.columns[edge]], np.int64)
        for edge in ("start", "end")
    )
    first = int(starts.min(initial=grid.down(first_day * DAY)))
    last = int(ends.max(initial=grid.down((first_day + 7 * weeks) * DAY + LONGEST_SHIFT + HOUR)))
    steps, rows = (
        np.zeros((len(skills), last - first + 1), np.int64),
        indexes(wanted.columns["skill"], skills),
    )
    people = np.array(wanted.columns["people"], np.int64)
    np.add.at(steps, (rows, starts - first), people)
    np.add.at(steps, (rows, np.maximum(starts, ends) - first), -people)
    demand = np.ascontiguousarray(steps.cumsum(axis=1)[:, :-1])
    demand.flags.writeable = False
    weights = {term.name: float(settings[f"w_{term.name}"]) for term in TERMS}
    return Instance(
        grid,
        first_day * DAY,
        weeks,
        employees,
        _rules(tables),
        skills,
        demand,
        first,
        weights,
        _cover(tables, first_day, 7 * weeks),
        bool(weights["fairness"]) or any(len(tables[table.name]) for table in WARD_TABLES),
    )


def grid_of(settings: Settings) -> Grid:
    first = datetime.combine(settings["first_day"], time())
    return Grid.around(first, settings["slot_minutes"], settings["timezone"])


def build_roster(instance: Instance, tables: Tables) -> Roster:
    sheet = tables[ASSIGNMENTS.name]
    shifts = map(
        Shift,
        map(to_minute, sheet.columns["start"]),
        map(to_minute, sheet.columns["end"]),
        indexes(
            sheet.columns["employee"], [employee.name for employee in instance.employees]
        ).tolist(),
        indexes(sheet.columns["rule"], [rule.name for rule in instance.rules]).tolist(),
        sheet.columns["skill"],
        sheet.values("pinned"),
        sheet.numbers,
    )
    return list(shifts)


def tabulate(instance: Instance, roster: Roster) -> Tables:
    rows = [
        shift_row(instance, shift) for shift in sorted(roster, key=lambda s: (s.employee, s.start))
    ]
    columns = {column.name: [row[column.name] for row in rows] for column in ASSIGNMENTS.columns}
    return {ASSIGNMENTS.name: Sheet.from_columns(ASSIGNMENTS, columns)}


def shift_row(instance: Instance, shift: Shift) -> dict[str, object]:
    return {
        "employee": instance.employees[shift.employee].name,
        "rule": instance.rules[shift.rule].name,
        "skill": shift.skill,
        "start": to_moment(shift.start),
        "end": to_moment(shift.end),
        "pinned": shift.pinned or None,
    }


def placements(sheet: Sheet) -> Iterable[tuple[Hashable, Hashable]]:
    for _, employee, start, *rest in sheet.records("employee", "start", "end", "rule", "skill"):
        yield (employee, start.date()), (start, *rest)


def by_employee(instance: Instance, roster: Iterable[Shift]) -> list[list[Shift]]:
    """Each one's shifts, in order of time."""
    work: list[list[Shift]] = [[] for _ in instance.employees]
    for shift in sorted(roster):
        work[shift.employee].append(shift)
    return work


def _rule_numbers(tables: Tables) -> dict[str, int]:
    return {name: number for number, name in enumerate(tables["shift_rules"].columns["rule"])}


def _cover(tables: Tables, first_day: int, days: int) -> Cover:
    sheet, numbers = tables["cover"], _rule_numbers(tables)
    shape = days, len(numbers)
    cover = Cover(np.zeros(shape, np.int64), np.zeros(shape), np.zeros(shape))
    day = np.array([to_day(own) - first_day for own in sheet.columns["day"]], np.int64)
    inside, rule = (day >= 0) & (day < days), indexes(sheet.columns["rule"], [*numbers])
    for name, array in zip(Cover._fields, cover, strict=True):
        array[day[inside], rule[inside]] = np.array(sheet.values(name))[inside]
    return cover


def _requests(tables: Tables, first_day: int, days: int) -> defaultdict[str, list[Request]]:
    sheet, numbers, found = tables["requests"], _rule_numbers(tables), defaultdict(list)
    columns = map(sheet.values, ("employee", "day", "rule", "wanted", "weight"))
    for name, date, rule, wanted, weight in zip(*columns, strict=True):
        if 0 <= (day := to_day(date) - first_day) < days:
            found[name].append(Request(day, numbers.get(rule), wanted, weight))
    return found


def _working_time(row: Row) -> WorkingTime:
    return WorkingTime(
        Range.written(row["min_minutes"], row["max_minutes"]),
        Range.written(row["min_run"], row["max_run"]),
        *Range.written(row["min_days_off"], row["max_weekends"]),
    )


def _less_leave(limits: WorkingTime, paid_days: int, days: int) -> WorkingTime:
    least = limits.minutes.least * (days - paid_days) // days
    return limits._replace(minutes=limits.minutes._replace(least=least))


def _rules(tables: Tables) -> list[Rule]:
    sheet, numbers, barred = tables["shift_rules"], _rule_numbers(tables), defaultdict(set)
    for _, rule, later in tables["successions"].records("rule", "not_followed_by"):
        barred[rule].add(numbers[later])
    return [
        Rule(
            row["rule"],
            row["weekdays"] or range(7),
            Range(row["earliest_start"], row["latest_start"]),
            Range(max(1, row["min_minutes"]), row["max_minutes"]),
            Range.written(row["min_count"], row["max_count"]),
            frozenset(barred[row["rule"]]),
        )
        for row in sheet.rows()
    ]


def _employees(tables: Tables, first_day: int, weeks: int) -> list[Employee]:
    sheet = tables["employees"]
    away: dict[str, dict[int, bool]] = {name: {} for name in sheet.columns["employee"]}
    for _, name, first, last, paid in tables["absences"].records(
        "employee", "first_day", "last_day", "paid"
    ):
        for day in range(
            max(0, to_day(first) - first_day), min(7 * weeks, to_day(last) - first_day + 1)
        ):
            away[name][day] = paid or away[name].get(day, False)
    weekdays = {name: [Range()] * 7 for name in away}
    for _, name, weekday, *limits in tables["weekday_limits"].records(
        "employee", "weekday", "min", "max"
    ):
        weekdays[name][weekday] = weekdays[name][weekday].within(Range.written(*limits))

    working_times = {row["employee"]: _working_time(row) for row in tables["working_time"].rows()}
    requests, numbers = _requests(tables, first_day, 7 * weeks), _rule_numbers(tables)
    rule_limits = defaultdict[str, dict[int, int]](dict)
    for _, name, rule, most in tables["rule_limits"].records("employee", "rule", "max"):
        rule_limits[name][numbers[rule]] = most

    employees = []
    for row, week_minutes, rest in zip(
        sheet.rows(), *map(sheet.values, ("max_week_minutes", "min_rest_minutes")), strict=True
    ):
        name, pattern, earliest, latest = (
            row["employee"],
            row["pattern"],
            row["earliest_start"] or 0,
            row["latest_end"],
        )
        paid_days = Counter(day // 7 for day, paid in away[name].items() if paid)
        employees.append(
            Employee(
                name,
                row["skills"],
                pattern
                and [
                    max(0, pattern[week % len(pattern)] - paid_days[week]) for week in range(weeks)
                ],
                Range(earliest, FOREVER if latest is None else latest + DAY * (latest <= earliest)),
                Range.written(row["min_shift_minutes"], row["max_shift_minutes"]),
                week_minutes,
                rest,
                frozenset(away[name]),
                weekdays[name],
                _less_leave(working_times.get(name, WorkingTime()), paid_days.total(), 7 * weeks),
                rule_limits[name],
                requests[name],
            )
        )
    return employees
