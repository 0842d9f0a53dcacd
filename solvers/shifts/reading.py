"""Reading an instance of `shifts` from its tables."""

from collections import Counter, defaultdict
from datetime import datetime, time

import numpy as np

from solvers.core.arrays import indexes
from solvers.core.clock import DAY, FOREVER, HOUR, to_day, to_minute
from solvers.core.grid import Grid
from solvers.core.kind import Settings
from solvers.core.sheet import Row, Tables
from solvers.shifts.model import Cover, Employee, Instance, Range, Request, Rule, WorkingTime
from solvers.shifts.tables import LONGEST_SHIFT, WARD_TABLES
from solvers.shifts.terms import TERMS


def build_instance(tables: Tables, settings: Settings) -> Instance:
    grid, first_day, weeks = grid_of(settings), to_day(settings["first_day"]), settings["weeks"]
    employees, wanted = _employees(tables, first_day, weeks), tables["demand"]
    skills = list(
        dict.fromkeys((*wanted.columns["skill"], *(s for e in employees for s in e.skills)))
    )
    starts, ends = (
        np.array([grid.down(to_minute(t)) for t in wanted.columns[edge]], np.int64)
        for edge in ("start", "end")
    )
    first = int(starts.min(initial=grid.down(first_day * DAY)))
    last = int(ends.max(initial=grid.down((first_day + 7 * weeks) * DAY + LONGEST_SHIFT + HOUR)))
    steps = np.zeros((len(skills), last - first + 1), np.int64)
    rows = indexes(wanted.columns["skill"], skills)
    people = np.array(wanted.columns["people"], np.int64)
    np.add.at(steps, (rows, starts - first), people)
    np.add.at(steps, (rows, np.maximum(starts, ends) - first), -people)
    demand = np.ascontiguousarray(steps.cumsum(axis=1)[:, :-1])
    demand.flags.writeable = False
    weights = {term.name: float(settings[f"w_{term.name}"]) for term in TERMS}
    return Instance(
        grid,
        first_day * DAY,
        weeks,
        employees,
        _rules(tables),
        skills,
        demand,
        first,
        weights,
        _cover(tables, first_day, 7 * weeks),
        bool(weights["fairness"]) or any(len(tables[table.name]) for table in WARD_TABLES),
    )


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


def _less_leave(limits: WorkingTime, paid_days: int, days: int) -> WorkingTime:
    least = limits.minutes.least * (days - paid_days) // days
    return limits._replace(minutes=limits.minutes._replace(least=least))


def _rules(tables: Tables) -> list[Rule]:
    sheet, numbers, barred = tables["shift_rules"], _rule_numbers(tables), defaultdict(set)
    for _, rule, later in tables["successions"].records("rule", "not_followed_by"):
        barred[rule].add(numbers[later])
    return [
        Rule(
            row["rule"],
            row["weekdays"] or range(7),
            Range(row["earliest_start"], row["latest_start"]),
            Range(max(1, row["min_minutes"]), row["max_minutes"]),
            Range.written(row["min_count"], row["max_count"]),
            frozenset(barred[row["rule"]]),
        )
        for row in sheet.rows()
    ]


def _employees(tables: Tables, first_day: int, weeks: int) -> list[Employee]:
    sheet = tables["employees"]
    away: dict[str, dict[int, bool]] = {name: {} for name in sheet.columns["employee"]}
    for _, name, first, last, paid in tables["absences"].records(
        "employee", "first_day", "last_day", "paid"
    ):
        for day in range(
            max(0, to_day(first) - first_day), min(7 * weeks, to_day(last) - first_day + 1)
        ):
            away[name][day] = paid or away[name].get(day, False)
    weekdays = {name: [Range()] * 7 for name in away}
    for _, name, weekday, *limits in tables["weekday_limits"].records(
        "employee", "weekday", "min", "max"
    ):
        weekdays[name][weekday] = weekdays[name][weekday].within(Range.written(*limits))

    working_times = {row["employee"]: _working_time(row) for row in tables["working_time"].rows()}
    requests, numbers = _requests(tables, first_day, 7 * weeks), _rule_numbers(tables)
    rule_limits = defaultdict[str, dict[int, int]](dict)
    for _, name, rule, most in tables["rule_limits"].records("employee", "rule", "max"):
        rule_limits[name][numbers[rule]] = most

    employees = []
    for row, week_minutes, rest in zip(
        sheet.rows(), *map(sheet.values, ("max_week_minutes", "min_rest_minutes")), strict=True
    ):
        name, pattern = row["employee"], row["pattern"]
        earliest = row["earliest_start"] or 0
        latest = row["latest_end"]
        paid_days = Counter(day // 7 for day, paid in away[name].items() if paid)
        employees.append(
            Employee(
                name,
                row["skills"],
                pattern
                and [
                    max(0, pattern[week % len(pattern)] - paid_days[week]) for week in range(weeks)
                ],
                Range(earliest, FOREVER if latest is None else latest + DAY * (latest <= earliest)),
                Range.written(row["min_shift_minutes"], row["max_shift_minutes"]),
                week_minutes,
                rest,
                frozenset(away[name]),
                weekdays[name],
                _less_leave(working_times.get(name, WorkingTime()), paid_days.total(), 7 * weeks),
                rule_limits[name],
                requests[name],
            )
        )
    return employees
