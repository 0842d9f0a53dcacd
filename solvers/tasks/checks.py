"""Faults in `tasks` data that its declarations cannot express."""

from collections.abc import Iterator
from datetime import datetime

from solvers.core.clock import elapsed_minutes
from solvers.core.clock_changes import jump_at, reading_of
from solvers.core.errors import Fault
from solvers.core.kind import Settings
from solvers.core.sheet import Sheet, Tables
from solvers.core.words import quoted

MOST_PAIRS = 400_000_000  # Who can do what is one byte for each employee and task.
MOST_LOCATIONS = 5000


def check(tables: Tables, settings: Settings) -> Iterator[Fault]:
    yield from _overlapping_windows(tables["availability"])
    yield from _durations(tables["tasks"], settings["timezone"])
    for number, before, after in tables["precedences"].records("before", "after"):
        if before == after:
            cause = f"{quoted(before)} cannot come before itself."
            yield tables["precedences"].fault(number, "after", cause)
    if len({*tables["travel"].columns["from"], *tables["travel"].columns["to"]}) > MOST_LOCATIONS:
        cause = f"Travel may be between at most {MOST_LOCATIONS:,} locations."
        yield tables["travel"].fault(None, None, cause)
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
    for number, start, end, duration in tasks.records("start", "end", "duration_minutes"):
        room = elapsed_minutes(start, end, zone)
        if duration is not None and duration > room:
            apart = max(0, room)
            cause = f"{duration} minutes do not fit between start and end, {apart} minutes apart."
            odd = (reading_of(own, zone) for own in (start, end) if zone and jump_at(own, zone))
            cause += "".join(f" {reading}." for reading in odd)
            yield tasks.fault(number, "duration_minutes", cause)
