"""Reading an instance of `tasks` from its tables."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from solvers.core.arrays import Flags, Ints, frozen_ints, indexes
from solvers.core.clock import (
    FOREVER,
    clocks_change,
    to_minute,
    to_steady,
)
from solvers.core.clock_changes import real_span, shown_by_clocks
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
    zone = settings["timezone"]
    written = [(to_minute(a), to_minute(b)) for _, a, b in tasks.records("start", "end")]
    spans = [real_span(*own, zone) for own in written] if zone else written
    start, end = (frozen_ints(own[edge] for own in spans) for edge in (0, 1))
    zone = zone if spans and clocks_change(min(written)[0], end.max(), zone) else None
    site, travel = _travel(tables["travel"], tasks.columns["location"])
    return Instance(
        employees=employee_names,
        employee_skills=employees.values("skills"),
        longest=frozen_ints(own or FOREVER for own in employees.columns["max_shift_minutes"]),
        windows=_windows(tables["availability"], employee_names, settings["timezone"]),
        tasks=task_names,
        task_skills=tasks.values("skills"),
        start=start,
        end=end,
        duration=frozen_ints(
            own or to_steady(last, zone) - to_steady(first, zone)
            for own, (first, last) in zip(tasks.columns["duration_minutes"], spans, strict=True)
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
        as_written={(*spans[n], n): own for n, own in enumerate(written) if own != spans[n]},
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


def _windows(availability: Sheet, employees: Sequence[str], zone: str | None) -> tuple[Window, ...]:
    owners = indexes(availability.columns["employee"], employees).tolist()
    starts, ends = (map(to_minute, availability.columns[name]) for name in ("start", "end"))
    unlimited = [Window(owner, -FOREVER, FOREVER) for owner in {*range(len(employees))} - {*owners}]
    windows = sorted([*map(Window, owners, starts, ends), *unlimited])
    return tuple(_on_the_clock(windows, zone) if zone else windows)


def _on_the_clock(windows: Sequence[Window], zone: str) -> list[Window]:
    """One that ends at a skipped time still ends before its owner's next one starts."""
    found, following = [], dict[int, int]()
    for owner, start, end in reversed(windows):
        end = min(shown_by_clocks(end, zone), following.get(owner, FOREVER))
        following[owner] = min(shown_by_clocks(start, zone), end)
        found.append(Window(owner, following[owner], end))
    return found[::-1]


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
