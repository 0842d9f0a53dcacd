"""Demand against cover, for all skills and for each."""

from functools import lru_cache

import numpy as np

from app.board.picture import Chart, Role, Series
from solvers.core.arrays import Ints
from solvers.core.words import figure
from solvers.shifts.model import Instance


@lru_cache(maxsize=2)
def slot_times(instance: Instance) -> Ints:
    """Each slot's start on the board, and the last one's end. They wait in a repeated hour."""
    slots = range(instance.first_slot, instance.first_slot + instance.demand.shape[1] + 1)
    return np.maximum.accumulate([*map(instance.grid.wall, slots)])


def cover_chart(instance: Instance, cover: Ints) -> Chart:
    times, demand, short = (
        slot_times(instance),
        instance.demand,
        (instance.demand - cover).clip(min=0),
    )

    def chart(title: str, *rows: Ints) -> Chart:
        labels = ("Demand", Role.NEED), ("Short", Role.SHORTFALL), ("On shift", Role.SUPPLY)
        series = [
            Series(*label, times, np.append(row, 0.0))
            for label, row in zip(labels, rows, strict=True)
        ]
        hours = rows[1].sum() * instance.slot_hours
        return Chart(title, series, f"{figure(hours)} h short" if hours else "met")

    parts = list(map(chart, instance.skills, demand, short, cover))
    return chart("All skills", *(rows.sum(axis=0) for rows in (demand, short, cover)))._replace(
        parts=parts
    )
