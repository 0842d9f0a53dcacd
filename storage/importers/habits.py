"""Habits that show only in a whole column or row, such as a date with its times beside it."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache

from solvers.core.cells import MOMENT, TEXT, TIME
from solvers.core.clock import DAY, HOUR
from solvers.core.schema import Column
from solvers.core.words import quoted
from storage.importers.dates import read_day, read_moment, read_time
from storage.importers.grid import Numeral, plain
from storage.importers.layout import Raw
from storage.importers.matrices import TOTALS

NEXT_DAY = "+1"  # After a time.
_OWN_DAYS = {"start": ("startdate", "datefrom", "fromdate"), "end": ("enddate", "dateto", "todate")}
_SHARED_DAY = ("date", "day")


def straighten(raw: Raw, order: str | None) -> None:
    for column in raw.table.columns:
        if column.name in raw.columns:
            raw.columns[column.name] = _column(column, raw.columns[column.name])
    if raw.table.column("start").type is MOMENT and "start" in raw.columns:
        _join_dates_and_times(raw, order)


def without_totals(raw: Raw, notes: list[str]) -> None:
    """A last row that is called a total, and that is one in some column."""
    columns = raw.columns.values()
    is_labelled = len(raw.numbers) > 2 and any(plain(cells[-1]) in TOTALS for cells in columns)
    if is_labelled and any(map(_ends_in_its_sum, columns)):
        notes.append(f"{raw.source}: row {raw.numbers[-1]} has totals, and was left out.")
        raw.numbers = raw.numbers[:-1]
        raw.columns = {name: cells[:-1] for name, cells in raw.columns.items()}


def _ends_in_its_sum(cells: Sequence[str]) -> bool:
    with suppress(ValueError):
        *above, last = (float(cell.replace(",", ".").strip() or 0) for cell in cells)
        return last > 0 and math.isclose(sum(above), last, rel_tol=1e-3)
    return False


def without_false_decimals(raw: Raw, notes: list[str]) -> None:
    """Names that were once stored as numbers, as in `14523.0`."""
    for column in (
        c for c in raw.table.columns if c.type is TEXT and (c.refers or c.name in raw.table.key)
    ):
        cells = raw.columns.get(column.name, ())
        numbers = {cell for cell in {*cells} if re.fullmatch(r"\s*\d+(\.\d+)?\s*", cell)}
        if numbers and all(cell.strip().endswith(".0") for cell in numbers):
            raw.columns[column.name] = [
                cell.strip()[:-2] if cell in numbers else cell for cell in cells
            ]
            notes.append(
                f"{raw.source}: names such as {quoted(min(numbers))} were read without `.0`."
            )


def _column(column: Column, cells: Sequence[str]) -> Sequence[str]:
    if column.type.stored_as is not str:
        # With a fourth decimal, a workbook's own number cannot be taken for thousands.
        cells = [
            f"{cell}0" if type(cell) is Numeral and cell[-4:-3] == "." else cell for cell in cells
        ]
    new = {}
    found = (re.fullmatch(r"\s*(\d{1,4}):([0-5]\d)(:00)?\s*", cell) for cell in {*cells})
    if column.name.endswith("minutes"):
        new = {match[0]: str(HOUR * int(match[1]) + int(match[2])) for match in found if match}
    elif column.name in ("hours_per_week", "balance_hours"):
        new = {match[0]: f"{int(match[1]) + int(match[2]) / HOUR:.6f}" for match in found if match}
    elif column.type in (TIME, MOMENT) and any(re.fullmatch(r"\d{3,4}", cell) for cell in {*cells}):
        new = {cell: cell.zfill(4) for cell in {*cells} if re.fullmatch(r"\d\d?", cell)}  # 0015.
    return [new.get(cell, cell) for cell in cells] if new else cells


def _join_dates_and_times(raw: Raw, order: str | None) -> None:
    """An end with no date of its own is the first such time after the start."""
    used: set[str] = set()
    for edge in ("start", "end"):
        times = raw.extra_named(f"{edge}time")
        if (
            edge in raw.columns
            and times
            and all(map(_is_time, filter(str.strip, {*raw.columns[times]})))
        ):
            days, raw.columns[edge] = raw.columns[edge], raw.columns.pop(times)
        elif not any(map(_is_time, {*raw.columns.get(edge, ())})):
            continue
        elif name := raw.extra_named(*_OWN_DAYS[edge], *_SHARED_DAY * (edge == "start")):
            days = raw.columns[name]
            used.add(name)
        else:
            days = [""] * len(raw.numbers)
        starts = raw.columns["start"] if edge == "end" else [""] * len(days)
        join = cache(lambda day, clock, start: _joined(day.strip(), clock.strip(), start, order))
        raw.columns[edge] = [*map(join, days, raw.columns[edge], starts)]
    for name in used:
        del raw.columns[name]


def _is_time(text: str) -> bool:
    with suppress(ValueError):
        return read_time(text.strip().removesuffix(NEXT_DAY)) >= 0
    return False


def _joined(day: str, clock: str, start: str, order: str | None) -> str:
    """What cannot be read is left for typing to refuse."""
    if not _is_time(clock):
        return clock
    try:
        first = read_moment(start, order) if start and not day else None
        midnight = datetime.fromordinal((first or read_day(day, order)).toordinal())
        moment = midnight + timedelta(
            clock.endswith(NEXT_DAY), minutes=read_time(clock.removesuffix(NEXT_DAY))
        )
        return MOMENT.format(
            moment + timedelta(minutes=DAY) if first and moment <= first else moment
        )
    except (ValueError, OverflowError):
        return start if start and not day else f"{day} {clock}".strip()
