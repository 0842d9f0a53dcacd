"""Instances and rosters of `engagements`. Days and weeks are counted from `core.clock.EPOCH`."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, indexes
from solvers.core.clock import to_date, to_day
from solvers.core.kind import Settings
from solvers.core.score import signed_weights
from solvers.core.sheet import Sheet, Tables
from solvers.engagements.tables import ASSIGNMENTS
from solvers.engagements.terms import TERMS

DEFAULT_OVERTIME_HOURS = 2

Cell = tuple[int, int]
"""One engagement in one week. Hours are shared out cell by cell."""


class Need(NamedTuple):
    skill: str
    level: int
    hours: float


class Booking(NamedTuple):
    """`row` is its number in the `assignments` table."""

    employee: int
    day: int
    engagement: int
    pinned: bool = False
    row: int = 0


Roster = tuple[Booking, ...]


@dataclass(frozen=True, eq=False)
class Instance:
    employees: tuple[str, ...]
    engagements: tuple[str, ...]
    period: range
    days: tuple[int, ...]  # The working days.
    absent: Flags  # By employee and place in `days`.
    regular_hours: Sequence[float]
    most_hours: Sequence[float]
    levels: Sequence[Mapping[str, int]]  # By employee and skill.
    needs: Mapping[Cell, tuple[Need, ...]]  # Only in weeks that have a working day.
    history: frozenset[tuple[int, int]]
    km: Floats  # By employee and engagement.
    penalties: Mapping[int, float]
    continuity_days: int
    weights: Mapping[str, float]  # Negative for the terms that are costs.
    fairness: float = 0.0  # Its weight.

    @cached_property
    def places(self) -> Mapping[int, int]:
        """Each working day's place in `days`."""
        return {day: place for place, day in enumerate(self.days)}

    @cached_property
    def bookable(self) -> Sequence[frozenset[int]]:
        """For each employee, the working days on which they are not absent."""
        days = np.array(self.days, np.int64)
        return [frozenset(days[~absent].tolist()) for absent in self.absent]

    def penalty(self, employee: int, need: Need) -> float:
        difference = self.levels[employee][need.skill] - need.level
        return self.penalties.get(difference, difference**2 if difference < 0 else 2 * difference)

    def worth(self, terms: Mapping[str, float]) -> float:
        total = sum(self.weights[name] * value for name, value in terms.items())
        return float(f"{total:.14g}")  # Without the noise of adding binary fractions.


def build_instance(tables: Tables, settings: Settings) -> Instance:
    staff = tables["employees"]
    employees, engagements = staff.columns["employee"], tables["engagements"].columns["engagement"]
    employee_of = {name: number for number, name in enumerate(employees)}
    engagement_of = {name: number for number, name in enumerate(engagements)}
    period = range(to_day(settings["first_day"]), to_day(settings["last_day"]) + 1)
    holidays = set(map(to_day, tables["holidays"].columns["date"]))
    days = np.array(
        [d for d in period if d % 7 in settings["workdays"] and d not in holidays], np.int64
    )

    absent = np.zeros((len(employees), len(days)), bool)
    for _, name, first, last in tables["absences"].records("employee", "first_day", "last_day"):
        absent[employee_of[name], slice(*days.searchsorted((to_day(first), to_day(last) + 1)))] = (
            True
        )
    levels: list[dict[str, int]] = [{} for _ in employees]
    for _, name, skill, level in tables["skills"].records("employee", "skill", "level"):
        levels[employee_of[name]][skill] = level
    most = [
        regular + DEFAULT_OVERTIME_HOURS if most is None else most
        for _, regular, most in staff.records("regular_hours", "max_hours")
    ]
    history = tables["history"].records("employee", "engagement")
    return Instance(
        employees=employees,
        engagements=engagements,
        period=period,
        days=tuple(days.tolist()),
        absent=absent,
        regular_hours=list(map(min, staff.values("regular_hours"), most)),
        most_hours=most,
        levels=levels,
        needs=_needs(tables["needs"], engagement_of, set((days // 7).tolist())),
        history=frozenset((employee_of[who], engagement_of[what]) for _, who, what in history),
        km=_distances(tables),
        penalties={
            d: penalty for _, d, penalty in tables["mismatch"].records("difference", "penalty")
        },
        continuity_days=settings["continuity_days"],
        weights=signed_weights(TERMS, settings),
        fairness=settings["w_fairness"],
    )


def build_roster(instance: Instance, tables: Tables) -> Roster:
    sheet = tables[ASSIGNMENTS.name]
    days = {day: to_day(day) for day in set(sheet.columns["date"])}
    columns = (
        indexes(sheet.columns["employee"], instance.employees).tolist(),
        map(days.get, sheet.columns["date"]),
        indexes(sheet.columns["engagement"], instance.engagements).tolist(),
        sheet.values("pinned"),
        sheet.numbers,
    )
    return tuple(map(Booking._make, zip(*columns, strict=True)))


def tabulate(instance: Instance, roster: Roster) -> Tables:
    ordered = sorted(roster)
    dates = {day: to_date(day) for day in {booking.day for booking in roster}}
    columns: dict[str, Sequence[object]] = {
        "employee": [instance.employees[booking.employee] for booking in ordered],
        "date": [dates[booking.day] for booking in ordered],
        "engagement": [instance.engagements[booking.engagement] for booking in ordered],
        "pinned": [booking.pinned or None for booking in ordered],
    }
    return {ASSIGNMENTS.name: Sheet.from_columns(ASSIGNMENTS, columns)}


def _needs(
    sheet: Sheet, engagement_of: Mapping[str, int], weeks: set[int]
) -> dict[Cell, tuple[Need, ...]]:
    wanted: dict[Cell, Counter[tuple[str, int]]] = defaultdict(Counter)
    for _, name, monday, skill, level, hours in sheet.records(
        "engagement", "week", "skill", "level", "hours"
    ):
        if hours and (week := to_day(monday) // 7) in weeks:
            wanted[engagement_of[name], week][skill, level] += hours
    return {
        cell: tuple(Need(*key, hours) for key, hours in sorted(wanted[cell].items()))
        for cell in sorted(wanted)
    }


def _distances(tables: Tables) -> Floats:
    given = {(a, b): km for _, a, b, km in tables["distances"].records("from", "to", "km")}
    known = {(b, a): km for (a, b), km in given.items()} | given
    homes, sites = (tables[name].columns["location"] for name in ("employees", "engagements"))
    rows = {
        home: [known[home, site] if home and site and home != site else 0.0 for site in sites]
        for home in set(homes)
    }
    return np.array([rows[home] for home in homes], float).reshape(len(homes), len(sites))
