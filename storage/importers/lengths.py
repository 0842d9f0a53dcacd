"""Bringing a table's lengths of time into their columns' units, and querying doubtful ones."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from solvers.core.errors import Fault
from solvers.core.words import quoted
from storage.importers.grid import plain
from storage.importers.layout import Raw
from storage.importers.tidy import Conventions
from storage.importers.units import HOURS, MINUTES, converted, unit_in, unit_of

_ADVICE = {
    MINUTES: "This column is in minutes; write hours as `7:30` or `7.5h`.",
    HOURS: "This column is in hours; write minutes as `450 min`.",
}
# A column whose every number is at most this is likelier to be in hours than in minutes.
_MOST_AS_HOURS = {
    "max_week_minutes": 100,
    "max_shift_minutes": 24,
    "max_minutes": 24,
    "max_without_break_minutes": 14,
    "min_shift_minutes": 14,
    "min_minutes": 14,
    "min_rest_minutes": 14,
    "rest_minutes": 14,
    "break_latest_minutes": 9,
    "break_earliest_minutes": 4,
    "break_minutes": 2,
}
_MOST_AS_HOURS_IN_A_PERIOD = 230
# These may well be few minutes, so a header that names no unit gets only a note.
_MOST_AS_EITHER = {"duration_minutes": 12, "minutes": 4}


def in_own_units(raw: Raw, conventions: Conventions, faults: list[Fault], notes: list[str]) -> None:
    changed = []
    for column in raw.table.columns:
        name, unit = column.name, unit_of(column)
        if not unit or name not in raw.columns:
            continue
        title = raw.titles.get(name)
        said = unit_in(title) if title else unit
        if title and said != HOURS and (sample := _like_hours(raw, name, said)):
            doubt = f"{quoted(sample)} is very few minutes"
            advice = f"For hours, write {quoted(f'{sample}h')}, or add `(hours)` to the header"
            if said or name in _MOST_AS_EITHER:
                notes.append(f"{raw.source}: in column {quoted(title)}, {doubt}. {advice}.")
            else:
                cause = f"{doubt}, and the header names no unit. {advice}; or else `(minutes)`."
                faults.append(Fault(cause, raw.source, raw.header_row, title))
        if said not in (None, unit):
            changed.append(f"{quoted(title)} is in {said}, and was turned into {quoted(name)}")
        new = {
            cell: converted(cell, said or unit, unit, conventions)
            for cell in {*raw.columns[name]}
            if said not in (None, unit) or not cell.isdecimal()
        }
        raw.columns[name] = [new.get(cell, cell) for cell in raw.columns[name]]
    if changed:
        notes.append(f"{raw.source}: {'; '.join(changed)}.")
    if raw.table.name == "totals":
        _limits_in_hours(raw, conventions, notes)


def with_advice(raw: Raw, faults: Iterable[Fault]) -> Iterator[Fault]:
    """A length that is refused may be in the other unit."""
    for fault in faults:
        unit = unit_of(raw.table.column(fault.column or ""))
        is_misfit = fault.cause.startswith("Found") and not fault.option
        yield (
            replace(fault, cause=f"{fault.cause} {_ADVICE[unit]}") if unit and is_misfit else fault
        )


def _like_hours(raw: Raw, name: str, said: str | None) -> str | None:
    """The column's greatest bare number, if even that is too small to be minutes."""
    most = _MOST_AS_HOURS.get(name, 0 if said else _MOST_AS_EITHER.get(name, 0))
    if raw.table.name == "working_time":
        most = _MOST_AS_HOURS_IN_A_PERIOD
    numbers = {}
    for cell in {*raw.columns[name]} if most else ():
        with suppress(ValueError):
            is_thousands = cell.strip()[-4:-3] in (",", ".")
            numbers[float(cell.replace(",", ".")) * (1000 if is_thousands else 1)] = cell.strip()
    greatest = max(numbers, default=0)
    return numbers[greatest] if 0 < greatest <= most else None


def _limits_in_hours(raw: Raw, conventions: Conventions, notes: list[str]) -> None:
    """The limits of `totals` are hours in the rows that count those."""
    counts = raw.columns.get("count", [""] * len(raw.numbers))
    is_timed = [plain(count) == "balance" or unit_in(count) == HOURS for count in counts]
    for name in (name for name in ("min", "max") if name in raw.columns and any(is_timed)):
        given = unit_in(raw.titles.get(name, "")) or HOURS
        convert = cache(partial(converted, given=given, wanted=HOURS, conventions=conventions))
        cells = zip(raw.columns[name], is_timed, strict=True)
        raw.columns[name] = [convert(cell) if is_hours else cell for cell, is_hours in cells]
        if given == MINUTES:
            title = quoted(raw.titles[name])
            notes.append(f"{raw.source}: {title} is in minutes, and was turned into hours.")
