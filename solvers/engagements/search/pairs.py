"""The employees and engagements that are worth pairing, and in which weeks."""

import numpy as np

from solvers.core.arrays import Ints
from solvers.engagements.search.problem import Problem


def find_pairs(problem: Problem) -> Ints:
    """Rows of employee, engagement, first week, the week after the last, and whether it has pins.

    Before a pair's first week with earnings or a pin, and after its last, a booking can only cost.
    """
    demand, calendar, idle = problem.demand, problem.calendar, problem.values.idle
    shape = len(calendar.free), idle
    first = np.full(shape, problem.weeks)
    end = np.zeros(shape, np.int64)
    has_pins = np.zeros(shape, np.int64)
    weeks, engagements = np.nonzero(demand.cell >= 0)
    cells, able = np.nonzero(problem.useful[demand.cell[weeks, engagements]])
    pinned, days = np.nonzero(calendar.pinned != idle)
    pins = pinned, calendar.pinned[pinned, days]
    for pairs, week in (((able, engagements[cells]), weeks[cells]), (pins, calendar.week[days])):
        np.minimum.at(first, pairs, week)
        np.maximum.at(end, pairs, week + 1)
    has_pins[pins] = 1
    kept = np.nonzero(end)
    return np.column_stack((*kept, first[kept], end[kept], has_pins[kept])).astype(np.int64)
