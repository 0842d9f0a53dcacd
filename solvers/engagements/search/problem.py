"""An instance and its pins as arrays for kernels.

Days and weeks are numbered from 0 and count working days only. The engagement after the last
stands for being idle. Values are in units of a typical day's gain, so that no constant of a search
depends on the scale of the weights.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.core.arrays import Flags, Floats, Ints, Shorts
from solvers.engagements.model import Booking, Instance, Need, Roster

_UNSKILLED = -1e18


class Calendar(NamedTuple):
    first_day: Ints  # By week, and one more.
    week: Ints  # By day.
    free: Flags  # By employee and day: neither absent nor pinned.
    pinned: Shorts  # By employee and day: the engagement, or idle.
    kept: NDArray[np.int8]  # By week, engagement and employee: the days that are not free.


class Demand(NamedTuple):
    """Cells are in order of engagement and then week, and needs in order of cell."""

    cell: Ints  # By week and engagement; -1 where nothing is needed.
    engagement: Ints  # By cell.
    first_need: Ints  # By cell, and one more.
    hours: Floats  # By need.
    grade: Ints  # By need: the number of its skill and level.


class Values(NamedTuple):
    gain: Floats  # By employee and grade: an hour's worth before experience.
    experience: Floats  # By employee and engagement: an hour's extra worth.
    travel: Floats  # By employee and engagement: a day's cost.
    regular: Floats  # By employee: hours a day.
    most: Floats
    team_cost: float
    gap_cost: float
    overtime_cost: float
    reach: int  # `continuity_days`.
    idle: int


@dataclass(frozen=True, eq=False)
class Problem:
    instance: Instance
    calendar: Calendar
    demand: Demand
    values: Values
    unit: float  # What a value of 1 is in the objective.
    pins: Roster
    useful: Flags  # By cell and employee: they can earn something there.
    plain_bound: float  # Every hour that is needed, at the best gain that anyone has for it.

    @property
    def weeks(self) -> int:
        return len(self.calendar.first_day) - 1

    @property
    def pins_are_valid(self) -> bool:
        return len(self.pins) == int((self.calendar.pinned != self.values.idle).sum())

    def grid(self, roster: Roster) -> Shorts:
        """Each employee's engagement on each day: the pins, and as much else as is valid."""
        grid = self.calendar.pinned.copy()
        for employee, day, engagement, _, _ in roster:
            place = self.instance.places.get(day)
            if place is not None and self.calendar.free[employee, place]:
                grid[employee, place] = engagement
        return grid

    def roster(self, grid: Shorts) -> Roster:
        employees, places = np.nonzero((grid != self.values.idle) & self.calendar.free)
        days = np.array(self.instance.days, np.int64)[places]
        columns = employees.tolist(), days.tolist(), grid[employees, places].tolist()
        return (*self.pins, *map(Booking, *columns))


def build_problem(instance: Instance, start: Roster) -> Problem:
    pins = tuple(booking for booking in start if booking.pinned)
    weeks, week_of_day = np.unique(np.array(instance.days, np.int64) // 7, return_inverse=True)
    demand, grades = _demand(instance, weeks)
    gain, experience = _gains(instance, grades)
    by_need = (
        gain[:, demand.grade]
        + experience[:, np.repeat(demand.engagement, np.diff(demand.first_need))]
    )
    best = by_need.max(axis=0, initial=0.0)
    paying = best > 0
    day_hours = max(1.0, float(np.mean(instance.most_hours or [0])))
    unit = (
        day_hours * float(np.average(best[paying], weights=demand.hours[paying]))
        if paying.any()
        else 0.0
    )
    cost = {name: -weight for name, weight in instance.weights.items()}
    unit = unit or max(cost["team"], cost["continuity"], cost["travel"]) or 1.0
    values = Values(
        gain=np.maximum(gain / unit, _UNSKILLED),
        experience=experience / unit,
        travel=np.pad(instance.km, ((0, 0), (0, 1))) * cost["travel"] / unit,
        regular=np.array(instance.regular_hours, float),
        most=np.array(instance.most_hours, float),
        team_cost=cost["team"] / unit,
        gap_cost=cost["continuity"] / unit,
        overtime_cost=cost["overtime"] / unit,
        reach=instance.continuity_days,
        idle=len(instance.engagements),
    )
    useful = np.logical_or.reduceat(by_need.T > 0, demand.first_need[:-1])
    calendar = _calendar(instance, pins, week_of_day.astype(np.int64))
    plain_bound = (1 + 1e-12) * float(best @ demand.hours) / unit
    useful = np.ascontiguousarray(useful)
    return Problem(instance, calendar, demand, values, unit, pins, useful, plain_bound)


def _calendar(instance: Instance, pins: Roster, week: Ints) -> Calendar:
    free = ~instance.absent
    pinned = np.full(free.shape, len(instance.engagements), np.int16)
    for employee, day, engagement, _, _ in pins:
        if day in instance.bookable[employee]:
            pinned[employee, instance.places[day]] = engagement
            free[employee, instance.places[day]] = False
    first_day = week.searchsorted(np.arange(week.max(initial=-1) + 2)).astype(np.int64)
    kept = np.zeros((len(first_day) - 1, len(instance.engagements) + 1, len(free)), np.int8)
    employees, days = np.nonzero(~free)
    np.add.at(kept, (week[days], pinned[employees, days], employees), 1)
    return Calendar(first_day, week, free, pinned, kept)


def _demand(instance: Instance, weeks: Ints) -> tuple[Demand, list[Need]]:
    """The demand, and one need of each grade."""
    needs = [need for own in instance.needs.values() for need in own]
    grades = {need._replace(hours=0): None for need in needs}
    numbers = {need: number for number, need in enumerate(grades)}
    engagement, week = np.array(list(instance.needs), np.int64).reshape(-1, 2).T
    cell = np.full((len(weeks), len(instance.engagements) + 1), -1, np.int64)
    cell[weeks.searchsorted(week), engagement] = np.arange(len(week))
    demand = Demand(
        cell=cell,
        engagement=engagement.copy(),
        first_need=np.cumsum([0, *map(len, instance.needs.values())], dtype=np.int64),
        hours=np.array([need.hours for need in needs], float),
        grade=np.array([numbers[need._replace(hours=0)] for need in needs], np.int64),
    )
    return demand, list(grades)


def _gains(instance: Instance, grades: list[Need]) -> tuple[Floats, Floats]:
    weights, staff = instance.weights, len(instance.employees)
    gain = np.full((staff, len(grades)), -np.inf)
    for employee, levels in enumerate(instance.levels):
        for grade, need in enumerate(grades):
            if need.skill in levels:
                mismatch = weights["mismatch"] * instance.penalty(employee, need)
                gain[employee, grade] = weights["hours"] + mismatch
    experience = np.zeros((staff, len(instance.engagements) + 1))
    for pair in instance.history:
        experience[pair] = weights["experience"]
    return gain, experience
