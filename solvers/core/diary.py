"""A roster as each person's diary, which grids, totals and calendars are made from."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from solvers.core.clock import DAY, time_text
from solvers.core.clock_changes import real_span
from solvers.core.sheet import Sheet

AWAY = "Away: "  # In a grid, before a reason that could be taken for work.
NEXT_DAY = "+1"  # In a grid, after a time.


class Entry(NamedTuple):
    """A shift or a booked day, or a part of one. Times are wall-clock minutes of `core.clock`."""

    person: str
    start: int
    end: int
    title: str
    sort: str = ""  # What it is coloured and totalled by.
    hours: float = 0.0  # Paid, across any change of the clocks.
    cell: str = ""  # As a grid shows it, in a form that imports again.
    parts: Sequence["Entry"] = ()
    place: str = ""
    is_whole_day: bool = False
    is_only_its_parts: bool = False  # A calendar then shows those instead.
    is_work: bool = True  # Or else a day of absence, whose title is its reason.
    note: str = ""


def times_text(start: int, end: int, since: int | None = None) -> str:
    """`08:00–10:00+1`, where the times alone would seem to mean something sooner.

    `since` is the start of the shift that these times are within.
    """
    since = start if since is None else since
    first = f"+{start // DAY - since // DAY}" * (start - since >= DAY)
    last = f"+{end // DAY - start // DAY}" * (end - start > DAY)
    return f"{time_text(start)}{first}–{time_text(end)}{last}"


def in_order(start: int, end: int, zone: str | None) -> tuple[int, int]:
    """An entry's times. It keeps its start, which decides its day, and always ends after that."""
    return start, real_span(start, end, zone)[1]


def with_times(sheet: Sheet, tasks: Sheet) -> Sheet:
    """Blank times are those of each row's task."""
    times: dict[str, dict[str, Any]] = {
        edge: dict(zip(tasks.columns["task"], tasks.columns[edge], strict=True))
        for edge in ("start", "end")
    }
    filled = {
        edge: tuple(own or known.get(task) for _, task, own in sheet.records("task", edge))
        for edge, known in times.items()
    }
    return replace(sheet, columns={**sheet.columns, **filled})
