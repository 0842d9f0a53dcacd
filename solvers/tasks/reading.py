"""Reading an instance of `tasks` from its tables."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Flags, Ints, frozen_ints, indexes
from solvers.core.clock import (
    FOREVER,
    clocks_change,
    elapsed_minutes,
    to_minute,
)
from solvers.core.kind import Settings
from solvers.core.sheet import Sheet, Tables
from solvers.tasks.model import Instance, Skills, Window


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
    start, end = (frozen_ints(map(to_minute, tasks.columns[edge])) for edge in ("start", "end"))
    zone = settings["timezone"]
    zone = zone if len(start) and clocks_change(start.min(), end.max(), zone) else None
    site, travel = _travel(tables["travel"], tasks.columns["location"])
    return Instance(
        employees=employee_names,
        employee_skills=employees.values("skills"),
        longest=frozen_ints(own or FOREVER for own in employees.columns["max_shift_minutes"]),
        windows=_windows(tables["availability"], employee_names),
        tasks=task_names,
        task_skills=tasks.values("skills"),
        start=start,
        end=end,
        duration=frozen_ints(
            own or elapsed_minutes(first, last, zone)
            for _, own, first, last in tasks.records("duration_minutes", "start", "end")
        ),
        people=frozen_ints(tasks.values("people")),
        qualified=qualified,
        locations=tasks.columns["location"],
        site=site,
        travel=travel,
        successors=_successors(tables["precedences"], task_names),
        slot=settings["slot_minutes"],
        is_versatile=settings["objective"] == "versatility",
        fairness=settings["w_fairness"],
        zone=zone,
    )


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


def _travel(travel: Sheet, locations: Sequence[str | None]) -> tuple[Ints, Ints]:
    named = {*travel.columns["from"], *travel.columns["to"]}.intersection(locations)
    sites = {name: site for site, name in enumerate(sorted(named), 1)}
    rows = travel.records("from", "to", "minutes")
    known = [(sites[a], sites[b], time) for _, a, b, time in rows if a in sites and b in sites]
    origin, goal, minutes = np.array(known, np.int64).reshape(-1, 3).T
    matrix = np.zeros((len(sites) + 1, len(sites) + 1), np.int64)
    matrix[goal, origin] = minutes
    matrix[origin, goal] = minutes
    return frozen_ints(sites.get(name, 0) for name in locations), matrix


def _successors(precedences: Sheet, tasks: Sequence[str]) -> dict[int, frozenset[int]]:
    later = defaultdict(set)
    sides = (indexes(precedences.columns[side], tasks).tolist() for side in ("before", "after"))
    for before, after in zip(*sides, strict=True):
        later[before].add(after)
    return {task: frozenset(own) for task, own in later.items()}
