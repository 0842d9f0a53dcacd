"""Faults in `tasks` data that its declarations cannot express."""

from collections.abc import Iterator
from datetime import datetime

from solvers.core.checks import setting_fault
from solvers.core.clock import elapsed_minutes
from solvers.core.errors import Fault
from solvers.core.kind import Settings
from solvers.core.sheet import Sheet, Tables
from solvers.core.words import quoted

MOST_PAIRS = 400_000_000  # Who can do what is one byte for each employee and task.


def check(tables: Tables, settings: Settings) -> Iterator[Fault]:
    yield from _overlapping_windows(tables["availability"])
    yield from _durations(tables["tasks"], settings["timezone"])
    yield from _unsupported(tables, settings)
    if len(tables["employees"]) * len(tables["tasks"]) > MOST_PAIRS:
        cause = f"Employees times tasks may be at most {MOST_PAIRS:,}. Plan a shorter period."
        yield tables["tasks"].fault(None, None, cause)


def _overlapping_windows(availability: Sheet) -> Iterator[Fault]:
    latest: dict[str, tuple[datetime, int]] = {}
    by_start = sorted(availability.records("employee", "start", "end"), key=lambda row: row[2])
    for number, employee, start, end in by_start:
        taken_until, other = latest.get(employee, (start, number))
        if start < taken_until:
            cause = f"This window of {quoted(employee)} overlaps the one in row {other}."
            yield availability.fault(number, "start", cause)
        if end > taken_until:
            latest[employee] = end, number


def _durations(tasks: Sheet, zone: str | None) -> Iterator[Fault]:
    flexible = []
    for number, start, end, duration in tasks.records("start", "end", "duration_minutes"):
        room = elapsed_minutes(start, end, zone)
        if duration is not None and duration > room:
            cause = f"{duration} minutes do not fit between start and end, {room} minutes apart."
            yield tasks.fault(number, "duration_minutes", cause)
        elif duration is not None and duration < room:
            flexible.append(number)
    yield from _not_yet(tasks, flexible, "duration_minutes", "Flexible tasks")


def _unsupported(tables: Tables, settings: Settings) -> Iterator[Fault]:
    employees, travel, precedences = tables["employees"], tables["travel"], tables["precedences"]
    limited = [number for number, limit in employees.records("max_shift_minutes") if limit]
    yield from _not_yet(employees, limited, "max_shift_minutes", "Limits on shift length")
    yield from _not_yet(travel, list(travel.numbers), "minutes", "Travel times")
    yield from _not_yet(precedences, list(precedences.numbers), "before", "Precedences")
    if settings["objective"] == "versatility":
        cause = "The objective `versatility` is not supported yet; use `fewest_shifts`."
        yield setting_fault(tables, "objective", cause)


def _not_yet(sheet: Sheet, rows: list[int], column: str, feature: str) -> Iterator[Fault]:
    if rows:
        cause = f"{feature} are not supported yet. Remove them to plan without."
        yield sheet.fault(rows[0], column, cause)
