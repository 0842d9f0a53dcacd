"""Instances and rosters of `tasks` as immutable arrays. Times are minutes of `core.clock`."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Ints, frozen_ints, indexes
from solvers.core.clock import (
    FOREVER,
    to_minute,
    to_moment,
    to_steady,
    to_wall,
)
from solvers.core.clock_changes import real_span
from solvers.core.sheet import Sheet, Tables
from solvers.tasks.tables import ASSIGNMENTS

Skills = tuple[str, ...]
_MOST_SITES_CLOSED = 300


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


class Times(NamedTuple):
    """On a steady clock, so that differences are true lengths."""

    first: Ints  # By task: its earliest start.
    last: Ints
    opens: Ints  # By window.
    closes: Ints


@dataclass(frozen=True, eq=False)
class Instance:
    """A task takes `duration` minutes between its `start` and `end`, or all of that time."""

    employees: tuple[str, ...]
    employee_skills: Sequence[Skills]
    longest: Ints  # By employee: the limit on a shift, or FOREVER.
    windows: tuple[Window, ...]  # By employee, then by time.
    tasks: tuple[str, ...]
    task_skills: Sequence[Skills]
    start: Ints
    end: Ints
    duration: Ints
    people: Ints
    qualified: Flags  # By employee and task: skills and `qualifications` together.
    locations: Sequence[str | None]
    site: Ints  # By task: its row and column of `travel`. Site 0 is no time from anywhere.
    travel: Ints
    successors: Mapping[int, frozenset[int]]  # By task: those that may not come before it.
    slot: int
    is_versatile: bool  # Whether that is the objective.
    fairness: float  # Its weight.
    zone: str | None  # Only if its clocks change during the work.
    as_written: Mapping[tuple[int, int, int], tuple[int, int]] = field(default_factory=dict)
    """By start, end and task: the times in its table, where clocks skip one."""

    @cached_property
    def window_columns(self) -> Ints:
        """The windows' employees, starts and ends, as three rows."""
        return np.array(self.windows, np.int64).reshape(-1, 3).T

    @cached_property
    def limits(self) -> Ints:
        """By window: the longest shift."""
        return frozen_ints(self.longest[self.window_columns[0]])

    @cached_property
    def times(self) -> Times:
        start, end, opens, closes = (
            frozen_ints(to_steady(minute, self.zone) for minute in minutes.tolist())
            for minutes in (self.start, self.end, *self.window_columns[1:])
        )
        slack = (end - start - self.duration).clip(0) // self.slot * self.slot
        return Times(start, start + slack, opens, closes)

    @cached_property
    def rooms(self) -> Ints:
        """By window: the longest that its shift could be, between the first task and the last."""
        first, last, opens, closes = self.times
        period = (first.min(), (last + self.duration).max()) if len(first) else (0, 0)
        return frozen_ints(np.minimum(closes.clip(*period) - opens.clip(*period), self.limits))

    @cached_property
    def is_flexible(self) -> Flags:
        return self.times.first < self.times.last

    @cached_property
    def first_end(self) -> Ints:
        """By task: when it ends if it starts at once."""
        ends = (self.times.first + self.duration).tolist()
        return frozen_ints(
            last if end == to_steady(last, self.zone) else to_wall(end, self.zone)
            for end, last in zip(ends, self.end.tolist(), strict=True)
        )

    @cached_property
    def is_plain(self) -> bool:
        """Whether the work is fixed in time, and any of it that does not overlap makes a shift."""
        first, _, opens, closes = self.times
        if not len(first):
            return True
        ends = first + self.duration
        room = np.minimum(closes, ends.max()) - np.maximum(opens, first.min())
        return not (
            (self.first_end != self.end).any()
            or self.travel.any()
            or (room > self.limits).any()
            or any(ends[b] <= first[a] for a, later in self.successors.items() for b in later)
        )

    @cached_property
    def quick_travel(self) -> Ints:
        """No way between two sites, through any tasks, takes less time (Floyd and Warshall)."""
        travel: Ints = self.travel.copy()
        if len(travel) > _MOST_SITES_CLOSED:
            return travel.clip(max=int(self.duration.min()))
        for site in np.unique(self.site):
            stay = self.duration[self.site == site].min()
            np.minimum(travel, travel[:, [site]] + stay + travel[[site]], out=travel)
        return travel

    def windows_of(self, employee: int) -> tuple[Window, ...]:
        first, last = (bisect_right(self.windows, (owner,)) for owner in (employee, employee + 1))
        return self.windows[first:last]

    def window_holding(self, employee: int, start: int, end: int) -> int | None:
        index = bisect_right(self.windows, (employee, start, FOREVER)) - 1
        if index < 0:
            return None
        window = self.windows[index]
        return index if window.employee == employee and end <= window.end else None

    def windows_able(self, task: int, starts: tuple[int, int] | None = None) -> Flags:
        """Those that could hold a task alone. `starts` narrows its steady first and last start."""
        first, last, opens, closes = self.times
        earliest, latest = starts or (first[task], last[task])
        if earliest < latest:
            earliest = earliest - (earliest - opens).clip(max=0) // self.slot * self.slot
        length = self.duration[task]
        able: Flags = (opens <= earliest) & (earliest <= np.minimum(latest, closes - length))
        able &= self.qualified[self.window_columns[0], task] & (length <= self.limits)
        return able

    def starts(self, task: int) -> Sequence[int]:
        """Its allowed ones. The wall clock cannot tell a repeated hour from the first."""
        steady = range(self.times.first[task], self.times.last[task] + 1, self.slot)
        if not self.zone:
            return steady
        if len(steady) == 1:
            return [int(self.start[task])]
        return [
            to_wall(start, self.zone) for start in steady if self.can_be_written(task, start)
        ] or [int(self.start[task])]

    def assignment(self, task: int, employee: int, start: int | None = None) -> Assignment:
        """By default at the task's earliest start."""
        if start is None or start == self.start[task]:
            return Assignment(int(self.start[task]), int(self.first_end[task]), task, employee)
        end = to_wall(to_steady(start, self.zone) + int(self.duration[task]), self.zone)
        return Assignment(start, end, task, employee)

    def elapsed(self, start: int, end: int) -> int:
        return to_steady(end, self.zone) - to_steady(start, self.zone) if self.zone else end - start

    def travel_between(self, task: int, next_task: int) -> int:
        return int(self.travel[self.site[task], self.site[next_task]])

    def can_be_written(self, task: int, steady_start: int) -> bool:
        """Whether it neither starts nor ends in the second pass of a repeated hour."""
        edges = steady_start, steady_start + int(self.duration[task])
        return all(to_steady(to_wall(edge, self.zone), self.zone) == edge for edge in edges)


def build_roster(instance: Instance, tables: Tables) -> Roster:
    sheet = tables[ASSIGNMENTS.name]
    roster = tuple(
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
    if not instance.zone:
        return roster
    spans = ((item, real_span(item.start, item.end, instance.zone)) for item in roster)
    return tuple(item._replace(start=start, end=end) for item, (start, end) in spans)


def tabulate(instance: Instance, roster: Roster) -> Tables:
    ordered = sorted(roster)
    spans = [instance.as_written.get(item[:3], item[:2]) for item in ordered]
    columns: dict[str, Sequence[object]] = {
        "task": [instance.tasks[item.task] for item in ordered],
        "employee": [instance.employees[item.employee] for item in ordered],
        "start": [to_moment(start) for start, _ in spans],
        "end": [to_moment(end) for _, end in spans],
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
