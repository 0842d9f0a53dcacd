"""Wall-clock times that a change of the clocks skips or repeats.

Both are read by the clock as it was before the change, as RFC 5545 (3.3.5) has calendars do. If
02:00 becomes 03:00, then 02:30 is 03:30. Of a time that comes twice, the first is meant.
"""

from collections.abc import Collection, Iterable, Iterator
from datetime import datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from solvers.core.cautions import Caution, Effect, about_rows
from solvers.core.cells import MOMENT
from solvers.core.clock import FOREVER, elapsed_minutes, to_moment, to_steady, to_wall
from solvers.core.errors import Fault
from solvers.core.sheet import Sheet, Tables
from solvers.core.words import listed

_NONE, _MINUTE = timedelta(), timedelta(minutes=1)
_MOST_TIMES_TOLD = 3


@lru_cache(maxsize=1 << 16)
def jump_at(moment: datetime, zone: str) -> timedelta:
    """Above 0 for a time that clocks skip, below 0 for one that they repeat."""
    before, after = (ZoneInfo(zone).utcoffset(moment.replace(fold=fold)) for fold in (0, 1))
    return (after or _NONE) - (before or _NONE)


def shown_by_clocks(minute: int, zone: str | None) -> int:
    """The same time under a name that exists. Such names sort in the order of real time."""
    if not zone or abs(minute) == FOREVER or jump_at(to_moment(minute), zone) <= _NONE:
        return minute
    return to_wall(to_steady(minute, zone), zone)


def real_span(start: int, end: int, zone: str | None) -> tuple[int, int]:
    """One that the change leaves no time is refused, but may be stored. It keeps its length."""
    first, last = shown_by_clocks(start, zone), shown_by_clocks(end, zone)
    return first, last if last > first else first + end - start


def reading_of(moment: datetime, zone: str) -> str:
    """How a time that is skipped or repeated is understood."""
    if (jump := jump_at(moment, zone)) < _NONE:
        return f"{MOMENT.format(moment)} comes twice in {zone}, and the first is meant"
    return f"{MOMENT.format(moment)} does not exist in {zone}, and is read as {moment + jump:%H:%M}"


def lost_rows(tables: Tables, zone: str | None) -> Iterator[Fault]:
    """Rows that start in a skipped time, and so do not end after they start."""
    for sheet in _timed(tables.values()) if zone else ():
        for number, cause in _lost(sheet, zone or "").items():
            yield sheet.fault(number, "start", f"{cause}. Give the times that the clocks show.")


def clock_cautions(
    sheets: Iterable[Sheet], zone: str | None, essential: Collection[str] = ()
) -> Iterator[Caution]:
    """A row of an `essential` table that is left no time stops solving."""
    if not zone:
        return
    for sheet in _timed(sheets):
        lost = _lost(sheet, zone)
        first = next(iter(lost.values()), "")
        if sheet.table.name in essential:
            cause = f"{first}. Give the times that the clocks show."
            yield from about_rows(sheet, lost, cause, Effect.NO_SOLVING)
        else:
            yield from about_rows(sheet, lost, f"{first}.")
        for is_skipped in (True, False):
            odd = [own for own in _odd_times(sheet, zone, is_skipped) if own[0] not in lost]
            readings = (reading_of(moment, zone) for moment in sorted({own for _, own in odd}))
            cause = f"{listed(readings, most=_MOST_TIMES_TOLD)}."
            yield from about_rows(sheet, (number for number, _ in odd), cause)


def _timed(sheets: Iterable[Sheet]) -> Iterator[Sheet]:
    return (sheet for sheet in sheets if sheet.table.column("start").type is MOMENT)


def _odd_times(sheet: Sheet, zone: str, is_skipped: bool) -> Iterator[tuple[int, datetime]]:
    for edge in ("start", "end"):
        jumps = ((own, jump_at(own, zone)) for own in {*sheet.columns[edge]} if own)
        odd = {moment for moment, jump in jumps if jump and (jump > _NONE) == is_skipped}
        if edge == "end":  # What ends as the doubtful hour begins can mean nothing else.
            odd = {moment for moment in odd if jump_at(moment - _MINUTE, zone)}
        yield from ((number, own) for number, own in sheet.records(edge) if odd and own in odd)


def _lost(sheet: Sheet, zone: str) -> dict[int, str]:
    skipped = {own for own in {*sheet.columns["start"]} if own and jump_at(own, zone) > _NONE}
    return {
        number: f"{reading_of(start, zone)}, which leaves no time before {end:%H:%M}"
        for number, start, end in (sheet.records("start", "end") if skipped else ())
        if start in skipped and end and start < end and elapsed_minutes(start, end, zone) <= 0
    }
