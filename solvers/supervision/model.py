"""Instances and rosters of `supervision`. Times are slots of the instance's grid."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from solvers.core.arrays import indexes
from solvers.core.clock import to_minute
from solvers.core.grid import Grid
from solvers.core.sheet import Sheet, Tables
from solvers.supervision.fit import Limits
from solvers.supervision.tables import ASSIGNMENTS, BREAKS, SHIFTS

FULL = 27720  # Every number up to 12 divides it, so each bandwidth is a whole number of its parts.


class Task(NamedTuple):
    name: str
    group: int
    start: int
    end: int
    priority: float
    level: float
    load: int
    mandatory: bool
    follows: int  # Or -1.
    written: tuple[datetime, datetime]


class Skill(NamedTuple):
    level: float
    parallel: int


class Operator(NamedTuple):
    name: str
    limits: Limits
    minutes: Mapping[str, int]  # The rules as written, for messages.
    skills: Mapping[int, Skill]
    windows: Sequence[tuple[int, int]]

    def is_available(self, during: "Task | Stint") -> bool:
        opened = bisect_right(self.windows, during.start, key=itemgetter(0))
        return any(during.end <= self.windows[place][1] for place in reversed(range(opened)))

    def bandwidth(self, task: Task) -> int:
        skill = self.skills.get(task.group)
        return min(FULL, FULL * task.load // skill.parallel) if skill else 0

    def penalty(self, task: Task) -> float:
        skill = self.skills.get(task.group)
        return max(0.0, task.level - (skill.level if skill else 0))


@dataclass(frozen=True, eq=False)
class Instance:
    grid: Grid
    operators: Sequence[Operator]
    groups: Sequence[str]
    tasks: Sequence[Task]
    most_groups: int
    weights: Mapping[str, float]  # By term, with its sign.
    fairness: float  # Its weight.

    @cached_property
    def task_columns(self) -> dict[str, Any]:
        kinds = dict(Task.__annotations__)
        del kinds["name"], kinds["written"]
        return {
            name: np.array([getattr(task, name) for task in self.tasks], kind)
            for name, kind in kinds.items()
        }

    def limits_within(self, operator: int, start: int, end: int) -> Limits:
        repeat_from, repeat_to = self.grid.repeated(start, end)
        limits = self.operators[operator].limits
        return limits._replace(repeat_from=repeat_from, repeat_to=repeat_to)


class Assignment(NamedTuple):
    task: int
    operator: int
    pinned: bool = False
    row: int = 0


class Timed(Protocol):
    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


TimedT = TypeVar("TimedT", bound=Timed)
_START = attrgetter("start")


class Stint(NamedTuple):
    """A shift, or a part of a break. One whose row is not `on_grid` has been widened to it."""

    start: int
    end: int
    operator: int
    pinned: bool = False
    row: int = 0
    on_grid: bool = True

    def holds(self, other: "Stint | Task") -> bool:
        return self.start <= other.start and other.end <= self.end

    def held(self, by_start: Sequence[TimedT]) -> list[TimedT]:
        """Those that it holds, found by bisection so that a long period costs no more."""
        first = bisect_left(by_start, self.start, key=_START)
        stop = bisect_right(by_start, self.end, key=_START)
        return [own for own in by_start[first:stop] if own.end <= self.end]


class Roster(NamedTuple):
    """A whole roster, or one operator's part of it."""

    assignments: Sequence[Assignment] = ()
    shifts: Sequence[Stint] = ()
    breaks: Sequence[Stint] = ()


def build_roster(instance: Instance, tables: Tables) -> Roster:
    names, grid = [operator.name for operator in instance.operators], instance.grid

    def stints(sheet: Sheet) -> list[Stint]:
        starts, ends = ([*map(to_minute, sheet.columns[edge])] for edge in ("start", "end"))
        on_grid = [
            a % grid.minutes == b % grid.minutes == 0 for a, b in zip(starts, ends, strict=True)
        ]
        operators = indexes(sheet.columns["operator"], names).tolist()
        edges = map(grid.down, starts), map(grid.up, ends)
        return list(map(Stint, *edges, operators, sheet.values("pinned"), sheet.numbers, on_grid))

    sheet = tables[ASSIGNMENTS.name]
    assignments = map(
        Assignment,
        indexes(sheet.columns["task"], [task.name for task in instance.tasks]).tolist(),
        indexes(sheet.columns["operator"], names).tolist(),
        sheet.values("pinned"),
        sheet.numbers,
    )
    return Roster(list(assignments), stints(tables[SHIFTS.name]), stints(tables[BREAKS.name]))


def tabulate(instance: Instance, roster: Roster) -> Tables:
    assignments = sorted(
        roster.assignments, key=lambda a: (a.operator, instance.tasks[a.task].start)
    )
    shifts, breaks = (
        sorted(stints, key=lambda stint: (stint.operator, stint.start)) for stints in roster[1:]
    )
    return {
        ASSIGNMENTS.name: Sheet.from_rows(
            ASSIGNMENTS, [assignment_row(instance, a) for a in assignments]
        ),
        SHIFTS.name: Sheet.from_rows(SHIFTS, [stint_row(instance, stint) for stint in shifts]),
        BREAKS.name: Sheet.from_rows(BREAKS, [stint_row(instance, stint) for stint in breaks]),
    }


def assignment_row(instance: Instance, item: Assignment) -> dict[str, object]:
    task = instance.tasks[item.task]
    return {
        "task": task.name,
        "operator": instance.operators[item.operator].name,
        "start": task.written[0],
        "end": task.written[1],
        "pinned": item.pinned or None,
    }


def stint_row(instance: Instance, stint: Stint) -> dict[str, object]:
    return {
        "operator": instance.operators[stint.operator].name,
        "start": instance.grid.moment(stint.start),
        "end": instance.grid.moment(stint.end),
        "pinned": stint.pinned or None,
    }


def by_operator(instance: Instance, roster: Roster) -> list[Roster]:
    def split(items: Iterable[Any]) -> list[list[Any]]:
        parts: list[list[Any]] = [[] for _ in instance.operators]
        for item in items:
            parts[item.operator].append(item)
        return parts

    return list(map(Roster, *map(split, roster)))
