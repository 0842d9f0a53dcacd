"""Instances and rosters of `tasks` as immutable arrays. Times are minutes of `core.clock`."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, frozen_ints, indexes
from solvers.core.clock import FOREVER, to_minute, to_moment
from solvers.core.kind import Settings
from solvers.core.sheet import Sheet, Tables
from solvers.tasks.tables import ASSIGNMENTS

Skills = tuple[str, ...]


class Window(NamedTuple):
    employee: int
    start: int
    end: int


class Assignment(NamedTuple):
    """One person on one task. `row` is its number in the `assignments` table."""

    start: int
    end: int
    task: int
    employee: int
    pinned: bool = False
    row: int = 0


Roster = tuple[Assignment, ...]


@dataclass(frozen=True, eq=False)
class Instance:
    employees: tuple[str, ...]
    employee_skills: Sequence[Skills]
    windows: tuple[Window, ...]  # By employee, then by time.
    tasks: tuple[str, ...]
    task_skills: Sequence[Skills]
    start: Ints
    end: Ints
    people: Ints
    qualified: Flags  # By employee and task: skills and `qualifications` together.
    locations: Sequence[str | None] = ()
    zone: str | None = None

    @cached_property
    def window_columns(self) -> Ints:
        """The windows' employees, starts and ends, as three rows."""
        return np.array(self.windows, np.int64).reshape(-1, 3).T

    def windows_of(self, employee: int) -> tuple[Window, ...]:
        first, last = (bisect_right(self.windows, (owner,)) for owner in (employee, employee + 1))
        return self.windows[first:last]

    def window_holding(self, employee: int, start: int, end: int) -> int | None:
        index = bisect_right(self.windows, (employee, start, FOREVER)) - 1
        if index < 0:
            return None
        window = self.windows[index]
        return index if window.employee == employee and end <= window.end else None

    def windows_able(self, task: int) -> Flags:
        """The windows in which a task keeps `qualification` and `availability`."""
        employee, start, end = self.window_columns
        inside: Flags = (start <= self.start[task]) & (self.end[task] <= end)
        inside &= self.qualified[employee, task]
        return inside

    def assignment(self, task: int, employee: int) -> Assignment:
        return Assignment(int(self.start[task]), int(self.end[task]), task, employee)


def build_instance(tables: Tables, settings: Settings) -> Instance:
    employees, tasks = tables["employees"], tables["tasks"]
    employee_names, task_names = employees.columns["employee"], tasks.columns["task"]
    qualified = _skilled(employees.values("skills"), tasks.values("skills"))
    named_employees = indexes(tables["qualifications"].columns["employee"], employee_names)
    named_tasks = indexes(tables["qualifications"].columns["task"], task_names)
    skilled = qualified[named_employees, named_tasks]
    qualified[:, np.unique(named_tasks)] = False
    qualified[named_employees, named_tasks] = skilled
    qualified.flags.writeable = False
    return Instance(
        employees=employee_names,
        employee_skills=employees.values("skills"),
        windows=_windows(tables["availability"], employee_names),
        tasks=task_names,
        task_skills=tasks.values("skills"),
        start=frozen_ints(map(to_minute, tasks.columns["start"])),
        end=frozen_ints(map(to_minute, tasks.columns["end"])),
        people=frozen_ints(tasks.values("people")),
        qualified=qualified,
        locations=tasks.columns["location"],
        zone=settings["timezone"],
    )


def build_roster(instance: Instance, tables: Tables) -> Roster:
    sheet = tables[ASSIGNMENTS.name]
    return tuple(
        map(
            Assignment,
            map(to_minute, sheet.columns["start"]),
            map(to_minute, sheet.columns["end"]),
            indexes(sheet.columns["task"], instance.tasks).tolist(),
            indexes(sheet.columns["employee"], instance.employees).tolist(),
            sheet.values("pinned"),
            sheet.numbers,
        )
    )


def tabulate(instance: Instance, roster: Roster) -> Tables:
    ordered = sorted(roster)
    columns: dict[str, Sequence[object]] = {
        "task": [instance.tasks[item.task] for item in ordered],
        "employee": [instance.employees[item.employee] for item in ordered],
        "start": [to_moment(item.start) for item in ordered],
        "end": [to_moment(item.end) for item in ordered],
        "pinned": [item.pinned or None for item in ordered],
    }
    return {ASSIGNMENTS.name: Sheet.from_columns(ASSIGNMENTS, columns)}


def by_employee(roster: Iterable[Assignment]) -> defaultdict[int, list[Assignment]]:
    """Each employee's work, in order of time."""
    work = defaultdict(list)
    for item in sorted(roster):
        work[item.employee].append(item)
    return work


def by_task(roster: Iterable[Assignment]) -> defaultdict[int, list[Assignment]]:
    crews = defaultdict(list)
    for item in roster:
        crews[item.task].append(item)
    return crews


def _skilled(held: Sequence[Skills], needed: Sequence[Skills]) -> Flags:
    holders: defaultdict[str, Flags] = defaultdict(lambda: np.zeros(len(held), bool))
    for employee, skills in enumerate(held):
        for skill in skills:
            holders[skill][employee] = True
    by_task_first = np.ones((len(needed), len(held)), bool)
    for task, skills in enumerate(needed):
        for skill in skills:
            by_task_first[task] &= holders[skill]
    return np.ascontiguousarray(by_task_first.T)


def _windows(availability: Sheet, employees: Sequence[str]) -> tuple[Window, ...]:
    owners = indexes(availability.columns["employee"], employees).tolist()
    starts, ends = (map(to_minute, availability.columns[name]) for name in ("start", "end"))
    unlimited = [Window(owner, -FOREVER, FOREVER) for owner in {*range(len(employees))} - {*owners}]
    return tuple(sorted([*map(Window, owners, starts, ends), *unlimited]))
