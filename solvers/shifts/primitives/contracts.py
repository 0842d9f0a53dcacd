"""Compiling a row of `employees`: hours, lengths, rest, the week's limits and employment."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from solvers.core.arrays import Flags
from solvers.core.clock import DAY, FOREVER, HOUR
from solvers.shifts.data.statements import Statement
from solvers.shifts.primitives.frame import Frame
from solvers.shifts.primitives.model import MUST, ChoiceCost, Pattern, Primitive

REACH = 3  # A shift ends within this many days of its own day's start.


def employees(frame: Frame, row: Statement) -> Iterator[Primitive]:
    instance, shapes, person = frame.instance, frame.shapes, row.source.row - 1
    employee, people, length = instance.employees[person], [person], shapes.end - shapes.start
    misfits = (shapes.wall_start < employee.hours.least) | (shapes.wall_end > employee.hours.most)
    misfits |= (length < employee.lengths.least) | (length > employee.lengths.most)
    if (misfits := misfits & frame.works).any():
        yield ChoiceCost(people, np.arange(instance.days), misfits, MUST, row.source)
    if employee.employed.least > 0:
        yield from away(frame, person, -1, employee.employed.least - 1, row)
    if employee.employed.most < instance.days - 1:
        yield from away(frame, person, employee.employed.most + 1, FOREVER, row)
    for steps, ends in _too_little_rest(frame, employee.rest):
        yield Pattern(people, steps, ends, MUST, row.source)

    weeks = [instance.week_days(week) for week in range(instance.weeks)]
    before = [shift for shift in employee.history if instance.day_of(shift.start) in weeks[0]]
    first_week = np.eye(1, len(weeks))
    if employee.week_minutes < 7 * shapes.paid.max():
        limits, past = (
            (-np.inf, employee.week_minutes),
            sum(map(instance.paid, before)) * first_week,
        )
        yield frame.counter(people, shapes.paid, weeks, limits, row.source, past=past)
    if employee.due:
        due, past = (employee.due, employee.due), len(before) * first_week
        yield frame.counter(people, frame.works, weeks, due, row.source, past=past)


def away(frame: Frame, person: int, first: int, last: int, row: Statement) -> Iterator[Primitive]:
    """No shift starts on these days, and with `protect_absences` none runs into the first."""
    days = np.arange(max(0, first), min(frame.instance.days, last + 1))
    yield ChoiceCost([person], days, frame.works, MUST, row.source)
    for earlier in range(1, REACH if frame.instance.protects_absences else 0):
        if 0 <= first - earlier < frame.instance.days:
            runs_in = frame.shapes.wall_end > earlier * DAY
            yield ChoiceCost([person], np.array([first - earlier]), runs_in, MUST, row.source)


@lru_cache(maxsize=32)
def _too_little_rest(frame: Frame, rest: int) -> list[tuple[list[Flags], Flags]]:
    """Steps and end days: a shift, days off, and a shift that starts too soon after the first."""
    instance, shapes, found = frame.instance, frame.shapes, []
    starts = np.unique(shapes.start[frame.works])
    midnights = instance.first_minute + DAY * np.arange(instance.days)
    for apart in range(1, int(shapes.end.max() + rest + 2 * HOUR) // DAY + 1):
        gaps = np.array([instance.elapsed(time - apart * DAY, time) for time in midnights.tolist()])
        for gap in np.unique(gaps):
            barred = starts.searchsorted(shapes.end + rest - gap) * frame.works
            for count in np.unique(barred[barred > 0]):
                too_soon = frame.works & (shapes.start <= starts[count - 1])
                found.append(
                    ([barred == count, *[~frame.works] * (apart - 1), too_soon], gaps == gap)
                )
    return found
