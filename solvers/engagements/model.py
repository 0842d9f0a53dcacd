"""Instances and rosters of `engagements`. Days and weeks are counted from `core.clock.EPOCH`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Flags, Floats, indexes
from solvers.core.clock import to_date, to_day
from solvers.core.sheet import Sheet, Tables
from solvers.engagements.tables import ASSIGNMENTS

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
