"""The Lagrangian bound: the rows at their prices, plus each person's cheapest column."""

from solvers.core.budget import Run
from solvers.shifts.engine.master import Master
from solvers.shifts.engine.pricing import Effort
from solvers.shifts.engine.T import T


def lagrangian_bound(master: Master, run: Run) -> float:
    return max(
        0.0, master.bound(Effort(min(T("bb", 256), int(master.space.call["widest"][0])), 2), run)
    )
