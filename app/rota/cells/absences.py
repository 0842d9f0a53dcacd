"""Setting and clearing days of absence, in a table that holds them as stretches."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from itertools import count, groupby
from typing import Any

from app.rota.cells.entries import Away
from solvers.core.sheet import Patch, Row, Sheet

_ONE_DAY = timedelta(1)
_Content = tuple[tuple[str, Any], ...]  # A row's cells, apart from its days.


def with_absences(sheet: Sheet, wanted: Mapping[str, Mapping[date, Away | None]]) -> Patch:
    """`wanted` is by person. A row that is cut keeps its other cells in each of its parts."""
    changes: dict[int, Row | None] = {}
    numbers, touched = count(sheet.next_number), defaultdict[str, list[int]](list)
    for number, name, first, last in sheet.records("employee", "first_day", "last_day"):
        if any(first - _ONE_DAY <= day <= last + _ONE_DAY for day in wanted.get(name, ())):
            touched[name].append(number)
    for name, days in wanted.items():
        held = defaultdict[_Content, set[date]](set)
        for row in filter(None, map(sheet.row, touched[name])):
            length = (row["last_day"] - row["first_day"]).days + 1
            held[_content(row)] |= {row["first_day"] + timedelta(n) for n in range(length)} - {
                *days
            }
        for day, away in days.items():
            if away:
                own = {"employee": name, "reason": away.reason, "paid": away.is_paid}
                held[_content(dict.fromkeys(sheet.columns) | own)].add(day)
        changes |= dict.fromkeys(free := touched[name])
        for content, own_days in held.items():
            for first, last in _stretches(own_days):
                number = free.pop(0) if free else next(numbers)
                changes[number] = {**dict(content), "first_day": first, "last_day": last}
    return {sheet.table.name: {n: row for n, row in changes.items() if row != sheet.row(n)}}


def _content(row: Row) -> _Content:
    paid = {"paid": False if row["paid"] is False else None}
    return tuple({**row, **paid, "first_day": None, "last_day": None}.items())


def _stretches(days: set[date]) -> Iterator[tuple[date, date]]:
    for _, run in groupby(enumerate(sorted(days)), lambda own: own[1] - timedelta(own[0])):
        own = [day for _, day in run]
        yield own[0], own[-1]
