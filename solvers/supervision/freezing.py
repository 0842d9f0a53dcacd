"""What is left to plan after a day.

A shift that has begun keeps its times and breaks, and uses up its window. One that runs into the
day is pinned, and can still take tasks. Every other window opens after the day's start and a rest.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from solvers.core.clock import DAY, to_day
from solvers.core.freezing import OpenPart
from solvers.supervision.model import Assignment, Instance, Operator, Roster, Stint, by_operator
from solvers.supervision.rules import Rules


def open_part(instance: Instance, start: Roster, day: date) -> OpenPart:
    now, tasks = instance.grid.up(to_day(day) * DAY), instance.tasks
    has_begun = [task.start < now for task in tasks]
    operators, frozen, left = [], Roster([], [], []), Roster([], [], [])
    for number, part in enumerate(by_operator(instance, start)):
        past, rest = _split(part, has_begun, now)
        operator, running = _with_windows_left(instance.operators[number], past.shifts, now)
        operators.append(operator)
        frozen = _joined(frozen, past)
        left = _joined(left, rest, *(_pinned(instance, past, shift, now) for shift in running))

    held = {item.task for item in left.assignments}
    origins = [task for task in range(len(tasks)) if not has_begun[task] or task in held]
    numbers = {task: number for number, task in enumerate(origins)}
    kept = [tasks[task]._replace(follows=numbers.get(tasks[task].follows, -1)) for task in origins]
    work = [item._replace(task=numbers[item.task]) for item in left.assignments]
    begun = [shift for shift in frozen.shifts if shift.end > now]

    def whole(roster: Roster) -> Roster:
        def is_new(stint: Stint) -> bool:
            return stint.start >= now and not any(
                shift.operator == stint.operator and shift.holds(stint) for shift in begun
            )

        planned = (item._replace(task=origins[item.task]) for item in roster.assignments)
        later = [item for item in planned if not has_begun[item.task]]
        return _joined(frozen, Roster(later, *([*filter(is_new, own)] for own in roster[1:])))

    smaller = replace(instance, operators=operators, tasks=kept)
    return OpenPart(smaller, left._replace(assignments=work), whole)


def _split(part: Roster, has_begun: Sequence[bool], now: int) -> tuple[Roster, Roster]:
    shifts = [shift for shift in part.shifts if shift.start < now]
    breaks = [p for p in part.breaks if p.start < now or any(s.holds(p) for s in shifts)]
    past = Roster([item for item in part.assignments if has_begun[item.task]], shifts, breaks)
    later = [item for item in part.assignments if not has_begun[item.task]]
    return past, Roster(
        later,
        [shift for shift in part.shifts if shift not in shifts],
        [pause for pause in part.breaks if pause not in breaks],
    )


def _with_windows_left(
    operator: Operator, shifts: Sequence[Stint], now: int
) -> tuple[Operator, list[Stint]]:
    """Also the shifts that run into the day, each cut to the time that is still available."""
    rested = max([now, *(shift.end + operator.limits.rest for shift in shifts)])
    windows = [
        (max(opens, rested), closes)
        for opens, closes in operator.windows
        if closes > rested and not any(opens <= s.start and s.end <= closes for s in shifts)
    ]
    running = []
    for shift in shifts:
        pieces = ((max(shift.start, a), min(shift.end, b)) for a, b in operator.windows)
        start, end = max(pieces, key=lambda own: own[1] - max(own[0], now), default=(now, now))
        if end > max(start, now):
            running.append(shift._replace(start=start, end=end, pinned=True))
    return operator._replace(windows=sorted([*windows, *(s[:2] for s in running)])), running


def _pinned(instance: Instance, past: Roster, shift: Stint, now: int) -> Roster:
    """Where its past tasks break a rule, only those that are still running stay with it."""
    tasks = instance.tasks
    breaks = [pause._replace(pinned=True) for pause in past.breaks if shift.holds(pause)]
    work = [
        item._replace(pinned=True) for item in past.assignments if shift.holds(tasks[item.task])
    ]

    def is_running(item: Assignment) -> bool:
        return tasks[item.task].end > now

    if any(Rules(instance, shift.operator).broken_by(Roster(work, [shift], breaks))):
        work = [*filter(is_running, work)]
    return Roster(work, [shift], breaks)


def _joined(*rosters: Roster) -> Roster:
    return Roster._make(
        [item for own in table for item in own] for table in zip(*rosters, strict=True)
    )
