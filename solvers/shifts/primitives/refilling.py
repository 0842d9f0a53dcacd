"""A sick call: further rows that want each day's cover back where a roster had it."""

from dataclasses import replace

import numpy as np

from solvers.shifts.primitives.levels import on_duty, row_levels
from solvers.shifts.primitives.model import MUST, Choices, Demand, Primitives, Row

_COVER_TABLES = "cover", "staffing"
_WIDEST_RATIO = 1e3  # Between the dearest and the cheapest of the new rows.


def with_cover_restored(primitives: Primitives, before: Choices, least_cost: float) -> Primitives:
    """Each unit by which cover is worse than `before` costs at least `least_cost` more.

    The new rows keep the proportions of the costs of those that they repeat.
    """
    instance = primitives.instance
    rows = [
        row
        for row in primitives.rows
        if row.source and row.source.table in _COVER_TABLES and row.under[0] != MUST
    ]
    a_slot = instance.weights["uncovered"] * instance.slot_hours * bool(primitives.demands)
    costs = np.concatenate([[a_slot], *(own for row in rows for own in (row.under, row.over))])
    if not costs.any():
        return primitives
    factor = np.ceil(least_cost / max(costs[costs > 0].min(), costs.max() / _WIDEST_RATIO))

    def raised(cost: np.ndarray | float) -> np.ndarray:
        return np.where(cost > 0, np.maximum(least_cost, factor * cost), 0.0)

    def restored(row: Row) -> Row:
        levels = row_levels(row, before, instance.days)
        return row._replace(
            low=np.minimum(row.low, levels),
            high=np.maximum(row.high, levels),
            under=raised(row.under),
            over=raised(row.over),
            source=None,
        )

    demands = [
        Demand(np.minimum(demand.people, on_duty(primitives, before)), float(raised(a_slot)))
        for demand in primitives.demands
        if a_slot
    ]
    return replace(
        primitives,
        rows=[*primitives.rows, *map(restored, rows)],
        demands=[*primitives.demands, *demands],
    )
