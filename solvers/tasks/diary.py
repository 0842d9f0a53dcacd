"""A roster as people read it, and as they write it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from solvers.core.clock import DAY, HOUR, elapsed_minutes, time_text, to_minute, to_moment
from solvers.core.clock_changes import shown_by_clocks
from solvers.core.diary import Entry, times_text
from solvers.core.sheet import Tables
from solvers.core.words import counted
from solvers.tasks.model import Instance, Roster, by_employee
from solvers.tasks.score import shifts_in, skills_text


def entries(instance: Instance, roster: Roster) -> Iterator[Entry]:
    """A shift of more than a day, as an unlimited window allows, is shown day by day."""
    for employee, work in by_employee(roster).items():
        name = instance.employees[employee]
        for shift in shifts_in(instance, work).values():
            parts = [
                Entry(
                    name,
                    a.start,
                    a.end,
                    instance.tasks[a.task],
                    skills_text(instance.task_skills[a.task]),
                    cell=f"@{time_text(a.start)}" * bool(instance.is_flexible[a.task]),
                    place=instance.locations[a.task] or "",
                )
                for a in shift
            ]
            is_long = parts[-1].end - parts[0].start > DAY
            days = [list(run) for _, run in groupby(parts, lambda part: part.start // DAY)]
            yield from (_shift(instance, own) for own in (days if is_long else [parts]))


def complete(instance: Instance, data: Tables, roster: Tables) -> Tables:
    """A flexible task's start must be given."""
    sheet, numbers = roster["assignments"], {name: n for n, name in enumerate(instance.tasks)}
    starts, ends = [], []
    for _, name, start, end in sheet.records("task", "start", "end"):
        if start or not instance.is_flexible[numbers[name]]:
            given = start and shown_by_clocks(to_minute(start), instance.zone)
            proper = instance.assignment(numbers[name], 0, given)
            start, end = start or to_moment(proper.start), end or to_moment(proper.end)
        starts.append(start)
        ends.append(end)
    columns = {**sheet.columns, "start": tuple(starts), "end": tuple(ends)}
    return {"assignments": replace(sheet, columns=columns)}


def _shift(instance: Instance, parts: list[Entry]) -> Entry:
    start, end = parts[0].start, max(part.end for part in parts)
    sort = Counter(part.sort for part in parts).most_common(1)[0][0]
    hours = elapsed_minutes(to_moment(start), to_moment(end), instance.zone) / HOUR
    names = (
        f"{part.title} {part.cell}{'+1' * (part.start // DAY > start // DAY)}"
        if part.cell
        else part.title
        for part in parts
    )
    cell = f"{times_text(start, end)}\n{'; '.join(names)}"
    return Entry(
        parts[0].person,
        start,
        end,
        counted(len(parts), "task"),
        sort,
        hours,
        cell,
        parts,
        is_only_its_parts=True,
    )
