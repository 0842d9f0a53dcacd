"""A row of any table that can hold a must, in the planner's words."""

from collections.abc import Callable, Iterator

from solvers.core.clock import FOREVER, length_text, time_text
from solvers.core.sheet import Row
from solvers.core.words import counted, listed, named
from solvers.shifts.data.statements import Source
from solvers.shifts.model import Employee, Instance, Range
from solvers.shifts.scoring.phrases import (
    WEEKDAYS,
    capital,
    dates_text,
    is_one,
    lengths_text,
    range_text,
    shift_days_text,
)
from solvers.shifts.scoring.stated import rulebook


def sentence(instance: Instance, source: Source) -> str:
    """With no full stop. A row of a rule table must be active."""
    if source.table not in _SAYS:
        return next(c for c in rulebook(instance).checks if c.source == source).sentence()
    columns = instance.tables[source.table].columns
    row = {name: cells[source.row - 1] for name, cells in columns.items()}
    return _SAYS[source.table](instance, row)


def _employee(instance: Instance, row: Row) -> Employee:
    return next(own for own in instance.employees if own.name == row["employee"])


def _name(row: Row) -> str:
    return named("Employee", row["employee"])


def _counted(limits: Range, one: str, many: str) -> str:
    return f"{range_text(limits)} {one if is_one(*limits) else many}"


def _of_type(limits: Range, name: str) -> str:
    return f"{range_text(limits)} {shift_days_text([name], is_one(*limits))}"


def _absence(instance: Instance, row: Row) -> str:
    first, last = row["first_day"], row["last_day"]
    reason = f" ({row['reason']})" if row["reason"] else ""
    when = f"{'on' if first == last else 'from'} {dates_text(first, last)}"
    return f"{_name(row)} is away {when}{reason}"


def _contract(instance: Instance, row: Row) -> str:
    return f"{_name(row)} {listed(_terms_of(_employee(instance, row), row), most=9)}"


def _terms_of(employee: Employee, row: Row) -> Iterator[str]:
    for edge in ("joins", "leaves"):
        if day := row[edge]:
            yield f"{edge} on {dates_text(day, day)}"
    if pattern := row["pattern"]:
        yield f"works {'/'.join(map(str, pattern))} shift{'s' * ([*pattern] != [1])} a week"
    if employee.hours.least:
        yield f"starts at {time_text(employee.hours.least)} or later"
    if employee.hours.most < FOREVER:
        yield f"ends by {time_text(employee.hours.most)}"
    if employee.lengths != Range():
        yield f"has shifts of {lengths_text(employee.lengths)}"
    yield f"works at most {length_text(employee.week_minutes)} a week"
    if employee.rest:
        yield f"rests {length_text(employee.rest)} between shifts"


def _weekday_limit(instance: Instance, row: Row) -> str:
    limits, day = Range.written(row["min"], row["max"]), WEEKDAYS[row["weekday"]]
    return f"{_name(row)} works {_counted(limits, day, f'{day}s')}"


def _shift_type(instance: Instance, row: Row) -> str:
    limits = Range.written(row["min_count"], row["max_count"])
    return capital(f"{_of_type(limits, row['rule'])} in the period")


def _working_time(instance: Instance, row: Row) -> str:
    minutes, run, days_off, weekends = _employee(instance, row).working_time
    parts = {
        f"works {lengths_text(minutes)} in the period": minutes != Range(),
        f"works {_counted(run, 'day', 'days')} in a row": run != Range(),
        f"has at least {counted(days_off, 'day')} off in a row": days_off > 1,
        f"works {_counted(Range(0, weekends), 'weekend', 'weekends')}": weekends < FOREVER,
    }
    return f"{_name(row)} {listed(part for part in parts if parts[part]) or 'has no limits'}"


def _rule_limit(instance: Instance, row: Row) -> str:
    return f"{_name(row)} works {_of_type(Range(0, row['max']), row['rule'])}"


def _succession(instance: Instance, row: Row) -> str:
    return f"Never {row['rule']}, then {row['not_followed_by']}"


_SAYS: dict[str, Callable[[Instance, Row], str]] = {
    "absences": _absence,
    "employees": _contract,
    "weekday_limits": _weekday_limit,
    "shift_rules": _shift_type,
    "working_time": _working_time,
    "rule_limits": _rule_limit,
    "successions": _succession,
}
