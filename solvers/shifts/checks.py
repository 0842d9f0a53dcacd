"""Faults in `shifts` data that its declarations cannot express."""

from collections.abc import Iterator
from datetime import timedelta

from solvers.core.checks import setting_fault
from solvers.core.clock import DAY, HOUR, to_day, to_minute
from solvers.core.errors import Fault
from solvers.core.kind import Settings
from solvers.core.schema import SLOT_SETTING, cite_setting
from solvers.core.sheet import Tables
from solvers.shifts.data.rule_checks import check_rules
from solvers.shifts.data.shift_type_checks import check_shift_types
from solvers.shifts.model import Range
from solvers.shifts.reading import days_of, grid_of
from solvers.shifts.tables import LONGEST_SHIFT, MOST_WEEKS, SETTINGS

SLOTS = (15, 30, 60)
MOST_CELLS = 100_000_000
MOST_DAYS = 50_000_000
LONGEST_HISTORY = 2500  # Days.
_FIRST, _LAST, _WEEKS, _SLOT = (
    cite_setting(SETTINGS, key, bare=True)
    for key in ("first_day", "last_day", "weeks", "slot_minutes")
)
_RANGES = (
    ("employees", "min_shift_minutes", "max_shift_minutes"),
    ("weekday_limits", "min", "max"),
    ("shift_rules", "min_count", "max_count"),
    ("working_time", "min_minutes", "max_minutes"),
    ("working_time", "min_run", "max_run"),
)


def check(tables: Tables, settings: Settings) -> Iterator[Fault]:
    for name, least, most in _RANGES:
        for number, *written in tables[name].records(least, most):
            if (limits := Range.written(*written)).least > limits.most:
                column = tables[name].table.column(least)
                low, high = (column.cite_value(own, bare=True) for own in limits)
                cause = f"{high} is below {column.cite(bare=True)}, {low}."
                yield tables[name].fault(number, most, cause)
    yield from check_rules(tables)
    if (slot := settings["slot_minutes"]) not in SLOTS:
        yield setting_fault(tables, "slot_minutes", f"{_SLOT} must be 15, 30 or 60, not {slot}.")
        return
    yield from check_shift_types(tables["shift_rules"], slot if len(tables["demand"]) else 1)
    for edge in ("start", "end"):
        for number, moment in tables["demand"].records(edge):
            if moment.minute % slot:
                cause = f"{moment:%H:%M} is not on a slot of {slot} minutes {SLOT_SETTING}."
                yield tables["demand"].fault(number, edge, cause)
    if settings["first_day"] and (settings["weeks"] or settings["last_day"]):
        yield from _history(tables, settings)
        if wrong := _wrong_length(settings):
            yield setting_fault(tables, "last_day", wrong)
        else:
            yield from _size(tables, settings)


def _wrong_length(settings: Settings) -> str | None:
    first, last, weeks = settings["first_day"], settings["last_day"], settings["weeks"]
    if (days := days_of(settings)) < 1:
        return f"{_LAST}, {last}, is before {_FIRST}, {first}."
    if days > 7 * MOST_WEEKS:
        return f"A period may last at most {7 * MOST_WEEKS:,} days, and this has {days:,}."
    if weeks and days != 7 * weeks:
        end = first + timedelta(7 * weeks - 1)
        return (
            f"{_LAST} is {last}, but with {_WEEKS} at {weeks} it would be {end}. Keep one of them."
        )
    return None


def _history(tables: Tables, settings: Settings) -> Iterator[Fault]:
    sheet, first = tables["history"], settings["first_day"]
    for number, start, end in sheet.records("start", "end"):
        if start.date() >= first:
            cause = f"History must start before {_FIRST}, {first}. This starts on {start.date()}."
            yield sheet.fault(number, "start", cause)
        elif (first - start.date()).days > LONGEST_HISTORY:
            cause = f"It is over {LONGEST_HISTORY:,} days before {_FIRST}. Is the year mistyped?"
            yield sheet.fault(number, "start", cause)
        elif end - start > timedelta(minutes=LONGEST_SHIFT):
            cause = f"A shift may last at most {LONGEST_SHIFT // HOUR} hours."
            yield sheet.fault(number, "end", cause)


def _size(tables: Tables, settings: Settings) -> Iterator[Fault]:
    grid, demand, first = grid_of(settings), tables["demand"], to_day(settings["first_day"]) * DAY
    last = first + days_of(settings) * DAY
    times = [first, last, *map(to_minute, (*demand.columns["start"], *demand.columns["end"]))]
    if grid.zone and any(
        grid.moved_by(minute) % grid.minutes for minute in range(first, last + 3 * DAY, DAY)
    ):
        yield setting_fault(
            tables,
            "slot_minutes",
            "Clocks change by part of a slot in this period. Use shorter slots.",
        )
    held = (own or [None] for own in tables["employees"].columns["skills"])
    skills = {*demand.columns["skill"]}.union(*held)
    if (1 + len(tables["employees"])) * len(skills) * (
        max(times) - min(times)
    ) // grid.minutes > MOST_CELLS:
        cause = f"Employees times skills times slots may be at most {MOST_CELLS:,}."
        yield demand.fault(None, None, cause)
    rules = tables["shift_rules"]
    if len(tables["employees"]) * len(rules) * days_of(settings) > MOST_DAYS:
        yield rules.fault(
            None, None, f"Employees times rules times days may be at most {MOST_DAYS:,}."
        )
