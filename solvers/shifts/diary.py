"""A roster as people read it, and as they write it."""

from collections import Counter
from collections.abc import Iterator

from solvers.core.clock import HOUR, length_text, to_minute, to_moment, to_steady, to_wall
from solvers.core.diary import AWAY, Entry, in_order, times_text
from solvers.core.sheet import Tables
from solvers.shifts.drafts import Drafter, usual_times
from solvers.shifts.edits import Editor
from solvers.shifts.model import Instance, Roster, Shift
from solvers.shifts.score import lines_of
from solvers.shifts.scoring.cover import break_of


def entries(instance: Instance, roster: Roster) -> Iterator[Entry]:
    rules, zone = instance.rules, _zone(instance)
    names = Counter([*instance.skills, *(own for r in rules for own in {r.name, r.code})])
    codes = [rule.code if names[rule.code] == 1 else "" for rule in rules]
    taken = {_letters(name) for name in names}
    for line in lines_of(instance, roster):
        name = line.employee.name
        for shift, day, paid in zip(line.work, line.days, line.paid, strict=True):
            rule, times = rules[shift.rule].name, times_text(shift.start, shift.end)
            title = f"{shift.skill} ({rule})" if shift.skill else rule
            sort = rule if instance.is_by_type else shift.skill or "No skill"
            is_short = codes[shift.rule] and line.days.count(day) == 1
            cell = _coded(instance, shift) if is_short else f"{times}\n{title}"
            note = break_text(instance, shift)
            note = note and f"{length_text(paid)} paid; unpaid break {note}"
            span = in_order(shift.start, shift.end, zone)
            yield Entry(name, *span, title, sort, paid / HOUR, cell, note=note)
        for day in sorted(line.employee.absent.difference(line.days)):
            if reason := line.employee.absences[day]:
                span = instance.midnight(day), instance.midnight(day + 1)
                cell = AWAY * (_letters(reason) in taken) + reason
                yield Entry(name, *span, reason, cell=cell, is_whole_day=True, is_work=False)


def break_text(instance: Instance, shift: Shift) -> str:
    """Its times, or else its length. It is empty if there is none."""
    if pause := break_of(instance, shift):
        return times_text(*pause)
    minutes = instance.rules[shift.rule].break_minutes
    return length_text(minutes) if minutes else ""


def _coded(instance: Instance, shift: Shift) -> str:
    """Its code, with whatever of its times and skill does not follow from that."""
    rule, day = instance.rules[shift.rule], instance.day_of(shift.start)
    is_usual = rule.is_fixed and shift[:2] == usual_times(instance, shift.rule, day)
    is_preferred = shift.skill == instance.employees[shift.employee].skills[0]
    times, skill = times_text(*shift[:2]) * (not is_usual), shift.skill * (not is_preferred)
    return "\n".join(filter(None, (rule.code, times, skill)))


def _zone(instance: Instance) -> str | None:
    return instance.grid.zone.key if instance.grid.zone else None


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def complete(instance: Instance, data: Tables, roster: Tables) -> Tables:
    """The first skill, and a shift type that fits the times. A type with one shape gives the times.

    For that, `start` has the day.
    """
    sheet, editor = roster["assignments"], Editor(instance, [])
    people = {employee.name: number for number, employee in enumerate(instance.employees)}
    rules = {rule.name: number for number, rule in enumerate(instance.rules)}
    changes = {}
    for number, row in zip(sheet.numbers, sheet.rows(), strict=True):
        employee, found = people[row["employee"]], dict(row)
        found["skill"] = row["skill"] or instance.employees[employee].skills[0] or None
        if row["start"] and row["end"] and not row["rule"] and rules:
            shift = Shift(to_minute(row["start"]), to_minute(row["end"]), employee, 0, "")
            found["rule"] = instance.rules[Drafter(editor).ruled(shift).rule].name
        elif row["start"] and row["rule"] and not row["end"]:
            rule, day = instance.rules[rules[row["rule"]]], instance.day_of(to_minute(row["start"]))
            if rule.is_fixed:
                start, end = usual_times(instance, rules[row["rule"]], day)
                found |= {"start": to_moment(start), "end": to_moment(end)}
            elif rule.starts.least == rule.starts.most and rule.lengths.least == rule.lengths.most:
                start = instance.midnight(day) + rule.starts.least
                zone = _zone(instance)
                end = to_wall(to_steady(start, zone) + rule.lengths.most, zone)
                found |= {"start": to_moment(start), "end": to_moment(end)}
        if found != row:
            changes[number] = found
    return {"assignments": sheet.changed(changes)}
