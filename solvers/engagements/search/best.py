"""The best bookings that any thread has found."""

import math

import numpy as np

from solvers.core.arrays import Shorts
from solvers.core.budget import Run
from solvers.core.incumbent import Incumbent
from solvers.core.score import Score
from solvers.core.tolerances import common_grain
from solvers.engagements.model import Roster
from solvers.engagements.search.problem import Problem
from solvers.engagements.search.pruning import pruned
from solvers.engagements.search.state import value_of

_SCORING_SECONDS_PER_NEED = 1e-4


class Best(Incumbent[Shorts]):
    """Its only fault is a pin that cannot be kept. Searches give values in the problem's units."""

    def __init__(self, problem: Problem, run: Run, start: Roster) -> None:
        nothing = Score(-math.inf, {}, (), maximised=True)
        grain = 0.0 if run.budget.change_cost else _grain(problem)
        super().__init__(run, nothing, self._roster, grain, scale=10 * problem.unit)
        self._problem, self.faults, grid = problem, math.inf, problem.grid(start)
        run.reserve(_SCORING_SECONDS_PER_NEED * len(problem.demand.hours))
        self.offer_grid(grid, value_of(problem, grid))

    @property
    def grid(self) -> Shorts:
        assert self.found is not None
        return self.found

    def offer_grid(self, grid: Shorts, value: float) -> None:
        self.offer(
            not self._problem.pins_are_valid, self.on_grain(value * self._problem.unit), grid.copy
        )

    def lower_bound_to(self, bound: float) -> None:
        self.tighten(bound * self._problem.unit)

    def prune(self) -> None:
        self.found, value = pruned(self._problem, self.grid)
        self.value = self.on_grain(value * self._problem.unit)

    def _roster(self, grid: Shorts | None) -> Roster:
        assert grid is not None
        return self._problem.roster(grid)


def _grain(problem: Problem) -> float:
    """A number that divides the value of every roster, or 0. Hours come in quarters."""
    values = problem.values
    by_hour = values.gain[values.gain + values.experience.max(initial=0) > 0], values.experience
    parts = (
        *(own.ravel() / 4 for own in by_hour),
        values.travel.ravel(),
        [values.team_cost, values.gap_cost, values.overtime_cost / 4],
    )
    return common_grain((np.unique(np.concatenate(parts)) * problem.unit).tolist())
