"""Faults in `supervision` data that its declarations cannot express."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from solvers.core.checks import setting_fault
from solvers.core.clock import DAY, to_minute
from solvers.core.errors import Fault
from solvers.core.grid import Grid
from solvers.core.kind import Settings
from solvers.core.schema import cite_setting
from solvers.core.sheet import Tables
from solvers.core.words import quoted
from solvers.supervision.reading import grid_of
from solvers.supervision.tables import SETTINGS

LONGEST_WINDOW = timedelta(days=180)  # So that clocks go back at most once in it.
MOST_PAIRS = 20_000_000
MOST_SLOTS = 50_000_000
_SLOT = cite_setting(SETTINGS, "slot_minutes", bare=True)


def check(tables: Tables, settings: Settings) -> Iterator[Fault]:
    tasks, availability = tables["tasks"], tables["availability"]
    for number, task, follows in tasks.records("task", "follows"):
        if task == follows:
            yield tasks.fault(number, "follows", f"{quoted(task)} cannot follow itself.")
    for number, start, end in availability.records("start", "end"):
        if end - start > LONGEST_WINDOW:
            cause = (
                f"A window may last at most {LONGEST_WINDOW.days} days. "
                "It holds only one shift, so give each working day a row."
            )
            yield availability.fault(number, "end", cause)
    grid = grid_of(tables, settings)
    if DAY % grid.minutes:
        yield setting_fault(
            tables,
            "slot_minutes",
            f"{_SLOT} must divide a day, as 5 and 15 do; {grid.minutes} does not.",
        )
    elif grid.zone:
        yield from _clock_changes(tables, grid)
    yield from _size(tables, grid)


def _clock_changes(tables: Tables, grid: Grid) -> Iterator[Fault]:
    sheets = tables["tasks"], tables["availability"]
    times = {time for sheet in sheets for edge in ("start", "end") for time in sheet.columns[edge]}
    if uneven := [step for t in times if (step := grid.moved_by(to_minute(t))) % grid.minutes]:
        cause = f"Clocks change by {abs(uneven[0])} minutes; {_SLOT} must divide that."
        yield setting_fault(tables, "slot_minutes", cause)
        return
    for number, start, end in tables["tasks"].records("start", "end"):
        if grid.up(to_minute(end)) <= grid.down(to_minute(start)):
            cause = f"{quoted(start)} does not exist in {grid.zone}: clocks go forward then."
            yield tables["tasks"].fault(number, "start", cause)


def _size(tables: Tables, grid: Grid) -> Iterator[Fault]:
    starts = np.sort([*map(to_minute, tables["tasks"].columns["start"])])
    opens, closes = (
        np.array([*map(to_minute, tables["availability"].columns[edge])])
        for edge in ("start", "end")
    )
    pairs = (starts.searchsorted(closes) - starts.searchsorted(opens)).sum()
    if pairs > MOST_PAIRS or (closes - opens).sum() // grid.minutes > MOST_SLOTS:
        cause = (
            f"Added up over all windows, there may be at most {MOST_PAIRS:,} tasks and "
            f"{MOST_SLOTS:,} slots. Plan a shorter period."
        )
        yield tables["availability"].fault(None, None, cause)
