"""A cell between the window and storage.

Stored texts, those of drafts too, have the units and the dates of a file. The window shows hours
for minutes, and reads dates as this computer writes them.
"""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from statistics import median_low

from app.look import typed_hours
from app.look.typed_dates import Order, date_order, day_shown, read_typed_days, read_typed_moment
from solvers.core.cells import DATE, MOMENT, WEEK, CellType
from solvers.core.dataset import Dataset
from solvers.core.errors import Fault
from solvers.core.schema import SETTINGS, Column
from solvers.core.words import for_people
from storage.importers.dates import read_long_time
from storage.importers.tidy import UNKNOWN, tidy
from storage.importers.units import MINUTES, converted
from storage.revision import Place, Working

# It follows what was typed as hours and refused, so that no release can take that for minutes.
_REFUSED = " (hours?)"
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def is_dated(type: CellType) -> bool:
    return type in (DATE, MOMENT, WEEK)


def to_stored(column: Column, typed: str, near: date, order: Order | None = None) -> str:
    """What cannot be understood stays in a form that the checks refuse."""
    if not typed.strip():
        return typed
    if column.most_hours:
        try:
            return str(typed_hours.read_typed_hours(typed, column))
        except ValueError:
            return typed.strip() + _REFUSED
    with suppress(ValueError, OverflowError):
        if column.type.name == "days":
            return read_typed_days(typed, near, order)
        if is_dated(column.type) and not (column.type is MOMENT and _is_time(typed)):
            return _dated(column.type, typed, near, order)
    return typed


def to_typed(column: Column, stored: str) -> str:
    """What is edited and copied. `to_stored` is its inverse."""
    if column.type.name == "choice" and stored in column.type.choices:
        return stored.replace("_", " ")
    if not (column.most_hours and stored.strip()):
        return stored
    if stored.endswith(_REFUSED):
        return stored.removesuffix(_REFUSED)
    try:
        minutes = int(tidy(column.type, converted(stored, MINUTES, MINUTES, UNKNOWN)))
    except (ValueError, OverflowError):
        return f"{stored} min" if re.fullmatch(r"[-+\d.,' ]+", stored) else stored
    return typed_hours.hours_shown(minutes, column)


def to_shown(column: Column, stored: str) -> str:
    """What a cell shows while it is not edited."""
    with suppress(ValueError):
        if column.type in (DATE, MOMENT):
            return day_shown(column.type.parse(stored))
        if column.type is WEEK:
            return f"{stored}, from {day_shown(WEEK.parse(stored), weekday=False)}"
        if column.type.name == "days":
            column.type.parse(stored)
            return _ISO_DAY.sub(lambda day: day_shown(DATE.parse(day[0]), False), stored)
    return to_typed(column, stored)


def default_of(column: Column) -> str:
    """As it would be stored."""
    return "" if column.default is None else column.type.format(column.default)


def guidance(column: Column) -> str:
    """What it does, with an example."""
    example = to_typed(column, column.example)
    if column.example and column.type in (DATE, MOMENT):
        example = day_shown(column.type.parse(column.example), weekday=False)
    return for_people(column.help + f" For example `{example}`." * bool(example))


def how_to_type(column: Column) -> str:
    day = "`25/3`" if date_order() == "dmy" else "`3/25`"
    own = {
        "text": "",
        "date": f"a date such as {day} or `25 Mar 2027`",
        "moment": f"a date and time such as {day[:-1]} 8:30`",
        "days": f"days such as `Mon-Fri`, {day}, `1 to 9 Apr` or `holidays`",
        "choice": column.type.expected.replace("_", " "),
    }
    expected = own.get(column.type.name, column.type.expected)
    expected = typed_hours.EXPECTED if column.most_hours else expected
    return for_people(f"Type {expected}.") if expected else ""


def tip(column: Column) -> str:
    unit = ", in minutes" * bool(column.most_hours)
    return f"{guidance(column)}\nIn files: {column.name}{unit}".strip()


def cause_of(fault: Fault, column: Column, stored: str) -> str:
    """The checks refuse a length in terms of minutes, which is not what was typed."""
    if column.most_hours and (not stored.strip() and fault.cause.startswith("It is blank; ")):
        return for_people(f"It is blank; expected {typed_hours.EXPECTED}.")
    if column.most_hours and stored.strip():
        try:
            typed_hours.read_typed_hours(to_typed(column, stored), column)
        except ValueError as error:
            return for_people(str(error))
    return for_people(fault.cause)


def draft_text(working: Working, place: Place) -> str:
    """Where a row that is not in force is, and why it is not."""
    fault, table = working.faults[place][0], working.data.tables[place[0]].table
    if table is SETTINGS:
        return f"{table.title}: {for_people(fault.cause)}"
    column = table.column(fault.column or "")
    where = ", ".join(filter(None, (table.title, f"row {place[1]}", column.title)))
    return f"{where}: {cause_of(fault, column, working.texts(*place).get(column.name, ''))}"


def middle_of(data: Dataset, otherwise: date) -> date:
    """Of the period. The day of that name which is nearest to it is in the period, if any is."""
    settings = data.settings
    if first := settings.get("first_day"):
        last = settings["last_day"] or first + timedelta(7 * settings["weeks"] - 1)
        return date.fromordinal((first.toordinal() + last.toordinal()) // 2)
    starts: list[datetime] = [*data.tables[data.kind.routines.work_table].columns["start"]]
    return median_low(starts).date() if starts else otherwise


def _dated(type: CellType, typed: str, near: date, order: Order | None) -> str:
    if type is WEEK and (found := re.fullmatch(r"(?i)\s*(?:w|wk|cw|week) ?(\d\d?)\s*", typed)):
        mondays = []
        for year in range(near.year - 1, near.year + 2):
            with suppress(ValueError):
                mondays.append(date.fromisocalendar(year, int(found[1]), 1))
        return WEEK.format(min(mondays, key=lambda monday: abs(monday - near)))
    moment = read_typed_moment(typed, near, order)
    return (
        MOMENT.format(moment)
        if type is MOMENT or moment.hour or moment.minute
        else type.format(moment.date())
    )


def _is_time(text: str) -> bool:
    """An end may be a time alone, which the checks join to its start's day."""
    with suppress(ValueError):
        return bool(re.fullmatch(r"\d\d?\.\d\d?", text.strip())) or read_long_time(text) >= 0
    return False
