"""What is sound in `supervision` data, but probably not what was meant."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from solvers.core.arrays import Flags
from solvers.core.cautions import (
    Caution,
    Effect,
    about_rows,
    idle_settings,
    unknown_skills,
)
from solvers.core.clock import FOREVER, to_minute
from solvers.core.clock_changes import clock_cautions
from solvers.core.kind import Settings
from solvers.core.labels import either
from solvers.core.schema import SLOT_SETTING, cite_setting
from solvers.core.sheet import Sheet, Tables
from solvers.supervision.model import Instance
from solvers.supervision.tables import AVAILABILITY, SETTINGS, SKILLS, TASKS

_USUAL_SLOT = 5  # Minutes. Its rounding is part of the problem as it is stated.
_Span = tuple[int, int]


def cautions(instance: Instance, tables: Tables, settings: Settings) -> Iterator[Caution]:
    yield from clock_cautions(tables.values(), settings["timezone"], essential=["tasks"])
    if not (instance.operators and instance.tasks):
        return
    yield from _operators(instance, tables["operators"])
    yield from _windows(instance, tables["availability"])
    yield from _out_of_reach(instance, tables)
    yield from _rounded(instance, tables, settings)
    yield from _weights(instance, settings)


def roster_cautions(roster: Tables, data: Tables, settings: Settings) -> Iterator[Caution]:
    yield from clock_cautions((roster["shifts"], roster["breaks"]), settings["timezone"])
    times = {task: own for _, task, *own in data["tasks"].records("task", "start", "end")}
    sheet = roster["assignments"]
    rows = (
        number
        for number, task, *own in sheet.records("task", "start", "end")
        if times.get(task, own) != own
    )
    cause = f"its times are not those in {TASKS.cited}, which are what counts."
    yield from about_rows(sheet, rows, cause)


def _operators(instance: Instance, sheet: Sheet) -> Iterator[Caution]:
    people = [*zip(sheet.numbers, instance.operators, strict=True)]
    for lacking, table in (("skills", SKILLS.cited), ("windows", AVAILABILITY.cited)):
        rows = (number for number, own in people if not getattr(own, lacking))
        yield from about_rows(sheet, rows, f"they have no row in {table}, so they do not work.")
    wanted = {task.group for task in instance.tasks}
    rows = (number for number, own in people if own.skills and wanted.isdisjoint(own.skills))
    yield from about_rows(sheet, rows, "no task is in any of their groups, so they do not work.")
    yield from about_rows(
        sheet,
        (number for number, own in people if own.limits.shortest > own.limits.longest),
        f"no length of shift that they may work is whole slots of {instance.grid.minutes} "
        f"minutes {SLOT_SETTING}, so they do not work.",
        Effect.NO_PROOF,
    )
    yield from about_rows(
        sheet,
        (
            number
            for number, (_, limits, *_) in people
            if limits.longest > limits.unbroken
            and limits.earliest + max(limits.pause, limits.part) > limits.latest
        ),
        "their break does not fit between its earliest and latest, so they work no shift that "
        "needs one.",
    )


def _windows(instance: Instance, sheet: Sheet) -> Iterator[Caution]:
    grid, shortest = instance.grid, {own.name: own.limits.shortest for own in instance.operators}
    first, last = min(t.start for t in instance.tasks), max(t.end for t in instance.tasks)
    short, apart = [], []
    for number, name, start, end in sheet.records("operator", "start", "end"):
        opens, closes = grid.up(to_minute(start)), grid.down(to_minute(end))
        if closes - opens < max(1, shortest[name]):
            short.append(number)
        elif closes <= first or opens >= last:
            apart.append(number)
    yield from about_rows(sheet, short, "it is too short for their shortest shift, in whole slots.")
    yield from about_rows(sheet, apart, "it lies before the first task or after the last.")


def _out_of_reach(instance: Instance, tables: Tables) -> Iterator[Caution]:
    sheet, held = tables["tasks"], {*tables["skills"].columns["group"]}
    tasks = [*zip(sheet.numbers, instance.tasks, strict=True)]
    spans = [(task.start, task.end) for task in instance.tasks]
    is_held = _is_held(instance, spans, [own.windows for own in instance.operators])
    windows: dict[str, list[_Span]] = {own.name: [] for own in instance.operators}
    for _, name, start, end in tables["availability"].records("operator", "start", "end"):
        windows[name].append((to_minute(start), to_minute(end)))
    spans = [(to_minute(own.written[0]), to_minute(own.written[1])) for own in instance.tasks]
    was_held = _is_held(instance, spans, [*windows.values()])
    yield from about_rows(
        sheet,
        np.array(sheet.numbers)[was_held & ~is_held].tolist(),
        f"in whole slots of {instance.grid.minutes} minutes {SLOT_SETTING}, it no longer fits "
        "the availability of anyone with its skill.",
        Effect.NO_PROOF if instance.grid.minutes > _USUAL_SLOT else Effect.NONE,
    )
    beyond = [own for own, fits in zip(tasks, was_held | is_held, strict=True) if not fits]
    asked = [(number, instance.groups[task.group]) for number, task in beyond]
    yield from unknown_skills(sheet, asked, held, "it stays uncovered")
    rows = (number for number, group in asked if group in held)
    yield from about_rows(sheet, rows, "nobody with its skill is available, so it stays uncovered.")


def _is_held(instance: Instance, spans: list[_Span], windows: Sequence[Sequence[_Span]]) -> Flags:
    """By task: whether a window of someone with its skill holds it. `windows` are by operator."""
    by_group = defaultdict[int, list[_Span]](list)
    for operator, own in zip(instance.operators, windows, strict=True):
        for group in operator.skills:
            by_group[group] += own
    (starts, ends), found = np.array(spans).T, np.zeros(len(spans), bool)
    for group, own in by_group.items():
        opens, closes = np.array(sorted([(-FOREVER, -FOREVER), *own])).T
        tasks = instance.task_columns["group"] == group
        reach = np.maximum.accumulate(closes)[opens.searchsorted(starts[tasks], "right") - 1]
        found[tasks] = reach >= ends[tasks]
    return found


def _rounded(instance: Instance, tables: Tables, settings: Settings) -> Iterator[Caution]:
    slot = instance.grid.minutes
    slots = f"whole slots of {slot} minutes {SLOT_SETTING}"
    for name, how in (("tasks", "widened"), ("availability", "narrowed")):
        rows = (
            number
            for number, start, end in tables[name].records("start", "end")
            if to_minute(start) % slot or to_minute(end) % slot
        )
        yield from about_rows(tables[name], rows, f"its times are {how} to {slots}.")
    people = zip(tables["operators"].numbers, instance.operators, strict=True)
    rows = (number for number, own in people if any(m % slot for m in own.minutes.values()))
    yield from about_rows(tables["operators"], rows, f"their limits are tightened to {slots}.")
    if (minutes := settings["preparation_minutes"]) % slot:
        setting = cite_setting(SETTINGS, "preparation_minutes")
        yield Caution(f"{setting}, {minutes}, is rounded up to {slots}.")


def _weights(instance: Instance, settings: Settings) -> Iterator[Caution]:
    lacks = {}
    if all(task.follows < 0 for task in instance.tasks):
        lacks["w_consecutive"] = f"no task {either('`follows`', 'follows')} another"
    if not any(task.level for task in instance.tasks):
        lacks["w_penalty"] = f"no task has a {TASKS.cite('level')}"
    yield from idle_settings(settings, SETTINGS, lacks)
