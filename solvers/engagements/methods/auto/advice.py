"""What the annealer takes from the relaxation: a start, and engagements worth trying."""

from typing import NamedTuple

import numpy as np

from solvers.core.arrays import Floats, Shorts
from solvers.engagements.bound import Relaxation
from solvers.engagements.search.problem import Problem

SUGGESTIONS = 128  # For each employee and week.
_ODDS_OF_ANY_USEFUL = 0.03
_SHARE_OF_IDLE = 0.03
_LEAST_FOR_A_DAY = 0.3


class Advice(NamedTuple):
    start: Shorts
    suggested: Shorts


def advise(problem: Problem, relaxation: Relaxation) -> Advice:
    staff, cell = len(problem.calendar.free), problem.demand.cell
    suggested = np.zeros((problem.weeks, staff, SUGGESTIONS), np.int16)
    wishes = np.zeros((staff, *cell.shape), np.float32)
    for employee in range(staff):
        wishes[employee] = days = relaxation.weekly_days(employee)
        useful = np.append(problem.useful[:, employee], False)[cell]
        suggested[:, employee] = _in_proportion(
            useful * (np.sqrt(days.clip(0)) + _ODDS_OF_ANY_USEFUL)
        )

    # Round the fractional days: each free day goes to whatever is still wished for most.
    start, everyone = problem.calendar.pinned.copy(), np.arange(staff)
    wishes -= problem.calendar.kept.transpose(2, 0, 1)
    for day, week in enumerate(problem.calendar.week):
        wished = wishes[:, week].argmax(axis=1)
        books = problem.calendar.free[:, day] & (wishes[everyone, week, wished] > _LEAST_FOR_A_DAY)
        start[books, day] = wished[books]
        wishes[everyone, week, wished] -= books
    return Advice(start, suggested)


def _in_proportion(odds: Floats) -> Shorts:
    """For each row, a list in which each column's number appears in proportion to its odds."""
    odds[:, -1] = _SHARE_OF_IDLE * odds.sum(axis=1) + 1e-9
    rows = np.arange(len(odds))[:, None]
    rising = odds.cumsum(axis=1) / odds.sum(axis=1, keepdims=True) + rows
    points = (np.arange(SUGGESTIONS) + 0.5) / SUGGESTIONS + rows
    chosen: Shorts = (rising.ravel().searchsorted(points) - rows * odds.shape[1]).astype(np.int16)
    return chosen
