"""The changes to data that a planner makes every day, as patches of any kind's tables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import count
from typing import Any, NamedTuple

from solvers.core.clock import to_day
from solvers.core.schema import Column
from solvers.core.sheet import Patch, Row, RowChanges, Sheet, Tables

Period = tuple[datetime, datetime]


class Away(NamedTuple):
    """`details` are for a kind's `absence_details`."""

    person: str
    start: datetime
    end: datetime
    details: Mapping[str, Any] = {}


class Succession(NamedTuple):
    """How a kind goes on from a plan. Each takes its instance, and the last two add to notes."""

    period: Callable[[Any], tuple[date, date]]
    """The next one's first day, and its usual last day."""
    following: Callable[[Any, Any, date, list[str]], Tables]
    """Given the roster and a last day, the next period's tables."""
    refreshed: Callable[[Any, Any, Any, list[str]], Patch]
    """Given the roster and the next period's instance, what brings that up to date."""


def days_of_tasks(instance: object, tables: Tables, settings: object) -> Iterable[int]:
    for _, start, end in tables["tasks"].records("start", "end"):
        yield from range(to_day(start), to_day(end - timedelta(minutes=1)) + 1)


@dataclass(frozen=True)
class Routines:
    absent: Callable[[Tables, Sequence[Away]], Patch]
    work_table: str
    """New work is a row of it."""
    absent_by_days: bool = False
    absence_details: tuple[Column, ...] = ()
    holiday_table: str | None = None
    """Its first column is the date. Without one, closing is an absence of everyone."""
    works_on_holidays: bool = False  # Then that table only tells rules which days they are.
    work_days: Callable[[Any, Tables, Mapping[str, Any]], Iterable[int]] = days_of_tasks
    """Given the instance, its tables and its settings: the days on which there is work."""
    succession: Succession | None = None
    first_settings: Callable[[date], Mapping[str, str]] = lambda monday: {}
    """The settings that a new instance cannot do without, given the Monday that it starts on."""


def whole_days(first: date, last: date) -> Period:
    return datetime.combine(first, time()), datetime.combine(last + timedelta(days=1), time())


def appended(sheet: Sheet, rows: Iterable[Row]) -> RowChanges:
    return dict(enumerate(rows, sheet.next_number))


def as_absence_rows(tables: Tables, absences: Sequence[Away]) -> Patch:
    rows = (
        {
            "employee": away.person,
            "first_day": away.start.date(),
            "last_day": (away.end - timedelta(minutes=1)).date(),
            **away.details,
        }
        for away in absences
    )
    return {"absences": appended(tables["absences"], rows)}


def as_shorter_windows(tables: Tables, absences: Sequence[Away]) -> Patch:
    """A window with an absence in its middle becomes two."""
    sheet, periods = tables["availability"], dict[str, list[Period]]()
    for away in absences:
        periods.setdefault(away.person, []).append((away.start, away.end))
    changes, numbers = dict[int, Row | None](), count(sheet.next_number)
    for number, person, *window in sheet.records(sheet.table.columns[0].name, "start", "end"):
        pieces = _without((window[0], window[1]), periods.get(person, ()))
        if pieces != [tuple(window)]:
            changes[number] = None
            for place, (start, end) in enumerate(pieces):
                row = {**(sheet.row(number) or {}), "start": start, "end": end}
                changes[next(numbers) if place else number] = row
    return {"availability": changes}


def _without(window: Period, periods: Iterable[Period]) -> list[Period]:
    (opens, closes), pieces = window, []
    for start, end in sorted(periods):
        pieces.append((opens, min(start, closes)))
        opens = max(opens, end)
    return [(start, end) for start, end in (*pieces, (opens, closes)) if start < end]
