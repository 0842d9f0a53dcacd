"""Faults in `shifts` data that its declarations cannot express."""

from collections.abc import Iterator

from solvers.core.checks import setting_fault
from solvers.core.clock import DAY, WEEK, to_day, to_minute
from solvers.core.errors import Fault
from solvers.core.kind import Settings
from solvers.core.sheet import Tables
from solvers.shifts.model import Range
from solvers.shifts.reading import grid_of

SLOTS = (15, 30, 60)
MOST_CELLS = 100_000_000
MOST_DAYS = 50_000_000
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
                yield tables[name].fault(
                    number, most, f"{limits.most} is below {least}, {limits.least}."
                )
    slot, first_day = settings["slot_minutes"], settings["first_day"]
    if slot not in SLOTS:
        yield setting_fault(
            tables, "slot_minutes", f"slot_minutes must be 15, 30 or 60, not {slot}."
        )
        return
    for edge in ("start", "end"):
        for number, moment in tables["demand"].records(edge):
            if moment.minute % slot:
                cause = f"{moment:%H:%M} is not on a slot of {slot} minutes (slot_minutes)."
                yield tables["demand"].fault(number, edge, cause)
    if first_day and settings["weeks"]:
        yield from _period(tables, settings)


def _period(tables: Tables, settings: Settings) -> Iterator[Fault]:
    grid, demand, first = grid_of(settings), tables["demand"], to_day(settings["first_day"]) * DAY
    last = first + settings["weeks"] * WEEK
    times = [first, last, *map(to_minute, (*demand.columns["start"], *demand.columns["end"]))]
    if grid.zone and any(
        grid.moved_by(minute) % grid.minutes for minute in range(first, last + 3 * DAY, DAY)
    ):
        yield setting_fault(
            tables,
            "slot_minutes",
            "Clocks change by part of a slot in this period. Use shorter slots.",
        )
    skills = {*demand.columns["skill"]}.union(*filter(None, tables["employees"].columns["skills"]))
    if (1 + len(tables["employees"])) * len(skills) * (
        max(times) - min(times)
    ) // grid.minutes > MOST_CELLS:
        cause = f"Employees times skills times slots may be at most {MOST_CELLS:,}."
        yield demand.fault(None, None, cause)
    rules = tables["shift_rules"]
    if len(tables["employees"]) * len(rules) * 7 * settings["weeks"] > MOST_DAYS:
        yield rules.fault(
            None, None, f"Employees times rules times days may be at most {MOST_DAYS:,}."
        )
