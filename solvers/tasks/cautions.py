"""What is sound in `tasks` data, but probably not what was meant."""

from collections.abc import Iterator

import numpy as np

from solvers.core.arrays import indexes
from solvers.core.cautions import (
    Caution,
    Effect,
    about_rows,
    idle_settings,
    names_text,
    unknown_skills,
    unwanted_skills,
)
from solvers.core.clock import to_moment, to_wall
from solvers.core.clock_changes import clock_cautions
from solvers.core.kind import Settings
from solvers.core.schema import SLOT_SETTING
from solvers.core.sheet import Sheet, Tables
from solvers.tasks.model import Instance
from solvers.tasks.tables import SETTINGS


def cautions(instance: Instance, tables: Tables, settings: Settings) -> Iterator[Caution]:
    tasks = tables["tasks"]
    yield from clock_cautions(tables.values(), settings["timezone"], essential=["tasks"])
    yield from _repeated_hour(instance, tasks)
    if not (instance.employees and instance.tasks):
        return
    yield from _skills(instance, tables)
    yield from _idle_people(instance, tables["employees"])
    yield from _no_room_to_move(instance, tasks)
    yield from _places(tables["travel"], tasks)
    if not any(tasks.columns["duration_minutes"]):
        lacks = {"slot_minutes": f"no task has {tasks.table.cite('duration_minutes')}"}
        yield from idle_settings(settings, SETTINGS, lacks)


def _repeated_hour(instance: Instance, tasks: Sheet) -> Iterator[Caution]:
    for task, number in enumerate(tasks.numbers) if instance.zone else ():
        first, last = (int(own[task]) for own in instance.times[:2])
        starts = range(first, last + 1, instance.slot)
        if not any(instance.can_be_written(task, start) for start in starts):
            end = to_moment(to_wall(first + int(instance.duration[task]), instance.zone))
            cause = (
                f"it would end at the second {end:%H:%M} of {end.date()} in {instance.zone}, "
                "which a roster cannot tell from the first. Change its times or its length."
            )
            yield from about_rows(tasks, [number], cause, Effect.NO_SOLVING)


def _skills(instance: Instance, tables: Tables) -> Iterator[Caution]:
    tasks, named = tables["tasks"], tables["qualifications"]
    held = [skill for own in instance.employee_skills for skill in own]
    asked = [(number, skill) for number, own in tasks.records("skills") for skill in own]
    yield from unknown_skills(tasks, asked, held, "it cannot be done")
    yield from unwanted_skills(held, (skill for _, skill in asked), tasks.table.cited)
    if asked and len(named):
        people = indexes(named.columns["employee"], instance.employees)
        is_able = instance.qualified[people, indexes(named.columns["task"], instance.tasks)]
        cause = "they lack a skill of the task, so they still cannot do it."
        yield from about_rows(named, np.array(named.numbers)[~is_able].tolist(), cause)


def _idle_people(instance: Instance, employees: Sheet) -> Iterator[Caution]:
    owners, opens, closes = instance.window_columns
    is_there = np.zeros(len(employees), bool)
    is_there[owners[(opens < instance.end.max()) & (closes > instance.start.min())]] = True
    is_able, numbers = instance.qualified.any(axis=1), np.array(employees.numbers)
    cause = "all their availability lies before the first task or after the last."
    yield from about_rows(employees, numbers[~is_there].tolist(), cause)
    yield from about_rows(employees, numbers[~is_able].tolist(), "they are qualified for no task.")


def _no_room_to_move(instance: Instance, tasks: Sheet) -> Iterator[Caution]:
    is_stuck = ~instance.is_flexible & (instance.first_end < instance.end)
    cause = (
        f"it has less room to move than a step of {instance.slot} minutes {SLOT_SETTING}, "
        f"so it starts at {tasks.table.cite('start')}."
    )
    yield from about_rows(tasks, np.array(tasks.numbers)[is_stuck].tolist(), cause)


def _places(travel: Sheet, tasks: Sheet) -> Iterator[Caution]:
    """A place on each side that the other lacks is likely one place, spelled in two ways."""
    named, used = [*travel.columns["from"], *travel.columns["to"]], {*tasks.columns["location"]}
    known = {*named}
    if not known:
        return
    spare = names_text((place for place in named if place not in used), "or")
    unknown = [(n, place) for n, place in tasks.records("location") if place and place not in known]
    if spare:
        rows = (number for number, *ends in travel.records("from", "to") if not {*ends} <= used)
        effect = Effect.NO_PROOF if unknown or used == {None} else Effect.NONE
        yield from about_rows(travel, rows, f"no task is at {spare}, so it is not counted.", effect)
    places = names_text((place for _, place in unknown), "or")
    cause = f"{travel.table.cited} has no row for {places}, so getting there takes no time."
    yield from about_rows(tasks, (number for number, _ in unknown), cause)
