"""Pinned rows of any kind's roster."""

import hashlib
from collections.abc import Callable, Collection, Iterator, Mapping
from datetime import date, datetime, time
from typing import Any

from solvers.core.cells import DATE, MOMENT
from solvers.core.schema import PINNED, Column
from solvers.core.sheet import Patch, Sheet, Tables, patched

Rows = Mapping[str, Collection[int]]
"""Row numbers, by table."""


def pins_digest(roster: Tables) -> str | None:
    """Equal for rosters with the same pins, None with none. A bound holds only given its pins."""
    pinned = sorted(
        (name, *cells)
        for name, sheet in roster.items()
        if any(sheet.columns.get(PINNED.name, ()))
        for is_pinned, *cells in zip(
            sheet.columns[PINNED.name],
            *(sheet.texts(column.name) for column in sheet.table.columns),
            strict=True,
        )
        if is_pinned
    )
    return hashlib.sha256(repr(pinned).encode()).hexdigest() if pinned else None


def pinning(roster: Tables, rows: Rows, pinned: bool) -> Patch:
    """Empty if these rows are all like that already."""
    patch = {
        name: {
            number: {**row, PINNED.name: pinned or None}
            for number in numbers
            if (row := roster[name].row(number)) and bool(row[PINNED.name]) != pinned
        }
        for name, numbers in rows.items()
    }
    return {name: changes for name, changes in patch.items() if changes}


def every_row(roster: Tables) -> Rows:
    return {name: sheet.numbers for name, sheet in roster.items()}


def pinned_rows(roster: Tables) -> Rows:
    return _rows_where(roster, lambda column: column is PINNED, bool)


def rows_of_person(roster: Tables, people: str, name: str) -> Rows:
    """`people` is the table that has the name."""
    return _rows_where(
        roster,
        lambda column: column.refers is not None and column.refers[::2] == (people, False),
        lambda cell: cell == name,
    )


def rows_before(roster: Tables, day: date) -> Rows:
    """Those that start before this day."""
    midnight = datetime.combine(day, time())
    return _rows_where(
        roster,
        lambda column: column.type in (DATE, MOMENT),
        lambda start: start < (midnight if isinstance(start, datetime) else day),
    )


def other_rows(roster: Tables, rows: Rows) -> Rows:
    return {name: {*sheet.numbers} - {*rows.get(name, ())} for name, sheet in roster.items()}


def with_pins_of(roster: Tables, original: Tables) -> Tables:
    """Undo pins that were set only to hold a solver to part of a plan."""

    def rows(sheet: Sheet) -> Iterator[tuple[Any, ...]]:
        return sheet.records(PINNED.name, *(c.name for c in sheet.table.columns if not c.optional))

    loose = {}
    for name, sheet in roster.items():
        pins = {tuple(cells) for _, pinned, *cells in rows(original[name]) if pinned}
        loose[name] = [number for number, _, *cells in rows(sheet) if tuple(cells) not in pins]
    return patched(roster, pinning(roster, loose, False))


def only_pins(roster: Tables) -> Tables:
    loose = other_rows(roster, pinned_rows(roster))
    return patched(roster, {name: dict.fromkeys(numbers) for name, numbers in loose.items()})


def _rows_where(
    roster: Tables, is_column: Callable[[Column], bool], holds: Callable[[Any], bool]
) -> Rows:
    """Each table is judged by its first such column."""
    return {
        name: [number for number, cell in sheet.records(column.name) if holds(cell)]
        for name, sheet in roster.items()
        for column in [next(filter(is_column, sheet.table.columns))]
    }
