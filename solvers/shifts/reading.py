"""Reading an instance of `shifts` from its tables."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import indexes
from solvers.core.clock import DAY, FOREVER, HOUR, clocks_change, to_day, to_minute
from solvers.core.grid import Grid
from solvers.core.kind import Settings
from solvers.core.sheet import Row, Sheet, Tables
from solvers.shifts.data.rule_tables import RULE_TABLES
from solvers.shifts.model import Cover, Employee, Instance, Range, Request, Rule, Shift, WorkingTime
from solvers.shifts.tables import HISTORY, LONGEST_SHIFT, WARD_TABLES
from solvers.shifts.terms import TERMS


class _Away(NamedTuple):
    paid: bool
    reason: str


def build_instance(tables: Tables, settings: Settings) -> Instance:
    grid, first_day, days = grid_of(settings), to_day(settings["first_day"]), days_of(settings)
    past = (to_day(start.date()) - first_day for start in tables["history"].columns["start"])
    known = range(min([0, *past]), days)
    employees, wanted = _employees(tables, first_day, known), tables["demand"]
    asked = [skill or "" for skill in wanted.columns["skill"]]
    skills = list(dict.fromkeys((*asked, *(skill for e in employees for skill in e.skills))))
    starts, ends = (
        np.array([grid.down(to_minute(t)) for t in wanted.columns[edge]], np.int64)
        for edge in ("start", "end")
    )
    first = int(starts.min(initial=grid.down(first_day * DAY)))
    last = int(ends.max(initial=grid.down((first_day + days) * DAY + LONGEST_SHIFT + HOUR)))
    steps = np.zeros((len(skills), last - first + 1), np.int64)
    rows = indexes(asked, skills)
    people = np.array(wanted.columns["people"], np.int64)
    np.add.at(steps, (rows, starts - first), people)
    np.add.at(steps, (rows, np.maximum(starts, ends) - first), -people)
    demand = np.ascontiguousarray(steps.cumsum(axis=1)[:, :-1])
    demand.flags.writeable = False
    weights = {term.name: float(settings[f"w_{term.name}"]) for term in TERMS}
    instance = Instance(
        grid,
        first_day * DAY,
        days,
        employees,
        _rules(tables),
        skills,
        demand,
        first,
        weights,
        _cover(tables, first_day, days),
        known,
        frozenset(to_day(day) - first_day for day in tables["holidays"].columns["day"]),
        settings["protect_absences"],
        (),
        tables,
    )
    return replace(instance, beyond_weeks=tuple(dict.fromkeys(_beyond_weeks(instance))))


def with_absences(instance: Instance, absences: Sheet) -> Instance:
    tables = {**instance.tables, "absences": absences}
    employees = _employees(tables, instance.first_minute // DAY, instance.known)
    return replace(instance, employees=employees, tables=tables)


def days_of(settings: Settings) -> int:
    """The period's length."""
    if settings["last_day"]:
        return to_day(settings["last_day"]) - to_day(settings["first_day"]) + 1
    return 7 * int(settings["weeks"])


def _beyond_weeks(instance: Instance) -> Iterator[str]:
    """What a search that plans whole weeks of shifts on slots, one at a time, cannot honour."""
    for table in (*WARD_TABLES, *RULE_TABLES, HISTORY):
        sheet = instance.tables[table.name]
        if any(sheet.values("active")) if table in RULE_TABLES else len(sheet):
            yield table.name
    if instance.weekday(0):
        yield "first_day"
    if instance.weekday(instance.days):
        yield "last_day"
    if instance.weights["fairness"]:
        yield "w_fairness"
    if instance.weights["pay"] and any(employee.hourly_pay for employee in instance.employees):
        yield "w_pay"
    slot, zone = instance.grid.minutes, instance.grid.zone
    changes = clocks_change(
        instance.midnight(0), instance.midnight(instance.days + 2), zone.key if zone else None
    )
    for rule in instance.rules:
        if rule.by_hand:
            yield "by_hand"
        if rule.break_minutes:
            yield "break_minutes"
        if rule.is_fixed and (changes or rule.starts.least % slot or rule.lengths.least % slot):
            yield "start"


def grid_of(settings: Settings) -> Grid:
    first = datetime.combine(settings["first_day"], time())
    return Grid.around(first, settings["slot_minutes"], settings["timezone"])


def _rule_numbers(tables: Tables) -> dict[str, int]:
    return {name: number for number, name in enumerate(tables["shift_rules"].columns["rule"])}


def _cover(tables: Tables, first_day: int, days: int) -> Cover:
    sheet, numbers = tables["cover"], _rule_numbers(tables)
    shape = days, len(numbers)
    cover = Cover(np.zeros(shape, np.int64), np.zeros(shape), np.zeros(shape))
    day = np.array([to_day(own) - first_day for own in sheet.columns["day"]], np.int64)
    inside, rule = (day >= 0) & (day < days), indexes(sheet.columns["rule"], [*numbers])
    for name, array in zip(Cover._fields, cover, strict=True):
        array[day[inside], rule[inside]] = np.array(sheet.values(name))[inside]
    return cover


def _requests(tables: Tables, first_day: int, days: int) -> defaultdict[str, list[Request]]:
    sheet, numbers, found = tables["requests"], _rule_numbers(tables), defaultdict(list)
    columns = map(sheet.values, ("employee", "day", "rule", "wanted", "weight"))
    for name, date, rule, wanted, weight in zip(*columns, strict=True):
        if 0 <= (day := to_day(date) - first_day) < days:
            found[name].append(Request(day, numbers.get(rule), wanted, weight))
    return found


def _working_time(row: Row) -> WorkingTime:
    return WorkingTime(
        Range.written(row["min_minutes"], row["max_minutes"]),
        Range.written(row["min_run"], row["max_run"]),
        *Range.written(row["min_days_off"], row["max_weekends"]),
    )


def _less_leave(limits: WorkingTime, away: int, workdays: int, lowers_most: bool) -> WorkingTime:
    """`away` of the period's `workdays` are paid absence."""
    if not away:
        return limits
    least, most = (minutes * (workdays - away) // workdays for minutes in limits.minutes)
    is_lowered = lowers_most and limits.minutes.most < FOREVER
    return limits._replace(minutes=Range(least, most if is_lowered else limits.minutes.most))


def _rules(tables: Tables) -> list[Rule]:
    sheet, numbers, barred = tables["shift_rules"], _rule_numbers(tables), defaultdict(set)
    for _, rule, later in tables["successions"].records("rule", "not_followed_by"):
        barred[rule].add(numbers[later])
    return [
        Rule(
            row["rule"],
            row["weekdays"] or range(7),
            *_starts_and_lengths(row),
            Range.written(row["min_count"], row["max_count"]),
            frozenset(barred[row["rule"]]),
            row["start"] is not None,
            bool(row["by_hand"]),
            row["break_minutes"] or 0,
            row["break_start"],
            row["code"] or "",
            row["colour"] or "",
        )
        for row in sheet.rows()
    ]


def _starts_and_lengths(row: Row) -> tuple[Range, Range]:
    if (start := row["start"]) is not None:
        length = (row["end"] - start - 1) % DAY + 1
        return Range(start, start), Range(length, length)
    if row["earliest_start"] is None:  # Only a type that is given by hand may have no times.
        return Range(0, DAY - 1), Range(1, DAY)
    return (
        Range(row["earliest_start"], row["latest_start"]),
        Range(max(1, row["min_minutes"]), row["max_minutes"]),
    )


def _history(tables: Tables) -> defaultdict[str, list[Shift]]:
    people = {name: number for number, name in enumerate(tables["employees"].columns["employee"])}
    numbers, found = _rule_numbers(tables), defaultdict(list)
    for _, name, rule, start, end in tables["history"].records("employee", "rule", "start", "end"):
        found[name].append(Shift(to_minute(start), to_minute(end), people[name], numbers[rule], ""))
    for shifts in found.values():
        shifts.sort()
    return found


def _absences(tables: Tables, first_day: int, near: range) -> defaultdict[str, dict[int, _Away]]:
    away = defaultdict[str, dict[int, _Away]](dict)
    for _, name, first, last, paid, reason in tables["absences"].records(
        "employee", "first_day", "last_day", "paid", "reason"
    ):
        start, stop = to_day(first) - first_day, to_day(last) - first_day + 1
        for day in range(max(near.start, start), min(near.stop, stop)):
            other = away[name].get(day, _Away(False, ""))
            away[name][day] = _Away(paid or other.paid, other.reason or reason or "")
    return away


def _employees(tables: Tables, first_day: int, known: range) -> list[Employee]:
    sheet, days, lead = tables["employees"], known.stop, first_day % 7
    absences = _absences(tables, first_day, range(known.start - 7, days + 7))
    weekdays = defaultdict[str, list[Range]](lambda: [Range()] * 7)
    for _, name, weekday, *limits in tables["weekday_limits"].records(
        "employee", "weekday", "min", "max"
    ):
        weekdays[name][weekday] = weekdays[name][weekday].within(Range.written(*limits))
    working_times = {row["employee"]: _working_time(row) for row in tables["working_time"].rows()}
    requests, numbers = _requests(tables, first_day, days), _rule_numbers(tables)
    rule_limits, history = defaultdict[str, dict[int, int]](dict), _history(tables)
    for _, name, rule, most in tables["rule_limits"].records("employee", "rule", "max"):
        rule_limits[name][numbers[rule]] = most
    weeks = range((lead + days - 1) // 7 + 1)
    by_weekday = Counter((lead + day) % 7 for day in range(days))

    employees = []
    for row, week_minutes, rest in zip(
        sheet.rows(), *map(sheet.values, ("max_week_minutes", "min_rest_minutes")), strict=True
    ):
        name, pattern, workdays = row["employee"], row["pattern"], row["workdays"] or range(7)
        earliest, latest = row["earliest_start"] or 0, row["latest_end"]
        employed = Range(
            to_day(row["joins"]) - first_day if row["joins"] else -FOREVER,
            to_day(row["leaves"]) - first_day if row["leaves"] else FOREVER,
        )
        away = absences[name]
        if row["joins"] or row["leaves"]:
            away |= {day: _Away(True, "") for day in known if not employed.holds(day)}
        credited = {day for day, own in away.items() if own.paid and (lead + day) % 7 in workdays}
        by_week = Counter((lead + day) // 7 for day in credited)
        employees.append(
            Employee(
                name,
                row["skills"] or ("",),
                pattern
                and [max(0, pattern[week % len(pattern)] - by_week[week]) for week in weeks],
                Range(earliest, FOREVER if latest is None else latest + DAY * (latest <= earliest)),
                Range.written(row["min_shift_minutes"], row["max_shift_minutes"]),
                week_minutes,
                rest,
                frozenset(day for day in away if 0 <= day < days),
                weekdays[name],
                _less_leave(
                    working_times.get(name, WorkingTime()),
                    sum(0 <= day < days for day in credited),
                    sum(by_weekday[weekday] for weekday in workdays),
                    bool(row["workdays"]),
                ),
                rule_limits[name],
                requests[name],
                row["groups"] or (),
                row["hours_per_week"],
                row["balance_hours"] or 0.0,
                workdays,
                employed,
                row["hourly_pay"] or 0.0,
                {day: own.reason for day, own in away.items()},
                frozenset(credited),
                history[name],
            )
        )
    return employees
