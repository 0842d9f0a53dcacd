"""How dates and numbers are written, decided from all the tables together."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta

from solvers.core.cells import DATE, MOMENT, WEEK
from solvers.core.dataset import Dataset
from solvers.core.schema import SETTINGS
from solvers.core.words import quoted
from storage.importers.dates import read_moment, readings
from storage.importers.days import dates_in
from storage.importers.grid import Numeral, plain
from storage.importers.layout import Raw
from storage.importers.reading import Reading
from storage.importers.tidy import Conventions, decimal_mark_in

_NEAR = timedelta(days=12)  # As far as a day can be from the first of its month, and be in doubt.
DAY_HEADERS = ("date", "day", "startdate", "datefrom", "fromdate", "enddate", "dateto", "todate")


def conventions_of(
    raws: Sequence[Raw], reading: Reading, known: Dataset | None, notes: list[str]
) -> Conventions:
    """`known` is the instance that they belong with, if it has been read already."""
    decimal = reading.decimal or _sole(map(decimal_mark_in, _numbers(raws)))
    return Conventions(reading.dates or _order({*_dates(raws)}, known, notes), decimal)


def period_of(data: Dataset) -> tuple[date, date] | None:
    cells = [
        *data.settings.values(),
        *(
            edge(filter(None, sheet.columns[column.name]), default=None)
            for sheet in data.tables.values()
            for column in sheet.table.columns
            if column.type in (DATE, MOMENT, WEEK)
            for edge in (min, max)
        ),
    ]
    days = [
        cell.date() if isinstance(cell, datetime) else cell
        for cell in cells
        if isinstance(cell, date)
    ]
    return (min(days), max(days)) if days else None


def _order(texts: set[str], known: Dataset | None, notes: list[str]) -> str | None:
    """By a day above 12; failing that, by which order alone keeps the dates near the others."""
    both = {text: found for text in texts if (found := readings(text))}
    if shown := [next(iter(found)) for found in both.values() if len(found) == 1]:
        return max(("dmy", "mdy"), key=shown.count)
    doubtful = {
        text: found
        for text, found in both.items()
        if found["dmy"] != found["mdy"] and not re.search(r"\d\.\d+\.", text)
    }
    if not doubtful:
        return None
    sure = [*((known and period_of(known)) or ())]
    for text in texts - doubtful.keys():
        with suppress(ValueError, OverflowError):
            sure.append(read_moment(text).date())
    order = _sole(
        order
        for order in ("dmy", "mdy")
        if sure
        and all(
            min(sure) - _NEAR <= found[order] <= max(sure) + _NEAR for found in doubtful.values()
        )
    )
    if order:
        text, found = min(doubtful.items())
        notes.append(
            f"{quoted(text)} was read as {found[order].day} {found[order]:%B}, which is near the "
            "other dates. If that is wrong, choose the order of dates (--dates)."
        )
    return order


def _sole(found: Iterable[str | None]) -> str | None:
    distinct = {*found} - {None}
    return distinct.pop() if len(distinct) == 1 else None


def _dates(raws: Sequence[Raw]) -> Iterator[str]:
    for raw in raws:
        for name, cells in raw.columns.items():
            if (
                raw.table.column(name).type in (DATE, MOMENT, WEEK)
                or plain(name) in DAY_HEADERS
                or raw.table == SETTINGS
            ):
                yield from map(str.strip, {*cells})
            elif raw.table.column(name).type.name == "days":
                yield from (day for cell in {*cells} for day in dates_in(cell))


def _numbers(raws: Sequence[Raw]) -> Iterator[str]:
    for raw in raws:
        for name, cells in raw.columns.items():
            if raw.table.column(name).type.stored_as is not str or raw.table == SETTINGS:
                yield from (
                    cell.strip()
                    for cell in {*cells}
                    if not isinstance(cell, Numeral) and not readings(cell)
                )
