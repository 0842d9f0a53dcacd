"""Instances and rosters of `supervision`. Times are slots of the instance's grid."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from solvers.core.arrays import indexes
from solvers.core.clock import EPOCH, to_minute
from solvers.core.grid import Grid
from solvers.core.kind import Settings
from solvers.core.score import signed_weights
from solvers.core.sheet import Sheet, Tables
from solvers.supervision.fit import FAR, Limits
from solvers.supervision.tables import ASSIGNMENTS, BREAKS, OPERATORS, SHIFTS
from solvers.supervision.terms import TERMS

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


class Roster(NamedTuple):
    """A whole roster, or one operator's part of it."""

    assignments: Sequence[Assignment] = ()
    shifts: Sequence[Stint] = ()
    breaks: Sequence[Stint] = ()


def build_instance(tables: Tables, settings: Settings) -> Instance:
    sheet, grid = tables["tasks"], grid_of(tables, settings)
    groups = list(dict.fromkeys((*sheet.columns["group"], *tables["skills"].columns["group"])))
    place = {name: place for place, name in enumerate(sheet.columns["task"])}
    starts, ends = sheet.columns["start"], sheet.columns["end"]
    tasks = map(
        Task,
        sheet.columns["task"],
        indexes(sheet.columns["group"], groups).tolist(),
        [grid.down(to_minute(moment)) for moment in starts],
        [grid.up(to_minute(moment)) for moment in ends],
        *map(sheet.values, ("priority", "level", "load", "mandatory")),
        [place.get(name, -1) for name in sheet.columns["follows"]],
        zip(starts, ends, strict=True),
    )
    return Instance(
        grid=grid,
        operators=_operators(tables, groups, grid, settings["preparation_minutes"]),
        groups=groups,
        tasks=list(tasks),
        most_groups=settings["max_parallel_groups"],
        weights=signed_weights(TERMS, settings),
        fairness=settings["w_fairness"],
    )


def grid_of(tables: Tables, settings: Settings) -> Grid:
    first = min(tables["availability"].columns["start"], default=EPOCH)
    return Grid.around(first, settings["slot_minutes"], settings["timezone"])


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


def _operators(
    tables: Tables, groups: Sequence[str], grid: Grid, preparation: int
) -> list[Operator]:
    names = tables["operators"].columns["operator"]
    place = {name: place for place, name in enumerate(groups)}
    skills: dict[str, dict[int, Skill]] = {name: {} for name in names}
    for _, name, group, *skill in tables["skills"].records(
        "operator", "group", "level", "parallel"
    ):
        skills[name][place[group]] = Skill(*skill)
    windows: dict[str, list[tuple[int, int]]] = {name: [] for name in names}
    for _, name, start, end in tables["availability"].records("operator", "start", "end"):
        windows[name].append((grid.up(to_minute(start)), grid.down(to_minute(end))))
    rules = [column.name for column in OPERATORS.columns[1:]]
    operators = []
    for _, name, *written in tables["operators"].records("operator", *rules):
        minutes = {r.removesuffix("_minutes"): m for r, m in zip(rules, written, strict=True)}
        limits = _limits(minutes, preparation, grid.minutes)
        operators.append(Operator(name, limits, minutes, skills[name], sorted(windows[name])))
    return operators


def _limits(minutes: Mapping[str, int], preparation: int, slot: int) -> Limits:
    """Every length in a roster is whole slots, so rounding each rule inward changes nothing."""

    def at_least(length: int) -> int:
        return -(-length // slot)

    return Limits(
        shortest=at_least(minutes["min_shift"]),
        longest=minutes["max_shift"] // slot,
        unbroken=minutes["max_without_break"] // slot if minutes["break"] else FAR,
        pause=at_least(minutes["break"]),
        part=max(1, at_least(minutes["min_break_part"])),
        earliest=at_least(minutes["break_earliest"]),
        latest=minutes["break_latest"] // slot,
        rest=at_least(minutes["rest"]),
        preparation=at_least(preparation),
    )
