"""Who works how long on which need: for a week, and then for each of its days."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from solvers.core.clock import to_date
from solvers.core.sheet import Sheet, Tables
from solvers.engagements import flow
from solvers.engagements.model import Booking, Cell, Instance, Need, Roster
from solvers.engagements.tables import HOURS

_QUARTER = 0.25
_TEAMS_REMEMBERED = 8  # For each cell.

Team = tuple[tuple[int, int], ...]
"""Employees, in order, each with their number of days."""
Crew = dict[int, list[int]]
"""A cell's employees, each with their days in order."""


class Split(NamedTuple):
    """A cell's best hours, and what they add to the terms."""

    shares: tuple[tuple[int, Need, float], ...]  # Employee, need and hours.
    experience: float
    hours: float
    mismatch: float
    overtime: float


_splits: WeakKeyDictionary[Instance, dict[tuple[Cell, Team], Split]] = WeakKeyDictionary()
_offered: WeakKeyDictionary[Instance, dict[tuple[Cell, int], list[tuple[int, float, float]]]] = (
    WeakKeyDictionary()
)


def crews_of(instance: Instance, bookings: Iterable[Booking]) -> dict[Cell, Crew]:
    """The bookings that count: each once, and none on a day off."""
    crews: dict[Cell, Crew] = defaultdict(dict)
    bookable = instance.bookable
    for employee, day, engagement, _, _ in sorted(bookings):
        if day in bookable[employee]:
            days = crews[engagement, day // 7].setdefault(employee, [])
            if not days or days[-1] != day:
                days.append(day)
    return dict(crews)


def split(instance: Instance, cell: Cell, crew: Crew) -> Split:
    """Remembered, since an edit leaves nearly every cell as it was."""
    known = _splits.setdefault(instance, {})
    key = cell, tuple([(employee, len(days)) for employee, days in crew.items()])
    if (found := known.get(key)) is None:
        if len(known) > _TEAMS_REMEMBERED * len(instance.needs) + 1000:
            known.clear()
        found = known[key] = _best_split(instance, *key)
    return found


def hour_gain(instance: Instance, employee: int, engagement: int, need: Need) -> float:
    """What a regular hour is worth; 0 without the skill."""
    if need.skill not in instance.levels[employee]:
        return 0.0
    weights, experienced = instance.weights, (employee, engagement) in instance.history
    mismatch = weights["mismatch"] * instance.penalty(employee, need)
    return weights["hours"] + weights["experience"] * experienced + mismatch


def _best_split(instance: Instance, cell: Cell, team: Team) -> Split:
    needs = instance.needs.get(cell, ())
    arcs = [
        (member, *offer)
        for member, (employee, _) in enumerate(team)
        for offer in _offers(instance, cell, employee)
    ]
    if not arcs:
        return Split((), 0.0, 0.0, 0.0, 0.0)
    members, places, gains, penalties = zip(*arcs, strict=True)
    scale = max(gains)
    regular = [days * instance.regular_hours[employee] for employee, days in team]
    spare = [days * (instance.most_hours[e] - instance.regular_hours[e]) for e, days in team]
    supply = (
        regular,
        spare,
        [need.hours for need in needs],
        members,
        places,
        [g / scale for g in gains],
    )
    given = flow.best_hours(*supply, -instance.weights["overtime"] / scale)

    shares, worked, mismatch = [], [0.0] * len(team), 0.0
    for member, place, penalty, hours in zip(members, places, penalties, given, strict=True):
        if hours:
            shares.append((team[member][0], needs[place], hours))
            worked[member] += hours
            mismatch += hours * penalty
    experience = overtime = 0.0
    for (employee, days), hours in zip(team, worked, strict=True):
        experience += hours * ((employee, cell[0]) in instance.history)
        overtime += max(0.0, hours - days * instance.regular_hours[employee])
    return Split(tuple(shares), experience, sum(worked), mismatch, overtime)


def _offers(instance: Instance, cell: Cell, employee: int) -> list[tuple[int, float, float]]:
    """The needs of a cell on which someone's hours pay: each one's place, gain and penalty."""
    known = _offered.setdefault(instance, {})
    if (offers := known.get((cell, employee))) is None:
        offers = known[cell, employee] = [
            (place, gain, instance.penalty(employee, need))
            for place, need in enumerate(instance.needs.get(cell, ()))
            if (gain := hour_gain(instance, employee, cell[0], need)) > 0
        ]
    return offers


def by_day(
    instance: Instance, shared: Split, employee: int, days: Sequence[int]
) -> Iterator[tuple[int, Need, float]]:
    """Spread someone's hours evenly, so that no day is empty or in overtime needlessly."""
    own = [(need, hours) for who, need, hours in shared.shares if who == employee]
    total = sum(hours for _, hours in own)
    limits = (total, instance.regular_hours[employee], instance.most_hours[employee])
    step = 1.0 if total >= len(days) and not any(hours % 1 for hours in limits) else _QUARTER
    steps, longer_days = divmod(round(total / step), len(days))
    for place, day in enumerate(days):
        room = step * (steps + (place < longer_days))
        while room:
            need, hours = own.pop(0)
            if hours > room:
                own.insert(0, (need, hours - room))
            yield day, need, min(hours, room)
            room = max(0.0, room - hours)


def derive(instance: Instance, roster: Roster) -> Tables:
    rows = sorted(
        (employee, day, cell[0], need, hours)
        for cell, crew in crews_of(instance, roster).items()
        for employee, days in crew.items()
        for day, need, hours in by_day(instance, split(instance, cell, crew), employee, days)
    )
    columns: dict[str, Sequence[object]] = {
        "employee": [instance.employees[row[0]] for row in rows],
        "date": [to_date(row[1]) for row in rows],
        "engagement": [instance.engagements[row[2]] for row in rows],
        "skill": [row[3].skill for row in rows],
        "level": [row[3].level for row in rows],
        "hours": [row[4] for row in rows],
    }
    return {HOURS.name: Sheet.from_columns(HOURS, columns)}
