"""Checks that follow from the tables' declarations. They pass over blank cells."""

from collections.abc import Iterator
from datetime import timedelta
from statistics import median_low

from solvers.core.cells import MOMENT, NOT
from solvers.core.errors import MOST_FAULTS_SHOWN, Fault
from solvers.core.references import items_in, selectable
from solvers.core.schema import Column
from solvers.core.sheet import Sheet, Tables
from solvers.core.words import did_you_mean, listed, quoted

LONGEST_PERIOD = timedelta(days=5000)


def check_tables(tables: Tables, referred: Tables) -> Iterator[Fault]:
    """Faults in `tables`, whose names must be found in `referred`."""
    for sheet in tables.values():
        yield from _repeated_keys(sheet)
        for column in sheet.table.columns:
            if column.refers and not column.refers.loose and column.refers.table in referred:
                target = referred[column.refers.table]
                yield from _unknown_names(sheet, column.name, target, column.refers.column)
            if column.type.names_from and all(t in referred for t, _ in column.type.names_from):
                yield from _unknown_items(sheet, column, referred)
            if earlier := column.after or column.not_before:
                yield from _wrong_order(sheet, column, earlier)
    yield from _stray_dates(tables, referred)


def _repeated_keys(sheet: Sheet) -> Iterator[Fault]:
    if not sheet.table.key:
        return
    first_row: dict[tuple[object, ...], int] = {}
    for number, *key in sheet.records(*sheet.table.key):
        first = first_row.setdefault(tuple(key), number)
        if first != number and None not in key:
            cause = f"{listed(map(quoted, key))} is already in row {first}."
            yield sheet.fault(number, sheet.table.key[0], cause)


def _unknown_names(sheet: Sheet, column: str, target: Sheet, key: str) -> Iterator[Fault]:
    known = {name for name in target.columns[key] if name is not None}
    unknown = set(sheet.columns[column]) - known - {None}
    if not unknown:
        return
    # Looking for a near match is slow, so a file that is wrong throughout gets none.
    hints = {n: did_you_mean(n, known) for n in unknown if len(unknown) <= MOST_FAULTS_SHOWN}
    for number, name in sheet.records(column):
        if name in unknown:
            cause = f"{quoted(name)} is not in {target.table.cited}.{hints.get(name, '')}"
            yield sheet.fault(number, column, cause)


def _unknown_items(sheet: Sheet, column: Column, referred: Tables) -> Iterator[Fault]:
    known = {*selectable(referred, column), *column.type.choices}
    unknown = (
        (number, item)
        for number, cell in sheet.records(column.name)
        for item in dict.fromkeys(items_in(cell))
        if item not in known and item.removeprefix(NOT) not in known
    )
    tables = listed(
        dict.fromkeys(referred[table].table.cited for table, _ in column.type.names_from)
    )
    for count, (number, item) in enumerate(unknown):
        name = item.removeprefix(NOT)
        if item.casefold().startswith(NOT) and "," in item:
            cause = f"It is unclear what `not` takes out in {quoted(item)}. Separate items by `;`."
        else:
            hint = did_you_mean(name, known) if count < MOST_FAULTS_SHOWN else ""
            expected = f" Expected {column.type.expected}."
            cause = f"{quoted(name)} is not in {tables}.{hint or expected}"
        yield sheet.fault(number, column.name, cause)


def _wrong_order(sheet: Sheet, column: Column, earlier: str) -> Iterator[Fault]:
    for number, first, second in sheet.records(earlier, column.name):
        if (
            first is None
            or second is None
            or second > first
            or (column.not_before and second == first)
        ):
            continue
        shown = [column.cite_value(value) for value in (second, first)]
        relation = "not after" if column.after else "before"
        other = sheet.table.cite(earlier, bare=True)
        yield sheet.fault(number, column.name, f"{shown[0]} is {relation} {other}, {shown[1]}.")


def _dated_columns(tables: Tables) -> list[tuple[Sheet, Column]]:
    return [
        (sheet, column)
        for sheet in tables.values()
        for column in sheet.table.columns
        if column.type is MOMENT
    ]


def _stray_dates(tables: Tables, referred: Tables) -> Iterator[Fault]:
    """A mistyped year shows as a date far from all the others."""
    moments = [
        moment
        for sheet, column in _dated_columns({**referred, **tables})
        for moment in sheet.columns[column.name]
        if moment is not None
    ]
    if not moments or max(moments) - min(moments) <= LONGEST_PERIOD:
        return
    middle = median_low(moments)
    for sheet, column in _dated_columns(tables):
        for number, moment in sheet.records(column.name):
            if moment is not None and abs(moment - middle) > LONGEST_PERIOD / 2:
                cause = (
                    f"{quoted(column.type.format(moment))} is far from the other dates; a period "
                    f"may last at most {LONGEST_PERIOD.days:,} days. Is the year mistyped?"
                )
                yield sheet.fault(number, column.name, cause)


def setting_fault(tables: Tables, key: str, cause: str) -> Fault:
    """At the setting's row, if it has one."""
    rows = (number for number, name in tables["settings"].records("key") if name == key)
    return tables["settings"].fault(next(rows, None), "value", cause)
