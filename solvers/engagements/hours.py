"""Who works how long on which need: for a week, and then for each of its days."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from solvers.core.clock import to_date
from solvers.core.sheet import Sheet, Tables
from solvers.engagements.flow import Network, fill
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
        (member, place, gain)
        for member, (employee, _) in enumerate(team)
        for place, need in enumerate(needs)
        if (gain := hour_gain(instance, employee, cell[0], need)) > 0
    ]
    if not arcs:
        return Split((), 0.0, 0.0, 0.0, 0.0)
    members, places, gains = zip(*arcs, strict=True)
    scale, given = max(gains), [0.0] * len(arcs)
    regular = [days * instance.regular_hours[employee] for employee, days in team]
    spare = [days * (instance.most_hours[e] - instance.regular_hours[e]) for e, days in team]
    overtime = sum(spare)
    space = [0.0] * len(team), [0] * len(team), [0.0] * len(needs), [0] * len(needs)
    room, scaled = [need.hours for need in needs], [gain / scale for gain in gains]
    network = Network(regular, spare, room, members, places, scaled, given, *space)
    fill(network, len(team), len(needs), len(arcs), -instance.weights["overtime"] / scale)

    shares = tuple(
        [(team[m][0], needs[p], h) for m, p, h in zip(members, places, given, strict=True) if h]
    )
    experience = mismatch = 0.0
    for employee, need, hours in shares:
        experience += hours * ((employee, cell[0]) in instance.history)
        mismatch += hours * instance.penalty(employee, need)
    return Split(shares, experience, sum(given), mismatch, overtime - sum(spare))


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
