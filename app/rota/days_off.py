"""Days off that are pinned. A roster has no row for a day off, so each is a must in `totals`.

An unpaid absence would not do: the night shift before it may not run into it.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import count

from solvers.core.cells import DATE
from solvers.core.sheet import Patch, Row, Sheet
from solvers.shifts.data.lists import Per
from solvers.shifts.data.rule_tables import TOTALS

NAME = "Days off pinned in the rota"
_SHAPE = {"name": NAME, "count": "days", "per": Per(1, "period"), "max": 0}
_BLANK = ("shifts", "min", "cost")


def pinned_days_off(totals: Sheet) -> dict[str, set[date]]:
    """By person."""
    found: dict[str, set[date]] = {}
    for _, row in _rows(totals):
        found.setdefault(row["who"][0], set()).update(map(DATE.parse, row["on"]))
    return found


def with_days_off(totals: Sheet, days: Mapping[str, set[date]]) -> Patch:
    """These people get just these days, in one row each."""
    changes: dict[int, Row | None] = {}
    numbers, own = count(totals.next_number), dict[str, int]()
    for number, row in _rows(totals):
        if row["who"][0] in days:
            own[row["who"][0]], changes[number] = number, None
    for name in (name for name in days if days[name]):
        number, on = own.get(name) or next(numbers), tuple(map(str, sorted(days[name])))
        changes[number] = {**(totals.row(number) or {}), **_SHAPE, "who": (name,), "on": on}
    return {TOTALS.name: changes}


def _rows(totals: Sheet) -> Iterator[tuple[int, Row]]:
    """One that was changed into something else is an ordinary rule again."""
    for number, name in totals.records("name"):
        if (
            name == NAME
            and (row := totals.row(number))
            and all(row[column] == cell for column, cell in _SHAPE.items())
            and all(row[column] is None for column in _BLANK)
            and row["active"] is not False
            and len(row["who"] or ()) == 1
            and row["on"]
            and all(item[0].isdigit() and ".." not in item for item in row["on"])
        ):
            yield number, row
