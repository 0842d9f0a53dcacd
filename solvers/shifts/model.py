"""Instances and rosters of `shifts`. Times are wall-clock minutes; days count from the first."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Ints, indexes
from solvers.core.clock import DAY, FOREVER, HOUR, to_minute, to_moment
from solvers.core.grid import Grid
from solvers.core.sheet import Sheet, Tables
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.tables import ASSIGNMENTS, NO_LIMIT

OFF = -1  # In place of a shift type: a day on which someone starts no shift.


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
    skills: tuple[str, ...]  # Someone with none has the one skill "".
    due: Sequence[int] | None  # Shifts in each week, after paid absence.
    hours: Range  # From the earliest start to the latest end, in minutes of a shift's day.
    lengths: Range
    week_minutes: int
    rest: int
    absent: frozenset[int]  # Days of the period, with those outside their employment.
    weekdays: Sequence[Range]
    working_time: WorkingTime
    rule_limits: Mapping[int, int]
    requests: Sequence[Request]
    groups: tuple[str, ...]
    hours_per_week: float | None
    balance_hours: float
    workdays: Sequence[int]
    employed: Range  # The first and last day.
    hourly_pay: float
    absences: Mapping[int, str]  # Each day's reason or "", also near the period.
    credited: frozenset[int]  # Workdays of paid absence, also near the period.
    history: Sequence["Shift"]  # In order of time.


class Rule(NamedTuple):
    """A shift type. A fixed one has one start and one length, both by the wall clock."""

    name: str
    weekdays: Sequence[int]
    starts: Range
    lengths: Range
    counts: Range
    not_followed_by: frozenset[int]
    is_fixed: bool
    by_hand: bool
    break_minutes: int
    break_start: int | None
    code: str
    colour: str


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
    days: int
    employees: Sequence[Employee]
    rules: Sequence[Rule]
    skills: Sequence[str]
    demand: Ints  # By skill and slot. It reaches past the end of every legal shift.
    first_slot: int
    weights: Mapping[str, float]
    cover: Cover
    known: range  # The days from the first row of history to the period's end.
    holidays: frozenset[int]
    protects_absences: bool
    beyond_weeks: tuple[str, ...]  # The tables, columns and settings in use that span weeks.
    tables: Tables

    @cached_property
    def weeks(self) -> int:
        """The ISO weeks that have a day in the period."""
        return self.week_of(self.days - 1) + 1

    @property
    def slot_hours(self) -> float:
        return self.grid.minutes / HOUR

    @cached_property
    def longest_shift(self) -> int:
        """The most minutes that any rule allows."""
        return max((rule.lengths.most for rule in self.rules), default=0)

    @cached_property
    def skill_numbers(self) -> dict[str, int]:
        return {skill: number for number, skill in enumerate(self.skills)}

    @cached_property
    def idle_terms(self) -> frozenset[str]:
        has_cover = self.cover.under.any() or self.cover.over.any()
        is_by_hour = self.demand.any() or not (has_cover or len(self.tables["staffing"]))
        has_skills = any(self.skills) or not self.employees
        is_used = {
            "uncovered": is_by_hour,
            "surplus": is_by_hour or self.weights["surplus"],
            "second_skill": has_skills,
            "unskilled": has_skills,
            "cover": has_cover,
            "requests": any(employee.requests for employee in self.employees),
            "fairness": self.weights["fairness"],
            "pay": any(employee.hourly_pay for employee in self.employees),
        }
        is_used |= {
            table.name: any(
                is_active and cost is not None
                for is_active, cost in zip(
                    *map(self.tables[table.name].values, ("active", "cost")), strict=True
                )
            )
            for table in RULE_TABLES
        }
        return frozenset(term for term, used in is_used.items() if not used)

    @cached_property
    def is_by_type(self) -> bool:
        """Whether shifts are told apart by their type, as on a ward, or else by their skill."""
        is_coloured = any(rule.colour for rule in self.rules)
        return is_coloured or len(self.skills) <= 1 or not self.demand.any()

    def day_of(self, minute: int) -> int:
        return (minute - self.first_minute) // DAY

    def midnight(self, day: int) -> int:
        return self.first_minute + day * DAY

    def weekday(self, day: int) -> int:
        return (self.first_minute // DAY + day) % 7

    def week_of(self, day: int) -> int:
        return (self.weekday(0) + day) // 7

    def week_days(self, week: int) -> range:
        """Monday to Sunday. The first and last weeks may reach outside the period."""
        monday = 7 * week - self.weekday(0)
        return range(monday, monday + 7)

    def paid(self, shift: Shift) -> int:
        """In minutes. A shift that is shorter than its break is paid nothing."""
        minutes = self.elapsed(shift.start, shift.end) - self.rules[shift.rule].break_minutes
        return minutes if minutes > 0 else 0

    def elapsed(self, start: int, end: int) -> int:
        if not self.grid.zone:
            return end - start
        return end - self.grid.moved_by(end) - start + self.grid.moved_by(start)

    def slot_of(self, minute: int) -> int:
        """Its place in `demand`."""
        return self.grid.down(minute) - self.first_slot


def build_roster(instance: Instance, tables: Tables) -> Roster:
    sheet, minute = tables[ASSIGNMENTS.name], cache(to_minute)  # Many shifts share their times.
    shifts = map(
        Shift,
        map(minute, sheet.columns["start"]),
        map(minute, sheet.columns["end"]),
        indexes(
            sheet.columns["employee"], [employee.name for employee in instance.employees]
        ).tolist(),
        indexes(sheet.columns["rule"], [rule.name for rule in instance.rules]).tolist(),
        (skill or "" for skill in sheet.columns["skill"]),
        sheet.values("pinned"),
        sheet.numbers,
    )
    return list(shifts)


def tabulate(instance: Instance, roster: Roster) -> Tables:
    columns = _columns(instance, sorted(roster, key=attrgetter("employee", "start")))
    return {ASSIGNMENTS.name: Sheet.from_columns(ASSIGNMENTS, columns)}


def shift_row(instance: Instance, shift: Shift) -> dict[str, object]:
    return {name: cells[0] for name, cells in _columns(instance, [shift]).items()}


def _columns(instance: Instance, shifts: Roster) -> dict[str, Sequence[object]]:
    moment = cache(to_moment)
    return {
        "employee": [instance.employees[shift.employee].name for shift in shifts],
        "rule": [instance.rules[shift.rule].name for shift in shifts],
        "skill": [shift.skill or None for shift in shifts],
        "start": [moment(shift.start) for shift in shifts],
        "end": [moment(shift.end) for shift in shifts],
        "pinned": [shift.pinned or None for shift in shifts],
    }


def placements(sheet: Sheet) -> Iterable[tuple[Hashable, Hashable]]:
    for _, employee, start, *rest in sheet.records("employee", "start", "end", "rule", "skill"):
        yield (employee, start.date()), (start, *rest)


def by_employee(instance: Instance, roster: Iterable[Shift]) -> list[list[Shift]]:
    """Each one's shifts, in order of time."""
    work: list[list[Shift]] = [[] for _ in instance.employees]
    for shift in roster:
        work[shift.employee].append(shift)
    return [*map(sorted, work)]
