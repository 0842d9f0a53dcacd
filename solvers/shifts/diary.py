"""A roster as people read it, and as they write it."""

from collections.abc import Iterator

from solvers.core.clock import HOUR, to_minute, to_moment
from solvers.core.diary import Entry, times_text
from solvers.core.sheet import Tables
from solvers.shifts.drafts import Drafter
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Roster, Shift


def entries(instance: Instance, roster: Roster) -> Iterator[Entry]:
    for start, end, employee, rule, skill, _, _ in roster:
        title, hours = f"{skill} ({instance.rules[rule].name})", instance.elapsed(start, end) / HOUR
        yield Entry(
            instance.employees[employee].name,
            start,
            end,
            title,
            skill,
            hours,
            f"{times_text(start, end)}\n{title}",
        )


def complete(instance: Instance, data: Tables, roster: Tables) -> Tables:
    """The first skill, and a rule that fits the times. A rule with one shape gives the times.

    For that, `start` has the day.
    """
    sheet, editor = roster["assignments"], Editor(instance, [])
    people = {employee.name: number for number, employee in enumerate(instance.employees)}
    rules = {rule.name: number for number, rule in enumerate(instance.rules)}
    changes = {}
    for number, row in zip(sheet.numbers, sheet.rows(), strict=True):
        employee, found = people[row["employee"]], dict(row)
        found["skill"] = row["skill"] or instance.employees[employee].skills[0]
        if row["start"] and row["end"] and not row["rule"] and rules:
            shift = Shift(to_minute(row["start"]), to_minute(row["end"]), employee, 0, "")
            found["rule"] = instance.rules[Drafter(editor).ruled(shift).rule].name
        elif row["start"] and row["rule"] and not row["end"]:
            rule, day = instance.rules[rules[row["rule"]]], instance.day_of(to_minute(row["start"]))
            if rule.starts.least == rule.starts.most and rule.lengths.least == rule.lengths.most:
                start = instance.midnight(day) + rule.starts.least
                end = instance.grid.wall(
                    instance.grid.down(start) + rule.lengths.most // instance.grid.minutes
                )
                found |= {"start": to_moment(start), "end": to_moment(end)}
        if found != row:
            changes[number] = found
    return {"assignments": sheet.changed(changes)}
