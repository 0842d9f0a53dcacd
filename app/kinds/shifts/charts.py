"""Demand against cover, for all skills and for each."""

from functools import lru_cache

import numpy as np

from app.board.picture import Chart, Role, Series
from solvers.core.arrays import Ints
from solvers.core.clock import DAY
from solvers.core.words import figure
from solvers.shifts.model import Instance

_LABELS = ("Demand", Role.NEED), ("Short", Role.SHORTFALL), ("On shift", Role.SUPPLY)


@lru_cache(maxsize=2)
def slot_times(instance: Instance) -> Ints:
    """Each slot's start on the board, and the last one's end. They wait in a repeated hour."""
    slots = range(instance.first_slot, instance.first_slot + instance.demand.shape[1] + 1)
    return np.maximum.accumulate([*map(instance.grid.wall, slots)])


def cover_chart(instance: Instance, cover: Ints, staffing: Ints) -> Chart:
    """Its parts are the skills, if there is demand by the hour, and then the rules with cover."""
    days = instance.midnight(0) + DAY * np.arange(instance.days + 1)
    by_hour = slot_times(instance), instance.demand, cover, instance.slot_hours, " h"
    by_day = days, instance.cover.people.T, staffing.T, 1.0, ""

    def chart(
        title: str,
        rows: int | slice,
        times: Ints,
        wanted: Ints,
        given: Ints,
        size: float,
        unit: str,
    ) -> Chart:
        wanted, given = np.atleast_2d(wanted[rows]), np.atleast_2d(given[rows])
        short = (wanted - given).clip(min=0)
        series = [
            Series(*label, times, np.append(own.sum(axis=0), 0.0))
            for label, own in zip(_LABELS, (wanted, short, given), strict=True)
        ]
        return Chart(
            title, series, f"{figure(short.sum() * size)}{unit} short" if short.any() else "met"
        )

    has_demand = "uncovered" not in instance.idle_terms
    has_cover = "cover" not in instance.idle_terms
    parts = [chart(name, row, *by_hour) for row, name in enumerate(instance.skills) if has_demand]
    parts += [
        chart(rule.name, row, *by_day) for row, rule in enumerate(instance.rules) if has_cover
    ]
    whole = (
        chart("All skills", slice(None), *by_hour)
        if has_demand
        else chart("All shifts", slice(None), *by_day)
    )
    return whole._replace(parts=parts)


def focus_of(instance: Instance, skill: str, rule: int | None) -> int | None:
    """The part of the chart that a shift or a gap belongs to."""
    has_demand = "uncovered" not in instance.idle_terms
    if has_demand and skill:
        return instance.skill_numbers.get(skill)
    return None if rule is None else rule + len(instance.skills) * has_demand
