"""Habits that show only in a whole column or row, such as a date with its times beside it."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import cache, partial
from itertools import compress

from solvers.core.cells import DATE, MOMENT, TEXT, TIME, WEEK
from solvers.core.clock import DAY
from solvers.core.kind import AnyKind
from solvers.core.schema import SETTINGS, Column
from solvers.core.words import quoted
from storage.importers.dates import (
    read_day,
    read_long_time,
    read_moment,
    read_time,
    with_serial_moved,
)
from storage.importers.grid import Numeral, WholeDays, plain
from storage.importers.layout import Raw
from storage.importers.matrices import TOTALS

_OWN_DAYS = {"start": ("startdate", "datefrom", "fromdate"), "end": ("enddate", "dateto", "todate")}
_SHARED_DAY = ("date", "day")
# Times of day that may be past midnight, each with the column of the time that it follows.
_FOLLOWS = {
    "end": "start",
    "break_start": "start",
    "to": "from",
    "latest_end": "earliest_start",
}


def straighten(raw: Raw, order: str | None, notes: list[str]) -> None:
    _with_fractions_as_times(raw)
    for column in raw.table.columns:
        if column.name in raw.columns:
            raw.columns[column.name] = _column(column, raw.columns[column.name])
    _with_starts_at_24(raw, notes)
    late = _wrap_past_midnight(raw)
    if raw.table.column("start").type is MOMENT and "start" in raw.columns:
        late += _join_dates_and_times(raw, order)
    for name, cells in raw.columns.items():  # Payroll systems write 1900-01-01 for `since ever`.
        if raw.table.column(name).type is DATE or name in raw.extras:
            raw.columns[name] = [c.as_date if isinstance(c, WholeDays) else c for c in cells]
    if late:
        days, minute = divmod(read_long_time(min(late)), DAY)
        when = f"{TIME.format(minute)} {'on the next day' if days == 1 else 'two days later'}"
        notes.append(f"{raw.source}: a time such as {quoted(min(late))} was read as {when}.")


def with_serials_as_dates(raw: Raw, kind: AnyKind, notes: list[str]) -> None:
    """In a workbook that counts from 1904, a date that has lost its format still does."""
    keys = {plain(own.name) for own in kind.settings if own.type is DATE}
    days = (*_SHARED_DAY, *_OWN_DAYS["start"], *_OWN_DAYS["end"])
    has_parts, moved = raw.table.column("start").type is MOMENT, dict[str, str]()
    for name, cells in raw.columns.items():
        type = raw.table.column(name).type
        if raw.table == SETTINGS and name == "value":
            are_dates = [plain(key) in keys for key in raw.columns["key"]]
        elif (
            type in (DATE, MOMENT, WEEK)
            or type.name == "days"
            or (has_parts and plain(name) in days)
        ):
            are_dates = [True] * len(cells)
        else:
            continue
        new = {
            cell: with_serial_moved(cell, raw.days_later) for cell in {*compress(cells, are_dates)}
        }
        raw.columns[name] = [
            new[c] if is_date else c for c, is_date in zip(cells, are_dates, strict=True)
        ]
        moved |= {cell: text for cell, text in new.items() if text != cell}
    if moved:
        year, serial = (date(1899, 12, 30) + timedelta(raw.days_later)).year, min(moved)
        notes.append(
            f"{raw.source}: this workbook counts its dates from {year}, so a number such as "
            f"{quoted(serial)} was read as {moved[serial]}."
        )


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
    if column.type in (TIME, MOMENT) and any(re.fullmatch(r"\d{3,4}", cell) for cell in {*cells}):
        new = {cell: cell.zfill(4) for cell in {*cells} if re.fullmatch(r"\d\d?", cell)}  # 0015.
    return [new.get(cell, cell) for cell in cells] if new else cells


def _with_fractions_as_times(raw: Raw) -> None:
    """Beside times that have lost their format, as 0.25 has, 1 is 24:00 and 1.25 is 30:00."""
    names = [
        name
        for name in raw.columns
        if raw.table.column(name).type in (TIME, MOMENT)
        or (name in raw.extras and name in map(raw.extra_named, ("starttime", "endtime")))
    ]
    cells = {cell for name in names for cell in {*raw.columns[name]} if cell[1:2] in ".,"}
    on_the_clock = {cell for cell in cells if re.fullmatch(r"\d\.(00|15|30|45)", cell)}
    if any(re.fullmatch(r"0[.,]\d*[1-9]\d*", cell) for cell in cells - on_the_clock):
        new = {}
        for cell in (cell for cell in cells - on_the_clock if re.fullmatch(r"1([.,]\d+)?", cell)):
            with suppress(ValueError):
                new[cell] = TIME.format(DAY + read_time(f"0.{cell[2:]}0"))
        for name in names:
            raw.columns[name] = [new.get(cell, cell) for cell in raw.columns[name]]


def _with_starts_at_24(raw: Raw, notes: list[str]) -> None:
    """A time of day cannot hold 24:00, and 00:00 is the same only for an end."""
    at_24 = {
        name: [*map(cache(_is_24), raw.columns[name])]
        for name in ("start", "from", "earliest_start", "latest_start")
        if name in raw.columns and raw.table.column(name).type is TIME
    }
    if {"earliest_start", "latest_start"} <= at_24.keys():
        pairs = zip(at_24["earliest_start"], at_24.pop("latest_start"), strict=True)
        is_open = [last and not first for first, last in pairs]
        cells = zip(raw.columns["latest_start"], is_open, strict=True)
        raw.columns["latest_start"] = ["23:59" if own else cell for cell, own in cells]
        if any(is_open):
            notes.append(f"{raw.source}: a `latest_start` of 24:00 was read as 23:59.")
    for name in (name for name, cells in at_24.items() if any(cells)):
        notes.append(
            f"{raw.source}: in {quoted(name)}, 24:00 was read as 00:00, when the day begins."
        )


def _is_24(text: str) -> bool:
    with suppress(ValueError):
        return read_time(text) == DAY
    return False


def _wrap_past_midnight(raw: Raw) -> list[str]:
    """30:00 is 06:00 where that would be on the next day anyway. Gives those that changed."""
    late: list[str] = []
    for name, first in _FOLLOWS.items():
        if raw.table.column(name).type is TIME and {name, first} <= raw.columns.keys():
            pairs = [*zip(raw.columns[name], raw.columns[first], strict=True)]
            new = {}
            for cell, start in {*pairs}:
                with suppress(ValueError):
                    if 0 < (minute := read_long_time(cell) - DAY) <= read_time(start) % DAY:
                        new[cell, start] = TIME.format(minute)
            raw.columns[name] = [new.get(pair, pair[0]) for pair in pairs]
            late += (cell for cell, _ in new)
    return late


def _join_dates_and_times(raw: Raw, order: str | None) -> list[str]:
    """An end with no date of its own is the first such time after the start.

    Gives the times that were past 24:00.
    """
    used, late, start_days = set[str](), list[str](), None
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
        blanks = [""] * len(days)
        starts = raw.columns["start"] if edge == "end" else blanks
        late += (cell for cell in {*raw.columns[edge]} if _is_past_midnight(cell))
        join = cache(partial(_joined, order))
        raw.columns[edge] = [*map(join, days, raw.columns[edge], starts, start_days or blanks)]
        start_days = days
    for name in used:
        del raw.columns[name]
    return late


def _clock(text: str) -> tuple[int, int]:
    """Its minutes from midnight, and the days that a `+1` adds."""
    clock, plus, days = text.partition("+")
    if plus and not re.fullmatch(r"[1-9]\d{0,2}", days.strip()):
        raise ValueError(text)
    return read_long_time(clock), int(days or 0)


def _is_time(text: str) -> bool:
    with suppress(ValueError):
        return bool(_clock(text))
    return False


def _is_past_midnight(text: str) -> bool:
    with suppress(ValueError):
        return read_long_time(text) > DAY
    return False


def _joined(order: str | None, day: str, clock: str, start: str, start_day: str) -> str:
    """What cannot be read is left for typing to refuse."""
    day, clock = day.strip(), clock.strip()
    if not _is_time(clock):
        return clock
    try:
        minutes, days = _clock(clock)
        is_later = day and start_day.strip() and read_day(day, order) > read_day(start_day, order)
        if is_later and (minutes > DAY or days):
            raise ValueError(clock)  # Its date and its time may both count the same midnight.
        first = read_moment(start, order) if start and not day else None
        # A start of 25:00 is on the next day, but an end of 30:00 counts from the row's own.
        is_from_row = minutes > DAY and start_day.strip()
        base = read_day(day or start_day, order) if is_from_row or not first else first
        moment = datetime.fromordinal(base.toordinal()) + timedelta(days, minutes=minutes)
        return MOMENT.format(
            moment + timedelta(minutes=DAY) if first and moment <= first else moment
        )
    except (ValueError, OverflowError):
        return start if start and not day else f"{day} {clock}".strip()
